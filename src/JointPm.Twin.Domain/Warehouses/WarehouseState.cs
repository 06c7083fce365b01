using System.Collections.Immutable;
using System.Text.Json.Serialization;
using JointPm.Twin.Domain.Doubts;
using JointPm.Twin.Domain.Events;
using JointPm.Twin.Domain.Folds;
using JointPm.Twin.Domain.Terms;

namespace JointPm.Twin.Domain.Warehouses;

/// <summary>
/// What the events say about one warehouse. It is the line of the <see cref="ProductKey.Sole"/> product, and holds
/// those of any others.
/// </summary>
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

    /// <summary>When its stock was last counted, or the scenario stated it.</summary>
    [Id(9)]
    public DateTimeOffset CountedAt { get; init; }

    /// <summary>The part of later totals that was sold before that count, and so has been taken off twice.</summary>
    [Id(10)]
    public double SoldBeforeCount { get; init; }

    [Id(11)]
    public Entry? LastSale { get; init; }

    /// <summary>Since the last count.</summary>
    [Id(12)]
    public Entry? LargestReturn { get; init; }

    [Id(13)]
    public Shipping Shipping { get; init; } = new();

    [Id(14)]
    public Entry? LastCount { get; init; }

    /// <summary>As reported, just before that count.</summary>
    [Id(15)]
    public double StockBeforeCount { get; init; }

    /// <summary>By key.</summary>
    [Id(16)]
    public ImmutableDictionary<string, WarehouseState> Products { get; init; } = [];

    /// <summary>How many of the times at which those open have been reached.</summary>
    [Id(17)]
    public int OpeningsPassed { get; init; }

    /// <summary>Whether the counts of the fleet's <see cref="Succession"/> have been made.</summary>
    [Id(18)]
    public bool IsRestated { get; init; }

    /// <summary>The rhythm of all its products' shipments together.</summary>
    [Id(19)]
    public Shipping? Dock { get; init; }

    /// <summary>See <see cref="UnnamedProducts"/>.</summary>
    [Id(20)]
    public ImmutableArray<Note> Notes { get; init; } = [];

    public WarehouseState LineOf(string key) => key == ProductKey.Sole ? this : Products[key];

    public IEnumerable<WarehouseState> Lines() => Products.Values.Prepend(this);

    /// <summary>Of its latest sale, shipment or count.</summary>
    public DateTimeOffset LastHeard() => Stretch.Later(Stretch.Later(CountedAt, LastSale?.Time), Shipping.Rhythm?.Last);

    public PeriodTally TallyOf(int period) =>
        Periods.FindLast(tally => tally.Period == period) ?? new PeriodTally(period);
}

/// <summary>An amount that one event gave.</summary>
[GenerateSerializer, Immutable, Alias("jointpm.Entry")]
internal sealed record Entry(
    [property: Id(0)] EventName Event,
    [property: Id(1)] DateTimeOffset Time,
    [property: Id(2)] double Units
)
{
    public static Entry Of(DomainEvent e, double units) => new(EventName.Of(e), e.Time, units);
}

/// <summary>The events that are dated in one period.</summary>
/// <param name="Sales">Null if none was recorded.</param>
/// <param name="Stock">After the period's last event.</param>
[GenerateSerializer, Immutable, Alias("jointpm.PeriodTally")]
internal sealed record PeriodTally(
    [property: Id(0)] int Period,
    [property: Id(4)] SalesTally? Sales = null,
    [property: Id(2)] double Dispatched = 0,
    [property: Id(3)] double Stock = 0,
    [property: Id(5)] double Returned = 0
)
{
    /// <summary>What was asked for, less what came back.</summary>
    [JsonIgnore]
    public double Demand => (Sales?.Wanted ?? 0) - Returned;
}

/// <summary>Its periods are those of the calendar that was in force when it was made.</summary>
/// <param name="From">The period that its first entry is for.</param>
/// <param name="Until">The last period that it is for, if it has one.</param>
[GenerateSerializer, Immutable, Alias("jointpm.ForecastUpdate")]
internal sealed record ForecastUpdate(
    [property: Id(0)] DateTimeOffset Time,
    [property: Id(1)] int From,
    [property: Id(2)] double[] Mean,
    [property: Id(3)] double[]? StdDev,
    [property: Id(4)] int? Until
);
