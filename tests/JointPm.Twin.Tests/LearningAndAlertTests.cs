using JointPm.Planning.Documents;
using JointPm.Planning.Simulation;
using JointPm.Twin.Domain.Alerts;
using JointPm.Twin.Domain.Views;

namespace JointPm.Twin.Tests;

public class LearningAndAlertTests(Cluster cluster)
{
    [Fact]
    public async Task The_twin_recovers_a_simulated_plants_law_and_plans_with_it_unless_told_not_to()
    {
        var cheapRepairs = Sample.Yaml.Replace("repairCost: 900", "repairCost: 20");
        var fleet = await cluster.Fleet(cheapRepairs);
        var events = new List<FloorEvent>();
        var truth = Sample.Yaml.Replace(
            "shape: 2, scaleHours: 400, repairCost: 900, repairHours: 4",
            "shape: 1.4, scaleHours: 60, repairCost: 20, repairHours: 1"
        );
        Simulator.Run(
            Scenario.Parse(truth),
            new()
            {
                Runs = 1,
                Periods = 120,
                Emit = events.Add,
            }
        );
        await fleet.Send(
            events.Select(e => fleet.Event((e.Time - Sample.Start).TotalHours, e.Type, e.Subject, e.Data))
        );

        var learned = Assert.Single(LearningReport.Of(await fleet.Estimate()).Types);
        // The history follows the planner's choices, and an interval misses the truth in some histories by design.
        Assert.Equal(1.4, learned.Shape.Mean, tolerance: 0.75 * (learned.Shape.High - learned.Shape.Low));
        Assert.Equal(60, learned.ScaleHours.Mean, tolerance: 0.75 * (learned.ScaleHours.High - learned.ScaleHours.Low));
        Assert.False(learned.Shape.Covers(2) || learned.ScaleHours.Covers(400));
        Assert.Equal(1, learned.Learned.RepairHours, 0.2);
        Assert.Equal(learned.Learned.ScaleHours, (await fleet.Replan()).Input.MachineTypes[0].Failure.ScaleHours);

        await AssertShockedOnceRepairsAreDear(fleet);

        await fleet.Put(cheapRepairs.Replace("effort: 0", "effort: 0, learn: false"));
        Assert.Equal(
            (400, 400),
            (
                (await fleet.Replan()).Input.MachineTypes[0].Failure.ScaleHours,
                (await fleet.Machine()).Failure.ScaleHours
            )
        );
    }

    [Fact]
    public async Task Demand_is_forecast_where_none_is_given_and_a_users_forecast_wins_and_shows_its_bias()
    {
        var fleet = await cluster.Fleet(Sample.Yaml.Replace("demand: {mean: 700, stdDev: 50}", ""));
        await Weeks(0, 10);
        var own = await Demand();
        Assert.Equal(("learned", 200), (own.Source, Math.Round(own.Mean[0], 6)));

        await fleet.Send(10 * 168, "forecast.updated", "W", new { from = "2027-03-15", mean = 250 });
        await Weeks(10, 4);
        var stated = await Demand();
        Assert.Equal(("stated", 250, 0.25), (stated.Source, stated.Mean[0], stated.Bias.Value));

        Task Weeks(int first, int count) =>
            fleet.Send(
                Enumerable
                    .Range(first, count)
                    .Select(week => fleet.Event((168 * week) + 100, "demand.recorded", "W", new { units = 200 }))
            );

        async Task<DemandLearning> Demand() => LearningReport.Of(await fleet.Estimate()).Warehouses[0];
    }

    [Fact]
    public async Task A_fleet_that_follows_its_plan_has_no_alarms_and_one_that_does_not_has_each()
    {
        var fleet = await cluster.Fleet(Sample.Yaml.Replace("stock: 900", "stock: 900\n    inTransit: [100]"));
        await fleet.Replan();
        Assert.DoesNotContain(await Alerts(), alert => alert.Kind != AlertKind.LeaseNoticeNear);

        await fleet.Send(150, "demand.recorded", "W", new { units = 2000 });
        Assert.Superset(
            new HashSet<string> { "serviceLevelAtRisk:W", "behindPlan:fleet", "silentMachine:B" },
            (await Alerts()).Select(alert => alert.Id).ToHashSet()
        );

        await fleet.Send([
            fleet.Event(620, "machine.produced", "A", new { hours = 550 }),
            fleet.Event(620, "machine.produced", "B", new { hours = 500 }),
            .. Enumerable.Range(10, 25).Select(i => fleet.Event(15 * i, "machine.failed", "B")),
            .. Enumerable.Range(10, 25).Select(i => fleet.Event((15 * i) + 1, "machine.repaired", "B")),
        ]);
        Assert.Superset(
            new HashSet<string> { "pmOverdue:A", "failingMoreThanType:B" },
            (await Alerts()).Select(alert => alert.Id).ToHashSet()
        );
        Assert.DoesNotContain(await Alerts(), alert =>
            alert.Id is "behindPlan:fleet" or "silentMachine:B" or "failingMoreThanType:A"
        );

        await fleet.Grain.Pin(
            JsonFormat.Write(
                new Pin
                {
                    Machine = "C",
                    Date = new(2027, 2, 8),
                    OnSite = true,
                }
            )
        );
        await fleet.Replan();
        Assert.Contains(await Alerts(), alert => alert.Message == "Order C by 2027-02-01, to have it on 2027-02-08.");

        async Task<List<Alert>> Alerts() => await fleet.Views.Alerts(await fleet.Open());
    }

    /// <summary>At 900 a repair, a law with six times the failures more than doubles the plan's cost.</summary>
    private static async Task AssertShockedOnceRepairsAreDear(TestFleet fleet)
    {
        await fleet.Put(Sample.Yaml);

        var (plan, input) = await fleet.Replan();

        Assert.Equal(400, input.MachineTypes[0].Failure.ScaleHours);
        Assert.Equal(plan.Cost.Total, plan.Shock.Stated.Cost);
        Assert.InRange(plan.Shock.Learned.Cost, 2 * plan.Cost.Total, double.MaxValue);
        Assert.False(LearningReport.Of(await fleet.Estimate()).UsedInPlans);
        var alert = Assert.Single(await fleet.Views.Alerts(await fleet.Open()), one =>
            one.Kind == AlertKind.LearningShock
        );
        Assert.Contains($"{plan.Shock.Learned.Cost:N0} EUR", alert.Message);
        Assert.Contains($"{plan.Cost.Total:N0} EUR", alert.Message);
        Assert.Equal(alert.Message, plan.Warnings[0]);
    }
}
