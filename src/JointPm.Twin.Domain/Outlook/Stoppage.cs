using JointPm.Planning.Scenarios;
using JointPm.Twin.Contracts;
using JointPm.Twin.Domain.Evidence;
using JointPm.Twin.Domain.Folds;
using JointPm.Twin.Domain.Machines;
using JointPm.Twin.Domain.Snapshots;
using JointPm.Twin.Domain.Terms;

namespace JointPm.Twin.Domain.Outlook;

/// <summary>A machine that is down, and when it can be counted on again.</summary>
/// <param name="Since">Its failure, or the date that was promised and missed.</param>
/// <param name="IsLong">Whether it has outlasted a usual repair, or its promise, with no new date.</param>
internal sealed record Stoppage(string Machine, DateTimeOffset Since, DateTimeOffset BackAt, bool IsLong)
{
    // With no date, a stoppage is long after this many usual repairs, and no sooner than after a weekend.
    private const double RepairsOfLong = 3;
    private static readonly TimeSpan LeastOfLong = TimeSpan.FromDays(3);

    /// <summary>Null if it is not down.</summary>
    public static Stoppage? Of(FleetMachine machine, FleetMoment at)
    {
        var state = machine.State;
        if (state.Condition != MachineCondition.Down)
        {
            return null;
        }

        var failedAt = state.FailedAt ?? at.Terms.Opening;
        if (state.ExpectedUntil is { } promised && promised > at.Now)
        {
            return new(machine.Id, failedAt, promised, IsLong: false);
        }

        // A repair that has taken long is waiting for something, so it is expected to take as long again.
        var week = new WorkingWeek(at.Terms.Current.Calendar);
        var since = Stretch.Later(failedAt, state.ExpectedUntil);
        var hoursDown = week.HoursBetween(since, at.Now);
        var usual = machine.Type.Failure.RepairHours;
        var isLong = since > failedAt || (hoursDown > RepairsOfLong * usual && at.Now - since >= LeastOfLong);
        return new(machine.Id, since, week.After(at.Now, Math.Max(usual, hoursDown)), isLong);
    }

    /// <summary>The long ones whose repair would have been reported by now.</summary>
    public static IEnumerable<Stoppage> Unexplained(FleetSnapshot snapshot)
    {
        var reporting = new Reporting(snapshot);
        return snapshot
            .Fleet.Select(machine => Of(machine, snapshot.At))
            .OfType<Stoppage>()
            .Where(stoppage => stoppage.IsLong && reporting.WouldTellOf(stoppage.Since));
    }

    public string InWords(PeriodGrid grid) =>
        $"{Machine} has been down with no date for its return since {grid.DayOf(Since):O}. "
        + "Report its repair, or record its failure again with when it will be back (expectedUntil). "
        + $"Until then it is expected back on {grid.DayOf(BackAt):O}.";
}
