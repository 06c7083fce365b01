using JointPm.Planning.Precision;
using JointPm.Planning.Simulation;
using JointPm.Twin.Domain.Folds;
using JointPm.Twin.Domain.Snapshots;

namespace JointPm.Twin.Domain.Replays;

/// <summary>
/// Moves the hours of a report that covers several periods back into them. Left where it is dated, a month's meter
/// reading would be costed as one week of overtime.
/// </summary>
internal static class LateHours
{
    /// <param name="periods">The last is the one between the snapshots.</param>
    public static void Spread(List<PeriodFacts> periods, FleetSnapshot before, FleetSnapshot after)
    {
        var grid = before.At.Grid;
        var last = before.At.NextPeriod;
        var late = periods[^1]
            .Machines.Select(facts => Of(facts, before, after))
            .OfType<Late>()
            .ToDictionary(report => report.Machine);
        if (late.Count == 0)
        {
            return;
        }

        periods[^1] = With(periods[^1], _ => -1);
        var earliest = late.Values.Min(report => report.Time.From);
        for (var back = 1; back < periods.Count && grid.StartOf(last - back + 1) > earliest; back++)
        {
            var span = Stretch.Of(grid.SpanOf(last - back));
            periods[^(back + 1)] = With(periods[^(back + 1)], time => time.Within(span).Hours / time.Hours);
        }

        PeriodFacts With(PeriodFacts period, Func<Stretch, double> shareOf) =>
            period with
            {
                Machines =
                [
                    .. period.Machines.Select(facts =>
                        late.GetValueOrDefault(facts.Machine.Id) is { } report
                            ? report.AddTo(facts, shareOf(report.Time))
                            : facts
                    ),
                ],
            };
    }

    /// <summary>Null unless the machine's reports had left out a whole period, and have now made up for it.</summary>
    private static Late? Of(MachineFacts facts, FleetSnapshot before, FleetSnapshot after)
    {
        var id = facts.Machine.Id;
        var period = before.At.NextPeriod;
        var was = before.Machines[id];
        var uncovered = new Stretch(
            Stretch.Later(was.Ledger.Began ?? before.At.Now, was.Books.SeenUntil),
            before.At.Now
        );
        var hours = facts.Hours - after.Machines[id].Books.HoursIn(period);
        return hours > Tolerances.Hours && uncovered.From <= before.At.Grid.StartOf(period - 1)
            ? new Late(id, uncovered, hours, facts.Units * hours / facts.Hours)
            : null;
    }

    private sealed record Late(string Machine, Stretch Time, double Hours, double Units)
    {
        public MachineFacts AddTo(MachineFacts facts, double share) =>
            facts with
            {
                Hours = facts.Hours + (share * Hours),
                Units = facts.Units + (share * Units),
            };
    }
}
