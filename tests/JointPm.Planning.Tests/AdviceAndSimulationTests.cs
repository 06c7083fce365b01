using JointPm.Models.Buffer;
using JointPm.Models.Reliability;
using JointPm.Planning.Advice;
using JointPm.Planning.Simulation;
using MathNet.Numerics.Distributions;

namespace JointPm.Planning.Tests;

public class AdviceAndSimulationTests
{
    private static readonly Scenario Half = Scenario.Parse(
        Small
            .Yaml.Replace("overtimeHours: 0", "overtimeHours: 40")
            .Replace("repairHours: 0", "repairHours: 8")
            .Replace("hours: 0,", "hours: 2,")
            .Replace("holdingCost: 1}", "holdingCost: 0.01, shortfallCost: 5}")
    );

    [Fact, Trait(Seeds.Slow, "true")]
    public void The_stores_advice_is_the_buffer_model_on_the_fleets_rates()
    {
        // 40 hours a week, a service every 200 hours, and a quarter of a failure between services.
        const double Weeks = 365 / 7.0,
            Hours = 40 * Weeks;
        var expected = new BufferModel(
            new()
            {
                DemandRate = 400 * Weeks,
                ProductionRate = 800 * Weeks,
                BufferHoldingCost = 0.01 * Weeks,
                ReserveHoldingCost = 0.01 * Weeks,
                ShortageCost = 50 * 400 * Weeks,
                YearsBetweenServices = 200 / Hours,
                YearsBetweenBreakdowns = 800 / Hours,
                ServiceDays = TimeLaw.Exponential(365 * 2 / Hours),
                RepairDays = TimeLaw.Exponential(365 * 8 / Hours),
            }
        ).Solve();

        var advice = Adviser.Advise(Half);

        Assert.Equal(expected.Reserve, advice.Store.Reserve, 0.5);
        Assert.Equal(
            Math.Round(expected.Reserve),
            Planner.Solve(Half with { Store = Half.Store with { Reserve = Reserve.Auto } }).Reserve,
            1.0
        );
        Assert.Equal(3, Assert.Single(advice.Machines).Policies.Count);
    }

    [Fact]
    public void A_fleet_at_full_load_is_told_why_it_has_no_hedging_point() =>
        Assert.Contains("capacity", Adviser.Advise(Small.Scenario()).Machines[0].Problem);

    [Fact]
    public void Tools_that_do_not_wear_fail_as_a_poisson_process()
    {
        var scenario = Small.Scenario() with
        {
            ToolTypes =
            [
                new()
                {
                    Id = "die",
                    Life = new() { Shape = 1, ScaleUses = 100 },
                    Cost = 5,
                    FailureCost = 10,
                    ServiceLevel = 0.92,
                },
            ],
        };

        var tools = Assert.Single(Planner.Solve(scenario).Tools);

        Assert.Null(tools.ReplaceAfterUses);
        Assert.All(tools.Periods, period => Assert.Equal(4, period.ExpectedReplacements, 0.2));
        Assert.All(tools.Periods, period =>
            Assert.Equal(Enumerable.Range(0, 20).First(count => Poisson.CDF(4, count) >= 0.92), period.Ready)
        );
    }

    [Fact]
    public void A_tool_near_its_limit_is_due_in_the_first_period()
    {
        var scenario = Small.Scenario() with
        {
            ToolTypes =
            [
                new()
                {
                    Id = "die",
                    Life = new() { Shape = 10, ScaleUses = 1e5 },
                    Cost = 5,
                    FailureCost = 10,
                    ReplaceAfterUses = 1000,
                },
            ],
            Tools =
            [
                new()
                {
                    Id = "D1",
                    Type = "die",
                    Uses = 900,
                },
            ],
        };

        Assert.Equal([1, 0, 1, 0], Planner.Solve(scenario).Tools[0].Periods.Select(period => period.Ready));
    }

    [Fact]
    public void The_floor_fails_as_often_as_the_law_says()
    {
        var result = Simulator.Run(
            Small.Scenario() with
            {
                Calendar = Small.Scenario().Calendar with { Horizon = 1 },
            },
            new() { Runs = 1000, Periods = 4 }
        );

        Assert.True(result.Failures.Covers(0.16), $"{result.Failures}");
        Assert.Equal(1520, result.Cost.Mean, 1e-6);
    }

    [Fact]
    public void Re_planning_each_period_holds_the_service_level()
    {
        var warehouse = Half.Warehouses[0] with
        {
            Stock = 150,
            LeadTime = 1,
            InTransit = [400],
            ServiceLevel = 0.9,
            VehicleCost = 0,
            Demand = new() { Mean = 400, StdDev = 60 },
        };
        var scenario = Half with { Warehouses = [warehouse], Store = Half.Store with { Stock = 300, Reserve = 300 } };

        var level = Assert.Single(Simulator.Run(scenario, new() { Runs = 30, Periods = 40 }).Warehouses);

        Assert.InRange(level.Achieved, 0.88, 0.93);
    }

    [Fact, Trait(Seeds.Slow, "true")]
    public void A_seed_gives_the_same_demand_under_every_policy()
    {
        var scenario = RandomScenarios.Make(3, machines: 4, warehouses: 2, horizon: 6, shifts: 3);

        Assert.Equal(Demand(Policy.Joint, seed: 5), Demand(Policy.Reactive, seed: 5));
        Assert.NotEqual(Demand(Policy.Joint, seed: 5), Demand(Policy.Joint, seed: 6));

        List<object> Demand(Policy policy, int seed)
        {
            var events = new List<FloorEvent>();
            Simulator.Run(
                scenario with
                {
                    Planning = new() { Policy = policy },
                },
                new()
                {
                    Runs = 2,
                    Seed = seed,
                    Emit = events.Add,
                }
            );
            return [.. events.Where(e => e.Type == "demand.recorded").Select(e => e.Data["units"])];
        }
    }
}
