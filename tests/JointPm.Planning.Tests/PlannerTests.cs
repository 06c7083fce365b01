using JointPm.Models.Inputs;
using JointPm.Planning.Rules;
using Microsoft.Extensions.Time.Testing;

namespace JointPm.Planning.Tests;

public class PlannerTests
{
    private static readonly Scenario Medium = RandomScenarios.Make(
        9,
        machines: 14,
        warehouses: 3,
        horizon: 14,
        shifts: 6
    );

    [Fact]
    public void A_plan_worked_by_hand()
    {
        var plan = Planner.Solve(Small.Scenario());

        // 160 hours at 5; 4000·(160 / 400)² of repairs; two vehicles a week at 10.
        Assert.Equal(
            (800, 640, 80, 1520),
            (
                plan.Cost.Production,
                Math.Round(plan.Cost.Corrective, 6),
                plan.Cost.Delivery,
                Math.Round(plan.Cost.Total, 6)
            )
        );
        Assert.Equal(1520, plan.LowerBound, 0.2);
        Assert.All(plan.Periods, period => Assert.Contains(PlanRules.Capacity, period.Binding));
    }

    [Fact, Trait(Seeds.Slow, "true")]
    public void The_plan_does_not_depend_on_the_threads() =>
        Assert.Equal(
            Planner.Solve(Medium, new() { Threads = 1 }).ToJson(),
            Planner.Solve(Medium, new() { Threads = 4 }).ToJson()
        );

    [Theory]
    [InlineData(Policy.Joint)]
    [InlineData(Policy.Periodic)]
    [InlineData(Policy.Gravity)]
    [InlineData(Policy.Reactive)]
    public void A_cancelled_search_still_gives_a_valid_plan(Policy policy)
    {
        var plan = Planner.Solve(
            Medium with
            {
                Planning = Medium.Planning with { Policy = policy },
            },
            null,
            new CancellationToken(canceled: true)
        );

        Assert.Equal(StopReason.Cancelled, plan.Stopped);
        Audit.Check(Medium, plan);
    }

    [Fact]
    public void The_time_limit_returns_the_best_plan_so_far()
    {
        var clock = new FakeTimeProvider();
        var seen = new List<PlanProgress>();
        var plan = Planner.Solve(
            Medium,
            new()
            {
                Clock = clock,
                Progress = progress =>
                {
                    seen.Add(progress);
                    clock.Advance(TimeSpan.FromSeconds(31));
                },
            }
        );

        Assert.Equal(StopReason.TimeLimit, plan.Stopped);
        Assert.InRange(plan.Cost.Total, plan.LowerBound, seen[0].Cost.Value + 1e-6);
        Audit.Check(Medium, plan);
    }

    [Fact]
    public void A_reason_is_what_moving_the_visit_really_costs()
    {
        var visit = Assert.Single(Planner.Solve(Small.Scenario(horizon: 10)).Decisions);

        // Lives of 5 and 5 weeks become 4 and 6: 4000·(0.4² + 0.6² − 2·0.5²).
        Assert.Equal((DecisionKind.Visit, 6), (visit.Kind, visit.Period));
        Assert.Equal(80, visit.Earlier.ExtraCost.Value, 1e-6);
        Assert.Equal(80, visit.Later.ExtraCost.Value, 1e-6);
    }

    [Fact]
    public void A_return_names_the_rule_that_keeps_it_from_being_earlier()
    {
        var decision = Planner.Solve(Small.Scenario(4, ("B", MachineStatus.Leased))).Decisions[0];

        Assert.Equal(
            (DecisionKind.Return, new DateOnly(2027, 1, 11), new DateOnly(2027, 1, 4)),
            (decision.Kind, decision.Date, decision.DecideBy)
        );
        Assert.Equal(PlanRules.Notice, decision.Earlier.BlockedBy);
    }

