using JointPm.Planning.Rules;
using JointPm.Planning.Solver.Instances;
using JointPm.Planning.Solver.Machines;
using JointPm.Planning.Solver.Shipping;

namespace JointPm.Planning.Tests;

public class OptimalityTests
{
    [Theory, MemberData(nameof(Seeds.UpTo), 40, MemberType = typeof(Seeds))]
    public void Brute_force_lies_between_the_bound_and_the_plan(int seed)
    {
        var scenario = RandomScenarios.Make(seed, machines: 2, warehouses: 1, horizon: 3, shifts: 1 + (seed % 2));
        var first = Audit.AllSchedules(scenario, scenario.Machines[0]).ToList();
        var second = Audit.AllSchedules(scenario, scenario.Machines[1]).ToList();
        var optimum = (
            from a in first
            from b in second
            let visits = Audit.Visits(scenario, [a.Periods, b.Periods])
            where visits is not null
            select a.Cost
                + b.Cost
                + visits.Value
                + CheapestShipping(scenario, [.. a.Output.Zip(b.Output, (x, y) => x + y)])
        ).Min();

        foreach (var plan in Planner.Compare(scenario).Policies.Select(result => result.Plan))
        {
            Assert.InRange(optimum, plan.LowerBound - 1e-6, plan.Cost.Total + 1e-6);
        }

        Assert.Equal(
            optimum,
            Planner.Solve(scenario with { Planning = scenario.Planning with { Effort = 1 } }).Cost.Total,
            (2e-4 * optimum) + 1e-6
        );
    }

    [Theory, MemberData(nameof(Seeds.UpTo), 30, MemberType = typeof(Seeds))]
    public void An_exact_milp_lies_between_the_bound_and_the_plan(int seed)
    {
        var scenario = RandomScenarios.Make(100 + seed, machines: 3, warehouses: 2, horizon: 5, shifts: 2);
        using var milp = new DirectMilp(scenario, "SCIP").AsPaths();
        var optimum = milp.Solve(TimeSpan.FromMinutes(5)).Cost.Value;
        var plan = Planner.Solve(scenario with { Planning = scenario.Planning with { Effort = 1 } });

        Assert.InRange(optimum, plan.LowerBound - 1e-3, plan.Cost.Total + 1e-3);
        Assert.InRange(plan.Cost.Total, 0, optimum * 1.005);
    }

    [Theory, MemberData(nameof(Seeds.UpTo), 40, MemberType = typeof(Seeds))]
    public void A_machines_programme_finds_the_cheapest_schedule_at_any_prices(int seed)
    {
        var scenario = RandomScenarios.Make(200 + seed, machines: 1, warehouses: 0, horizon: 5, shifts: 2);
        var random = new Random(seed);
        var unit = Draw(-1, 8);
        var service = Draw(0, 10);
        var cheapest = Audit
            .AllSchedules(scenario, scenario.Machines[0])
            .Min(schedule => Priced(schedule.Cost, schedule.Output, schedule.Periods));

        var instance = new Instance(scenario);
        var programme = new MachineProgramme(5);
        programme.Begin(instance.Machines[0].Kind, unit, service);
        Assert.Equal(cheapest, programme.Solve(instance.Machines[0], instance.Rules.Machines[0]), 1e-8);
        var traced = programme.Trace();
        Assert.Equal(cheapest, Priced(traced.Cost, traced.Output, instance.Machines[0].ToPeriods(traced.Steps)), 1e-8);

        double[] Draw(double low, double high) =>
            [.. Enumerable.Range(0, 5).Select(_ => low + ((high - low) * random.NextDouble()))];

        double Priced(double cost, double[] output, MachinePeriod[] periods) =>
            cost + periods.Select((period, k) => (period.Pm ? service[k] : 0) - (unit[k] * output[k])).Sum();
    }

    [Theory, MemberData(nameof(Seeds.UpTo), 20, MemberType = typeof(Seeds))]
    public void The_vector_sweep_equals_the_plain_one(int seed)
    {
        var type = RandomScenarios.Make(300 + seed, 1, 0, horizon: 9, shifts: 7).MachineTypes[0];
        var random = new Random(seed);
        var grid = new AgeGrid(type, firstAge: 3.5, horizon: 9);
        var costs = Enumerable.Range(0, 8).Select(_ => Draw()).ToArray();
        var next = Enumerable.Range(0, grid.Count + 32).Select(_ => Draw()).ToArray();
        var kernel = new RunKernel(type, grid, costs, unitPrice: 4, next);
        var values = new double[grid.Count + 32];

        kernel.Sweep(values, grid.Count, escape: 150, new double[grid.Count + 64]);

        for (var age = 0; age < grid.Count; age++)
        {
            var plain = 150.0;
            for (var shifts = 0; shifts < costs.Length; shifts++)
            {
                plain = Math.Min(plain, kernel.Value(age, shifts));
            }

            Assert.Equal(plain, values[age], 1e-7);
        }

        double Draw() => random.Next(8) == 0 ? double.PositiveInfinity : 100 * random.NextDouble();
    }

