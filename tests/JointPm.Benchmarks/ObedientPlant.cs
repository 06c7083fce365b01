using JointPm.Planning.Documents;
using JointPm.Planning.Rules;
using JointPm.Planning.Simulation;
using JointPm.Twin.Contracts;
using JointPm.Twin.Domain.Plans;
using JointPm.Twin.Host.Api;

namespace JointPm.Benchmarks;

/// <summary>When a plant asks for its plan.</summary>
internal enum Habit
{
    /// <summary>On Sunday evening, once the week has been reported.</summary>
    TheNightBefore,

    OnTheStroke,

    AMinuteIn,

    /// <summary>On the stroke. Every third Tuesday its busiest machine breaks down for the rest of the week.</summary>
    IgnoresBreakdowns,

    /// <summary>The same, and it asks again after each such breakdown.</summary>
    ReplansOnBreakdowns,
}

/// <param name="Service">The share of depots' weeks that ended with no backlog.</param>
/// <param name="Warned">The share of weeks whose plan had a warning.</param>
internal sealed record FloorResult(double Cost, double Service, double Warned);

/// <summary>A simulated plant that knows the twin only through its routes, and does as it says.</summary>
internal sealed class ObedientPlant(TwinProcess twin, Scenario scenario, Flaws flaws, Habit habit, int seed)
{
    private const int Weeks = 30;
    private const int WeeksBetweenCounts = 4;
    private const int WeeksBetweenBreakdowns = 3;

    // As shares of the week: Tuesday at six, and Sunday evening.
    private const double BreakdownAt = 30.0 / 168;
    private const double RepairAt = 0.97;

    private readonly string _fleet = $"{flaws}-{habit}-{seed}";
    private readonly PeriodGrid _grid = scenario.Calendar.Grid;
    private int _sent;

    public async Task<FloorResult> Run()
    {
        (await twin.Http.PutAsync(_fleet, new StringContent(scenario.ToJson()))).EnsureSuccessStatusCode();
        var silentDepot = scenario.Warehouses[seed % scenario.Warehouses.Count].Id;
        var random = new Random(seed);
        var reporter = new FlawedReporter(flaws, random, silentDepot, silentFrom: random.Next(4, 20));
        var happened = new List<FloorEvent>();
        var floor = new ShopFloor(seed, run: 0, happened.Add);
        var onSite = scenario.Machines.Where(machine => machine.IsOnSite).Select(machine => machine.Id);
        var unsent = reporter.Open(onSite, _grid.StartOf(0));
        var weeks = new List<PeriodFacts>();
        var warned = 0;
        for (var week = 0; week < Weeks; week++)
        {
            var (plan, decided) = await AskFor(week);
            warned += plan.Warnings.Count > 0 ? 1 : 0;
            var breaksDown = habit >= Habit.IgnoresBreakdowns && week % WeeksBetweenBreakdowns == 1;
            var broken = breaksDown ? decided.Machines.MaxBy(machine => machine.Value.Hours).Key : null;
            decided = broken is null ? decided : await AfterBreakdown(week, broken, decided);

            happened.Clear();
            weeks.Add(floor.Run(new PeriodSetting(scenario.From(week)), decided));
            unsent.AddRange(
                reporter.Report(week, _grid.StartOf(week), broken is null ? happened : Stopped(week, broken, happened))
            );
            unsent.AddRange((week + 1) % WeeksBetweenCounts == 0 ? Counts(weeks[^1]) : []);
            await Send(unsent);
            unsent.Clear();
        }

        var depotWeeks = weeks.SelectMany(facts => facts.Warehouses);
        return new(
            weeks.Sum(facts => facts.Cost.Total),
            Service: depotWeeks.Average(depot => Stocks.IsBacklog(depot.Stock) ? 0.0 : 1),
            Warned: (double)warned / Weeks
        );
    }

    private static IEnumerable<FloorEvent> Counts(PeriodFacts week)
    {
        var time = week.Terms.Calendar.StartOf(1).AddHours(-1);
        return week
            .Warehouses.Select(depot => Count(depot.Warehouse.Id, depot.Stock))
            .Append(Count(Store.Id, week.StoreStock));

        FloorEvent Count(string subject, double stock) =>
            stock >= 0
                ? FlawedReporter.Event("stock.counted", subject, time, ("units", stock))
                : FlawedReporter.Event("stock.counted", subject, time, ("units", 0), ("owed", -stock));
    }

