using JointPm.Models.Inputs;
using JointPm.Planning.Simulation;

namespace JointPm.Planning.Tests;

public class ProductTests
{
    /// <summary>One press that never fails, and two products with steady demand and no safety stock.</summary>
    private const string Yaml = """
        name: two
        currency: EUR
        calendar: {start: 2027-01-04, period: week, horizon: 4}
        products:
          - {id: bolt, room: 2}
          - {id: nut, store: {stock: 100}}
        machineTypes:
          - id: press
            shiftHours: 40
            regularHours: 40
            overtimeHours: 0
            regularHourCost: 0
            overtimeHourCost: 0
            failure: {shape: 1, scaleHours: 1000, repairCost: 0, repairHours: 0}
            pm: {cost: 1, hours: 0}
            makes:
              - {product: bolt, unitsPerHour: 10, setupHours: 5, setupCost: 150}
              - {product: nut, unitsPerHour: 20, setupHours: 5, setupCost: 150}
        machines:
          - {id: A, type: press, status: owned}
        maintenance: {visitCost: 0, machinesPerVisit: 1, maxVisits: 1}
        store: {stock: 0, holdingCost: 1}
        warehouses:
          - id: W
            leadTime: 0
            holdingCost: 1
            serviceLevel: 0.5
            shortfallCost: 50
            vehicleCapacity: 300
            vehicleCost: 10
            products:
              - {product: bolt, demand: {mean: 100, stdDev: 0}}
              - {product: nut, demand: {mean: 100, stdDev: 0}}
        """;

    private static Scenario Two => Scenario.Parse(Yaml);

    [Fact]
    public void Lots_and_vehicles_are_those_worked_by_hand()
    {
        var plan = Planner.Solve(Two);

        // Bolts: two lots of two weeks, 2 × (150 + 100). Nuts: one of three weeks from the second, 150 + 200 + 100.
        // Or two lots, which cost 400 too. A week's 100 bolts and 100 nuts fill one vehicle.
        Assert.Equal(500 + 400 + (4 * 10), plan.Cost.Total, 1e-3);
        Assert.Equal(plan.Cost.Total, plan.LowerBound, 0.01 * plan.Cost.Total);
        Assert.All(plan.Warehouses[0].Periods, period => Assert.Equal(1, period.Vehicles));
        Assert.Equal(400, plan.Periods.Sum(period => period.Products["bolt"].Output), 1e-3);
        Assert.Equal(300, plan.Periods.Sum(period => period.Products["nut"].Output), 1e-3);
        Audit.Check(Two, plan);
    }

    [Theory, MemberData(nameof(Seeds.UpTo), 40, MemberType = typeof(Seeds))]
    public void An_exact_milp_lies_between_the_bound_and_every_policys_plan(int seed)
    {
        var single =
            seed % 2 == 0
                ? RandomScenarios.Make(2000 + seed, machines: 2, warehouses: 2, horizon: 4, shifts: 2)
                : RandomScenarios.WithContracts(2000 + seed, machines: 2, warehouses: 1, horizon: 4, shifts: 2);
        var scenario = new SeveralProducts(single, 2 + (seed % 3 / 2), seed)
        {
            SetupShare = 0.3,
            IsAwkward = true,
        }.Make();
        var optimum = Optimum(scenario);

        foreach (var plan in Planner.Compare(scenario).Policies.Select(result => result.Plan))
        {
            Audit.Check(scenario, plan);
            Assert.InRange(optimum, plan.LowerBound - 1e-3, plan.Cost.Total + 1e-3);
        }

        // In plants so small, one service too many is a tenth of the cost.
        var best = Planner.Solve(scenario with { Planning = scenario.Planning with { Effort = 0.5 } });
        Assert.InRange(best.Cost.Total, 0, 1.1 * optimum);
    }

