using JointPm.Planning.Scenarios;
using JointPm.Twin.Domain.Folds;
using JointPm.Twin.Domain.Terms;
using JointPm.Twin.Domain.Warehouses;

namespace JointPm.Twin.Domain.Sales;

/// <summary>The time that a report speaks for, and the part of it over which its units are spread.</summary>
internal sealed record SalesSpan(SalesReport Report, Extent Covered, Extent Sold);

/// <summary>Some time of which no sales are on record.</summary>
/// <param name="IsLate">False while the report for it is not due yet.</param>
/// <param name="UsualRate">The demand in a period of the reports around it. Null if there are none.</param>
internal sealed record Silence(Extent Time, bool IsLate, double? UsualRate);

/// <summary>
/// A warehouse's sales as they are believed: without slips, each report spread over the time that it covers, and with
/// the silences that are not taken for zero.
/// </summary>
internal sealed class SalesHistory
{
    private const int Neighbours = 6;
    private const int ReportsOfHabit = 3;
    private const double Middle = 0.5;

    // A last period with no more than this share of its usual sittings shows that the feed stopped in it.
    private const double ShareOfStoppedFeed = 0.5;
    private const int SeveralSittings = 3;

    private readonly FleetMoment _at;
    private readonly StatedDemand _stated;
    private readonly double _opening;
    private readonly List<SalesReport> _reports;
    private readonly SalesRhythms _rhythms;
    private readonly List<Extent> _holes = [];

    public SalesHistory(FleetMoment at, LineId line, WarehouseState state, StatedDemand stated)
    {
        _at = at;
        _stated = stated;
        _opening = at.Grid.PositionOf(at.Terms.OpeningOf(line));
        _reports = ReportsOf(state);
        var slips = new Slips(_reports, stated, _opening);
        Slips = [.. Enumerable.Range(0, _reports.Count).Select(slips.At).OfType<Slip>()];
        foreach (var slip in Slips)
        {
            _reports[_reports.IndexOf(slip.Report)] = slip.Report with { Units = slip.Report.Units - slip.Excess };
        }

        _rhythms = new SalesRhythms(_reports, stated, at.Grid);
        for (var i = 0; i < _reports.Count; i++)
        {
            Place(i);
        }

        Latest = _reports.Count > 0 ? _rhythms.Before(_reports.Count, _opening) : null;
        var tail = Tail();
        Silences = [.. _holes.Select(hole => new Silence(hole, IsLate: true, RateAround(hole)))];
        if (tail is not null)
        {
            Silences.Add(tail);
        }
    }

    public List<Slip> Slips { get; }

    /// <summary>One for each period with sales, in order.</summary>
    public List<SalesSpan> Spans { get; } = [];

    /// <summary>In order. The last may run on past now.</summary>
    public List<Silence> Silences { get; }

    /// <summary>The rhythm of late. Null if no sale was ever reported.</summary>
    public SalesRhythm? Latest { get; }

    /// <summary>The part of the first total after some time that was sold before it, where it gives no start.</summary>
    public double SoldBeforeByLaterTotal(double position)
    {
        var place = Spans.FindIndex(span => span.Report.Until > position);
        if (place < 0 || Spans[place] is not { Report.Tally: { From: null, Sittings: 1 } tally } span)
        {
            return 0;
        }

        var endsItsPeriod = tally.Until - span.Report.Period > Middle;
        var isTotal = span.Sold.Length > 1 || (endsItsPeriod && ComesOncePerPeriod(place));
        var sold = span.Sold with { To = tally.Until };
        return isTotal ? Math.Min(tally.Sold, span.Report.Units) * sold.ShareWithin(sold.From, position) : 0;
    }

    /// <summary>What comes back in a period with no sale lowers the demand of the last one that had some.</summary>
    private static List<SalesReport> ReportsOf(WarehouseState state)
    {
        var reports = new List<SalesReport>();
        foreach (var tally in state.Periods)
        {
            if (tally.Sales is { } sales)
            {
                reports.Add(new SalesReport(tally.Period, sales, sales.Wanted));
            }

            if (tally.Returned > 0 && reports is [.., var last])
            {
                reports[^1] = last with { Units = Math.Max(0, last.Units - tally.Returned) };
            }
        }

        return reports;
    }

    private bool ComesOncePerPeriod(int place) =>
        _reports.Count >= ReportsOfHabit
        && _rhythms.UsualSittings(place) == 1
        && _rhythms.Before(place + 1, _opening).Pattern == SalesPattern.EveryPeriod;

