using JointPm.Planning.Scenarios;
using JointPm.Twin.Domain.Machines;
using JointPm.Twin.Domain.Terms;

namespace JointPm.Twin.Domain.Outlook;

/// <summary>
/// How long a leased machine must stay. A commitment runs from when it was made, whatever has been revised since.
/// </summary>
internal static class LeaseHold
{
    // Keeps the end of a term within the calendar.
    private const int MostPeriodsToConvert = 5000;

    /// <summary>The longer of the scenario's commitment and the minimum term of a lease that an event began.</summary>
    /// <param name="first">The period to count from.</param>
    public static int PeriodsLeft(FleetMachine machine, FleetMoment at, int first)
    {
        var end = Math.Max(ByScenario(machine, at) ?? first, ByEvent(machine, at) ?? first);
        return Math.Clamp(end - first, 0, ScenarioLimits.LongestTerm);
    }

    /// <summary>It counts from the start of the revision that last changed it.</summary>
    private static int? ByScenario(FleetMachine machine, FleetMoment at)
    {
        if (machine.Stated.Machine is not { Status: MachineStatus.Leased, CommittedPeriods: > 0 and var periods })
        {
            return null;
        }

        var stating = at.Terms.BackFrom(at.Revision).TakeWhile(StatesTheSame).Last();
        var hasBeenBack = machine.State.ReturnedAt > at.Terms.OpeningOf(stating);
        return hasBeenBack ? null : End(stating.Grid, from: 0, periods, at.Grid);

        bool StatesTheSame(Revision revision) =>
            revision.Machines.GetValueOrDefault(machine.Id) is { Status: MachineStatus.Leased } listed
            && listed.CommittedPeriods == periods;
    }

    /// <summary>The term is the one that was on offer when the machine came.</summary>
    private static int? ByEvent(FleetMachine machine, FleetMoment at)
    {
        if (machine.State.LeasedAt is not { } leasedAt)
        {
            return null;
        }

        var signed = at.Terms.Before(leasedAt);
        var lease = signed.MachineTypes.GetValueOrDefault(machine.Type.Id)?.Lease;
        var grid = lease is null ? at.Grid : signed.Grid;
        return End(grid, grid.PeriodOf(leasedAt), (lease ?? machine.Stated.Lease!).MinTerm, at.Grid);
    }

    /// <summary>The first of today's periods after a term that was counted in another grid.</summary>
    private static int End(PeriodGrid own, int from, int periods, PeriodGrid today) =>
        own.AgreesWith(today)
            ? today.PeriodOf(own.DateOf(from)) + periods
            : today.FirstPeriodFrom(own.StartOf(from + Math.Min(periods, MostPeriodsToConvert)));
}