    [Fact]
    public void Pins_are_kept_and_the_rest_is_planned_around_them()
    {
        var scenario = Small.Scenario(10, ("B", MachineStatus.Available));
        var plan = Planner.Solve(
            scenario with
            {
                Pins =
                [
                    new()
                    {
                        Machine = "A",
                        Period = 3,
                        Pm = true,
                    },
                    new()
                    {
                        Machine = "A",
                        Date = new(2027, 2, 3),
                        Hours = 0,
                    },
                ],
            }
        );

        Audit.Check(scenario, plan);
        Assert.True(plan.Machines[0].Periods[2].Pm);
        Assert.Equal((0, 40), (plan.Machines[0].Periods[4].Hours, plan.Machines[1].Periods[4].Hours));
    }

    [Fact]
    public void A_booked_visit_draws_the_service_to_it()
    {
        var plan = Planner.Solve(Small.Scenario(10) with { Pins = [new() { Period = 5, Visit = true }] });

        Assert.Equal([5], plan.Decisions.Select(decision => decision.Period));
    }

    [Theory]
    [InlineData(
        "{machine: A, period: 2, onSite: false}",
        "A cannot keep its pins in period 2 (2027-01-11): status: owned"
    )]
    [InlineData(
        "{machine: B, period: 1, onSite: false}",
        "B cannot keep its pins in period 1 (2027-01-04): lease.notice"
    )]
    [InlineData(
        "{machine: C, period: 2, onSite: true}",
        "C cannot keep its pins in period 2 (2027-01-11): lease.leadTime"
    )]
    [InlineData(
        "{machine: C, period: 3, onSite: true}, {machine: C, period: 4, onSite: false}",
        "period 4 (2027-01-25): lease.minTerm"
    )]
    [InlineData("{machine: A, period: 1, hours: 80}", "regularHours + overtimeHours")]
    [InlineData(
        "{machine: A, period: 1, until: 2027-12-01, hours: 40, pm: false}",
        "period 16 (2027-04-19): pm.maxHours"
    )]
    [InlineData("{machine: A, period: 1, pm: true}, {machine: A, period: 1, pm: false}", "another pin")]
    [InlineData(
        "{machine: A, period: 2, pm: true}, {machine: B, period: 2, pm: true}",
        "2 services are pinned in period 2 (2027-01-11), but maintenance.maxVisits"
    )]
    [InlineData(
        "{machine: A, period: 1, until: 2027-12-01, hours: 40}, {period: 1, until: 2027-12-01, visit: false}",
        "more machines need a service",
        Traits = [Seeds.Slow, "true"]
    )]
    public void Impossible_pins_name_the_rule_and_the_place(string pins, string message)
    {
        var scenario = Small.Scenario(17, ("B", MachineStatus.Leased), ("C", MachineStatus.Available));
        var pinned = Scenario.Parse(
            scenario.ToJson().Replace("\"pins\":[]", $"pins: [{pins}]").Replace("{\"name\":", "{name: ")
        );

        Assert.Contains(message, Assert.Throws<InvalidInputException>(() => Planner.Solve(pinned)).Message);
    }

    [Theory]
    [InlineData(1000, 2)]
    [InlineData(1, 3)]
    public void A_replan_keeps_its_first_decisions_unless_a_change_pays(double changeCost, int period)
    {
        // At an age of 120 with seven weeks to go, the service belongs in the third week, and costs 80 more in the
        // second.
        var scenario = Small.Scenario(7) with
        {
            Machines =
            [
                new()
                {
                    Id = "A",
                    Type = "press",
                    Status = MachineStatus.Owned,
                    AgeHours = 120,
                },
            ],
        };
        var previous = Planner.Solve(
            scenario with
            {
                Pins =
                [
                    new()
                    {
                        Machine = "A",
                        Period = 2,
                        Pm = true,
                    },
                ],
            }
        );

        var plan = Planner.Solve(
            scenario with
            {
                Planning = new() { ChangeCost = changeCost },
            },
            new() { Previous = previous }
        );

        Assert.Equal(period, Assert.Single(plan.Decisions).Period);
        Assert.InRange(plan.LowerBound, 0, Planner.Solve(scenario).Cost.Total + 1e-6);
    }
}
