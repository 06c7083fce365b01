using System.Collections.Concurrent;
using JointPm.Twin.Contracts;
using JointPm.Twin.Domain.Alerts;
using JointPm.Twin.Domain.Terms;
using JointPm.Twin.Grains.Interfaces;
using JointPm.Twin.Grains.Plans;
using Microsoft.Extensions.Time.Testing;

namespace JointPm.Twin.Tests;

/// <summary>What brings a new plan, and that nothing leaves the planner waiting.</summary>
public class ReplanningTests(Cluster cluster)
{
    private static readonly string Automatic = Sample.Yaml.Replace(", replanEvery: 0", "");

    [Fact]
    public async Task A_repair_a_service_a_count_a_void_an_order_and_a_rush_order_each_bring_a_plan()
    {
        var fleet = await cluster.Fleet(Automatic.Replace("maxVisits: 1", "maxVisits: [0, 1]"));
        var count = fleet.Event(4, "stock.counted", "W", new { units = 10 });
        FleetEvent[] news =
        [
            fleet.Event(1, "machine.failed", "A"),
            fleet.Event(2, "machine.repaired", "A"),
            fleet.Event(3, "machine.serviced", "A"),
            count,
            fleet.Void(count),
            fleet.Event(5, "lease.ordered", "C", new { from = "2027-01-25" }),
            fleet.Event(6, "lease.cancelled", "C"),
            fleet.Event(7, "demand.recorded", "W", new { units = 1500 }),
        ];

        foreach (var e in news)
        {
            var sequence = (await fleet.Send(e)).Sequence;
            await Eventually.Holds(async () =>
                (await fleet.Plans.Latest((await fleet.Open()).Id))?.Sequence == sequence
            );
        }

        Assert.False(await cluster.Get<Staleness>().NeedsPlan(await fleet.Open()));
    }

    [Fact]
    public async Task Routine_reports_bring_none()
    {
        var fleet = await cluster.Fleet(Automatic);
        await fleet.Send(1, "stock.counted", "store", new { units = 500 });
        await fleet.Replan();
        var work = await fleet.Work();

        await fleet.Send(
            fleet.Event(30, "machine.produced", "A", new { hours = work.Machines[0].Hours / 4 }),
            fleet.Event(30, "demand.recorded", "W", new { units = 120 }),
            fleet.Event(30, "shipment.dispatched", "W", new { shipment = 1, units = work.Warehouses[0].Ship / 4 })
        );

        Assert.False(await cluster.Get<Staleness>().NeedsPlan(await fleet.Open()));
    }

    [Fact]
    public async Task A_failed_plan_raises_an_alert_until_one_succeeds()
    {
        var fleet = await cluster.Fleet(Sample.Yaml + "\npins: [{machine: A, period: 3, hours: 8}]");
        await fleet.Send(1, "machine.failed", "A", new { expectedUntil = Sample.Start.AddDays(30) });

        await fleet.Attempt(await fleet.Planner.Request());
        Assert.Contains("A cannot keep its pins", Assert.Single(await Failures()).Message);

        await fleet.Send(2, "machine.repaired", "A");
        await fleet.Replan();
        Assert.Empty(await Failures());

        async Task<List<Alert>> Failures() =>
            (await fleet.Views.Alerts(await fleet.Open())).FindAll(alert => alert.Kind == AlertKind.PlanFailed);
    }

    [Fact]
    public async Task Calls_to_the_planner_that_are_lost_only_delay_its_plan()
    {
        var losses = new FirstCallsLost();
        await using var own = new Cluster { Filter = losses };
        await own.InitializeAsync();
        var fleet = await own.Fleet(Automatic);
        await fleet.Attempt(1);

        var sequence = (await fleet.Send(1, "machine.failed", "A")).Sequence;

        Assert.Equal(sequence, (await fleet.Attempt(2)).Sequence);
        Assert.Contains(nameof(IPlannerGrain.Nudge), losses.Lost.Keys);
    }

    [Fact]
    public async Task A_promise_is_kept_by_a_planner_that_was_dropped_while_it_solved()
    {
        var fleet = await cluster.Fleet();
        await fleet.Planner.Request();
        var promised = await fleet.Planner.Request();

        await cluster.Drop(fleet.Planner);

        var header = await fleet.Planner.Await(
            fleet.Plans,
            (await fleet.Open()).Id,
            promised,
            TestContext.Current.CancellationToken
        );
        Assert.Equal((promised, null), (header.Version, header.Failure));
    }

    [Theory, InlineData(PeriodLength.Day), InlineData(PeriodLength.Week), InlineData(PeriodLength.Month)]
    public async Task Under_the_wall_clock_the_work_list_follows_the_time_and_the_past_keeps_its_own(
        PeriodLength length
    )
    {
        var shop = new Shop(length, FleetClock.Wall);
        var clock = new FakeTimeProvider(shop.At(0).AddMinutes(1));
        await using var own = new Cluster(clock);
        await own.InitializeAsync();
        var fleet = await own.Fleet(shop.Yaml);
        var (plan, _) = await fleet.Replan();
        var first = await fleet.Work();

        clock.SetUtcNow(shop.At(0.5));
        await fleet.Send(
            fleet.Event(0, "machine.produced", "B", new { hours = 4 * shop.Shift }) with
            {
                Time = shop.At(0.4),
            }
        );
        Assert.Equal(first.Machines[1].Hours - (4 * shop.Shift), (await fleet.Work()).Machines[1].Hours);
        var past = await fleet.Work(new ReadPoint(AsOf: shop.At(0.1)));
        Assert.Equal(
            first.Machines.Select(task => (task.Hours, task.Pm)),
            past.Machines.Select(task => (task.Hours, task.Pm))
        );

        clock.SetUtcNow(shop.At(1.01));
        var next = await fleet.Work();
        Assert.Equal((shop.At(1), plan.Machines[0].Periods[0].Hours), (next.Start, next.Machines[0].Hours));
    }

    /// <summary>Loses the first call of each kind to a planner.</summary>
    private sealed class FirstCallsLost : IIncomingGrainCallFilter
    {
        public ConcurrentDictionary<string, bool> Lost { get; } = new();

        public Task Invoke(IIncomingGrainCallContext context) =>
            context.InterfaceMethod.DeclaringType == typeof(IPlannerGrain) && Lost.TryAdd(context.MethodName, true)
                ? throw new TimeoutException()
                : context.Invoke();
    }
}
