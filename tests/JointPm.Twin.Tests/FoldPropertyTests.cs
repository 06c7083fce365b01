using System.Text.Json;
using JointPm.Twin.Contracts;
using JointPm.Twin.Domain.Events;
using JointPm.Twin.Domain.Folds;
using JointPm.Twin.Domain.Machines;
using JointPm.Twin.Domain.Terms;
using JointPm.Twin.Domain.Tools;
using JointPm.Twin.Domain.Warehouses;

namespace JointPm.Twin.Tests;

/// <summary>The twin, with its pushes, checkpoints and restarts, against the bare fold of a sorted list.</summary>
public class FoldPropertyTests(Cluster cluster)
{
    private static readonly string[] Machines = ["A", "B", "C"];

    [Fact]
    public Task Shuffling_repeating_and_re_batching_give_the_same_state() => Seeded.Times(12, async seed =>
        {
            var random = new Random(seed);
            var fleet = await cluster.Fleet();
            var events = History(fleet, random, count: 300);
            var sent = events
                .Concat(events.Where(_ => random.Next(4) == 0))
                .OrderBy(_ => random.Next())
                .Chunk(random.Next(1, 60));

            var receipts = await Task.WhenAll(sent.Select(fleet.Send));

            Assert.Equal(events.Count, receipts.Sum(receipt => receipt.Accepted));
            await AssertEqualsFreshFold(fleet, events, null);
        });

    [Fact]
    public Task As_of_equals_a_fresh_fold_of_the_events_until_then() => Seeded.Times(4, async seed =>
        {
            // Long enough for checkpoints, and mostly in order, so that late events and voids undercut some that have
            // been written.
            var random = new Random(seed);
            var fleet = await cluster.Fleet();
            var arrived = new List<FleetEvent>();
            var events = History(fleet, random, count: 4000);
            foreach (var batch in events.OrderBy(e => e.Time.AddHours(random.Next(200) == 0 ? 600 : 0)).Chunk(400))
            {
                await fleet.Send(batch);
                arrived.AddRange(batch);
                await AssertEqualsFreshFold(fleet, arrived, null);
                await (random.Next(3) == 0 ? cluster.Forget(fleet.Name, Machines) : Task.CompletedTask);
                await AssertEqualsFreshFold(fleet, arrived, Sample.Start.AddHours(random.Next(-20, 2000)));
            }

            var id = (await fleet.Open()).Id;
            Assert.True(
                await cluster.Database.Read(session =>
                    session.Number("SELECT COUNT(*) FROM checkpoints WHERE fleet = @p0", id)
                ) > 3
            );
        });

    [Fact]
    public async Task Known_at_leaves_out_what_arrived_later()
    {
        var fleet = await cluster.Fleet();
        var events = History(fleet, new Random(5), count: 1500);
        var arrival = TimeProvider.System.GetUtcNow();
        await fleet.Grain.Restore([.. events.Take(1000).Select(e => new LoggedEvent(0, arrival, e))]);
        await Eventually.Holds(() => Task.FromResult(TimeProvider.System.GetUtcNow() > arrival));
        await fleet.Send(events.Skip(1000));

        await AssertEqualsFreshFold(fleet, events[..1000], null, knownAt: arrival);
        await AssertEqualsFreshFold(fleet, events[..1000], Sample.Start.AddHours(700), knownAt: arrival);
        await Assert.ThrowsAsync<NotFoundException>(() => fleet.Open(new ReadPoint(KnownAt: arrival.AddDays(-1))));
    }

    private static List<FleetEvent> History(TestFleet fleet, Random random, int count)
    {
        var events = new List<FleetEvent>();
        while (events.Count < count)
        {
            var hour = random.Next(-10, 2000);
            var machine = Machines[random.Next(3)];
            var units = random.Next(100);
            events.Add(
                random.Next(40) switch
                {
                    0 => fleet.Event(hour, "machine.failed", machine),
                    1 => fleet.Event(hour, "machine.repaired", machine, new { renewed = units < 30 }),
                    2 => fleet.Event(hour, "machine.serviced", machine),
                    3 => fleet.Event(hour, units < 50 ? "machine.leased" : "machine.returned", machine),
                    4 => fleet.Event(hour, "stock.counted", units < 20 ? "store" : "W", new { units }),
                    5 when events.Count > 0 && units < 20 => fleet.Void(events[random.Next(events.Count)]) with
                    {
                        Time = Sample.Start.AddHours(hour),
                    },
                    6 => fleet.Event(
                        hour,
                        "forecast.updated",
                        "W",
                        new { from = "2027-02-01", mean = new[] { units, 5 } }
                    ),
                    < 10 => fleet.Event(hour, "shipment.dispatched", "W", new { shipment = random.Next(20), units }),
                    < 13 => fleet.Event(hour, "shipment.received", "W", new { shipment = random.Next(20) }),
                    < 17 => fleet.Event(hour, "demand.recorded", "W", new { units }),
                    < 24 => fleet.Event(hour, "machine.produced", machine, new { unitsCounter = units }),
                    _ => fleet.Event(hour, "machine.produced", machine, new { hours = units / 16.0, tool = "D1" }),
                }
            );
        }

        return events;
    }

    private static async Task AssertEqualsFreshFold(
        TestFleet fleet,
        List<FleetEvent> events,
        DateTimeOffset? asOf,
        DateTimeOffset? knownAt = null
    )
    {
        var snapshot = await fleet.Snapshot(new ReadPoint(asOf, knownAt));
        var voids = events.FindAll(e => e.Type == EventTypes.EventVoided);
        var counted = events.Except(voids).Where(e => !IsVoided(e) && !(e.Time > asOf)).Order(Timeline.Order).ToList();
        var now = asOf ?? counted[^1].Time;

        Assert.Equal(now, snapshot.At.Now);
        Assert.All(Machines, id =>
            Assert.Equal(Fresh(new MachineFold(id, snapshot.At.Terms)), JsonSerializer.Serialize(snapshot.Machines[id]))
        );
        Assert.Equal(
            Fresh(new WarehouseFold("W", snapshot.At.Terms)),
            JsonSerializer.Serialize(snapshot.Warehouses["W"])
        );
        Assert.Equal(
            JsonSerializer.Deserialize<ToolState>(Fresh(new ToolFold("D1", snapshot.At.Terms))).TotalUnits,
            snapshot.Tools["D1"].TotalUnits
        );

        bool IsVoided(FleetEvent e) => voids.Exists(other => other.Data.Contains($"\"{e.Id}\"") && !IsVoided(other));

        string Fresh<T>(IFold<T> fold) =>
            JsonSerializer.Serialize(
                fold.Closed(
                    fold.At(
                        counted.Where(e => fold.Streams.Contains(e.Subject)).Aggregate(fold.Initial, fold.Step),
                        now
                    )
                )
            );
    }
}
