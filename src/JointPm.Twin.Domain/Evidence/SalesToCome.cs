using JointPm.Twin.Domain.Sales;
using JointPm.Twin.Domain.Terms;
using JointPm.Twin.Domain.Warehouses;

namespace JointPm.Twin.Domain.Evidence;

/// <summary>
/// Judges how much of the running period's demand has yet to be reported, by the way in which the warehouse reports.
/// What has been booked counts once, and a rush order comes on top of the forecast.
/// </summary>
internal sealed class SalesToCome(FleetMoment at, WarehouseState state, DemandOutlook demand)
{
    private const int LeastPeriodsOfHabit = 2;
    private const int MostPeriodsOfHabit = 6;

    // A report that comes this share of a period before any usual one is an extra.
    private const double EarlyBy = 0.25;

    // An amount within this share of the forecast is taken for the whole period's.
    private const double NearForecast = 0.25;

    // Among some sales, one of this many times the others is a rush order.
    private const double TimesOthers = 2;
    private const int LeastOthers = 2;

    // First sales of under this share of what was expected by then are only some of them.
    private const double LeastOfExpected = 0.5;

    private readonly int _running = at.Period;
    private readonly SalesHistory _sales = demand.Sales;

    /// <summary>A count has taken in what was sold before it.</summary>
    private double Counted => Math.Clamp(at.Grid.PositionOf(state.CountedAt) - _running, 0, 1);

    private double Forecast => demand.From(_running, periods: 1).Mean[0];

    /// <summary>The share of the running period's forecast that is not in the stock yet.</summary>
    public double Share()
    {
        var place = _sales.Spans.FindLastIndex(span => span.Report.Period == _running);
        var report = place >= 0 ? _sales.Spans[place].Report : null;

        // A total that reaches further back, or is stamped on the stroke, closes the past and books nothing ahead.
        if (report is not { From: null } || report.Until == _running || _sales.Latest?.Pattern == SalesPattern.Totals)
        {
            return TimeLeft();
        }

        var earlier = _sales.Spans.Take(place).TakeLast(MostPeriodsOfHabit).Select(span => span.Report).ToList();
        if (earlier.Count < LeastPeriodsOfHabit || _sales.Latest?.Pattern != SalesPattern.EveryPeriod)
        {
            return Math.Min(SpeaksForTimeGone(report) ? TimeLeft() : 1 - Counted, NotBooked(report));
        }

        var comesInOneSitting = earlier.Select(other => (double)other.Tally.Sittings).MedianOrNull() == 1;
        return comesInOneSitting ? AfterOneSitting(report, earlier) : AsItIsSold(report, earlier);
    }

    /// <summary>The share of its period by which its last sale had come.</summary>
    private static double EndOf(SalesReport report) => report.Until - report.Period;

    private double TimeLeft()
    {
        var sales = state.TallyOf(_running).Sales;
        var awaitsReport = _sales.Silences is [.., var last] && last.Time.To > _running;
        var comesAsItIsSold = sales is not null && !awaitsReport;
        var reportedUntil = comesAsItIsSold ? at.Grid.PositionOf(at.Now) : sales?.Until ?? _running;
        return Math.Clamp(1 - Math.Max(reportedUntil - _running, Counted), 0, 1);
    }

    private bool SpeaksForTimeGone(SalesReport report) =>
        !demand.Stated.SellsEachPeriod(_running) || report.Units >= LeastOfExpected * EndOf(report) * Forecast;

    /// <summary>With no habit to go by, sales use the forecast up.</summary>
    private double NotBooked(SalesReport report)
    {
        var others = report.Tally.Reports - 1;
        var largest = Math.Min(report.Units, report.Tally.Largest?.Units ?? 0);
        var isRush =
            others >= LeastOthers
            && largest > TimesOthers * (report.Units - largest) / others
            && !IsWholePeriods(largest);
        var ordinary = report.Units - (isRush ? largest : 0);
        return ordinary < Forecast ? 1 - (ordinary / Forecast) : 0;
    }

    private double AfterOneSitting(SalesReport report, List<SalesReport> earlier)
    {
        var isExtra = EndOf(report) < earlier.Min(EndOf) - EarlyBy && !IsWholePeriods(report.Units);
        return isExtra ? 1 - Counted : 0;
    }

    /// <summary>A warehouse that stops selling on Fridays has nothing to come at the weekend.</summary>
    private double AsItIsSold(SalesReport report, List<SalesReport> earlier)
    {
        var usualEnd = earlier.Select(EndOf).MedianOrNull()!.Value;
        var known = Math.Max(EndOf(report), Counted);
        return known < usualEnd ? 1 - (known / usualEnd) : 0;
    }

    private bool IsWholePeriods(double units) => Math.Abs(units - Forecast) <= NearForecast * Forecast;
}
