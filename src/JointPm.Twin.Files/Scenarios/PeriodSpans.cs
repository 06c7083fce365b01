using JointPm.Planning.Scenarios;
using JointPm.Twin.Files.Mappings;

namespace JointPm.Twin.Files.Scenarios;

/// <summary>Works out which days each of a run of labels stands for.</summary>
/// <param name="dateOf">Reads a label's date in the table's own order of day and month.</param>
internal sealed class PeriodSpans(PlanCalendar calendar, Reading reading, Func<PeriodLabel, DateOnly> dateOf)
{
    private const int ShortestMonth = 28;
    private const int LongestMonth = 31;
    private const int MonthsPerQuarter = 3;

    /// <param name="labels">All of one kind, in the table's order.</param>
    public DaySpan[] Of(PeriodLabel[] labels) =>
        labels[0].Kind switch
        {
            LabelKind.Date => OfDates([.. labels.Select(dateOf)], areLastDays: labels[0].IsLastDay),
            LabelKind.Period => Array.ConvertAll(labels, label => OfPeriod(label.Number - 1)),
            _ when Array.TrueForAll(labels, label => label.Year is not null) => InYears(labels, labels[0].Year!.Value),
            _ => WithoutYears(labels),
        };

    /// <summary>
    /// A label with no year is in that of the one before it, or in the next where the numbers start again.
    /// </summary>
    private static DaySpan[] InYears(PeriodLabel[] labels, int year)
    {
        var spans = new DaySpan[labels.Length];
        for (var i = 0; i < labels.Length; i++)
        {
            var startsAgain = i > 0 && labels[i].Number < labels[i - 1].Number;
            year = Math.Min(labels[i].Year ?? year + (startsAgain ? 1 : 0), DateOnly.MaxValue.Year - 1);
            spans[i] = labels[i].In(year);
        }

        return spans;
    }

    /// <summary>
    /// How a run of dates steps from one to the next: by months if they keep to a day, or to months' ends.
    /// </summary>
    private static Func<DateOnly, int, DateOnly> StepOf(List<DateOnly> dates)
    {
        var days = dates.Zip(dates.Skip(1), (one, next) => next.DayNumber - one.DayNumber).Min();
        var areMonthEnds = dates.TrueForAll(date => date.AddDays(1).Day == 1);
        if (days < ShortestMonth || !(areMonthEnds || dates.TrueForAll(date => date.Day == dates[0].Day)))
        {
            return (date, steps) => date.AddDays(steps * days);
        }

        // A month that is left out must show as a gap, so only quarters count as longer steps.
        var months = days > 2 * LongestMonth && dates.Count > 2 ? MonthsPerQuarter : 1;
        return (date, steps) => date.AddMonths(steps * months);
    }

    private DaySpan OfPeriod(int period) => new(calendar.DateOf(period), calendar.DateOf(period + 1));

    /// <summary>They are taken in the years in which they hold the calendar's start.</summary>
    private DaySpan[] WithoutYears(PeriodLabel[] labels)
    {
        var start = calendar.Start;
        var tried = ((int[])[start.Year + 1, start.Year, start.Year - 1])
            .Select(year => InYears(labels, year))
            .ToList();
        var spans = tried.Find(run => run[0].From <= start && start < run[^1].To);
        if (spans is null && labels[0] is { Kind: LabelKind.Week, Number: 1 })
        {
            reading.Warn($"The weeks name no year, so week 1 is taken to begin with the calendar, on {start:O}.");
            return Array.ConvertAll(labels, label => WeekFromStart(label.Number - 1));
        }

        spans ??= tried[1];
        reading.Warn($"The periods name no year, so the first is taken to begin on {spans[0].From:O}.");
        return spans;

        DaySpan WeekFromStart(int week) =>
            new(start.AddDays(week * PeriodGrid.DaysPerWeek), start.AddDays((week + 1) * PeriodGrid.DaysPerWeek));
    }

    private DaySpan[] OfDates(DateOnly[] dates, bool areLastDays)
    {
        var distinct = dates.Distinct().Order().ToList();
        if (AreOneToAPeriod(distinct))
        {
            return Array.ConvertAll(dates, date => OfPeriod(calendar.PeriodOf(date)));
        }

        var step = StepOf(distinct);
        var isMonthly = distinct[1].DayNumber - distinct[0].DayNumber >= ShortestMonth;
        areLastDays |= isMonthly && distinct.TrueForAll(date => date.AddDays(1).Day == 1);
        return Array.ConvertAll(dates, date =>
            areLastDays ? new DaySpan(step(date.AddDays(1), -1), date.AddDays(1)) : new DaySpan(date, step(date, 1))
        );
    }

    /// <summary>Then each is its period's, whichever of its days it names. Some may be missing.</summary>
    private bool AreOneToAPeriod(List<DateOnly> dates)
    {
        var periods = dates.ConvertAll(calendar.PeriodOf);
        return periods.Count == 1 || periods.Zip(periods.Skip(1), (one, next) => next - one).Min() == 1;
    }
}
