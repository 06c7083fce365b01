using JointPm.Planning.Precision;
using JointPm.Twin.Contracts;
using JointPm.Twin.Domain.Doubts;
using JointPm.Twin.Domain.Evidence;
using JointPm.Twin.Domain.Folds;
using JointPm.Twin.Domain.Machines;
using JointPm.Twin.Domain.Outlook;
using JointPm.Twin.Domain.Plans;
using JointPm.Twin.Domain.Terms;

namespace JointPm.Twin.Domain.Alerts;

/// <summary>
/// Whether the floor keeps to the running period's plan. Work whose report is not due yet is taken to have been done.
/// </summary>
internal sealed class FloorProgress(FleetEstimate estimate)
{
    // Work may be done at any time of a period, so none is missed until this share of it is gone.
    private const double Patience = 0.5;

    // The fleet is behind once this share of its planned hours can no longer be run.
    private const double BehindShare = 0.1;

    // With no plan to say that it should run, a machine is silent after so many periods.
    private const int SilentPeriods = 2;

    private readonly FleetMoment _at = estimate.At;
    private readonly PeriodWork? _planned = estimate.Running;
    private readonly WorkingPeriod _period = new(estimate.At, estimate.At.Period);

    public IEnumerable<Alert> Alerts()
    {
        var running = estimate
            .Machines.Values.Where(machine => machine.Machine.State.Condition == MachineCondition.Running)
            .ToList();
        Alert?[] alerts =
        [
            .. running.Select(machine => ServiceMissed(machine.Machine)),
            BehindPlan(),
            .. running.Select(Silent),
        ];
        return alerts.OfType<Alert>();
    }

    /// <summary>Its own reports have passed the middle of the time for the service, and tell of none.</summary>
    private Alert? ServiceMissed(FleetMachine machine)
    {
        var state = machine.State;
        if (
            _planned?.Machines.GetValueOrDefault(machine.Id) is not { Pm: true } work
            || state.WasServicedSince(_period.Time.From)
        )
        {
            return null;
        }

        var time = work.WasServiced ? _period.Time : _period.Time.After(_planned.DecidedAt);
        return state.LastEventAt > time.From.AddHours(Patience * time.Hours)
            ? new(
                AlertKind.PmOverdue,
                machine.Id,
                $"{machine.Id} was to be serviced in the period from {_planned.Plant.Start:O}, "
                    + "and no service is on record."
            )
            : null;
    }

    private Alert? BehindPlan()
    {
        var gone = _period.ShareOf(_period.Time with { To = _at.Now });
        if (_planned is null || gone <= Patience)
        {
            return null;
        }

        var progress = estimate
            .Machines.Values.Where(machine => machine.Machine.State.IsOnSite())
            .Join(
                _planned.Machines,
                machine => machine.Machine.Id,
                entry => entry.Key,
                (machine, entry) => new Progress(entry.Value.Hours, HoursRun(machine), HoursLeft(machine.Machine))
            )
            .ToList();
        var planned = progress.Sum(machine => machine.Planned);
        var run = progress.Sum(machine => machine.Run);
        var lost = planned - run - progress.Sum(machine => Math.Clamp(machine.Planned - machine.Run, 0, machine.Left));
        return lost > (BehindShare * planned) + Tolerances.Hours
            ? new(
                AlertKind.BehindPlan,
                Doubt.OfFleet,
                $"The fleet has run {run:N0} of this period's {planned:N0} planned hours, "
                    + $"and {lost:N0} no longer fit into it."
            )
            : null;
    }

    private double HoursRun(MachineEstimate machine) =>
        machine.Machine.State.Books.HoursIn(_at.Period)
        + machine
            .Work.Where(work => work.Period == _at.Period && !(work.Silence.IsOpen && IsSilent(machine)))
            .Sum(work => work.Hours);

    /// <summary>At full load.</summary>
    private double HoursLeft(FleetMachine machine) =>
        _period.HoursWithin(
            _period.Time.After(Stoppage.Of(machine, _at)?.BackAt ?? _at.Now),
            machine.Type.FullLoadHours
        );

    private Alert? Silent(MachineEstimate machine)
    {
        var id = machine.Machine.Id;
        return IsSilent(machine)
            ? new(
                AlertKind.SilentMachine,
                id,
                $"Nothing has been heard of {id} since {_at.Grid.DayOf(LastHeard(machine)):O}."
            )
            : null;
    }

    /// <summary>
    /// By its own rhythm a report is late, and it has had work to report for longer than its usual gap. One that has
    /// yet to show a rhythm has until the end of the week.
    /// </summary>
    private bool IsSilent(MachineEstimate machine)
    {
        if (_planned?.Machines.ContainsKey(machine.Machine.Id) is not true)
        {
            var unheard = _at.Now - LastHeard(machine);
            return unheard > Reporting.LongestWait && unheard.TotalDays > SilentPeriods * _at.Grid.DaysPerPeriod;
        }

        var owed = machine.Work.Where(work => work is { Silence.IsOpen: true, Hours: > 0 }).ToList();
        if (owed.Count == 0)
        {
            return false;
        }

        var since = Stretch.Later(owed[0].Time.From, machine.Machine.State.LastEventAt);
        var hours = (_at.Now - since).TotalHours;
        var rhythms = machine.Machine.State.Ledger.Rhythms().ToList();
        if (rhythms.Count == 0)
        {
            return Reporting.HasWeekEnded(_at, since) && hours > Patience * _at.Grid.HoursPerPeriod;
        }

        var usualGap = rhythms.Min(rhythm => rhythm.UsualGap) ?? Reporting.LongestWait.TotalHours;
        return owed[0].Silence.IsLate && hours > Math.Max(usualGap, Rhythm.LongWeekend);
    }

    private DateTimeOffset LastHeard(MachineEstimate machine) => machine.Machine.State.LastEventAt ?? _at.Terms.Opening;

    /// <summary>One machine's hours.</summary>
    private sealed record Progress(double Planned, double Run, double Left);
}
