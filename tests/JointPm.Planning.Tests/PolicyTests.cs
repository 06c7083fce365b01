namespace JointPm.Planning.Tests;

public class PolicyTests
{
    public static TheoryData<int> Seeds(int count) => [.. Enumerable.Range(1, count)];

    [Theory, MemberData(nameof(Seeds), 24)]
    public void Every_policy_obeys_the_rules_and_none_beats_joint(int seed)
    {
        var scenario = RandomScenarios.Make(
            500 + seed,
            machines: seed % 8 == 0 ? 80 : 2 + (seed % 7),
            warehouses: seed % 4,
            horizon: 4 + (seed % 9),
            shifts: 1 + (seed % 5)
        );
        var policies = Planner.Compare(scenario).Policies;

        Assert.Equal(Enum.GetValues<Policy>(), policies.Select(result => result.Policy));
        Assert.All(policies, result => Audit.Check(scenario, result.Plan));
        Assert.All(policies, result =>
            Assert.Equal(result.Cost.Total - policies[0].Cost.Total, Math.Abs(result.Saving), 1e-9)
        );

        // On its own, with no other policy's plan to fall back on, joint is as good to within its proven gap.
        var joint = Planner.Solve(scenario);
        Assert.InRange(policies[0].Cost.Total, joint.LowerBound - 1e-6, joint.Cost.Total + 1e-6);
    }

    [Theory, MemberData(nameof(Seeds), 8)]
    public void Periodic_visits_fall_on_its_dates_and_a_replan_keeps_them(int seed)
    {
        var scenario = Under(Policy.Periodic, seed);
        var plan = Planner.Solve(scenario);
        var later = Planner.Solve(scenario.From(1), new() { Previous = plan });

        Assert.All(plan.Periods.Concat(later.Periods).Where(period => period.Visits > 0), period =>
            Assert.Equal(
                0,
                (period.Start.DayNumber - plan.StandingDates.First.DayNumber) % (7 * plan.StandingDates.Interval)
            )
        );
        Assert.Equal(plan.StandingDates.Interval, later.StandingDates.Interval);
    }

    [Theory, MemberData(nameof(Seeds), 8)]
    public void Reactive_services_only_when_the_hours_would_pass_the_limit(int seed)
    {
        var scenario = Under(Policy.Reactive, seed);
        var services =
            from pair in scenario.TypedMachines().Zip(Planner.Solve(scenario).Machines)
            from step in pair.Second.Periods.Index()
            where step.Item.Pm
            select (
                pair.First.Type.Pm.MaxHours,
                WouldReach: step.Item.Hours
                    + (step.Index == 0 ? pair.First.Machine.AgeHours : pair.Second.Periods[step.Index - 1].AgeHours)
            );

        Assert.All(services, service => Assert.True(service.WouldReach > service.MaxHours));
    }

    [Theory]
    [InlineData(Policy.Individual)]
    [InlineData(Policy.Gravity)]
    public void A_lone_machine_is_serviced_at_its_textbook_interval(Policy policy)
    {
        // T = 400·√(1000 / 4000) = 200 hours, which is five weeks of 40.
        var plan = Planner.Solve(Small.Scenario(horizon: 21) with { Planning = new() { Policy = policy } });

        Assert.Equal(
            [5, 10, 15],
            plan.Periods.Index().Where(entry => entry.Item.Visits > 0).Select(entry => entry.Index)
        );
    }

    private static Scenario Under(Policy policy, int seed) =>
        RandomScenarios.Make(600 + seed, machines: 5, warehouses: 1, horizon: 12, shifts: 3) is var scenario
            ? scenario with
            {
                Planning = scenario.Planning with { Policy = policy },
            }
            : null;
}
