using System.Text.Json.Serialization;

namespace JointPm.Twin.Contracts;

/// <summary>A fleet at one point of its log.</summary>
/// <param name="Events">The distinct events that users have sent.</param>
[GenerateSerializer, Immutable, Alias("jointpm.FleetView")]
public sealed record FleetView(
    [property: Id(0)] string Id,
    [property: Id(1)] string Name,
    [property: Id(2)] string Currency,
    [property: Id(3)] string TimeZone,
    [property: Id(4)] DateTimeOffset Now,
    [property: Id(5)] long Sequence,
    [property: Id(6)] long Events,
    [property: Id(7)] StoreView Store,
    [property: Id(8)] PlannerView Planner
);

/// <param name="Stock">Below 0 when more was dispatched than production events account for.</param>
[GenerateSerializer, Immutable, Alias("jointpm.StoreView")]
public sealed record StoreView([property: Id(0)] double Stock)
{
    /// <summary>With the output and the shipments that were not reported. Plans start from it.</summary>
    [Id(1)]
    public double EstimatedStock { get; init; }

    /// <summary>In a fleet that lists products, the same figures for each. The store's are their sums.</summary>
    [Id(2)]
    public IReadOnlyList<StoreView>? Products { get; init; }

    /// <summary>Set in each of those.</summary>
    [Id(3)]
    public string? Product { get; init; }
}

/// <param name="Version">Of the plan in force, if there is one.</param>
/// <param name="Failure">Why the latest attempt gave no plan, if it gave none.</param>
[GenerateSerializer, Immutable, Alias("jointpm.PlannerView")]
public sealed record PlannerView(
    [property: Id(0)] int? Version,
    [property: Id(1)] bool Solving,
    [property: Id(2)] string? Failure
);

/// <summary>An event that made little sense where it fell, and was applied as well as it could be.</summary>
[GenerateSerializer, Immutable, Alias("jointpm.Oddity")]
public sealed record Oddity(
    [property: Id(0)] DateTimeOffset Time,
    [property: Id(1)] string Source,
    [property: Id(2)] string Id,
    [property: Id(3)] string What
);

/// <summary>Part of a list.</summary>
/// <param name="Next">The value of <c>after</c> that gives the rest, or null at the end.</param>
public sealed record Page<T>(
    IReadOnlyList<T> Items,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.Never)] string? Next = null
);
