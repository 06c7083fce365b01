using JointPm.Planning.Rolling;
using JointPm.Planning.Scenarios;
using JointPm.Twin.Domain.Evidence;
using JointPm.Twin.Domain.Machines;
using JointPm.Twin.Domain.Terms;

namespace JointPm.Twin.Domain.Outlook;

/// <summary>Where a machine on site stands with the date of its next service and with its pool of hours.</summary>
/// <param name="first">The period to count from.</param>
internal sealed class ContractClock(MachineEstimate believed, FleetMoment at, int first)
{
    private readonly FleetMachine _machine = believed.Machine;
    private readonly Machine _listed = believed.Machine.Stated.Machine;

    /// <summary>The sooner of the stated period and the one that <c>pm.maxDays</c> gives, counted from 1.</summary>
    public int? ServiceBy() =>
        new[] { StatedDue(), DueByDays() }.Min() is { } due
            ? Math.Clamp(due - first + 1, 1, ScenarioLimits.LongestTerm)
            : null;

    /// <summary>What is left of the stated allowance while that lasts, and after it of the running pool.</summary>
    public Allowance? Allowance()
    {
        if (_machine.Stated.Lease is not { } lease)
        {
            return null;
        }

        var stated = StatedRun();
        var run = first < stated?.End ? stated : RunningPool(lease.Pool, stated?.End ?? LeaseStart());
        return run is null
            ? null
            : new Allowance
            {
                HoursLeft = Math.Max(0, run.Hours - believed.PooledHoursSince(at.Grid.StartOf(run.First))),
                PeriodsLeft = Math.Min(run.End - first, lease.Pool?.Periods ?? ScenarioLimits.LongestTerm),
            };
    }

    private int? StatedDue()
    {
        if (_listed.ServiceBy is not { } period)
        {
            return null;
        }

        var count = StatedCount.Of(_listed, at, was => was.ServiceBy);
        return believed.ServicedAt >= count.StatedAt ? null : count.After(period - 1);
    }

    /// <summary>
    /// With no service on record, the last one is taken to have been when the machine was first listed.
    /// </summary>
    private int? DueByDays() =>
        _machine.Type.Pm.MaxDays is null
            ? null
            : _machine.Type.Pm.ServiceDueAfter(at.Grid.DayOf(believed.ServicedAt ?? ListedAt()), at.Grid);

    private Run? StatedRun()
    {
        if (_listed.Allowance is not { } allowance)
        {
            return null;
        }

        var count = StatedCount.Of(_listed, at, was => was.Allowance);
        var hasBeenBack = _machine.State.ReturnedAt > count.StatedAt;
        return hasBeenBack ? null : new Run(count.After(0), count.After(allowance.PeriodsLeft), allowance.HoursLeft);
    }

    /// <param name="start">The period in which some earlier pool began.</param>
    private Run? RunningPool(HourPool? pool, int start)
    {
        if (pool is null)
        {
            return null;
        }

        var begun = start + (Math.Max(0, first - start) / pool.Periods * pool.Periods);
        return new Run(begun, begun + pool.Periods, pool.Hours);
    }

    private int LeaseStart() => at.Grid.PeriodOf(_machine.State.LeasedAt ?? ListedAt());

    private DateTimeOffset ListedAt() => MachineOpening.Of(_machine.Id, at.Terms).Time;

    /// <summary>Periods whose hours count together, from the first up to but not including the end.</summary>
    private sealed record Run(int First, int End, double Hours);
}
