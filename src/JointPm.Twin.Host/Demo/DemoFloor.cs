using JointPm.Planning.Plans;
using JointPm.Planning.Scenarios;
using JointPm.Planning.Simulation;
using JointPm.Twin.Contracts;
using JointPm.Twin.Domain.Intake;
using JointPm.Twin.Domain.Plans;
using JointPm.Twin.Grains.Interfaces;
using JointPm.Twin.Grains.Plans;
using JointPm.Twin.Grains.Reading;
using JointPm.Twin.Storage.Plans;

namespace JointPm.Twin.Host.Demo;

/// <summary>
/// A simulated plant of three products that was run reactively for half a year, and now follows the twin's plans. One
/// of its presses is a lemon.
/// </summary>
internal sealed class DemoFloor
{
    public const string Fleet = "demo";

    private const int Seed = 7;
    private const int HistoryWeeks = 26;

    // Demand swings by this share of its mean, once in so many weeks, for twenty years.
    private const double Swing = 0.3;
    private const int SeasonWeeks = 26;
    private const int WeeksOfForecast = 1040;

    // The presses fail more often than the scenario says, so that there is something to learn.
    private const string Lemon = "P3";
    private const double LemonsScaleHours = 330;
    private const double OthersScaleHours = 620;

    private static readonly PlanningSettings Quick = new()
    {
        Clock = FleetClock.Events,
        Commitments = CommitmentRule.Confirmed,
        Gap = 0.002,
        Effort = 0.3,
    };
    private static readonly PlanningSettings InThePast = new() { Policy = Policy.Reactive, Gap = 0.02 };

    private readonly FleetReader _reader;
    private readonly PlanStore _plans;
    private readonly IPlannerGrain _planner;
    private readonly TimeProvider _clock;
    private readonly List<FloorEvent> _events = [];
    private readonly ShopFloor _floor;
    private readonly Scenario _scenario;
    private int _sent;

    public DemoFloor(FleetReader reader, PlanStore plans, IGrainFactory grains, TimeProvider clock)
    {
        _reader = reader;
        _plans = plans;
        _planner = grains.GetGrain<IPlannerGrain>(Fleet);
        _clock = clock;
        _floor = new ShopFloor(Seed, run: 0, _events.Add);

        var starter = Scenario.Parse(Resources.Text("products.yaml"));
        var today = NodaTime.LocalDate.FromDateTime(clock.GetUtcNow().Date);
        var monday = today.With(NodaTime.DateAdjusters.PreviousOrSame(NodaTime.IsoDayOfWeek.Monday));
        _scenario = starter.WithLines(line => line with { Demand = Seasonal(line.Forecast) }) with
        {
            Name = "Demo plant (simulated)",
            Calendar = starter.Calendar with { Start = monday.PlusWeeks(-HistoryWeeks).ToDateOnly() },
            Planning = Quick,
        };
    }

    public async Task LayHistory(CancellationToken cancellation)
    {
        Plan? plan = null;
        for (var week = 0; week < HistoryWeeks; week++)
        {
            var setting = Setting(week);
            plan = Simulator.Replan(_floor.Show(setting.Terms) with { Planning = InThePast }, plan, cancellation);
            _floor.Run(setting, plan);
        }

        (await _reader.Grain(Fleet).Revise(_scenario.ToJson())).OrThrow();
        await Send(_events.OrderBy(e => e.Time));
        await PlanFor(HistoryWeeks);
    }

    /// <summary>Runs week after week, and sends each event when its time in the shortened week comes.</summary>
    public async Task Live(TimeSpan weekLength, CancellationToken cancellation)
    {
        for (var week = HistoryWeeks; ; week++)
        {
            _events.Clear();
            var plan = await PlanFor(week);
            var span = _scenario.Calendar.Grid.SpanOf(week);
            _events.AddRange(SimulatedEvents.Paperwork(plan, span.Start));
            _floor.Run(Setting(week), plan);
            var shareGone = 0.0;
            foreach (var instant in _events.GroupBy(e => e.Time).OrderBy(instant => instant.Key))
            {
                var share = span.ShareBefore(instant.Key);
                await Task.Delay(weekLength * (share - shareGone), _clock, cancellation);
                await Send(instant);
                shareGone = share;
            }
        }
    }

    private static DemandForecast Seasonal(DemandForecast flat)
    {
        return flat with { Mean = new Series(Enumerable.Range(0, WeeksOfForecast).Select(MeanIn)) };

        double MeanIn(int week) => Math.Round(flat.Mean[0] * (1 + (Swing * double.SinPi(2.0 * week / SeasonWeeks))));
    }

    private static MachineType TrueTypeOf(TypedMachine machine) =>
        machine.Type with
        {
            Failure = machine.Type.Failure with
            {
                ScaleHours = machine.Id == Lemon ? LemonsScaleHours : OthersScaleHours,
            },
        };

    private PeriodSetting Setting(int week) =>
        new(_scenario.From(week), _scenario.TypedMachines().ToDictionary(typed => typed.Id, TrueTypeOf));

    private async Task Send(IEnumerable<FloorEvent> events)
    {
        FleetEvent[] batch =
        [
            .. events.Select((e, i) => SimulatedEvents.ToFleetEvent(e, "/simulated/demo", _sent + i)),
        ];
        _sent += batch.Length;
        (await _reader.Grain(Fleet).Append(batch)).OrThrow();
    }

    /// <summary>
    /// The floor waits for a plan that has seen all of last week. If a visitor's changes leave none, it makes its own.
    /// </summary>
    private async Task<Plan> PlanFor(int week)
    {
        var fleet = (await _reader.OpenLog(Fleet)).Id;
        var header = await _planner.Await(_plans, fleet, await _planner.Request(), CancellationToken.None);
        var plan = header is { Failure: null } ? await _plans.Load(fleet, header.Version) : null;
        return plan is not null && Fits(plan, week)
            ? plan
            : Simulator.Replan(_floor.Show(Setting(week).Terms), previous: null, CancellationToken.None);
    }

    private bool Fits(PlanVersion plan, int week) =>
        plan.Start == _scenario.Calendar.StartOf(week)
        && plan.Machines.Select(machine => machine.Id).SequenceEqual(_scenario.Machines.Select(machine => machine.Id))
        && plan.Warehouses.Select(warehouse => warehouse.Id).SequenceEqual(_scenario.Warehouses.Select(own => own.Id))
        && plan.Periods[0].Products?.Keys.SequenceEqual(_scenario.Products!.Select(product => product.Id)) is true;
}
