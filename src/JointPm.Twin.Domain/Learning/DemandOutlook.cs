using JointPm.Models.Demand;
using JointPm.Planning.Scenarios;
using JointPm.Twin.Domain.Terms;
using JointPm.Twin.Domain.Warehouses;

namespace JointPm.Twin.Domain.Learning;

/// <summary>
/// One warehouse's demand to come: the user's word for each period, and where there is none, our forecast.
/// </summary>
internal sealed class DemandOutlook(FleetMoment at, string warehouse, WarehouseState state)
{
    // A user's forecast with no error, and no history to take one from, is given this share of its mean.
    private const double AssumedSpread = 0.25;

    private const int DaysPerWeek = 7;
    private const int WeeksPerYear = 52;
    private const int MonthsPerYear = 12;

    public StatedDemand Stated { get; } = new(at, warehouse, state);

    /// <summary>The periods after which demand may repeat itself.</summary>
    private int Season =>
        at.Grid.Length switch
        {
            PeriodLength.Day => DaysPerWeek,
            PeriodLength.Week => WeeksPerYear,
            _ => MonthsPerYear,
        };

    /// <summary>Each finished period's demand, from the first with any on record.</summary>
    public List<(int Period, double Demand)> History()
    {
        var recorded = state
            .Periods.Where(tally => tally.Demand is not null)
            .ToDictionary(tally => tally.Period, tally => tally.Demand!.Value);
        var running = at.Period;
        var first = recorded.Keys.Append(running).Min();
        return
        [
            .. Enumerable.Range(first, running - first).Select(period => (period, recorded.GetValueOrDefault(period))),
        ];
    }

    /// <summary>Our forecast from the running period on. Null before one period has finished.</summary>
    public Forecast? Own(int periods) =>
        History() is { Count: > 0 } history
            ? Forecaster.Predict(history.ConvertAll(past => past.Demand), Math.Max(1, periods), [Season])
            : null;

    public DemandForecast From(int first, int periods)
    {
        var running = at.Period;
        var own = new Lazy<Forecast?>(() => Own(first + periods - running));
        var range = Enumerable.Range(first, periods);
        var means = range.Select(MeanOf).ToList();
        var spreads = range.Zip(means, SpreadOf).ToList();
        return new DemandForecast { Mean = Compact(means), StdDev = Compact(spreads) };

        // With no word and no history, what has been sold so far in this period is all that there is to go by.
        double MeanOf(int period) =>
            Stated.Mean(period) ?? own.Value?.Mean[Math.Max(0, period - running)] ?? state.TallyOf(running).Demand ?? 0;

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