    [Theory, MemberData(nameof(Seeds.UpTo), 12, MemberType = typeof(Seeds))]
    public void Pinned_lots_are_kept_and_the_bound_holds_with_them(int seed)
    {
        var pin = new Pin
        {
            Machine = "A",
            Period = 1 + (seed % 4),
            Product = seed % 2 == 0 ? "bolt" : "nut",
            Units = 25 * (seed - 1),
        };
        var scenario = Two with { Pins = [pin] };

        var plan = Planner.Solve(scenario);

        Assert.Equal(pin.Units, plan.Machines[0].Periods[pin.Period.Value - 1].Make.GetValueOrDefault(pin.Product));
        Assert.InRange(Optimum(scenario), plan.LowerBound - 1e-3, plan.Cost.Total + 1e-3);
        Assert.InRange(plan.Cost.Total, 0, 1.02 * Optimum(scenario));
        Audit.Check(scenario, plan);
    }

    [Theory]
    [InlineData("G30b", 37_721), InlineData("G62", 61_746), InlineData("G53", 74_634)]
    [InlineData("G69", 130_596), InlineData("G57", 136_509), InlineData("G72", 287_929)]
    [Trait(Seeds.Slow, "true")]
    public void Trigeiros_problems_come_within_half_a_per_cent_of_their_published_optima(string name, double optimum)
    {
        var scenario = Scenario.Load(Outside.SharedFile($"data/trigeiro/{name}.json"));

        var plan = Planner.Solve(scenario with { Planning = new() { TimeLimitSeconds = 3600 } });

        Assert.InRange(plan.Cost.Total, optimum - 0.5, 1.005 * optimum);
        Assert.InRange(plan.LowerBound, 0.98 * optimum, optimum);
        Audit.Check(scenario, plan);
    }

    [Fact]
    public void The_plan_does_not_depend_on_the_threads()
    {
        var scenario = new SeveralProducts(Scenario.Parse(Sample.Yaml), count: 4, seed: 1).Make();

        Assert.Equal(
            Planner.Solve(scenario, new() { Threads = 1 }).ToJson(),
            Planner.Solve(scenario, new() { Threads = 4 }).ToJson()
        );
    }

    [Fact]
    public void A_cancelled_search_still_gives_a_plan_that_obeys_the_rules()
    {
        var scenario = new SeveralProducts(Scenario.Parse(Sample.Yaml), count: 4, seed: 2).Make();

        var plan = Planner.Solve(scenario, cancellationToken: new CancellationToken(canceled: true));

        Assert.Equal(StopReason.Cancelled, plan.Stopped);
        Audit.Check(scenario, plan);
    }

    [Fact]
    public void A_replan_with_no_news_leaves_the_products_on_their_machines()
    {
        var scenario = new SeveralProducts(Scenario.Parse(Sample.Yaml), count: 5, seed: 3)
            .Make()
            .With("planning: {effort: 1}");
        var first = Planner.Solve(scenario);

        var again = Planner.Solve(scenario, new() { Previous = first });

        Assert.All(first.Machines.Zip(again.Machines), pair =>
            Assert.Subset(pair.First.Periods[0].Make.Keys.ToHashSet(), pair.Second.Periods[0].Make.Keys.ToHashSet())
        );
    }

    [Fact]
    public void With_no_chance_in_it_a_simulation_meets_demand_and_reports_each_product()
    {
        var events = new List<FloorEvent>();

        var result = Simulator.Run(Two, new() { Runs = 1, Emit = events.Add });

        Assert.Equal([("bolt", 1.0), ("nut", 1.0)], result.Warehouses.Select(line => (line.Product, line.Achieved)));
        Assert.Equal(4 * 10, result.Parts.Delivery);
        Assert.Equal(
            150 * Of("machine.produced").DistinctBy(e => (Two.Calendar.PeriodOf(e.Time), e.Data["product"])).Count(),
            result.Parts.Production
        );
        Assert.Equal(
            400,
            Of("shipment.received").Where(e => e.Data["product"] is "nut").Sum(e => (double)e.Data["units"]),
            1e-3
        );

        IEnumerable<FloorEvent> Of(string type) => events.Where(e => e.Type == type && e.Data.ContainsKey("product"));
    }

