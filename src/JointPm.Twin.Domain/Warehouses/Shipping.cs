using System.Collections.Immutable;
using JointPm.Planning.Scenarios;
using JointPm.Twin.Domain.Doubts;
using JointPm.Twin.Domain.Folds;

namespace JointPm.Twin.Domain.Warehouses;

/// <summary>What a warehouse's dispatches and receipts say about those that are missing.</summary>
[GenerateSerializer, Immutable, Alias("jointpm.Shipping")]
internal sealed record Shipping
{
    /// <summary>Of its shipments. Null if none was ever reported.</summary>
    [Id(0)]
    public Rhythm? Rhythm { get; init; }

    [Id(1)]
    public EventName? LastReport { get; init; }

    /// <summary>The latest silences after which its reports went on.</summary>
    [Id(2)]
    public ImmutableArray<Stretch> Gaps { get; init; } = [];

    /// <summary>From dispatch to receipt, of the latest shipments.</summary>
    [Id(3)]
    public ImmutableArray<double> TransitHours { get; init; } = [];

    /// <summary>The latest shipments that a count found long overdue, and what short receipts left of others.</summary>
    [Id(4)]
    public ImmutableList<Consignment> WrittenOff { get; init; } = [];

    /// <summary>What has been received with no dispatch since the store was last counted.</summary>
    [Id(5)]
    public double UndispatchedSinceCount { get; init; }

    /// <summary>The largest dispatch since the warehouse's last count.</summary>
    [Id(6)]
    public Consignment? Largest { get; init; }

    /// <summary>Its receipt, once there is one.</summary>
    [Id(7)]
    public Entry? LargestReceived { get; init; }

    /// <summary>What the warehouse's counts have added to its stock since the store was last counted.</summary>
    [Id(8)]
    public double FoundSinceCount { get; init; }

    /// <summary>The latest shipments that came whole.</summary>
    [Id(9)]
    public ImmutableList<Consignment> Received { get; init; } = [];

    /// <summary>
    /// What receipts since the warehouse's last count have booked twice, or far beyond what was sent.
    /// </summary>
    [Id(10)]
    public ImmutableList<Entry> Overbooked { get; init; } = [];

    /// <summary>
    /// Its gaps, and the time since its last report if that is one too. Null if it has never reported.
    /// </summary>
    public ImmutableArray<Stretch>? SilencesUntil(DateTimeOffset now, double periodHours) =>
        Rhythm switch
        {
            null => null,
            { } rhythm when rhythm.IsSilentAt(now, periodHours) => Gaps.Add(new(rhythm.Last, now)),
            _ => Gaps,
        };

    /// <summary>With nothing left that the store's count has taken in.</summary>
    public Shipping StoreCounted() => this with { UndispatchedSinceCount = 0, FoundSinceCount = 0 };
}

/// <param name="Id">
/// Null for an arrival that the scenario opened with; <paramref name="Time"/> is then when it is due, not when it left.
/// </param>
/// <param name="Event">Its dispatch.</param>
[GenerateSerializer, Immutable, Alias("jointpm.Consignment")]
internal sealed record Consignment(
    [property: Id(0)] string? Id,
    [property: Id(1)] double Units,
    [property: Id(2)] DateTimeOffset Time,
    [property: Id(3)] EventName? Event = null
)
{
    /// <summary>The period in which it should arrive.</summary>
    public int DuePeriod(int leadTime, PeriodGrid grid) => grid.PeriodOf(Time) + (Id is null ? 0 : leadTime);
}

/// <param name="Entry">With the units that nothing in transit accounts for.</param>
[GenerateSerializer, Immutable, Alias("jointpm.EarlyReceipt")]
internal sealed record EarlyReceipt(
    [property: Id(0)] string Id,
    [property: Id(1)] bool HadUnits,
    [property: Id(2)] Entry Entry
);
