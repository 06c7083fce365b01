using JointPm.Planning.Documents;
using JointPm.Planning.Simulation;
using JointPm.Twin.Domain.Replays;
using JointPm.Twin.Domain.Terms;
using JointPm.Twin.Grains.Interfaces;
using JointPm.Twin.Grains.Replays;

namespace JointPm.Twin.Tests;

public class ReplayTests(Cluster cluster)
{
    private static readonly ReplayRequest TenWeeks = new(
        Sample.Start,
        Sample.Start.AddDays(70),
        null,
        null,
        Runs: 2,
        Seed: 3
    );

    [Fact]
    public async Task What_happened_is_costed_from_the_events()
    {
        var fleet = await cluster.Fleet();
        await fleet.Send(
            fleet.Event(1, "machine.serviced", "A"),
            fleet.Event(50, "machine.produced", "A", new { hours = 48 }),
            fleet.Event(60, "machine.failed", "A"),
            fleet.Event(63, "machine.repaired", "A", new { cost = 333 }),
            fleet.Event(100, "shipment.dispatched", "W", new { shipment = 1, units = 500 }),
            fleet.Event(160, "demand.recorded", "W", new { units = 950 })
        );

        var actual = (await Run(fleet, TenWeeks)).Actual;

        // B's fee; 40 hours at 5 and 8 at 9; a service and its visit; the bill; two vehicles; 480 in the store; a
        // backlog of 50.
        Assert.Equal([100, 272, 160, 333, 40, 24, 400], actual.Cost.Parts.Select(part => Math.Round(part.Amount, 6)));
        Assert.Equal((5, 0), (actual.DowntimeHours.Mean, actual.Warehouses[0].Achieved));
    }

    [Fact]
    public async Task Changing_later_events_leaves_earlier_decisions_as_they_were()
    {
        var fleet = await WithHistory();
        var before = await Run(fleet, TenWeeks);

        const double SixthWeek = 5 * 168;
        await fleet.Send([
            fleet.Event(SixthWeek, "demand.recorded", "W", new { units = 5000 }),
            fleet.Event(SixthWeek, "forecast.updated", "W", new { from = "2027-01-04", mean = 50 }),
            .. Enumerable.Range(0, 40).Select(i => fleet.Event(SixthWeek + i, "machine.failed", "A")),
        ]);
        await fleet.Put(Sample.Yaml.Replace("fee: 100", "fee: 9000"));
        var after = await Run(fleet, TenWeeks);

        Assert.Equal(JsonFormat.Write(before.Periods.Take(5)), JsonFormat.Write(after.Periods.Take(5)));
        Assert.Equal(
            JsonFormat.Write(before.Periods[5].Replayed with { Cost = 0 }),
            JsonFormat.Write(after.Periods[5].Replayed with { Cost = 0 })
        );
        Assert.NotEqual(before.Periods[6].Replayed.Hours, after.Periods[6].Replayed.Hours);
    }

    [Fact]
    public async Task A_replay_repeats_by_seed_answers_what_if_and_leaves_the_fleet_alone()
    {
        var fleet = await WithHistory();
        var sequence = (await fleet.Open()).Sequence;
        var first = await Run(fleet, TenWeeks);

        var dearer = await Run(
            fleet,
            TenWeeks with
            {
                Scenario = Scenario.Parse(Sample.Yaml.Replace("fee: 100", "fee: 150")).ToJson(),
            }
        );

        Assert.Equal(JsonFormat.Write(first), JsonFormat.Write(await Run(fleet, TenWeeks)));
        Assert.Equal(first.Actual.Cost, dearer.Actual.Cost);
        Assert.True(dearer.Replayed.Cost.Total > first.Replayed.Cost.Total);
        Assert.Equal((sequence, 0), ((await fleet.Open()).Sequence, await fleet.Planner.LastPromised()));
    }

    [Fact]
    public async Task Another_length_of_period_leaves_past_reads_and_replays_as_they_were()
    {
        var fleet = await WithHistory();
        var past = new ReadPoint(AsOf: Sample.Start.AddDays(40));
        var before = JsonFormat.Write(
            new object[] { await Run(fleet, TenWeeks), await fleet.Views.Warehouses(fleet.Name, past) }
        );

        await fleet.Put(
            Sample
                .Yaml.Replace("period: week", "period: day")
                .Replace("mean: 700", "mean: 100")
                .Replace("leadTime: 1\n", "leadTime: 7\n")
        );

        Assert.Equal(
            before,
            JsonFormat.Write(
                new object[] { await Run(fleet, TenWeeks), await fleet.Views.Warehouses(fleet.Name, past) }
            )
        );
        var (plan, _) = await fleet.Replan();
        Assert.Equal(plan.Periods[0].Start.AddDays(1), plan.Periods[1].Start);
    }

    [Fact]
    public async Task A_replay_shows_progress_and_can_be_cancelled()
    {
        var replay = cluster.Get<IGrainFactory>().GetGrain<IReplayGrain>($"{(await WithHistory()).Name}/r1");
        await replay.Start(TenWeeks with { Runs = 1000 });
        await Eventually.Holds(async () =>
            await Report(TimeSpan.Zero) is { Status: ReplayStatus.Running, Progress: > 0 }
        );

        await replay.Cancel();

        Assert.Equal(ReplayStatus.Cancelled, (await Report(TimeSpan.FromSeconds(25))).Status);

        async Task<ReplayReport> Report(TimeSpan patience) =>
            JsonFormat.Read<ReplayReport>(await replay.Report(patience));
    }

    private async Task<ReplayReport> Run(TestFleet fleet, ReplayRequest request) =>
        await cluster.Get<Replayer>().Run(await fleet.Open(), "id", request, _ => { }, default);

    private async Task<TestFleet> WithHistory()
    {
        var fleet = await cluster.Fleet();
        var events = new List<FloorEvent>();
        Simulator.Run(
            Scenario.Parse(Sample.Yaml),
            new()
            {
                Runs = 1,
                Periods = 10,
                Emit = events.Add,
            }
        );
        await fleet.Send(
            events.Select(e => fleet.Event((e.Time - Sample.Start).TotalHours, e.Type, e.Subject, e.Data))
        );
        return fleet;
    }
}
