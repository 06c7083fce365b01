using JointPm.Planning.Plans;
using JointPm.Planning.Rules;
using JointPm.Planning.Scenarios;
using JointPm.Twin.Contracts;
using JointPm.Twin.Domain.Doubts;
using JointPm.Twin.Domain.Evidence;
using JointPm.Twin.Domain.Machines;
using JointPm.Twin.Domain.Plans;
using JointPm.Twin.Domain.Snapshots;
using JointPm.Twin.Domain.Terms;

namespace JointPm.Twin.Domain.Alerts;

/// <summary>The alerts that follow from an estimate, its doubts and its plans.</summary>
internal sealed class AlertRules
{
    // Of a hundred like machines watched for years, few should ever be called a lemon.
    private const double LemonChance = 0.002;

    // Work may be reported at any time of a period, so none is missed until this share of it is gone.
    private const double Patience = 0.5;

    // The fleet is behind once its hours lag the time by this share of the period.
    private const double BehindShare = 0.2;

    // With no plan to say that it should run, a machine is silent after so many periods.
    private const int SilentPeriods = 2;

    private readonly FleetEstimate _estimate;
    private readonly FleetSnapshot _snapshot;
    private readonly FleetMoment _at;
    private readonly Plan? _latest;
    private readonly int _period;
    private readonly PeriodSpan _span;
    private readonly IReadOnlyDictionary<string, MachinePeriod> _planned;

    private AlertRules(FleetEstimate estimate, PlansInForce plans)
    {
        _estimate = estimate;
        _snapshot = estimate.Snapshot;
        _at = estimate.At;
        _latest = plans.Latest;
        _period = _at.Period;
        _span = _at.Grid.SpanOf(_period);
        _planned = PeriodDecisions.Of(plans.Running, PeriodStart).Machines;
    }

    private DateOnly PeriodStart => _at.Grid.DateOf(_period);

    private double Elapsed => _span.ShareBefore(_at.Now);

    private bool IsLateInPeriod => Elapsed > Patience;

    public static List<Alert> Of(FleetEstimate estimate, List<Doubt> doubts, PlansInForce plans) =>
        [.. new AlertRules(estimate, plans).All(), .. Doubt.Summarised(doubts).Select(Of)];

    private static Alert Of(Doubt doubt) =>
        doubt.Kind == DoubtKind.LearningShock
            ? new(AlertKind.LearningShock, doubt.Subject, doubt.InWords())
            : new(AlertKind.Doubt, doubt.Subject, doubt.InWords()) { Doubt = doubt.Id };

    private List<Alert> All()
    {
        var onSite = _snapshot.Fleet.Where(machine => machine.State.IsOnSite()).ToList();
        Alert?[] alerts =
        [
            .. onSite.Select(PmOverdue),
            .. onSite.Select(FailingMoreThanType),
            .. _estimate.Warehouses.Values.Select(warehouse => new ServiceRisk(_at, warehouse, _latest).Find()),
            .. (_latest?.Decisions ?? []).Select(LeaseNoticeNear),
            BehindPlan(),
            .. onSite.Select(Silent),
        ];
        return [.. alerts.OfType<Alert>().DistinctBy(alert => alert.Id)];
    }

    private Alert? PmOverdue(FleetMachine machine)
    {
        var id = machine.Id;
        var state = machine.State;
        var pm = machine.Type.Pm;
        if (!pm.Allows(state.Books.AgeHours))
        {
            return new(
                AlertKind.PmOverdue,
                id,
                $"{id} has run {state.Books.AgeHours:N0} h since its last service, and the limit is {pm.MaxHours:N0} h."
            );
        }

        if (_planned.GetValueOrDefault(id).Pm && IsLateInPeriod && !state.WasServicedSince(_span.Start))
        {
            return new(
                AlertKind.PmOverdue,
                id,
                $"{id} was to be serviced on {PeriodStart:O}, and no service is on record."
            );
        }

        return null;
    }

    private Alert? FailingMoreThanType(FleetMachine machine)
    {
        var evidence = machine.State.Evidence();
        if (
            _snapshot.Laws.GroupOf(machine.Type) is { IsLearned: true } group
            && group.Law.ChanceOfSoMany(evidence) < LemonChance
        )
        {
            var usual = evidence.ExpectedFailures(group.Law.Law);
            var message =
                $"{machine.Id} has failed {evidence.Failures} times, "
                + $"where a usual {machine.Type.Id} would have failed {usual:N1} times.";
            return new(AlertKind.FailingMoreThanType, machine.Id, message);
        }

        return null;
    }

    private Alert? LeaseNoticeNear(Decision decision)
    {
        var periodsToDeadline = _at.Grid.PeriodOf(decision.DecideBy) - _period;
        if (decision.Kind == DecisionKind.Visit || periodsToDeadline is not (0 or 1) || decision.Date <= PeriodStart)
        {
            return null;
        }

        var id = decision.Machines[0];
        var message =
            decision.Kind == DecisionKind.Return
                ? $"Give notice on {id} by {decision.DecideBy:O}, to return it on {decision.Date:O}."
                : $"Order {id} by {decision.DecideBy:O}, to have it on {decision.Date:O}.";
        return new(AlertKind.LeaseNoticeNear, id, message);
    }

    private Alert? BehindPlan()
    {
        var planned = _planned.Values.Sum(step => step.Hours);
        var run = _snapshot.Machines.Values.Sum(state => state.Books.HoursIn(_period));
        if (!IsLateInPeriod || run >= planned * (Elapsed - BehindShare))
        {
            return null;
        }

        return new(
            AlertKind.BehindPlan,
            "fleet",
            $"The fleet has run {run:N0} of this period's {planned:N0} planned hours, "
                + $"with {Elapsed:P0} of the period gone."
        );
    }

    private Alert? Silent(FleetMachine machine)
    {
        var lastHeard = machine.State.LastEventAt ?? _at.Terms.Opening;
        var wasHeardInPeriod = machine.State.LastEventAt >= _span.Start;
        var isMissed = _planned.TryGetValue(machine.Id, out var planned)
            ? planned.Hours > 0 && IsLateInPeriod && !wasHeardInPeriod
            : (_at.Now - lastHeard).TotalDays > SilentPeriods * _at.Grid.DaysPerPeriod;
        return isMissed && machine.State.Condition == MachineCondition.Running
            ? new(
                AlertKind.SilentMachine,
                machine.Id,
                $"Nothing has been heard of {machine.Id} since {lastHeard:yyyy-MM-dd}."
            )
            : null;
    }
}
