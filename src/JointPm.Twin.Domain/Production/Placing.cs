using JointPm.Planning.Scenarios;
using JointPm.Twin.Domain.Folds;

namespace JointPm.Twin.Domain.Production;

/// <summary>The time that a total speaks for. Apart from the silence, nothing was run in it before the work.</summary>
/// <param name="Silence">The part that no report covers. Usually it is empty.</param>
/// <param name="WorkFrom">From here to the end, the total is spread.</param>
internal readonly record struct Coverage(
    DateTimeOffset From,
    Stretch Silence,
    DateTimeOffset WorkFrom,
    DateTimeOffset End
);

/// <summary>Works out which time a total covers: that since the report before, unless reports are missing.</summary>
/// <param name="work">The hours that it stands for.</param>
internal readonly struct Placing(DateTimeOffset time, double work, Workplace workplace)
{
    // With no report to go by, a machine is taken to run this share of the time, and to report once a period.
    private const double UsualLoad = 0.4;

    // A total of no more than this is a shift's or a day's, and is sent when the work ends.
    private const double DayHours = 24;

    private const int DaysOfWeek = 7;
    private const double EarlyShiftHour = 6;

    /// <summary>
    /// Whether a report that comes about once a period, or more often, is the last word on the period that it is in.
    /// </summary>
    public static bool ClosesItsPeriod(DateTimeOffset time, PeriodSpan period, double? usualGap)
    {
        var periodsApart = usualGap / period.Duration.TotalHours ?? 1;
        return periodsApart <= Rhythm.Patience && (time > period.Middle || periodsApart < 1 / Rhythm.Patience);
    }

    /// <summary>Whether a time is on the Friday or the weekend that ends a weekly period.</summary>
    public static bool EndsWorkingWeek(DateTimeOffset time, PeriodSpan period) =>
        Math.Round(period.Duration.TotalDays) == DaysOfWeek
        && time > period.Middle
        && time.DayOfWeek is DayOfWeek.Friday or DayOfWeek.Saturday or DayOfWeek.Sunday;

    /// <summary>
    /// When the work began that a meter has counted since a reading. With no working time stated, what is read each
    /// Friday was run in that week, if it fits.
    /// </summary>
    public DateTimeOffset MeteredFrom(DateTimeOffset since)
    {
        var period = workplace.Periods.SpanAt(time);
        var isOfItsWeek =
            workplace.WorkingTime.Length == 0
            && since < period.Start
            && EndsWorkingWeek(time, period)
            && EndsWorkingWeek(since, new(period.Start - period.Duration, period.Start))
            && work <= (time - period.Start).TotalHours;
        return isOfItsWeek ? FirstMorning(period) : since;
    }

    /// <summary>For a total that says where it starts.</summary>
    public Coverage From(DateTimeOffset start, DateTimeOffset? lastReport)
    {
        var since = Stretch.Earlier(start, lastReport);
        var silence = new Stretch(workplace.Periods.SpanAt(since).End, workplace.Periods.SpanAt(start).Start);
        return new(since, silence.IsEmpty ? new(since, since) : silence, start, time);
    }

    /// <summary>For one that also says that it does not speak for the time before.</summary>
    public Coverage AfterSilence(DateTimeOffset start, DateTimeOffset? lastReport)
    {
        var since = Stretch.Earlier(start, lastReport);
        return new(since, new(since, start), start, time);
    }

    /// <param name="began">Null before the opening.</param>
    public Coverage First(DateTimeOffset? began) =>
        Since(began ?? time, workplace.PeriodHours, UsualLoad * workplace.PeriodHours, isReport: false);

    public Coverage After(TotalsStream stream) =>
        Since(
            stream.Rhythm.Last,
            stream.Rhythm.UsualGap ?? FirstGapAfter(stream.Rhythm.Last),
            stream.UsualWork,
            isReport: true
        );

    /// <summary>For the first total of a second source, which covers as much time as its work took the first.</summary>
    public Coverage Beside(TotalsStream other, DateTimeOffset? began)
    {
        if (other.Rhythm.UsualGap is not { } gap || other.UsualWork == 0)
        {
            return First(began);
        }

        var hours = Math.Min(
            gap * Math.Max(1, Math.Round(work / other.UsualWork)),
            (time - (began ?? time)).TotalHours
        );
        return Whole(time.AddHours(-hours));
    }

    /// <summary>A second total that comes a week after the first is a week's, even where periods are days.</summary>
    private double FirstGapAfter(DateTimeOffset first)
    {
        var passed = time - first;
        return Math.Round(passed.TotalDays) == DaysOfWeek
            ? Math.Max(passed.TotalHours, workplace.PeriodHours)
            : workplace.PeriodHours;
    }

    private Coverage Since(DateTimeOffset since, double usualGap, double usualWork, bool isReport)
    {
        var passed = (time - since).TotalHours;
        if (passed <= Math.Max(Rhythm.LongWeekend, Rhythm.Patience * usualGap))
        {
            return Whole(since);
        }

        // After a silence comes either a usual report or one that makes up for it. Its size tells which is nearer.
        var reports = usualWork > 0 ? work / usualWork : 1;
        if (reports > Math.Sqrt(passed / usualGap))
        {
            return Whole(since);
        }

        var lastPeriod = workplace.Periods.SpanAt(since.AddTicks(-1));
        var covered = workplace.Periods.SpanAt(time.AddHours(-usualGap * Math.Max(1, reports)).AddTicks(-1)).End;
        var silence = new Stretch(
            isReport && ClosesItsPeriod(since, lastPeriod, usualGap) ? lastPeriod.End : since,
            Stretch.Earlier(covered, workplace.Periods.SpanAt(time.AddTicks(-1)).Start)
        );
        return silence.IsEmpty ? Whole(since) : new(since, silence, WorkFrom(silence.To), time);
    }

    private Coverage Whole(DateTimeOffset since) => new(since, new(since, since), WorkFrom(since), time);

    private DateTimeOffset WorkFrom(DateTimeOffset since)
    {
        var passed = (time - since).TotalHours;
        if (work > passed)
        {
            // Its time says nothing of when it was run.
            return time;
        }

        if (work <= DayHours && workplace.WorkingTime.Length == 0)
        {
            return Stretch.Later(since, time.AddHours(-work));
        }

        // Friday's total is this week's, and none of it is last weekend's.
        var period = workplace.Periods.SpanAt(time);
        var isOfItsPeriod = ClosesItsPeriod(time, period, passed) && work <= (time - period.Start).TotalHours;
        return isOfItsPeriod ? Stretch.Later(since, FirstMorning(period)) : since;
    }

    /// <summary>With no working time stated, work that leaves room for it begins with the first early shift.</summary>
    private DateTimeOffset FirstMorning(PeriodSpan period) =>
        workplace.WorkingTime.Length == 0 && work + EarlyShiftHour <= (time - period.Start).TotalHours
            ? period.Start.AddHours(EarlyShiftHour)
            : period.Start;
}
