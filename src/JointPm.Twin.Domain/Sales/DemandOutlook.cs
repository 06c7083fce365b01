using JointPm.Models.Demand;
using JointPm.Planning.Scenarios;
using JointPm.Twin.Domain.Terms;
using JointPm.Twin.Domain.Warehouses;

namespace JointPm.Twin.Domain.Sales;

/// <summary>
/// One warehouse's demand to come: the user's word for each period, and where there is none, our forecast.
/// </summary>
internal sealed class DemandOutlook(FleetMoment at, LineId line, WarehouseState state)
{
    // A forecast with no error, and no history to take one from, is given this share of its mean.
    private const double AssumedSpread = 0.25;

    public StatedDemand Stated { get; } = new(at, line, state);

    public SalesHistory Sales => field ??= new SalesHistory(at, line, state, Stated);

    /// <summary>
    /// Where no sale was ever reported, what is sent to a warehouse is the only sign of what it sells.
    /// </summary>
    public double? DispatchedPerPeriod
    {
        get
        {
            var finished = state.Periods.FindAll(tally => tally.Period < at.Period && tally.Dispatched > 0);
            return Sales.Latest is null && finished is [var first, ..]
                ? finished.Sum(tally => tally.Dispatched) / (at.Period - first.Period)
                : null;
        }
    }

    /// <summary>Each finished period's demand, from the first with any on record.</summary>
    public List<PeriodDemand> History() => PeriodDemand.AllOf(Sales.Spans, at.Period);

    /// <summary>Our forecast from the running period on. Null before one period has finished.</summary>
    public Forecast? Own(int periods) => new OwnForecast(at, Sales).For(Math.Max(1, periods));

    /// <summary>What is taken to have been sold in part of a silence.</summary>
    public double AssumedIn(Silence silence, Extent part)
    {
        var usual = new Lazy<double>(() => silence.UsualRate ?? DispatchedPerPeriod ?? 0);
        return part.Periods().Sum(piece => piece.Share * (Stated.Mean(piece.Period) ?? usual.Value));
    }

    public DemandForecast From(int first, int periods)
    {
        var running = at.Period;
        var own = new Lazy<Forecast?>(() => Own(first + periods - running));

        // With no word and no history, what has been sold so far in this period may be all that there is to go by.
        var lastResort = new Lazy<double>(() => DispatchedPerPeriod ?? Math.Max(0, state.TallyOf(running).Demand));
        var range = Enumerable.Range(first, periods);
        var means = range.Select(MeanOf).ToList();
        var spreads = range.Zip(means, SpreadOf).ToList();
        return new DemandForecast { Mean = Compact(means), StdDev = Compact(spreads) };

        double MeanOf(int period) =>
            Stated.Mean(period) ?? own.Value?.Mean[Math.Max(0, period - running)] ?? lastResort.Value;

        double SpreadOf(int period, double mean) =>
            Stated.StdDev(period) ?? own.Value?.StdDev ?? (AssumedSpread * mean);
    }

    /// <summary>A series' last entry repeats, so a run of equal ones at its end needs only one.</summary>
    private static Series Compact(List<double> values)
    {
        var startOfLastRun = values.FindLastIndex(value => value != values[^1]) + 1;
        return new Series(values.Take(startOfLastRun + 1));
    }
}
