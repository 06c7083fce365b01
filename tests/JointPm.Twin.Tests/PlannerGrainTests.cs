using JointPm.Models.Inputs;
using JointPm.Planning.Documents;
using JointPm.Planning.Rules;
using JointPm.Twin.Contracts;
using Microsoft.Extensions.Time.Testing;

namespace JointPm.Twin.Tests;

public class PlannerGrainTests(Cluster cluster)
{
    private static readonly string Automatic = Sample.Yaml.Replace(", replanEvery: 0", "");

    [Fact]
    public async Task The_first_plan_is_made_from_the_scenario_as_it_was_put()
    {
        var (plan, input) = await (await cluster.Fleet()).Replan();

        Assert.Equal(Scenario.Parse(Sample.Yaml).ToJson(), input.ToJson());
        Assert.Equal((1, 1, Sample.Start), (plan.Version, plan.Sequence, plan.Start));
    }

    [Fact]
    public async Task A_plan_made_within_a_period_starts_from_the_state_that_the_work_list_leads_to()
    {
        var fleet = await cluster.Fleet(Sample.Yaml.Replace("effort: 0", "effort: 0, learn: false"));
        await fleet.Replan();
        await fleet.Send(
            fleet.Event(84, "machine.produced", "B", new { hours = 8 }),
            fleet.Event(84, "demand.recorded", "W", new { units = 400 })
        );

        var (plan, input) = await fleet.Replan();
        var work = await fleet.Work();

        Assert.Equal(
            (Sample.Start, Sample.Start.AddDays(7), Sample.Start.AddDays(7)),
            (work.Start, work.End, plan.Start)
        );
        Assert.Equal((8 + work.Machines[1].Hours, 1), (input.Machines[1].AgeHours, input.Machines[1].CommittedPeriods));
        Assert.Equal(900 - 700, input.Warehouses[0].Stock, 1e-6);
        Assert.Equal(work.Warehouses[0].Ship, input.Warehouses[0].InTransit[0], 1e-5);
    }

    [Fact]
    public async Task A_failure_a_forecast_a_revision_and_a_new_period_each_bring_a_plan()
    {
        var fleet = await cluster.Fleet(Automatic);
        await fleet.Attempt(1);
        Func<Task<Receipt>>[] triggers =
        [
            () => fleet.Send(1, "machine.failed", "A", new { expectedUntil = Sample.Start.AddDays(15) }),
            () => fleet.Send(2, "forecast.updated", "W", new { from = "2027-01-18", mean = new[] { 100, 200 } }),
            () => fleet.Put(Automatic.Replace("visitCost: 60", "visitCost: 70")),
            () => fleet.Send(170, "demand.recorded", "W", new { units = 1 }),
        ];
        foreach (var (i, trigger) in triggers.Index())
        {
            Assert.Equal((await trigger()).Sequence, (await fleet.Attempt(i + 2)).Sequence);
        }

        var input = Scenario.Parse((await fleet.Plans.Scenario((await fleet.Open()).Id, 4)).ReadText());
        Assert.Equal((1, 70), (input.Machines[0].DownPeriods, input.Maintenance.VisitCost));
        Assert.Equal([700, 100, 200], input.Warehouses[0].Demand.Mean);
    }

    [Fact]
    public async Task A_failed_solve_leaves_the_last_plan_in_force_and_says_why()
    {
        var fleet = await cluster.Fleet();
        await fleet.Replan();
        var pin = await fleet.Grain.Pin(
            JsonFormat.Write(
                new Pin
                {
                    Machine = "A",
                    Date = new(2027, 1, 18),
                    Hours = 8,
                }
            )
        );
        Assert.Equal(8, (await fleet.Replan()).Plan.Machines[0].Periods[2].Hours);

        await fleet.Send(1, "machine.failed", "A", new { expectedUntil = Sample.Start.AddDays(30) });
        await fleet.Attempt(await fleet.Planner.Request());

        var planner = (await fleet.Views.Fleet(fleet.Name, default)).Planner;
        Assert.Equal(2, planner.Version);
        Assert.Contains($"A cannot keep its pins in period 2 (2027-01-18): {PlanRules.Down}", planner.Failure);
        Assert.True(await fleet.Grain.Unpin(pin));
        Assert.Equal(4, (await fleet.Replan()).Plan.Version);
    }

    [Fact]
    public async Task Under_the_wall_clock_the_reminder_plans_at_the_boundary_and_the_future_is_refused()
    {
        var clock = new FakeTimeProvider(Sample.Start.AddDays(7).AddMinutes(-2));
        await using var own = new Cluster(clock);
        await own.InitializeAsync();
        var fleet = await own.Fleet(Automatic.Replace("clock: events", "clock: wall"));
        var id = (await fleet.Open()).Id;

        await Assert.ThrowsAsync<InvalidInputException>(() => fleet.Send((8 * 24) + 1, "machine.failed", "A"));
        await Eventually.Holds(() => Tick(1));
        Assert.Equal(Sample.Start.AddDays(7), (await fleet.Attempt(1)).Start);
        await Eventually.Holds(() => Tick(2));
        Assert.Equal(Sample.Start.AddDays(14), (await fleet.Attempt(2)).Start);

        async Task<bool> Tick(int version)
        {
            clock.Advance(TimeSpan.FromSeconds(await fleet.Planner.LastPromised() < version ? 1 : 0));
            return await fleet.Plans.Find(id, version) is not null;
        }
    }
}