    [Fact]
    public void A_scenario_is_written_without_the_keys_that_products_replace()
    {
        var json = Two.ToJson();

        Assert.Equal(json, Scenario.Parse(json).ToJson());
        var written = System.Text.Json.JsonElement.Parse(json);
        Assert.False(written.GetProperty("machineTypes")[0].TryGetProperty("unitsPerHour", out _));
        Assert.False(written.GetProperty("warehouses")[0].TryGetProperty("stock", out _));
    }

    [Fact]
    public void A_change_merges_what_is_made_and_stocked_by_product()
    {
        var changed = Two.With("machineTypes: [{id: press, makes: [{product: nut, setupCost: 9}]}]");

        Assert.Equal(
            [(10, 150), (20, 9)],
            changed.MachineTypes[0].Makes.Select(way => (way.UnitsPerHour, way.SetupCost))
        );
    }

    [Theory]
    [InlineData(
        "{product: nut, unitsPerHour",
        "{product: nutt, unitsPerHour",
        "makes[1].product",
        "did you mean 'nut'?"
    )]
    [InlineData(
        "{id: nut, store: {stock: 100}}",
        "{id: nut}\n  - {id: bolts}",
        "products[2].id",
        "no machine can make 'bolts'"
    )]
    [InlineData(
        "{id: nut, store: {stock: 100}}",
        "{id: nut}\n  - {id: bolts}",
        "products[2].id",
        "did you mean 'bolt'?"
    )]
    [InlineData("{product: nut, demand", "{product: bolt, demand", "products[1].product", "join the two entries")]
    [InlineData("leadTime: 0", "leadTime: 0\n    stock: 5", "warehouses[0].stock", "move it into W's products")]
    [InlineData("    makes:", "    unitsPerHour: 5\n    x:", "machineTypes[0].x", "is not a known key")]
    [InlineData("{id: bolt, room: 2}", "{id: bolt, room: 0}", "products[0].room", "above 0")]
    [InlineData(
        "name: two",
        "name: two\npins: [{machine: A, period: 1, product: blot, units: 1}]",
        "pins[0].product",
        "'bolt'?"
    )]
    [InlineData(
        "name: two",
        "name: two\npins: [{machine: A, period: 1, units: 1}]",
        "pins[0]",
        "product and units together"
    )]
    [InlineData(
        "name: two",
        "name: two\npins: [{machine: A, period: 2, product: bolt, units: 351}]",
        "pins",
        "at most 40"
    )]
    public void A_mistake_is_refused_at_its_place_with_its_fix(string right, string wrong, string place, string fix)
    {
        var refusal = Assert.Throws<InvalidInputException>(() =>
            Planner.Solve(Scenario.Parse(Yaml.Replace(right, wrong)))
        );

        Assert.Contains(refusal.Problems, problem =>
            problem.Field.EndsWith(place, StringComparison.Ordinal) && problem.Cause.Contains(fix)
        );
    }

    [Fact]
    public void More_products_than_the_limit_are_refused()
    {
        var many = Two with { Products = [.. Enumerable.Range(0, 1001).Select(p => new Product { Id = $"P{p}" })] };

        var refusal = Assert.Throws<InvalidInputException>(() => Planner.Solve(many));

        Assert.Equal("has 1001 entries; give from 1 to 1,000", Assert.Single(refusal.Problems).Cause);
    }

    [Fact]
    public void A_stock_of_no_product_is_not_counted_in_silence() =>
        Assert.Contains(Planner.Solve(Two.With("store: {stock: 70}")).Warnings, warning =>
            warning.Contains("store.stock")
        );

    private static double Optimum(Scenario scenario)
    {
        using var milp = new DirectMilp(scenario, "SCIP").AsPaths();
        return milp.Solve(TimeSpan.FromMinutes(5)).Cost.Value;
    }
}
