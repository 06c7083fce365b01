using JointPm.Planning.Rolling;
using JointPm.Planning.Simulation;

namespace JointPm.Benchmarks;

internal static class PlanBenchmarks
{
    // The best of OR-Tools' three on these scenarios; docs/figures.md has the trial. JOINTPM_MILP names another.
    private static readonly string Engine = Environment.GetEnvironmentVariable("JOINTPM_MILP") ?? "SCIP";

    // How many times as long as our plan took the MILP is given.
    private static readonly double MilpTimes = double.Parse(
        Environment.GetEnvironmentVariable("JOINTPM_MILP_TIMES") ?? "1",
        null
    );

    // The time limits of the scenarios that have a target. The others get the default.
    private static readonly Dictionary<string, double> Limits = new()
    {
        ["years"] = 10,
        ["monthly"] = 10,
        ["daily"] = 30,
        ["contracts"] = 10,
        [LargeFleets.UnderContracts] = 30,
    };

    public static string[] Usual => ["tiny", "shop", "plant", "works", "group", .. Limits.Keys, LargeFleets.Largest];

    /// <summary>
    /// A whole <c>jointpm plan</c> run, the same with a tenth of its time limit, then the direct MILP for as long as
    /// the first.
    /// </summary>
    public static async Task AgainstMilp(string[] names)
    {
        Measured.Row("scenario", "solver", "limit", "seconds", "MiB", "cost", "proven gap", "above our plan");
        foreach (var name in names)
        {
            var path = LargeFleets.PathOf(name);
            var limit = Limits.GetValueOrDefault(name, new PlanningSettings().TimeLimitSeconds);
            var (ours, cost, gap) = await Plan(path, "--time-limit", $"{limit}");
            Measured.Row([name, "jointpm", .. CellsOf(ours, limit), $"{cost:N0}", $"{gap:0.000%}", ""]);

            var (early, earlyCost, earlyGap) = await Plan(path, "--time-limit", $"{limit / 10}");
            string[] ofEarly = [$"{earlyCost:N0}", $"{earlyGap:0.000%}", $"{(earlyCost / cost) - 1:0.00%}"];
            Measured.Row(["", "jointpm", .. CellsOf(early, limit / 10), .. ofEarly]);

            var seconds = MilpTimes * ours.Seconds;
            var milp = await RunMilp(path, seconds);
            Measured.Row(["", Engine, .. CellsOf(milp, seconds), .. Found(milp.Output, cost)]);
        }

        static string[] CellsOf(Measured run, double limit) =>
            [$"{limit:0.#}", $"{run.Seconds:0.0}", $"{run.PeakMiB:0}"];
    }

    /// <summary>The direct MILP in a process of its own, for so long.</summary>
    public static Task<Measured> RunMilp(string path, double seconds) =>
        Measured.Run(Environment.ProcessPath, ["milp", path, Engine, $"{seconds}"], patience: 20 + (1.5 * seconds));

    public static Task Milp(string path, string engine, double seconds)
    {
        using var milp = new DirectMilp(Scenario.Load(path), engine).WithAges().WithLog();
        var (cost, bound) = milp.Solve(TimeSpan.FromSeconds(seconds), threads: engine == "SCIP" ? 1 : 2);
        return cost is null ? Task.CompletedTask : Console.Out.WriteLineAsync($"\nfound {cost} {bound}");
    }

    /// <summary>
    /// The <c>group</c> scenario thinned or repeated to each size, with its demand, stocks and crew in proportion.
    /// </summary>
    public static async Task Scale()
    {
        var path = Path.GetTempFileName();
        var baseline = 0.0;
        Measured.Row("machines", "warehouses", "seconds", "× the first", "MiB", "proven gap");
        foreach (var (machines, warehouses) in (ValueTuple<int, int>[])[(10, 2), (100, 10), (1000, 50), (10_000, 50)])
        {
            await File.WriteAllTextAsync(path, Resized(machines, warehouses).ToJson());
            var (run, _, gap) = await Plan(path, "--time-limit", "600");
            baseline = baseline > 0 ? baseline : run.Seconds;
            Measured.Row(
                $"{machines:N0}",
                warehouses,
                $"{run.Seconds:0.0}",
                $"{run.Seconds / baseline:0.0}",
                $"{run.PeakMiB:0}",
                $"{gap:0.000%}"
            );
        }

        File.Delete(path);
    }

