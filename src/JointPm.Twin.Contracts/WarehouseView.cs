using System.Text.Json.Serialization;

namespace JointPm.Twin.Contracts;

/// <param name="Stock">Below 0, a backlog.</param>
/// <param name="Demand">All the demand recorded so far: with what was turned away, and less what came back.</param>
/// <param name="Flags">The latest odd events; <paramref name="FlagCount"/> counts them all.</param>
[GenerateSerializer, Immutable, Alias("jointpm.WarehouseView")]
public sealed record WarehouseView(
    [property: Id(0)] string Id,
    [property: Id(1)] double Stock,
    [property: Id(2)] double InTransit,
    [property: Id(3)] double SafetyStock,
    [property: Id(4)] ServiceLevelView ServiceLevel,
    [property: Id(5)] double Demand,
    [property: Id(6)] int FlagCount,
    [property: Id(7)] IReadOnlyList<Oddity> Flags
)
{
    /// <summary>The stock with what is missing from the reports, or wrong in them. Plans start from it.</summary>
    [Id(8)]
    public double EstimatedStock { get; init; }

    /// <summary>Without the shipments that must have arrived, and with those that were not reported.</summary>
    [Id(9)]
    public double EstimatedInTransit { get; init; }

    /// <summary>
    /// In a fleet that lists products, the same figures for each that it stocks. The warehouse's units are their sums,
    /// and its service levels their means by demand.
    /// </summary>
    [Id(10)]
    public IReadOnlyList<WarehouseView>? Products { get; init; }

    /// <summary>Set in each of those.</summary>
    [Id(11)]
    public string? Product { get; init; }
}

/// <summary>Both measures are null until demand is recorded.</summary>
/// <param name="Achieved">
/// The share of periods, from the first with demand to the running one, that ended with no backlog and turned no
/// customer away.
/// </param>
/// <param name="FillRate">The share of units demanded that were on hand.</param>
[GenerateSerializer, Immutable, Alias("jointpm.ServiceLevelView")]
public sealed record ServiceLevelView(
    [property: Id(0)] double Target,
    [property: Id(1), JsonIgnore(Condition = JsonIgnoreCondition.Never)] double? Achieved,
    [property: Id(2), JsonIgnore(Condition = JsonIgnoreCondition.Never)] double? FillRate
);