    [Theory, MemberData(nameof(Seeds.UpTo), 30, MemberType = typeof(Seeds))]
    public void A_warehouses_programme_matches_a_milp(int seed)
    {
        var scenario = RandomScenarios.Make(400 + seed, machines: 3, warehouses: 1, horizon: 8, shifts: 2);
        var random = new Random(seed);
        double[] output = [.. Enumerable.Range(0, 8).Select(_ => 90 * random.NextDouble())];
        using var milp = new DirectMilp(scenario, "SCIP").WithOutput(output);

        var store = scenario.Store;
        var supply = output.Select((_, k) => scenario.Store.Stock + output.Take(k + 1).Sum()).ToArray();
        var terms = new ShippingTerms(
            [.. output.Select((_, k) => -store.HoldingCost * (8 - k))],
            supply,
            [.. supply.Select(units => units - store.Reserve.Units)],
            store.ShortfallCost
        );
        var exact =
            new ShipmentProgramme(8).Bound(new WarehouseModel(scenario.Warehouses[0], scenario), terms)
            + (store.HoldingCost * supply.Sum());

        Assert.Equal(milp.Solve(TimeSpan.FromMinutes(1)).Cost.Value, exact, 1e-3);
    }

    [Theory, Trait(Seeds.Slow, "true")]
    [InlineData("tiny", 100_873.38 * 1.0001, 100_873.37, 0.0001)]
    [InlineData("shop", 931_387.13, 917_136.31, 0.015)]
    [InlineData("plant", 3_318_651.84, 3_303_262.79, 0.005)]
    public void The_example_scenarios_beat_the_reference_solver(
        string name,
        double bestKnown,
        double knownBound,
        double gap
    )
    {
        var plan = AuditedPlanOf(name);

        Assert.InRange(plan.Cost.Total, knownBound, bestKnown);
        Assert.InRange(plan.Gap, 0, gap);
    }

    [Theory, Trait(Seeds.Slow, "true")]
    [InlineData("works", 0.005)]
    [InlineData("group", 0.001)]
    public void The_examples_too_large_for_it_are_proven_near_the_optimum(string name, double gap) =>
        Assert.InRange(AuditedPlanOf(name).Gap, 0, gap);

    private static Plan AuditedPlanOf(string name)
    {
        var scenario = Scenario.Load(Outside.SharedFile($"scenarios/{name}.json"));
        var plan = Planner.Solve(scenario with { Planning = new() { TimeLimitSeconds = 3600 } });
        Audit.Check(scenario, plan);
        return plan;
    }

    /// <summary>
    /// Tries every total that is a whole number of loads from a kink of the costs, which is where an optimum lies.
    /// </summary>
    private static double CheapestShipping(Scenario scenario, double[] output)
    {
        var warehouse = scenario.Warehouses[0];
        var store = scenario.Store;
        var horizon = output.Length;
        var supply = output.Select((_, k) => store.Stock + output.Take(k + 1).Sum()).ToArray();
        var empty = output
            .Select(
                (_, k) =>
                    Enumerable
                        .Range(0, k + warehouse.LeadTime + 1)
                        .Sum(j => warehouse.Demand.Mean[j] - warehouse.Arriving(j)) - warehouse.Stock
            )
            .ToArray();
        var safe = empty
            .Select((units, k) => units + warehouse.SafetyStock(k + warehouse.LeadTime, scenario))
            .ToArray();
        var totals = supply
            .Concat(supply.Select(units => units - store.Reserve.Units))
            .Concat(empty)
            .Concat(safe)
            .Append(0)
            .Where(kink => kink >= 0)
            .SelectMany(kink =>
                Enumerable
                    .Range(0, 1 + (int)(supply[^1] / warehouse.VehicleCapacity))
                    .Select(loads => (kink % warehouse.VehicleCapacity) + (loads * warehouse.VehicleCapacity))
            )
            .Distinct()
            .ToArray();

        (double Total, double Cost)[] reached = [(0, 0)];
        for (var k = 0; k < horizon; k++)
        {
            var next = new List<(double, double)>();
            foreach (var total in totals.Where(total => total <= supply[k] + 1e-9))
            {
                var cheapest = double.PositiveInfinity;
                foreach (var (before, cost) in reached)
                {
                    cheapest =
                        before > total + 1e-9
                            ? cheapest
                            : Math.Min(
                                cheapest,
                                cost
                                    + (
                                        warehouse.VehicleCost
                                        * Math.Ceiling(((total - before) / warehouse.VehicleCapacity) - 1e-9)
                                    )
                            );
                }

                next.Add(
                    (
                        total,
                        cheapest
                            + (warehouse.HoldingCost * Math.Max(0, total - empty[k]))
                            + (warehouse.ShortfallCost * Math.Max(0, safe[k] - total))
                            + (store.HoldingCost * (supply[k] - total))
                            + (store.ShortfallCost * Math.Max(0, store.Reserve.Units - supply[k] + total))
                    )
                );
            }

            reached = [.. next];
        }

        return reached.Min(state => state.Cost);
    }
}
