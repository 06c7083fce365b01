using JointPm.Models.Inputs;
using JointPm.Planning;
using JointPm.Planning.Documents;
using JointPm.Planning.Rolling;
using JointPm.Twin.Contracts;
using JointPm.Twin.Domain.Alerts;
using JointPm.Twin.Domain.Doubts;
using JointPm.Twin.Domain.Events;
using JointPm.Twin.Domain.Evidence;
using JointPm.Twin.Domain.Folds;
using JointPm.Twin.Domain.Intake;
using JointPm.Twin.Domain.Machines;
using JointPm.Twin.Domain.Outlook;
using JointPm.Twin.Domain.Plans;
using JointPm.Twin.Domain.Replays;
using JointPm.Twin.Domain.Snapshots;
using JointPm.Twin.Domain.Terms;
using JointPm.Twin.Domain.Tools;
using JointPm.Twin.Domain.Views;
using JointPm.Twin.Domain.Warehouses;
using JointPm.Twin.Domain.Work;

namespace JointPm.Twin.Domain.Tests;

/// <summary>
/// A fleet whose log is a list. Every read folds the whole of it, with the functions that the twin uses.
/// </summary>
internal sealed class PaperFleet(string yaml = Sample.Yaml)
{
    public const double Day = 24;
    public const double Week = 7 * Day;

    /// <summary>The sample, at work from 06:00 to 22:00 on weekdays.</summary>
    public static readonly string OnWeekdays = Sample.Yaml.Replace(
        "horizon: 6",
        """horizon: 6, workingTime: {days: mon-fri, from: "06:00", to: "22:00"}"""
    );

    private readonly List<FleetEvent> _log = [];
    private readonly Dictionary<int, PeriodWork> _planned = [];
    private readonly List<(DateTimeOffset MadeAt, PlanVersion Plan)> _plans = [];
    private FleetTerms _terms = SampleLog.TermsOf(yaml);
    private int _events;

    public double Store => Snapshot().StoreStock;

    public FleetTerms Terms => _terms;

    public DateTimeOffset WallClock { get; set; } = Sample.Start;

    public DateTimeOffset Now => _terms.Now(_log.Max(e => (DateTimeOffset?)e.Time), WallClock);

    /// <summary>The plan in force. Null before the first.</summary>
    public PlanVersion Latest => _plans.LastOrDefault().Plan;

    public FleetEvent Event(double hour, string type, string subject, object data = null) =>
        SampleLog.Event(++_events, hour, type, subject, data);

    public void Send(double hour, string type, string subject, object data = null) =>
        Send(Event(hour, type, subject, data));

    public void Send(params FleetEvent[] events)
    {
        var verdict = EventGate.Check(events, _terms, WallClock);
        InvalidInputException.ThrowIfAny(verdict.Problems);
        _terms = verdict.Terms;
        _log.AddRange(events);
    }

    /// <summary>Moves the events clock, and nothing else.</summary>
    public void PassTo(double hour) => Send(hour, "tool.replaced", "clock", new { toolType = "die" });

    /// <summary>Revises the terms by a change, as PATCH does.</summary>
    public void Change(string change) => Put(_terms.Current.With(change));

    public void Put(Scenario scenario) =>
        _terms = _terms.With(
            TermsChanges.Revise(_terms, scenario.ToJson(), Now).Select(e => new LoggedEvent(0, Now, e))
        );

    public FleetSnapshot Snapshot() => Snapshot(new FleetMoment(_terms, Now));

    public FleetSnapshot Snapshot(FleetMoment at)
    {
        var terms = at.Terms;
        return new FleetSnapshot(
            at,
            Each(terms.MachineIds, id => new MachineFold(id, terms)),
            Each(terms.WarehouseIds, id => new WarehouseFold(id, terms)),
            Each(terms.ToolIds, id => new ToolFold(id, terms)),
            Fold(new StoreFold(terms))
        );

        OrderedDictionary<string, T> Each<T>(IEnumerable<string> ids, Func<string, IFold<T>> fold) =>
            new(ids.Select(id => KeyValuePair.Create(id, Fold(fold(id)))));

        T Fold<T>(IFold<T> fold)
        {
            var events = _log.Where(e => fold.Streams.Contains(e.Subject) && !(e.Time > at.AsOf)).Order(Timeline.Order);
            return fold.Closed(fold.At(events.Aggregate(fold.Initial, fold.Step), at.Now));
        }
    }

