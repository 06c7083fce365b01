using JointPm.Models.Inputs;
using JointPm.Planning.Scenarios;
using JointPm.Twin.Contracts;
using JointPm.Twin.Domain.Alerts;
using JointPm.Twin.Domain.Events;
using JointPm.Twin.Domain.Folds;
using JointPm.Twin.Domain.Intake;
using JointPm.Twin.Domain.Machines;
using JointPm.Twin.Domain.Outlook;
using JointPm.Twin.Domain.Plans;
using JointPm.Twin.Domain.Snapshots;
using JointPm.Twin.Domain.Terms;
using JointPm.Twin.Domain.Tools;
using JointPm.Twin.Domain.Views;
using JointPm.Twin.Domain.Warehouses;

namespace JointPm.Twin.Domain.Tests;

/// <summary>
/// A fleet whose log is a list. Every read folds the whole of it, with the functions that the twin uses.
/// </summary>
internal sealed class PaperFleet(string yaml = Sample.Yaml)
{
    private readonly List<FleetEvent> _log = [];
    private FleetTerms _terms = SampleLog.TermsOf(yaml);
    private int _events;

    public double Store => Snapshot().StoreStock;

    public FleetEvent Event(double hour, string type, string subject, object data = null) =>
        SampleLog.Event(++_events, hour, type, subject, data);

    public void Send(double hour, string type, string subject, object data = null) =>
        Send(Event(hour, type, subject, data));

    public void Send(params FleetEvent[] events)
    {
        var verdict = EventGate.Check(events, _terms, wallClock: Sample.Start);
        InvalidInputException.ThrowIfAny(verdict.Problems);
        _terms = verdict.Terms;
        _log.AddRange(events);
    }

    public FleetSnapshot Snapshot()
    {
        var now = _terms.Now(_log.Max(e => (DateTimeOffset?)e.Time), wallClock: Sample.Start);
        return new FleetSnapshot(
            new FleetMoment(_terms, now),
            Each(_terms.MachineIds, id => new MachineFold(id, _terms)),
            Each(_terms.WarehouseIds, id => new WarehouseFold(id, _terms)),
            Each(_terms.ToolIds, id => new ToolFold(id, _terms)),
            Fold(new StoreFold(_terms))
        );

        OrderedDictionary<string, T> Each<T>(IEnumerable<string> ids, Func<string, IFold<T>> fold) =>
            new(ids.Select(id => KeyValuePair.Create(id, Fold(fold(id)))));

        T Fold<T>(IFold<T> fold)
        {
            var events = _log.Where(e => fold.Streams.Contains(e.Subject)).Order(Timeline.Order);
            return fold.At(events.Aggregate(fold.Initial, fold.Step), now);
        }
    }

    public MachineView Machine(string id = "A")
    {
        var snapshot = Snapshot();
        return SubjectViews.Of(snapshot.At, snapshot.Fleet.Single(machine => machine.Id == id), snapshot.Laws);
    }

    public WarehouseView Warehouse()
    {
        var snapshot = Snapshot();
        return SubjectViews.Of(snapshot.At, snapshot.At.Stated.Warehouses[0], snapshot.Warehouses["W"]);
    }

    public ToolView Tool() => SubjectViews.OfTools(Snapshot()).Single();

    public Scenario ToPlan() => new FleetOutlook(Snapshot()).ToPlan(PlansInForce.None);

    public List<string> Alerts() => AlertRules.Of(Snapshot(), PlansInForce.None).ConvertAll(alert => alert.Id);
}
