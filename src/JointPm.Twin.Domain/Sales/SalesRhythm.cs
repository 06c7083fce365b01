using JointPm.Planning.Scenarios;
using JointPm.Twin.Domain.Events;
using JointPm.Twin.Domain.Folds;

namespace JointPm.Twin.Domain.Sales;

internal enum SalesPattern
{
    /// <summary>It sells in every period, so one with no report is a silence.</summary>
    EveryPeriod,

    /// <summary>It sends a total for each week, month or quarter, and the fleet's periods are shorter.</summary>
    Totals,

    /// <summary>It sells now and then, so a period with no report had no sale.</summary>
    Slow,
}

/// <summary>How a warehouse reports, around one time.</summary>
/// <param name="Usual">The periods from one report to the next.</param>
/// <param name="Longest">A longer gap than this is a silence.</param>
internal readonly record struct SalesRhythm(SalesPattern Pattern, double Usual, double Longest);

/// <summary>Judges each gap between a warehouse's sales reports by the gaps around it.</summary>
internal sealed class SalesRhythms
{
    private const int Neighbours = 12;
    private const int NeighboursOfTotals = 4;
    private const int FewGaps = 3;

    // The shares of gaps that make a pattern. A forecast of sales in every period speaks for that too.
    private const double ShareOfTotals = 0.6;
    private const double ShareOfEveryPeriod = 0.8;
    private const double ShareIfForecastSo = 0.6;

    // With this many sittings in a usual period, an empty one is no chance.
    private const int BusySittings = 3;

    // A slow seller is silent after this many times its longest gap.
    private const double TimesLongest = 3;

    // A weekday with under a quarter of the busiest one's reports is a day off, if at least so many others are not.
    private const double ShareOfBusiestDay = 0.25;
    private const int LeastOpenDays = 4;
    private const int DaysPerWeek = 7;

    // In days. Four weeks pass for a month, and five do not.
    private static readonly CalendarGap[] CalendarGaps = [new(6, 7, 8), new(26, 30.44, 34), new(84, 91.31, 98)];

    private readonly List<SalesReport> _reports;
    private readonly StatedDemand _stated;
    private readonly double _daysPerPeriod;
    private readonly bool[] _isDayOff = new bool[DaysPerWeek];

    // From each report to the next.
    private readonly List<Gap> _gaps;

    public SalesRhythms(List<SalesReport> reports, StatedDemand stated, PeriodGrid grid)
    {
        _reports = reports;
        _stated = stated;
        _daysPerPeriod = grid.DaysPerPeriod;
        if (grid.Length == PeriodLength.Day)
        {
            FindDaysOff();
        }

        _gaps =
        [
            .. reports.Zip(reports.Skip(1), (one, next) =>
                new Gap(PeriodsBetween(one.Period, next.Period), CalendarLength(next.Until - one.Until))
            ),
        ];
    }

    /// <summary>From one period to a later one, not counting the days off between them.</summary>
    public int PeriodsBetween(int from, int to)
    {
        var daysOff = _isDayOff.Contains(true)
            ? Enumerable.Range(from + 1, Math.Max(0, to - from - 1)).Count(IsDayOff)
            : 0;
        return to - from - daysOff;
    }

    /// <summary>The rhythm of the gap that ends at a report, or of the one after the last.</summary>
    /// <param name="opening">From which a first report counts.</param>
    public SalesRhythm Before(int place, double opening)
    {
        var report = _reports[Math.Min(place, _reports.Count - 1)];
        if (report.Until - report.From is > Rhythm.Patience and var length)
        {
            return OfTotals(length);
        }

        var others = Gaps(place, Neighbours);
        if (TotalsLength(place, opening) is { } usual)
        {
            return OfTotals(usual);
        }

        if (SellsEachPeriod(place, others, report))
        {
            return new(SalesPattern.EveryPeriod, Usual: 1, Longest: 1);
        }

        return new(
            SalesPattern.Slow,
            Usual: others.Select(gap => (double)gap.Periods).DefaultIfEmpty(1).Average(),
            Longest: others.Count > FewGaps ? TimesLongest * others.Max(gap => gap.Periods) : double.PositiveInfinity
        );
    }

    /// <summary>The sittings of a usual period around a report. Null if there is no other.</summary>
    public double? UsualSittings(int place) =>
        _reports.Around(place, NeighboursOfTotals).Select(other => (double)other.Tally.Sittings).MedianOrNull();

    private static SalesRhythm OfTotals(double length) => new(SalesPattern.Totals, length, Rhythm.Patience * length);

    private static int WeekdayOf(int period) => ((period % DaysPerWeek) + DaysPerWeek) % DaysPerWeek;

    private bool IsDayOff(int period) => _isDayOff[WeekdayOf(period)];

    private void FindDaysOff()
    {
        var counts = new int[DaysPerWeek];
        _reports.ForEach(report => counts[WeekdayOf(report.Period)]++);
        var isOff = Array.ConvertAll(counts, count => count < ShareOfBusiestDay * counts.Max());
        if (isOff.Count(off => !off) >= LeastOpenDays)
        {
            isOff.CopyTo(_isDayOff, 0);
        }
    }

    /// <summary>The gaps around the one that ends at a report.</summary>
    private List<Gap> Gaps(int place, int reach) =>
        place == 0 ? [.. _gaps.Take(reach)] : _gaps.Around(place - 1, reach);

    /// <summary>
    /// The week, month or quarter that a gap is, in periods. Null if it is none, or is only one period.
    /// </summary>
    private double? CalendarLength(double periods)
    {
        var days = periods * _daysPerPeriod;
        var length = Array.Find(CalendarGaps, gap => days >= gap.Least && days <= gap.Most)?.Days / _daysPerPeriod;
        return length > Rhythm.Patience ? length : null;
    }

    private double? TotalsLength(int place, double opening)
    {
        if (_reports is [var only])
        {
            // A first report at the end of a month is the month's, unless it has the size of one period's.
            var length = CalendarLength(only.Until - opening);
            return only.Units < _stated.Mean(only.Period) * Math.Sqrt(length ?? 1) ? null : length;
        }

        List<Gap> near = [.. Gaps(place, NeighboursOfTotals), .. _gaps.Skip(place - 1).Take(place > 0 ? 1 : 0)];
        var commonest = near.Where(gap => gap.Calendar is not null).CountBy(gap => gap.Calendar!.Value).ToList();
        return commonest.Find(length => length.Value >= ShareOfTotals * near.Count) is { Value: > 0 } found
            ? found.Key
            : null;
    }

    private bool SellsEachPeriod(int place, List<Gap> others, SalesReport report)
    {
        var isForecastSo = _stated.SellsEachPeriod(report.Period);
        var unbroken = others.Count(gap => gap.Periods == 1);
        if (others.Count < FewGaps)
        {
            return _stated.Mean(report.Period) is null ? unbroken > 0 && unbroken == others.Count : isForecastSo;
        }

        var share = isForecastSo || UsualSittings(place) >= BusySittings ? ShareIfForecastSo : ShareOfEveryPeriod;
        return unbroken >= share * others.Count;
    }

    /// <param name="Calendar">See <see cref="CalendarLength"/>.</param>
    private readonly record struct Gap(int Periods, double? Calendar);

    private sealed record CalendarGap(double Least, double Days, double Most);
}
