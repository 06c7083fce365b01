using JointPm.Models.Demand;
using JointPm.Twin.Domain.Folds;
using JointPm.Twin.Domain.Terms;

namespace JointPm.Twin.Domain.Sales;

/// <summary>
/// Our forecast of a warehouse's demand from the running period on, in the way that suits its reports.
/// </summary>
internal sealed class OwnForecast(FleetMoment at, SalesHistory sales)
{
    // With gaps of this many periods between sales, a rate is all that can be told.
    private const double SlowGap = 2;

    // A slow seller's rate rests on this many of its latest sales.
    private const int SlowSales = 20;

    // More than any forecast looks back.
    private const int LongestHistory = 1100;

    private const int DaysPerWeek = 7;
    private const double DaysPerYear = 365.25;

    /// <summary>Null before anything is known of a finished period.</summary>
    public Forecast? For(int periods) =>
        sales.Latest switch
        {
            null => null,
            { Pattern: SalesPattern.Totals } rhythm => OfTotals(periods, rhythm.Usual),
            { Pattern: SalesPattern.Slow, Usual: >= SlowGap } rhythm => OfSlowSeller(periods, rhythm.Usual),
            _ => OfPeriods(periods),
        };

    /// <summary>
    /// The steps of some length after which demand may repeat itself: a week of days, or else a year.
    /// </summary>
    private static int SeasonOf(double days) => days == 1 ? DaysPerWeek : (int)Math.Round(DaysPerYear / days);

    private static Forecast? Predict(IEnumerable<SeenDemand> history, int steps, double days)
    {
        var known = history.TakeLast(LongestHistory).SkipWhile(seen => seen is { IsWhole: false, Units: 0 }).ToList();
        var season = SeasonOf(days);
        var tamed = LoneSpikes.Tamed(known, stride: days == 1 ? DaysPerWeek : 1, season);
        return known.Count > 0 ? Forecaster.Predict(tamed, steps, [season]) : null;
    }

    private Forecast? OfPeriods(int periods) =>
        Predict(PeriodDemand.AllOf(sales.Spans, at.Period).Select(past => past.Seen), periods, at.Grid.DaysPerPeriod);

    /// <summary>
    /// Each total is one observation, since the periods that it is spread over say nothing of their own.
    /// </summary>
    private Forecast? OfTotals(int periods, double length)
    {
        var totals = sales.Spans.FindAll(span => span.Sold.Length > Rhythm.Patience);
        if (totals.Count == 0)
        {
            return OfPeriods(periods);
        }

        var rates = totals.SelectMany(RatesUpTo);
        var end = totals[^1].Sold.To;
        if (Predict(rates, StepOf(at.Period + periods) + 1, length * at.Grid.DaysPerPeriod) is not { } ofTotals)
        {
            return null;
        }

        // Periods vary more than their mean does.
        return ofTotals with
        {
            Mean = [.. Enumerable.Range(at.Period, periods).Select(period => ofTotals.Mean[StepOf(period)])],
            StdDev = ofTotals.StdDev * Math.Sqrt(length),
        };

        int StepOf(int period) => Math.Max(0, (int)((period + 0.5 - end) / length));

        // A total that is missing keeps its place, and one that makes up for others takes theirs.
        IEnumerable<SeenDemand> RatesUpTo(SalesSpan total, int i)
        {
            var missing = i > 0 ? (int)Math.Round((total.Sold.From - totals[i - 1].Sold.To) / length) : 0;
            var rate = new SeenDemand(total.Report.Units / total.Sold.Length, total.Report.Tally.StockOut is null);
            return Enumerable
                .Repeat(new SeenDemand(0, IsWhole: false), Math.Max(0, missing))
                .Concat(Enumerable.Repeat(rate, Math.Max(1, (int)Math.Round(total.Sold.Length / length))));
        }
    }

    /// <summary>
    /// Units over time, in whole gaps, as Croston has it. So the rate does not jump with each sale and sink between
    /// two.
    /// </summary>
    private Forecast OfSlowSeller(int periods, double usualGap)
    {
        var recent = sales.Spans.Skip(1).TakeLast(SlowSales).ToList();
        var sinceLast = recent[^1].Covered.To - recent[^1].Sold.To;
        var time = recent.Sum(span => span.Covered.Length) - Math.Min(sinceLast, usualGap);
        var mean = recent.Sum(span => span.Report.Units) / time;
        var meanSquare = recent.Sum(span => span.Report.Units * span.Report.Units) / time;
        return new Forecast(
            [.. Enumerable.Repeat(mean, periods)],
            Math.Sqrt(Math.Max(0, meanSquare - (mean * mean))),
            new Dictionary<string, double> { ["intermittent"] = 1 }
        );
    }
}