    /// <summary><c>group</c>, thinned or repeated, with its demand in proportion.</summary>
    public static Scenario Resized(int machines, int warehouses = 50)
    {
        var group = Scenario.Load(Measured.Scenario("group"));
        var share = machines / 1000.0;
        var each = machines / 1000.0 * 50 / warehouses;
        return group with
        {
            Machines =
            [
                .. Enumerable
                    .Range(0, machines)
                    .Select(m =>
                        group.Machines[m * 101 % 1000] with
                        {
                            Id = $"M{m}",
                            AgeHours = group.Machines[m * 101 % 1000].AgeHours + (m / 1000),
                        }
                    ),
            ],
            Maintenance = group.Maintenance with { MaxVisits = Math.Ceiling(share * group.Maintenance.MaxVisits[0]) },
            Store = group.Store with { Stock = share * group.Store.Stock, Reserve = share * group.Store.Reserve.Units },
            Warehouses =
            [
                .. group
                    .Warehouses.Take(warehouses)
                    .Select(warehouse =>
                        warehouse with
                        {
                            Stock = each * warehouse.Stock,
                            InTransit = [.. warehouse.InTransit.Select(units => each * units)],
                            Demand = new()
                            {
                                Mean = new Series(warehouse.Demand.Mean.Select(units => each * units)),
                                StdDev = each * warehouse.Demand.StdDev[0],
                            },
                        }
                    ),
            ],
        };
    }

    /// <summary>
    /// One simulated period passes, and the fleet is planned again: from nothing, and from the last plan.
    /// </summary>
    public static Task Warm(string[] names)
    {
        Measured.Row("scenario", "cold s", "warm s", "ratio", "cold gap", "warm gap", "cold changes", "warm changes");
        foreach (var name in names)
        {
            var scenario = Scenario.Load(Measured.Scenario(name));
            var floor = new ShopFloor(seed: 1, run: 0);
            var last = Planner.Solve(scenario);
            floor.Run(new PeriodSetting(scenario), last);
            var next = Commitments.Carry(floor.Show(scenario.From(1)), last);
            var cold = Timed(null);
            var warm = Timed(last);
            Measured.Row(
                name,
                $"{cold.Seconds:0.00}",
                $"{warm.Seconds:0.00}",
                $"{cold.Seconds / warm.Seconds:0.0}×",
                $"{cold.Plan.Gap:0.00%}",
                $"{warm.Plan.Gap:0.00%}",
                Changes(cold.Plan),
                Changes(warm.Plan)
            );

            (Plan Plan, double Seconds) Timed(Plan previous)
            {
                var watch = Stopwatch.StartNew();
                return (Planner.Solve(next, new() { Previous = previous }), watch.Elapsed.TotalSeconds);
            }

            int Changes(Plan plan) =>
                plan
                    .Machines.Zip(last.Machines, (now, was) =>
                        now
                            .Periods.Zip(was.Periods.Skip(1))
                            .Take(2)
                            .Count(pair => (pair.First.OnSite, pair.First.Pm) != (pair.Second.OnSite, pair.Second.Pm))
                    )
                    .Sum();
        }

        return Task.CompletedTask;
    }

    /// <summary>The cells for what the MILP printed: its cost, its gap, and how far it is above our plan.</summary>
    public static string[] Found(string output, double ours)
    {
        var words = output
            .Split('\n')
            .LastOrDefault(line => line.StartsWith("found ", StringComparison.Ordinal))
            ?.Split(' ');
        if (words is null)
        {
            return ["no plan", "", ""];
        }

        var cost = double.Parse(words[1], null);
        var bound = double.Parse(words[2], null);
        return [$"{cost:N0}", $"{1 - (bound / cost):0.00%}", $"{(cost / ours) - 1:0.00%}"];
    }

    public static async Task<(Measured Run, double Cost, double Gap)> Plan(string path, params string[] options)
    {
        var run = await Measured.Run(TwinProcess.Program, ["plan", path, "--format", "json", .. options]);
        var plan = JsonElement.Parse(run.Output);
        return (run, plan.GetProperty("cost").GetProperty("total").GetDouble(), plan.GetProperty("gap").GetDouble());
    }
}
