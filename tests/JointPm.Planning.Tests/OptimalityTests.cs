using JointPm.Planning.Solver.Shipping;

namespace JointPm.Planning.Tests;

public class OptimalityTests
{
    [Theory, MemberData(nameof(Seeds.UpTo), 40, MemberType = typeof(Seeds))]
    public void Brute_force_lies_between_the_bound_and_the_plan(int seed) =>
        HoldAgainstBruteForce(
            RandomScenarios.Make(seed, machines: 2, warehouses: 1, horizon: 3, shifts: 1 + (seed % 2))
        );

    [Theory, MemberData(nameof(Seeds.UpTo), 40, MemberType = typeof(Seeds))]
    public void So_it_does_under_contracts_of_each_machines_own(int seed) =>
        HoldAgainstBruteForce(
            RandomScenarios.WithContracts(900 + seed, machines: 2, warehouses: 1, horizon: 3, shifts: 1 + (seed % 2)),
            near: 0.01
        );

    /// <param name="near">How near the joint plan must come. An allowance is priced, and not searched exactly.</param>
    private static void HoldAgainstBruteForce(Scenario stated, double near = 2e-4)
    {
        var scenario = Contracts.Over(stated, stated.Planning.LookAhead?.Periods ?? 0);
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

        foreach (var plan in Planner.Compare(stated).Policies.Select(result => result.Plan))
        {
            Audit.Check(stated, plan);
            Assert.InRange(optimum, plan.LowerBound - 1e-6, plan.Cost.Total + 1e-6);
        }

        Assert.Equal(
            optimum,
            Planner.Solve(stated with { Planning = stated.Planning with { Effort = 1 } }).Cost.Total,
            (near * optimum) + 1e-6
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

    [Theory, MemberData(nameof(Seeds.UpTo), 20, MemberType = typeof(Seeds))]
    public void On_an_even_grid_a_warehouses_bound_stays_under_its_shipments_and_above_divisible_vehicles(int seed)
    {
        const int Horizon = 150;
        var scenario = RandomScenarios.Make(500 + seed, machines: 3, warehouses: 1, Horizon, shifts: 2);
        var random = new Random(seed);

        // Uneven demand gives each kink a remainder of its own, which makes the exact table too large.
        var demand = new DemandForecast
        {
            Mean = new(Enumerable.Range(0, Horizon).Select(_ => 20 * random.NextDouble())),
            StdDev = 2,
        };
        var warehouse = scenario.Warehouses[0] with
        {
            Demand = demand,
            VehicleCost = 30,
            VehicleCapacity = 25,
            HoldingCost = 0.3,
        };
        var model = new WarehouseModel(warehouse, scenario);
        double[] prices = [.. Enumerable.Range(0, Horizon).Select(_ => 0.2 * random.NextDouble())];
        var terms = new ShippingTerms(prices, [.. prices.Select(_ => 1e4)]);
        var programme = new ShipmentProgramme(Horizon);

        var found = programme.Solve(model, terms, loads: 4);
        var priced = found.Cost + found.Units.Zip(prices, (units, price) => units * price).Sum();
        var divisible = programme.SolveDivisible(model, terms);

        Assert.InRange(programme.Bound(model, terms), (divisible + priced) / 2, priced - 1e-6);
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
    [InlineData("years", 0.003)]
    [InlineData("monthly", 0.003)]
    [InlineData("daily", 0.01)]
    [InlineData("contracts", 0.005)]
    public void The_examples_too_large_for_it_are_proven_near_the_optimum(string name, double gap) =>
        Assert.InRange(AuditedPlanOf(name).Gap, 0, gap);

    private static Plan AuditedPlanOf(string name)
    {
        var scenario = Scenario.Load(Outside.SharedFile($"scenarios/{name}.json"));
        var plan = Planner.Solve(scenario with { Planning = scenario.Planning with { TimeLimitSeconds = 3600 } });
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
                        .Sum(j => warehouse.Demand.Mean[j] - warehouse.InTransit.ElementAtOrDefault(j))
                    - warehouse.Stock
            )
            .ToArray();
        var safe = empty.Select((units, k) => units + Contracts.SafetyStock(scenario, warehouse, k)).ToArray();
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