    public FleetEstimate Estimate()
    {
        var snapshot = Snapshot();
        var (grid, running) = (snapshot.At.Grid, snapshot.At.Period);
        var trail = new Dictionary<int, PeriodWork>(_planned);
        for (var period = running; period > running - PlanTrail.MostPeriods; period--)
        {
            if (
                _plans.FindLast(entry => entry.MadeAt < grid.StartOf(period + 1)).Plan?.WorkIn(grid, period) is { } work
            )
            {
                trail[period] = work;
            }
        }

        return new(snapshot, new PlanTrail(trail));
    }

    /// <summary>
    /// Plans with the real solver, less its slow advice on tools, and audits the plan against its stored input.
    /// </summary>
    public (PlanVersion Plan, Scenario Input) Replan()
    {
        var planning = new CheckedPlanning(Estimate(), Latest, (scenario, previous, _) =>
            Planner.Solve(scenario with { ToolTypes = [], Tools = [] }, new() { Previous = previous, Threads = 1 })
        );
        var (input, found) = planning.Run();
        _plans.Add((Now, JsonFormat.Read<PlanVersion>(JsonFormat.Write(found with { Version = _plans.Count + 1 }))));
        var stored = Scenario.Parse(input.ToJson());
        Audit.Check(stored, Latest);
        return (Latest, stored);
    }

    public WorkList Work() => new WorkLeft(Snapshot(), Estimate().Running, Latest.AllDecisions()).List(Latest.Version);

    public bool HasDrifted() => Drift.IsMaterial(Estimate(), Latest);

    public ReplayReport Replay(DateTimeOffset from, DateTimeOffset to, Scenario other = null)
    {
        var replay = new Replay(
            new FleetMoment(_terms, Now),
            new ReplayRequest(from, to, Policy: null, other?.ToJson(), Runs: 2, Seed: 1)
        );
        var past = new List<PastLeg>();
        foreach (var leg in replay.Legs)
        {
            past.Add(replay.Begin(Snapshot(leg.Boundaries.First())));
            leg.Boundaries.Skip(1).Select(Snapshot).ToList().ForEach(past[^1].PassTo);
        }

        return replay.Simulate("id", past, progress: _ => { }, CancellationToken.None);
    }

    /// <summary>Puts a plan's decisions for one period in force.</summary>
    public void Plan(int period, string machine, double hours, double output, double ship = 0, bool pm = false) =>
        _planned[period] = new(
            new PlanPeriod(
                _terms.Grid.DateOf(period),
                OnSite: 1,
                hours,
                output,
                pm ? 1 : 0,
                pm ? 1 : 0,
                ship,
                StoreStock: 0
            ),
            new Dictionary<string, MachineWork>
            {
                [machine] = new(new(OnSite: true, hours, pm) { Output = output }, Pace: hours),
            },
            new Dictionary<string, ShipmentWork> { ["W"] = new(new WarehousePeriod(ship)) }
        );

    public MachineView Machine(string id = "A") => SubjectViews.OfMachines(Estimate()).Single(view => view.Id == id);

    public WarehouseView Warehouse() => SubjectViews.OfWarehouses(Estimate())[0];

    public ToolView Tool() => SubjectViews.OfTools(Estimate()).Single();

    public LearningReport Learning() => LearningReport.Of(Estimate());

    /// <summary>The state at the next boundary, if the running period goes as it was planned.</summary>
    public Scenario ToPlan()
    {
        var estimate = Estimate();
        var terms = new BoundTerms(estimate, latest: null, estimate.At.Stated.Planning.Learn);
        if (estimate.At.Period < 0 || estimate.At.Period == estimate.At.NextPeriod)
        {
            return terms.FromBoundary();
        }

        var running = terms.FromNow();
        return AfterFirstPeriod.Of(running.Scenario, PeriodDecisions.Of(running.AsPlanned(), k: 0));
    }

    public List<Doubt> Doubts(string subject = null) =>
        Estimate().Doubts(strays: []).FindAll(doubt => subject is null || doubt.Subject == subject);

    public List<DoubtKind> Kinds(string subject = null) => Doubts(subject).ConvertAll(doubt => doubt.Kind);

    /// <summary>Without those that tell of doubts.</summary>
    public List<string> Alerts() => new AlertRules(Estimate(), Latest).All(doubts: []).ConvertAll(alert => alert.Id);

    /// <summary>With those that tell of doubts, and without reminders of deadlines.</summary>
    public List<Alert> Alarms() =>
        new AlertRules(Estimate(), Latest).All(Doubts()).FindAll(alert => alert.Kind != AlertKind.LeaseNoticeNear);
}
