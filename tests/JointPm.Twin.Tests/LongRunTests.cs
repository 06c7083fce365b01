using JointPm.Twin.Domain.Doubts;
using JointPm.Twin.Domain.Terms;
using JointPm.Twin.Grains.Alerts;
using JointPm.Twin.Grains.Fleets;
using JointPm.Twin.Grains.Interfaces;
using JointPm.Twin.Storage.Alerts;

namespace JointPm.Twin.Tests;

/// <summary>What matters in a twin that runs for years.</summary>
public class LongRunTests(Cluster cluster)
{
    [Fact]
    public async Task Alerts_read_no_machine_while_nothing_changes_and_follow_a_change()
    {
        var calls = new CallCounter();
        await using var own = new Cluster
        {
            Filter = calls,
            Settings = options => options.AlertInterval = TimeSpan.FromMilliseconds(10),
        };
        await own.InitializeAsync();
        var fleet = await own.Fleet(Sample.Yaml.Replace("ageHours: 100", "ageHours: 700"));
        await Raised("pmOverdue:A");

        var reads = calls.Reads;
        var heads = calls.Heads;
        await Eventually.Holds(async () =>
        {
            await own.Get<IGrainFactory>().GetGrain<IAlertsGrain>(fleet.Name).Review();
            return calls.Heads > heads + 20;
        });

        Assert.InRange(reads, 1, int.MaxValue);
        Assert.Equal(reads, calls.Reads);
        await fleet.Send(700, "machine.produced", "B", new { hours = 650 });
        await Raised("pmOverdue:B");

        async Task Raised(string id)
        {
            var number = (await fleet.Open()).Id;
            await Eventually.Holds(async () =>
                (await own.Get<AlertStore>().After(number, 0, 100)).Exists(alert => alert.Json.Contains(id))
            );
        }
    }

    [Fact]
    public async Task Old_plans_go_but_for_each_recent_periods_last_so_that_no_estimate_changes()
    {
        await using var own = new Cluster { Settings = options => options.KeepPlansDays = 0 };
        await own.InitializeAsync();
        var pruned = await WithTwoPlansAWeek(own);
        var whole = await WithTwoPlansAWeek(cluster);

        await Eventually.Holds(async () => (await Versions(pruned)).SequenceEqual([2, 4, 6]));
        Assert.Equal([1, 2, 3, 4, 5, 6], await Versions(whole));
        Assert.Equal((await whole.Machine()).EstimatedAgeHours, (await pruned.Machine()).EstimatedAgeHours);

        await pruned.Send(168 * 45, "stock.counted", "W", new { units = 900 });
        await pruned.Replan();
        await Eventually.Holds(async () => (await Versions(pruned)).SequenceEqual([6, 7]));

        static async Task<TestFleet> WithTwoPlansAWeek(Cluster cluster)
        {
            var fleet = await cluster.Fleet();
            foreach (var half in Enumerable.Range(0, 6))
            {
                await fleet.Send(1 + (84 * half), "stock.counted", "W", new { units = 900 });
                await fleet.Replan();
            }

            return fleet;
        }

        static async Task<IEnumerable<int>> Versions(TestFleet fleet) =>
            (await fleet.Plans.List((await fleet.Open()).Id, after: 0, limit: 100)).Select(plan => plan.Version);
    }

    [Fact]
    public async Task A_fleet_under_a_removed_ones_name_shares_nothing_with_it_on_any_silo()
    {
        var fleet = await cluster.Fleet();
        foreach (var round in Enumerable.Range(1, 4))
        {
            await fleet.Send(20, "machine.produced", "A", new { hours = round });
            await fleet.Send(20, "demand.recorded", "W", new { units = round });
            Assert.Equal(
                (100 + round, 900 - round),
                ((await fleet.Machine()).AgeHours, (await fleet.Warehouse()).Stock)
            );
            Assert.Equal(1, (await fleet.Replan()).Plan.Version);

            await fleet.Planner.Request();
            await cluster.Get<FleetRemoval>().Remove(fleet.Name);
            await fleet.Put(Sample.Yaml);
        }
    }

    [Fact]
    public async Task A_loss_is_a_doubt_from_its_time_on_counts_once_and_warns_plans_until_it_is_checked()
    {
        var fleet = await cluster.Fleet();
        var losses = cluster.Get<LossReports>();
        var loss = new Loss(Sample.Start.AddHours(5), Sample.Start.AddHours(6), "It broke.", DateTimeOffset.UtcNow);

        await losses.Add(fleet.Name, "A", loss);
        await losses.Add(fleet.Name, "A", loss with { Until = Sample.Start.AddHours(7) });
        await losses.Add(fleet.Name, "B", loss with { NoticedAt = loss.NoticedAt.AddDays(-91) });
        await losses.Add(fleet.Name, "Z", loss);

        Assert.True(Assert.Single(await fleet.Doubts()) is { Subject: "A", Kind: DoubtKind.ReportsLost, Count: 1 });
        Assert.Empty(await fleet.Doubts(new ReadPoint(AsOf: Sample.Start.AddHours(4))));
        Assert.Contains("05:00 and 2027-01-04 07:00. It broke.", (await fleet.Replan()).Plan.Warnings[0]);
        await losses.Settle(fleet.Name, subject: null);
        Assert.Empty(await fleet.Doubts());
    }

    /// <summary>The plan has A run all week, so three days of silence are some of its hours.</summary>
    [Theory]
    [InlineData(true), InlineData(false)]
    public async Task The_time_before_a_total_is_taken_as_planned_only_if_it_says_that_it_was_silent(bool afterSilence)
    {
        var fleet = await cluster.Fleet();
        await fleet.Replan();
        var planned = (await fleet.Work()).Machines[0].Hours;

        await fleet.Send(2, "machine.produced", "A", new { hours = 1, from = Sample.Start });
        await fleet.Send(
            76,
            "machine.produced",
            "A",
            new
            {
                hours = 1,
                from = Sample.Start.AddHours(74),
                afterSilence,
            }
        );

        Assert.InRange(planned, 8, 56);
        Assert.Equal(102 + (afterSilence ? planned * 72 / 168 : 0), (await fleet.Machine()).EstimatedAgeHours, 0.01);
    }

    private sealed class CallCounter : IIncomingGrainCallFilter
    {
        private int _reads;
        private int _heads;

        public int Reads => _reads;

        public int Heads => _heads;

        public Task Invoke(IIncomingGrainCallContext context)
        {
            Interlocked.Add(ref _reads, context.MethodName == "Read" ? 1 : 0);
            Interlocked.Add(ref _heads, context.MethodName == "Head" ? 1 : 0);
            return context.Invoke();
        }
    }
}
