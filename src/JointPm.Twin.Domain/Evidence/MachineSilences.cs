using JointPm.Twin.Contracts;
using JointPm.Twin.Domain.Folds;
using JointPm.Twin.Domain.Machines;
using JointPm.Twin.Domain.Production;

namespace JointPm.Twin.Domain.Evidence;

/// <summary>Some time in which a machine could run, and of which no report speaks.</summary>
/// <param name="IsLate">False while the report for it is not due yet, or none was to be expected.</param>
/// <param name="IsOpen">Whether it follows the last report.</param>
internal readonly record struct MachineSilence(Stretch Time, bool IsLate, bool IsOpen);

/// <summary>Finds a machine's silences, and judges each by the rhythm of its reports.</summary>
internal static class MachineSilences
{
    // A machine that runs more of the time than this works at weekends too.
    private const double MostLoadOnWeekdays = 5.0 / 7;

    public static List<MachineSilence> Of(MachineState state, RecentPast past)
    {
        var ledger = state.Ledger;
        var now = past.At.Now;
        var sinceLastEvent = new Stretch(state.Condition == MachineCondition.Running ? ledger.Until ?? now : now, now);
        if (ledger.Began is not { } began || (state.Books.Gaps.IsEmpty && sinceLastEvent.Hours < Rhythm.Sitting))
        {
            return [];
        }

        var periodHours = past.At.Grid.HoursPerPeriod;
        var lastHeard = Stretch.Later(began, ledger.Rhythms().Max(rhythm => (DateTimeOffset?)rhythm.Last));
        var isSilent = ledger
            .Rhythms()
            .DefaultIfEmpty(new Rhythm(began))
            .All(rhythm => rhythm.IsSilentAt(now, periodHours));
        var coveredUntil = ledger.Rhythms().Any() ? CoveredUntil(ledger, lastHeard, past) : began;

        var silences = state
            .Books.Gaps.Append(sinceLastEvent)
            .Select(gap =>
                state.Books.SeenUntil > gap.From || lastHeard >= gap.To
                    ? Closed(gap)
                    : new MachineSilence(gap.After(coveredUntil), isSilent, IsOpen: true)
            );
        return [.. silences.Where(silence => silence.Time.Hours >= Rhythm.Sitting)];

        MachineSilence Closed(Stretch gap)
        {
            var uncovered = gap.From == began ? gap : gap.After(CoveredUntil(ledger, gap.From, past));
            return new(uncovered, IsLate(uncovered), IsOpen: false);
        }

        // A meter's first reading only sets its base, and may take a period to come.
        bool IsLate(Stretch gap) =>
            gap.From == began ? gap.Hours > Math.Max(periodHours, Rhythm.LongWeekend) : gap.Hours >= periodHours / 2;
    }

    /// <summary>
    /// A report may be the last word on its period, so that nothing is missing from the rest of that.
    /// </summary>
    private static DateTimeOffset CoveredUntil(Ledger ledger, DateTimeOffset report, RecentPast past)
    {
        var period = past.SpanAt(report.AddTicks(-1));
        var pace = ledger.Books.Pace;
        var restsAtWeekends = !past.HasWorkingTime && pace.Hours <= MostLoadOnWeekdays * pace.WorkingHours;
        var usualGap = ledger.Rhythms().Min(rhythm => rhythm.UsualGap);

        // A reading, or a total that states its start, says nothing of the time after it.
        var endsAtItsTime = ledger.HasMeter() || ledger.LastTotalHadStart;
        var closesIt = endsAtItsTime
            ? restsAtWeekends && Placing.EndsWorkingWeek(report, period)
            : usualGap is null || Placing.ClosesItsPeriod(report, period, usualGap);
        return closesIt ? period.End : report;
    }
}
