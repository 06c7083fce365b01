namespace JointPm.Planning.Tests;

public class PolicyTests
{
    /// <summary>A search stops at this gap, so another policy's plan may be cheaper by as much.</summary>
    private const double SearchSlack = 1e-4;

    [Theory, MemberData(nameof(Seeds.UpTo), 24, MemberType = typeof(Seeds))]
    public void Solved_apart_every_policy_obeys_the_rules_and_none_beats_joint(int seed)
    {
        var machines = seed % 8 == 0 ? 80 : 2 + (seed % 7);
        var scenario = RandomScenarios.Make(
            500 + seed,
            machines,
            warehouses: seed % 4,
            horizon: 4 + (seed % 9),
            shifts: 1 + (seed % 5)
        );

        var plans = Enum.GetValues<Policy>()
            .ToDictionary(policy => policy, policy => Planner.Solve(Under(policy, scenario)));

        var joint = plans[Policy.Joint];
        var cheapestOther = plans.Values.Where(plan => plan.Policy != Policy.Joint).Min(plan => plan.Cost.Total);
        Assert.All(plans.Values, plan => Audit.Check(scenario, plan));
        Assert.InRange(joint.LowerBound, 0, cheapestOther + 1e-6);
        Assert.InRange(joint.Cost.Total, 0, (cheapestOther * (1 + SearchSlack)) + 1e-6);
    }

    [Fact]
    public void A_comparison_gives_the_saving_worked_by_hand()
    {
        var policies = Planner.Compare(Small.Scenario(horizon: 10)).Policies;

        // Reactive runs 400 hours unserviced: 4000·1². Joint services once, for 1000, and has 4000·2·0.5² of repairs.
        Assert.Equal(Enum.GetValues<Policy>(), policies.Select(result => result.Policy));
        Assert.Equal(4000 - 3000, policies.Single(result => result.Policy == Policy.Reactive).Saving, 1e-6);
    }

    [Fact]
    public void Periodic_visits_fall_on_its_dates_and_a_replan_keeps_them()
    {
        var visited = new HashSet<PeriodLength>();
        foreach (var scenario in Fleets(Policy.Periodic))
        {
            var plan = Planner.Solve(scenario);
            var later = Planner.Solve(scenario.From(1), new() { Previous = plan });

            foreach (var visit in plan.Periods.Concat(later.Periods).Where(period => period.Visits > 0))
            {
                var since = PeriodsBetween(plan.StandingDates.First, visit.Start, scenario.Calendar.Period);
                Assert.Equal(0, since % plan.StandingDates.Interval);
                visited.Add(scenario.Calendar.Period);
            }

            Assert.Equal(plan.StandingDates.Interval, later.StandingDates.Interval);
        }

        Assert.Equal(Enum.GetValues<PeriodLength>(), visited.Order());
    }

    [Fact]
    public void Reactive_services_only_when_the_hours_would_pass_the_limit()
    {
        var services = Fleets(Policy.Reactive).SelectMany(Services).ToList();

        Assert.NotEmpty(services);
        Assert.All(services, service => Assert.True(service.WouldReach > service.Limit));

        static IEnumerable<(double WouldReach, double? Limit)> Services(Scenario scenario) =>
            from pair in scenario.TypedMachines().Zip(Planner.Solve(scenario).Machines)
            let ages = pair.Second.Periods.Select(period => period.AgeHours).Prepend(pair.First.Machine.AgeHours)
            from step in pair.Second.Periods.Zip(ages, (period, age) => (period.Pm, WouldReach: age + period.Hours))
            where step.Pm
            select (step.WouldReach, pair.First.Type.Pm.MaxHours);
    }

    [Theory]
    [InlineData(Policy.Individual)]
    [InlineData(Policy.Gravity)]
    public void A_lone_machine_is_serviced_at_its_textbook_interval(Policy policy)
    {
        // T = 400·√(1000 / 4000) = 200 hours, which is five weeks of 40.
        var plan = Planner.Solve(Under(policy, Small.Scenario(horizon: 21)));

        Assert.Equal(
            [5, 10, 15],
            plan.Periods.Index().Where(entry => entry.Item.Visits > 0).Select(entry => entry.Index)
        );
    }

    private static int PeriodsBetween(DateOnly from, DateOnly to, PeriodLength length) =>
        length switch
        {
            PeriodLength.Day => to.DayNumber - from.DayNumber,
            PeriodLength.Week => (to.DayNumber - from.DayNumber) / 7,
            _ => (12 * (to.Year - from.Year)) + to.Month - from.Month,
        };

    private static IEnumerable<Scenario> Fleets(Policy policy) =>
        Enumerable
            .Range(601, 12)
            .Select(seed =>
                Under(policy, RandomScenarios.Make(seed, machines: 5, warehouses: 1, horizon: 12, shifts: 3))
            );

    private static Scenario Under(Policy policy, Scenario scenario) =>
        scenario with
        {
            Planning = scenario.Planning with { Policy = policy },
        };
}
