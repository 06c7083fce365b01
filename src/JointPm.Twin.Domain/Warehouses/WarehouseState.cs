using System.Collections.Immutable;
using JointPm.Planning.Scenarios;
using JointPm.Twin.Domain.Folds;

namespace JointPm.Twin.Domain.Warehouses;

/// <summary>What the events say about one warehouse.</summary>
[GenerateSerializer, Immutable, Alias("jointpm.WarehouseState")]
internal sealed record WarehouseState
{
    /// <summary>Whether the scenario's opening state has been reached.</summary>
    [Id(0)]
    public bool Opened { get; init; }

    [Id(1)]
    public double Stock { get; init; }

    /// <summary>In order of dispatch, after those that the scenario opened with.</summary>
    [Id(2)]
    public ImmutableList<Consignment> InTransit { get; init; } = [];

    /// <summary>The latest receipts that came before their dispatch.</summary>
    [Id(3)]
    public ImmutableList<EarlyReceipt> EarlyReceipts { get; init; } = [];

    /// <summary>The units that it has drawn from the store since that was last counted.</summary>
    [Id(4)]
    public double DrawnSinceCount { get; init; }

    /// <summary>The units of demand that were on hand when they were asked for.</summary>
    [Id(5)]
    public double Served { get; init; }

    /// <summary>The periods in which it had an event, in order.</summary>
    [Id(6)]
    public ImmutableList<PeriodTally> Periods { get; init; } = [];

    /// <summary>In order of time, each cut short where a later one takes over.</summary>
    [Id(7)]
    public ImmutableList<ForecastUpdate> Forecasts { get; init; } = [];

    [Id(8)]
    public Oddities Oddities { get; init; } = Oddities.None;

    public PeriodTally TallyOf(int period) =>
        Periods.FindLast(tally => tally.Period == period) ?? new PeriodTally(period);
}

/// <param name="Id">
/// Null for an arrival that the scenario opened with; <paramref name="Time"/> is then when it is due, not when it left.
/// </param>
[GenerateSerializer, Immutable, Alias("jointpm.Consignment")]
internal sealed record Consignment(
    [property: Id(0)] string? Id,
    [property: Id(1)] double Units,
    [property: Id(2)] DateTimeOffset Time
)
{
    /// <summary>The period in which it should arrive.</summary>
    public int DuePeriod(Warehouse warehouse, PeriodGrid grid) =>
        grid.PeriodOf(Time) + (Id is null ? 0 : warehouse.LeadTime);
}

[GenerateSerializer, Immutable, Alias("jointpm.EarlyReceipt")]
internal sealed record EarlyReceipt([property: Id(0)] string Id, [property: Id(1)] bool HadUnits);

/// <param name="Demand">Null if none was recorded.</param>
/// <param name="Stock">After the period's last event.</param>
[GenerateSerializer, Immutable, Alias("jointpm.PeriodTally")]
internal sealed record PeriodTally(
    [property: Id(0)] int Period,
    [property: Id(1)] double? Demand = null,
    [property: Id(2)] double Dispatched = 0,
    [property: Id(3)] double Stock = 0
);

/// <param name="From">The period that its first entry is for.</param>
[GenerateSerializer, Immutable, Alias("jointpm.ForecastUpdate")]
internal sealed record ForecastUpdate(
    [property: Id(0)] DateTimeOffset Time,
    [property: Id(1)] int From,
    [property: Id(2)] double[] Mean,
    [property: Id(3)] double[]? StdDev
);