    private void Place(int place)
    {
        var report = _reports[place];
        var own = new Extent(report.Period, report.Period + 1);
        var since = place > 0 ? Spans[^1].Covered.To : Math.Min(_opening, report.From ?? report.Period);
        var isPlain = place > 0 && report.From is null && since == report.Period && Spans[^1].Covered == Spans[^1].Sold;
        if (isPlain && Spans[^1].Sold.Length == 1)
        {
            Spans.Add(new SalesSpan(report, own, own));
            return;
        }

        var rhythm = _rhythms.Before(place, _opening);
        var gap =
            rhythm.Pattern == SalesPattern.Totals
                ? report.Until - since
                : _rhythms.PeriodsBetween((int)Math.Floor(since) - 1, report.Period);
        var isLate = gap > rhythm.Longest;
        if (report.From is { } from)
        {
            var sold = new Extent(from, report.Until);
            Add(report, since, sold, isAfterHole: from - since >= 1 && rhythm.Pattern != SalesPattern.Slow);
        }
        else if (rhythm.Pattern == SalesPattern.Totals)
        {
            var coversAll =
                (!isLate && (place > 0 || since == _opening)) || (isLate && MakesUp(place, gap / rhythm.Usual));
            Add(
                report,
                since,
                new Extent(coversAll ? since : report.Until - rhythm.Usual, report.Until),
                isLate && !coversAll
            );
        }
        else if (isLate && rhythm.Pattern == SalesPattern.EveryPeriod && MakesUp(place, gap))
        {
            Add(report, since, own with { From = since }, isAfterHole: false);
        }
        else if (isLate)
        {
            var share = report.Period < _at.Period ? ShareReported(place) : 1;
            Add(report, ShortenLast(place, since), own with { From = own.To - share }, isAfterHole: true);
        }
        else
        {
            Add(report, since, own, isAfterHole: false);
        }
    }

    private void Add(SalesReport report, double since, Extent sold, bool isAfterHole)
    {
        if (isAfterHole)
        {
            _holes.Add(new Extent(since, sold.From));
        }

        Spans.Add(new SalesSpan(report, isAfterHole ? sold : sold with { From = Math.Min(since, sold.From) }, sold));
    }

    /// <summary>
    /// After a silence comes either a usual report or one that makes up for it. Its size tells which is nearer.
    /// </summary>
    private bool MakesUp(int place, double reportsDue)
    {
        var report = _reports[place];
        var usual = _reports.Around(place, Neighbours).Select(other => other.Units).MedianOrNull()
            ?? _stated.Mean(report.Period);
        return report.Units > usual * Math.Sqrt(reportsDue);
    }

    /// <summary>Where sales are reported as they come, a feed stops and starts within a period.</summary>
    private double ShareReported(int place) =>
        _rhythms.UsualSittings(place) is >= SeveralSittings and var usual
            ? Math.Min(1, _reports[place].Tally.Sittings / usual)
            : 1;

    /// <summary>
    /// Cuts the span before a silence to what was reported of its period, and returns where it then ends.
    /// </summary>
    private double ShortenLast(int next, double since)
    {
        if (Spans is not [.., { Sold.Length: 1 } last])
        {
            return since;
        }

        var end = last.Sold.From + ShareReported(next - 1);
        Spans[^1] = last with { Covered = last.Covered with { To = end }, Sold = last.Sold with { To = end } };
        return end;
    }

    /// <summary>The time since the last report, where that is not taken to have had no sale.</summary>
    private Silence? Tail()
    {
        var running = _at.Period;
        if (Latest is not { } rhythm)
        {
            return new Silence(new(_opening, running + 1), IsLate: true, UsualRate: null);
        }

        var last = _reports[^1];
        var since = Spans[^1].Covered.To;
        if (since == last.Until && (last.From is not null || rhythm.Pattern == SalesPattern.Totals))
        {
            var waited = _at.Grid.PositionOf(_at.Now) - since;
            return SilenceFrom(since, isLate: waited > Math.Max(Rhythm.Patience, rhythm.Longest));
        }

        var hasStopped =
            rhythm.Pattern == SalesPattern.EveryPeriod
            && last.Period < running
            && ShareReported(_reports.Count - 1) <= ShareOfStoppedFeed;
        if (hasStopped || _rhythms.PeriodsBetween(last.Period, running) > rhythm.Longest)
        {
            return SilenceFrom(ShortenLast(_reports.Count, since), isLate: true);
        }

        Spans[^1] = Spans[^1] with { Covered = Spans[^1].Covered with { To = Math.Max(since, running) } };
        return null;

        Silence SilenceFrom(double from, bool isLate)
        {
            var time = new Extent(from, running + 1);
            return new Silence(time, isLate, RateAround(time));
        }
    }

    /// <summary>
    /// Of the reports before some time, or else of those after it. Sales cut short by a stock-out say little.
    /// </summary>
    private double? RateAround(Extent time)
    {
        var whole = Spans.FindAll(span => span.Report.Tally.StockOut is null) is { Count: > 0 } some ? some : Spans;
        var count = _at.Grid.Length == PeriodLength.Day ? Neighbours * Neighbours : Neighbours;
        var before = whole.Where(span => span.Covered.From < time.From).TakeLast(count).ToList();
        var near = before.Count > 0 ? before : [.. whole.Take(count)];
        var periods = near.Sum(span => span.Covered.Length);
        return periods > 0 ? near.Sum(span => span.Report.Units) / periods : null;
    }
}
