using JointPm.Planning.Documents;
using JointPm.Planning.Rules;
using JointPm.Planning.Simulation;
using JointPm.Twin.Contracts;
using JointPm.Twin.Host.Api;

namespace JointPm.Benchmarks;

/// <summary>
/// A simulated plant does what a real twin tells it, and reports with ordinary flaws. Each seed gives every set of
/// flaws
/// the same failures and demand, so the differences come from the reports alone.
/// </summary>
internal static class FloorBenchmark
{
    private const int Weeks = 30;
    private const int WeeksBetweenCounts = 4;

    public static async Task Run(int seeds, string[] only)
    {
        var stated = Scenario.Load(Measured.Scenario("shop"));
        var scenario = stated with
        {
            Planning = new() { Clock = FleetClock.Events, ReplanEvery = 0 },
        };
        var folder = Directory.CreateTempSubdirectory("jointpm-bench-");
        using (var twin = await TwinProcess.Start(["serve", "--data", folder.FullName]))
        {
            Measured.Row(
                "flaws",
                "true cost",
                "over clean",
                "worst seed",
                "service",
                "points",
                "worst seed",
                "plans that warn"
            );
            var wanted = only.Length > 0 ? only.Select(Enum.Parse<Flaws>).Prepend(Flaws.None) : Enum.GetValues<Flaws>();
            var clean = (List<Result>)null;
            foreach (var flaws in wanted)
            {
                var results = new List<Result>();
                foreach (var seed in Enumerable.Range(1, seeds))
                {
                    results.Add(await Obey(twin, scenario, flaws, seed));
                }

                Report(flaws, results, clean ??= results);
            }
        }

        folder.Delete(recursive: true);
    }

    private static void Report(Flaws flaws, List<Result> results, List<Result> clean)
    {
        var dearer = results.Zip(clean, (own, other) => (own.Cost / other.Cost) - 1).ToList();
        var points = results.Zip(clean, (own, other) => 100 * (own.Service - other.Service)).ToList();
        Measured.Row(
            flaws,
            $"{results.Average(result => result.Cost):N0}",
            $"{dearer.Average():+0.00%;-0.00%}",
            $"{dearer.Max():+0.00%;-0.00%}",
            $"{results.Average(result => result.Service):0.0%}",
            $"{points.Average():+0.0;-0.0}",
            $"{points.Min():+0.0;-0.0}",
            $"{results.Average(result => result.Warned):0%}"
        );
    }

    private static async Task<Result> Obey(TwinProcess twin, Scenario scenario, Flaws flaws, int seed)
    {
        var fleet = $"{flaws}-{seed}";
        (await twin.Http.PutAsync(fleet, new StringContent(scenario.ToJson()))).EnsureSuccessStatusCode();

        var random = new Random(seed);
        var silentDepot = scenario.Warehouses[seed % scenario.Warehouses.Count].Id;
        var reporter = new FlawedReporter(flaws, random, silentDepot, silentFrom: random.Next(4, 20));
        var happened = new List<FloorEvent>();
        var floor = new ShopFloor(seed, run: 0, happened.Add);
        var onSite = scenario.Machines.Where(machine => machine.IsOnSite).Select(machine => machine.Id);
        var unsent = reporter.Open(onSite, scenario.Calendar.StartOf(0));

        var weeks = new List<PeriodFacts>();
        var warned = 0;
        for (var week = 0; week < Weeks; week++)
        {
            var plan = await Replan(twin, fleet);
            warned += plan.Warnings.Count > 0 ? 1 : 0;
            happened.Clear();
            weeks.Add(floor.Run(new PeriodSetting(scenario.From(week)), plan));

            unsent.AddRange(reporter.Report(week, scenario.Calendar.StartOf(week), happened));
            unsent.AddRange((week + 1) % WeeksBetweenCounts == 0 ? Counts(weeks[^1]) : []);
            await Send(twin, fleet, week, unsent);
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

    private static async Task<Plan> Replan(TwinProcess twin, string fleet)
    {
        var answer = await twin.Http.PostAsync($"{fleet}/plans?wait=true", null);
        var text = await answer.Content.ReadAsStringAsync();
        return answer.IsSuccessStatusCode ? JsonFormat.Read<Plan>(text) : throw new InvalidOperationException(text);
    }

    private static async Task Send(TwinProcess twin, string fleet, int week, List<FloorEvent> events)
    {
        var named = events.Select(
            (e, i) =>
                new FleetEvent(
                    "/floor",
                    $"{week}-{i}",
                    EventTypes.Prefix + e.Type,
                    e.Subject,
                    e.Time,
                    JsonFormat.Write(e.Data)
                )
        );
        (
            await twin.Http.PostAsync($"{fleet}/events", new ByteArrayContent(ServedFleet.Body(named)))
        ).EnsureSuccessStatusCode();
    }

    /// <param name="Service">The share of depots' weeks that ended with no backlog.</param>
    /// <param name="Warned">The share of plans that had a warning.</param>
    private sealed record Result(double Cost, double Service, double Warned);
}
