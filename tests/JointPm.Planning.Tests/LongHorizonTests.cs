using JointPm.Planning.Solver.Balancing;
using JointPm.Planning.Solver.Instances;
using JointPm.Planning.Solver.Polishing;
using JointPm.Planning.Solver.Search;
using Microsoft.Extensions.Time.Testing;

namespace JointPm.Planning.Tests;

/// <summary>The search by prices alone, which serves horizons that are too long for column generation.</summary>
public class LongHorizonTests
{
    private const int Horizon = 60;

    [Theory, MemberData(nameof(Seeds.UpTo), 20, MemberType = typeof(Seeds))]
    public void An_exact_milp_lies_between_its_bound_and_its_plan(int seed)
    {
        var scenario = RandomScenarios.WithContracts(2000 + seed, machines: 3, warehouses: 2, horizon: 4, shifts: 2);
        using var milp = new DirectMilp(scenario, "SCIP").AsPaths();
        var optimum = milp.Solve(TimeSpan.FromMinutes(5)).Cost.Value;
        var instance = Planner.Prepare(scenario);
        var findings = new Findings(FirstDraft.GuessPrices(instance), report: () => { });
        var start = FirstDraft.Schedules(instance, FirstDraft.JustInTime(instance));
        var search = new PriceSearch(instance, findings, start, threads: 1, CancellationToken.None);

        search.Relax(accuracy: 1e-4, cutoff: double.PositiveInfinity);
        search.Construct(hasty: false);
        search.BranchOnLeases(gap: 0, rounds: 1);

        Audit.Check(scenario, findings.Best.ToPlan(instance));
        Assert.InRange(optimum, findings.Bound - 1e-3, findings.Best.Cost + 1e-3);
        Assert.InRange(findings.Bound, 0.75 * optimum, double.MaxValue);
    }

    [Theory, MemberData(nameof(Seeds.UpTo), 8, MemberType = typeof(Seeds))]
    public void Every_policy_keeps_every_rule_under_long_leases(int seed)
    {
        var drawn = RandomScenarios.WithContracts(
            2100 + seed,
            machines: 4,
            warehouses: 2,
            Horizon,
            shifts: 3,
            longestTerm: 40
        );
        var scenario = drawn with { Planning = drawn.Planning with { Effort = 0 } };

        var plans = Planner.Compare(scenario).Policies.Select(result => result.Plan).ToList();

        plans.ForEach(plan => Audit.Check(scenario, plan));
        Assert.All(plans, plan => Assert.InRange(plan.LowerBound, 1, plans[0].Cost.Total));
    }

    [Fact]
    public void The_plan_does_not_depend_on_the_threads()
    {
        var scenario = RandomScenarios.WithContracts(
            2200,
            machines: 6,
            warehouses: 2,
            Horizon,
            shifts: 3,
            longestTerm: 30
        );

        Assert.Equal(
            Planner.Solve(scenario, new() { Threads = 1 }).ToJson(),
            Planner.Solve(scenario, new() { Threads = 4 }).ToJson()
        );
    }

    [Fact]
    public void Pinned_hours_are_kept_with_the_services_that_they_need()
    {
        var small = Small.Scenario(Horizon, ("B", MachineStatus.Available));
        var pin = new Pin
        {
            Machine = "B",
            Period = 5,
            Until = small.Calendar.DateOf(40),
            Hours = 40,
        };
        var scenario = small with
        {
            Pins = [pin],
            Planning = new() { Effort = 0.2 },
        };

        var plan = Planner.Solve(scenario);

        Audit.Check(scenario, plan);
        Assert.All(plan.Machines[1].Periods.Take(4..41), period => Assert.Equal(40, period.Hours));
    }

    [Fact]
    public void With_no_time_at_all_the_plan_still_works_ahead_of_closed_days()
    {
        var scenario = Small
            .Scenario(Horizon, ("B", MachineStatus.Leased), ("C", MachineStatus.Available))
            .With("calendar: {openShare: [1, 1, 0, 1, 1, 0, 1, 1, 0, 1, 1, 0, 1]}");

        var plan = Planner.Solve(
            scenario,
            new() { Clock = new FakeTimeProvider() },
            new CancellationToken(canceled: true)
        );

        Audit.Check(scenario, plan);
        Assert.Equal(0, plan.Cost.Shortfall, 1e-6);
    }

    [Fact]
    public void A_warehouse_whose_shortfall_is_cheap_is_not_made_to_give_units_back()
    {
        // In the last week a unit saves 0.4 at Cheap and 50 at W, and takes more than 0.5 to make.
        var scenario = Small
            .Scenario(Horizon, ("B", MachineStatus.Owned))
            .With(
                """
                planning: {effort: 0}
                warehouses:
                  - {id: Cheap, stock: 0, leadTime: 0, holdingCost: 1, serviceLevel: 0.5, shortfallCost: 0.4,
                     vehicleCapacity: 400, vehicleCost: 0, demand: {mean: 400, stdDev: 0}}
                """
            );

        var plan = Planner.Solve(scenario);

        Assert.All(plan.Warehouses[0].Periods, period => Assert.Equal(0, period.Shortfall));
        Assert.InRange(plan.Gap, 0, 0.02);
    }

    [Theory, MemberData(nameof(Seeds.UpTo), 20, MemberType = typeof(Seeds))]
    public void The_markets_prices_leave_no_trade_that_would_pay(int seed)
    {
        var instance = new Instance(
            RandomScenarios.Make(2300 + seed, machines: 3, warehouses: 3, horizon: 12, shifts: 2)
        );
        var curves = StockCurves.Relaxed(instance, instance.Warehouses);
        var random = new Random(seed);
        double[] output = Draw(0, 90),
            centre = Draw(1, 6),
            stiffness = Draw(0.02, 0.2);
        var prices = new double[12];

        new UnitMarket(instance.Store.Stock, curves).Clear(output, centre, stiffness, reach: 1e6, prices);

        // The problem is convex in the totals, so they are best if no one of them, and no stretch, can move.
        double[] bought = [.. prices.Select((price, k) => (price - centre[k]) / stiffness[k])];
        foreach (
            var (from, to) in instance.Periods.SelectMany(from =>
                Enumerable.Range(from + 1, 12 - from).Select(to => (from, to))
            )
        )
        {
            Assert.All([-0.01, 0.01], units => Assert.True(CostOf(from, to, units) >= CostOf(from, to, 0) - 1e-7));
        }

        double[] Draw(double low, double high) =>
            [.. Enumerable.Range(0, 12).Select(_ => low + ((high - low) * random.NextDouble()))];

        double CostOf(int from, int to, double units)
        {
            var total = instance.Store.Stock;
            var cost = 0.0;
            for (var k = 0; k < 12; k++)
            {
                var trade = bought[k] + (k == from ? units : 0) - (k == to ? units : 0);
                total += output[k] + trade;
                cost += (centre[k] * trade) + (stiffness[k] * trade * trade / 2) + curves[k].CostOf(total);
            }

            return cost;
        }
    }
}
