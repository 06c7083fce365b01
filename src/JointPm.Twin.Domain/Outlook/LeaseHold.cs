using JointPm.Planning.Scenarios;
using JointPm.Twin.Domain.Machines;
using JointPm.Twin.Domain.Terms;

namespace JointPm.Twin.Domain.Outlook;

/// <summary>
/// How long a leased machine must stay. A commitment runs from when it was made, whatever has been revised since.
/// </summary>
internal static class LeaseHold
{
    /// <summary>The longer of the scenario's commitment and the minimum term of a lease that an event began.</summary>
    /// <param name="first">The period to count from.</param>
    public static int PeriodsLeft(FleetMachine machine, FleetMoment at, int first)
    {
        var end = Math.Max(ByScenario(machine, at) ?? first, ByEvent(machine, at) ?? first);
        return Math.Clamp(end - first, 0, ScenarioLimits.LongestTerm);
    }

    private static int? ByScenario(FleetMachine machine, FleetMoment at)
    {
        if (machine.Stated.Machine is not { Status: MachineStatus.Leased, CommittedPeriods: > 0 } listed)
        {
            return null;
        }

        var count = StatedCount.Of(listed, at, was => (was.Status, was.CommittedPeriods));
        var hasBeenBack = machine.State.ReturnedAt > count.StatedAt;
        return hasBeenBack ? null : count.After(listed.CommittedPeriods);
    }

    /// <summary>The term is the one that was on offer when the machine came.</summary>
    private static int? ByEvent(FleetMachine machine, FleetMoment at)
    {
        if (machine.State.LeasedAt is not { } leasedAt)
        {
            return null;
        }

        var signed = at.Terms.Before(leasedAt);
        var ofType = signed.MachineTypes.GetValueOrDefault(machine.Type.Id)?.Lease;
        var lease = signed.Machines.GetValueOrDefault(machine.Id)?.Lease?.Over(ofType) ?? ofType;
        var grid = lease is null ? at.Grid : signed.Grid;
        return StatedCount.End(grid, grid.PeriodOf(leasedAt), (lease ?? machine.Stated.Lease!).MinTerm, at.Grid);
    }
}