    private DateTimeOffset At(int week, double share) => _grid.StartOf(week) + (share * _grid.SpanOf(week).Duration);

    private async Task<(PlanVersion, PeriodDecisions)> AskFor(int week)
    {
        if (habit == Habit.TheNightBefore)
        {
            var ahead = await Replan();
            return (ahead, PeriodDecisions.Of(ahead, k: 0));
        }

        // A return of nothing moves the events clock, and nothing else.
        var now = _grid.StartOf(week).AddMinutes(habit == Habit.AMinuteIn ? 1 : 0);
        await Send([FlawedReporter.Event("demand.returned", scenario.Warehouses[0].Id, now, ("units", 0))]);
        var plan = await Replan();
        return (plan, await Work(plan.WorkIn(_grid, week)));
    }

    /// <summary>
    /// The whole week's work. Until the breakdown it went as planned, and nobody has reported that yet.
    /// </summary>
    private async Task<PeriodDecisions> AfterBreakdown(int week, string broken, PeriodDecisions planned)
    {
        await Send([
            FlawedReporter.Event(
                "machine.failed",
                broken,
                At(week, BreakdownAt),
                ("expectedUntil", At(week, RepairAt))
            ),
        ]);
        var rest = habit == Habit.ReplansOnBreakdowns ? await Work((await Replan()).Running) : null;
        return new(
            planned.Machines.ToDictionary(machine => machine.Key, machine => WholeWeek(machine.Key, machine.Value)),
            (rest ?? planned).Shipments
        );

        MachinePeriod WholeWeek(string id, MachinePeriod first)
        {
            var after = rest?.Machines[id] ?? first with { Hours = (1 - BreakdownAt) * first.Hours };
            return first with
            {
                Hours = (BreakdownAt * first.Hours) + (id == broken ? 0 : after.Hours),
                Pm = first.Pm || after.Pm,
            };
        }
    }

    /// <summary>
    /// The floor spreads each machine's events over the week, and the broken one's came before it broke.
    /// </summary>
    private IEnumerable<FloorEvent> Stopped(int week, string broken, List<FloorEvent> happened)
    {
        var usualHours = scenario.TypedMachines().Single(machine => machine.Id == broken).Type.Failure.RepairHours;
        return happened
            .Select(e =>
                e.Subject == broken
                    ? e with
                    {
                        Time = At(week, BreakdownAt * _grid.SpanOf(week).ShareBefore(e.Time)),
                    }
                    : e
            )
            .Append(FlawedReporter.Event("machine.repaired", broken, At(week, RepairAt), ("hours", usualHours)));
    }

    /// <param name="planned">Says which machines are on site.</param>
    private async Task<PeriodDecisions> Work(PeriodWork planned)
    {
        var work = JsonFormat.Read<WorkList>(await twin.Http.GetStringAsync($"{_fleet}/work"));
        return new(
            work.Machines.ToDictionary(
                task => task.Id,
                task => new MachinePeriod(planned.Machines[task.Id].Rest.OnSite, task.Hours, task.Pm)
            ),
            work.Warehouses.ToDictionary(task => task.Id, task => new WarehousePeriod(task.Ship))
        );
    }

    private async Task<PlanVersion> Replan()
    {
        var answer = await twin.Http.PostAsync($"{_fleet}/plans?wait=true", null);
        var text = await answer.Content.ReadAsStringAsync();
        return answer.IsSuccessStatusCode
            ? JsonFormat.Read<PlanVersion>(text)
            : throw new InvalidOperationException(text);
    }

    private async Task Send(List<FloorEvent> events)
    {
        var named = events.ConvertAll(e => new FleetEvent(
            "/floor",
            $"{++_sent:D7}",
            EventTypes.Prefix + e.Type,
            e.Subject,
            e.Time,
            JsonFormat.Write(e.Data)
        ));
        (
            await twin.Http.PostAsync($"{_fleet}/events", new ByteArrayContent(ServedFleet.Body(named)))
        ).EnsureSuccessStatusCode();
    }
}
