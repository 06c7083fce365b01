using System.Collections.Immutable;
using System.Text.Json.Serialization;
using JointPm.Twin.Domain.Doubts;
using JointPm.Twin.Domain.Events;
using JointPm.Twin.Domain.Folds;

namespace JointPm.Twin.Domain.Warehouses;

/// <summary>The sales that are dated in one period. Its times are positions on the period grid.</summary>
/// <param name="Wanted">What was sold, and what was turned away.</param>
/// <param name="Sittings">The times at which reports came, an hour or more apart.</param>
/// <param name="Until">Of the last report.</param>
[GenerateSerializer, Immutable, Alias("jointpm.SalesTally")]
internal sealed record SalesTally(
    [property: Id(0)] double Sold,
    [property: Id(1)] double Wanted,
    [property: Id(2)] int Reports,
    [property: Id(3)] int Sittings,
    [property: Id(4)] double Until
)
{
    // Naming the largest sale of every period would swell each checkpoint, so only one that stands out is named.
    private const double TimesEarlierPeriod = 2;
    private const int EarlierPeriods = 2;

    /// <summary>The earliest start that a report gave, if any gave one.</summary>
    [Id(5)]
    public double? From { get; init; }

    /// <summary>The last report that said that more was wanted, and not how much.</summary>
    [Id(6)]
    public EventName? StockOut { get; init; }

    [Id(7)]
    public Entry? Largest { get; init; }

    [JsonIgnore]
    public bool TurnedAway => Wanted > Sold || StockOut is not null;

    /// <param name="tallies">The last is that of the sale's period.</param>
    public static SalesTally After(ImmutableList<PeriodTally> tallies, DemandRecorded e, PeriodCursor periods)
    {
        var position = periods.PositionOf(e.Time);
        var sales = tallies[^1].Sales ?? new SalesTally(Sold: 0, Wanted: 0, Reports: 0, Sittings: 1, position);
        var wanted = e.Units + (e.LostUnits ?? 0);
        double? from = periods.StartOf(e.From, e) is { } start ? periods.PositionOf(start) : null;
        var isLargest = !(sales.Largest?.Units >= wanted) && StandsOut(wanted, tallies);
        return new SalesTally(
            sales.Sold + e.Units,
            sales.Wanted + wanted,
            sales.Reports + 1,
            periods.HoursIn(position - sales.Until) >= Rhythm.Sitting ? sales.Sittings + 1 : sales.Sittings,
            position
        )
        {
            From = sales.From is null || from < sales.From ? from : sales.From,
            StockOut = e is { StockOut: true, LostUnits: null } ? EventName.Of(e) : sales.StockOut,
            Largest = isLargest ? Entry.Of(e, wanted) : sales.Largest,
        };
    }

    private static bool StandsOut(double units, ImmutableList<PeriodTally> tallies)
    {
        for (var back = 1; back <= EarlierPeriods; back++)
        {
            if (back >= tallies.Count || units > TimesEarlierPeriod * (tallies[^(back + 1)].Sales?.Wanted ?? 0))
            {
                return true;
            }
        }

        return false;
    }
}
