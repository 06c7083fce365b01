using JointPm.Planning.Rules;
using JointPm.Twin.Contracts;
using JointPm.Twin.Domain.Doubts;
using JointPm.Twin.Domain.Evidence;
using JointPm.Twin.Domain.Machines;
using JointPm.Twin.Domain.Outlook;
using JointPm.Twin.Domain.Plans;
using JointPm.Twin.Domain.Snapshots;
using JointPm.Twin.Domain.Terms;
using JointPm.Twin.Domain.Work;

namespace JointPm.Twin.Domain.Alerts;

/// <summary>The alerts that follow from an estimate, its doubts and the plan in force.</summary>
internal sealed class AlertRules(FleetEstimate estimate, PlanVersion? latest)
{
    // Of a hundred like machines watched for years, few should ever be called a lemon.
    private const double LemonChance = 0.002;

    private readonly FleetSnapshot _snapshot = estimate.Snapshot;
    private readonly FleetMoment _at = estimate.At;

    /// <param name="failure">Why the last attempt to plan gave no plan, if it did not.</param>
    public List<Alert> All(List<Doubt> doubts, string? failure = null)
    {
        var reporting = new Reporting(_snapshot);
        var ofFloor = new Lazy<FleetEstimate>(() => When(reporting.MachinesKnownUntil));
        var ofWarehouses = new Lazy<FleetEstimate>(() => When(reporting.WarehousesKnownUntil));
        var onSite = _snapshot.Fleet.Where(machine => machine.State.IsOnSite()).ToList();
        Alert?[] alerts =
        [
            PlanFailed(failure),
            .. onSite.Select(PastItsLimit),
            .. onSite.Select(FailingMoreThanType),
            .. AlsoAt(ofWarehouses, ServiceRisks),
            .. Leases(),
            .. Stoppage
                .Unexplained(_snapshot)
                .Select(stoppage => new Alert(AlertKind.LongDown, stoppage.Machine, stoppage.InWords(_at.Grid))),
            .. AlsoAt(ofFloor, believed => new FloorProgress(believed).Alerts()),
            .. Doubt.Summarised(Standing(doubts, ofFloor, ofWarehouses)).Select(Of),
        ];
        return [.. alerts.OfType<Alert>().DistinctBy(alert => alert.Id)];
    }

    private static Alert Of(Doubt doubt) =>
        doubt.Kind switch
        {
            DoubtKind.LearningShock => new(AlertKind.LearningShock, doubt.Subject, doubt.InWords()),
            DoubtKind.SessionLost => new(AlertKind.SessionLost, doubt.Subject, doubt.InWords())
            {
                Occasion = doubt.Count,
            },
            _ => new(AlertKind.Doubt, doubt.Subject, doubt.InWords()) { Doubt = doubt.Id },
        };

    /// <summary>Without those of reports that are missing only because the week's have not been sent yet.</summary>
    private static IEnumerable<Doubt> Standing(
        List<Doubt> doubts,
        Lazy<FleetEstimate> ofFloor,
        Lazy<FleetEstimate> ofWarehouses
    )
    {
        var atFloorsReport = new Lazy<HashSet<string>>(() => IdsOf(ofFloor.Value));
        var atWarehousesReport = new Lazy<HashSet<string>>(() => IdsOf(ofWarehouses.Value));
        return doubts.Where(doubt =>
            doubt.Kind switch
            {
                DoubtKind.HoursNotReported => atFloorsReport.Value.Contains(doubt.Id),
                DoubtKind.SalesNotReported or DoubtKind.ShipmentsNotReported or DoubtKind.ReceiptNotBooked =>
                    atWarehousesReport.Value.Contains(doubt.Id),
                _ => true,
            }
        );

        static HashSet<string> IdsOf(FleetEstimate then) => [.. then.Doubts(strays: []).Select(doubt => doubt.Id)];
    }

    private static Alert? PlanFailed(string? failure) =>
        failure is null
            ? null
            : new(
                AlertKind.PlanFailed,
                Doubt.OfFleet,
                $"The last attempt to plan failed, so there is no plan for the fleet as it is now: {failure}"
            );

    private static Alert? PastItsLimit(FleetMachine machine)
    {
        var age = machine.State.Books.AgeHours;
        var pm = machine.Type.Pm;
        return pm.Allows(age)
            ? null
            : new(
                AlertKind.PmOverdue,
                machine.Id,
                $"{machine.Id} has run {age:N0} h since its last service, and the limit is {pm.MaxHours:N0} h."
            );
    }

    private static Alert Near(LeaseTask task) =>
        new(
            AlertKind.LeaseNoticeNear,
            task.Machine,
            task.Action == LeaseAction.Notice
                ? $"Give notice on {task.Machine} by {task.DecideBy:O}, to return it on {task.From:O}."
                : $"Order {task.Machine} by {task.DecideBy:O}, to have it on {task.From:O}."
        );

    private FleetEstimate When(DateTimeOffset time) => time == _at.Now ? estimate : estimate.When(time);

    /// <summary>The alerts that hold now, and held already when the last report came.</summary>
    private IEnumerable<Alert> AlsoAt(Lazy<FleetEstimate> lastReport, Func<FleetEstimate, IEnumerable<Alert>> rule)
    {
        var now = rule(estimate).ToList();
        return now.Count == 0
            ? now
            : now.IntersectBy(rule(lastReport.Value).Select(alert => alert.Id), alert => alert.Id);
    }

    private IEnumerable<Alert> ServiceRisks(FleetEstimate believed) =>
        believed
            .Lines.Select(warehouse => new ServiceRisk(believed.At, warehouse, latest, believed.Running).Find())
            .OfType<Alert>();

    private IEnumerable<Alert> Leases()
    {
        var overdue =
            from move in Arrangements.Of(_snapshot, advice: [], _at.Today)
            where move.IsOverdue
            select new Alert(
                move.Arrives ? AlertKind.OrderOverdue : AlertKind.ReturnOverdue,
                move.Machine,
                move.InWords()
            );
        return overdue.Concat(
            new WorkLeft(_snapshot, estimate.Running, latest?.AllDecisions() ?? []).Leases().Select(Near)
        );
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
}
