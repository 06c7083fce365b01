using JointPm.Planning.Scenarios;

namespace JointPm.Twin.Files.Scenarios;

/// <summary>What a table expects to sell in some days.</summary>
/// <param name="StdDev">Null if it gives none in units.</param>
/// <param name="Share">The standard deviation as a share of the mean, which counts where there is no other.</param>
/// <param name="Line">Of the table.</param>
internal sealed record Sales(DaySpan Span, double Mean, double? StdDev, double Share, int Line);

/// <summary>
/// Spreads sales over the calendar's periods, evenly by the day. Days are independent, so variances add.
/// </summary>
internal static class DemandSeries
{
    // Further than any horizon with its look-ahead, and than a twin will roll in years.
    private const int MostPeriods = 10_000;

    /// <summary>
    /// The first whose days do not follow on from those before it. Null if they all do, from the start.
    /// </summary>
    /// <param name="sales">In order, and none ending before the calendar starts.</param>
    public static (Sales Sales, DateOnly Expected)? FirstBreak(List<Sales> sales, DateOnly start)
    {
        var expected = start;
        foreach (var (i, next) in sales.Index())
        {
            var follows = next.Span.From == expected || (i == 0 && next.Span.From < start);
            if (!follows && !(next.Span.Days == 1 && IsWeekend(new DaySpan(expected, next.Span.From))))
            {
                return (next, expected);
            }

            expected = next.Span.To;
        }

        return null;
    }

    /// <summary>A last period that they cover only in part goes on at the last one's pace.</summary>
    /// <inheritdoc cref="FirstBreak" path="/param"/>
    public static List<(double Mean, double StdDev)> Of(List<Sales> sales, PlanCalendar calendar)
    {
        var last = sales[^1];
        var periods = Math.Min(MostPeriods, calendar.PeriodOf(last.Span.To.AddDays(-1)) + 1);
        var rest = new DaySpan(last.Span.To, calendar.DateOf(periods));
        var skipsWeekends = sales.Zip(sales.Skip(1)).Any(pair => pair.First.Span.To != pair.Second.Span.From);

        var series = new List<(double, double)>();
        var first = 0;
        for (var period = 0; period < periods; period++)
        {
            var span = new DaySpan(calendar.DateOf(period), calendar.DateOf(period + 1));
            while (sales[first].Span.To <= span.From)
            {
                first++;
            }

            var parts = sales
                .Skip(first)
                .TakeWhile(part => part.Span.From < span.To)
                .Select(part => (Sales: part, Days: part.Span.DaysWithin(span)))
                .Append((Sales: last, Days: period == periods - 1 ? DaysOf(rest, skipsWeekends) : 0));
            series.Add(Sum([.. parts]));
        }

        return series;
    }

    private static (double Mean, double StdDev) Sum(List<(Sales Sales, int Days)> parts)
    {
        var mean = 0.0;
        var variance = 0.0;
        var byShare = 0.0;
        foreach (var (sales, days) in parts)
        {
            var units = sales.Mean * days / sales.Span.Days;
            mean += units;
            variance += Math.Pow(sales.StdDev ?? 0, 2) * days / sales.Span.Days;
            byShare += sales.StdDev is null ? sales.Share * units : 0;
        }

        return (mean, Math.Sqrt(variance + (byShare * byShare)));
    }

    private static int DaysOf(DaySpan span, bool skipsWeekends) =>
        Enumerable.Range(0, Math.Max(0, span.Days)).Count(day => !skipsWeekends || !IsWeekend(span.From.AddDays(day)));

    /// <summary>A table by the day may leave those out.</summary>
    private static bool IsWeekend(DaySpan span) => span.Days is 1 or 2 && DaysOf(span, skipsWeekends: true) == 0;

    private static bool IsWeekend(DateOnly day) => day.DayOfWeek is DayOfWeek.Saturday or DayOfWeek.Sunday;
}
