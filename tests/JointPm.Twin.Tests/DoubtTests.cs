using JointPm.Twin.Contracts;
using JointPm.Twin.Domain.Doubts;
using JointPm.Twin.Domain.Intake;

namespace JointPm.Twin.Tests;

/// <summary>What needs the log and the stored plans as well as the folds.</summary>
public class DoubtTests(Cluster cluster)
{
    private const double Week = 168;

    [Theory]
    [InlineData(1970)]
    [InlineData(2099)]
    public async Task An_event_with_a_wrong_clock_moves_nothing_and_is_a_doubt_until_it_is_voided(int year)
    {
        var fleet = await cluster.Fleet();
        var stray = fleet.Event(0, "machine.serviced", "A") with { Time = new(year, 1, 1, 0, 0, 0, TimeSpan.Zero) };
        await fleet.Send(stray);
        Assert.Equal(Sample.Start, (await fleet.Open()).Now);

        await fleet.Send(14, "machine.produced", "A", new { hours = 8 });
        await AssertUnmoved();
        await cluster.Forget(fleet.Name, "A");
        await AssertUnmoved();

        var doubt = Assert.Single(await fleet.Doubts());
        Assert.Equal((DoubtKind.WrongClock, "A", stray.Id), (doubt.Kind, doubt.Subject, doubt.Events.Single().Id));
        var (plan, input) = await fleet.Replan();
        Assert.Equal(new DateOnly(2027, 1, 11), input.Calendar.Start);
        Assert.Equal([doubt.InWords()], plan.Warnings);

        await fleet.Send(fleet.Void(stray));
        Assert.Empty(await fleet.Doubts());
        Assert.Empty((await fleet.Replan()).Plan.Warnings);

        async Task AssertUnmoved()
        {
            var machine = await fleet.Machine();
            Assert.Equal((108, 0), (machine.AgeHours, machine.Services));
            Assert.Equal(Sample.Start.AddHours(14), (await fleet.Open()).Now);
        }
    }

    [Fact]
    public async Task An_older_log_that_used_a_newer_fields_name_for_something_else_is_restored()
    {
        var fleet = await cluster.Fleet();
        var old = fleet.Event(14, "machine.produced", "A", new { hours = 8, from = "line 2" });

        Assert.Equal("data.from", Assert.Single((await fleet.Grain.Append([old])).Problems).Field);
        (await fleet.Grain.Restore([new LoggedEvent(0, TimeProvider.System.GetUtcNow(), old)])).OrThrow();

        Assert.Equal(108, (await fleet.Machine()).AgeHours);
    }

    [Fact]
    public async Task A_history_of_many_years_moves_the_clock_all_the_way()
    {
        var fleet = await cluster.Fleet();

        await fleet.Send(Enumerable.Range(1, 6).Select(n => fleet.Event(n * 6 * 52 * Week, "machine.serviced", "A")));

        Assert.Equal(Sample.Start.AddHours(36 * 52 * Week), (await fleet.Open()).Now);
    }

    [Fact]
    public async Task Each_silent_period_is_filled_by_the_plan_that_was_in_force_in_it()
    {
        var fleet = await cluster.Fleet();
        var hours = new List<double>();
        for (var week = 1; week <= 3; week++)
        {
            var (plan, _) = await fleet.Replan();
            hours.Add(plan.Machines.Single(machine => machine.Id == "A").Periods[0].Hours);
            await fleet.Send(week * Week, "stock.counted", "W", new { units = 900 / week });
        }

        var believed = (await fleet.Estimate()).Machines["A"];

        Assert.Equal(
            hours,
            Enumerable.Range(0, 3).Select(k => believed.Work.Where(work => work.Period == k).Sum(work => work.Hours))
        );
        Assert.True(hours.Distinct().Count() > 1);
    }

    [Fact]
    public async Task Doubts_are_read_as_of_any_time_and_as_they_were_known()
    {
        var fleet = await cluster.Fleet();
        var arrival = TimeProvider.System.GetUtcNow();
        FleetEvent[] first =
        [
            fleet.Event(9, "machine.failed", "A"),
            fleet.Event(38, "machine.produced", "A", new { hours = 8 }),
        ];
        await fleet.Grain.Restore([.. first.Select(e => new LoggedEvent(0, arrival, e))]);
        await Eventually.Holds(() => Task.FromResult(TimeProvider.System.GetUtcNow() > arrival));
        await fleet.Send(12, "machine.repaired", "A");

        Assert.Empty(await fleet.Doubts());
        Assert.Equal(DoubtKind.RepairNotLogged, Assert.Single(await fleet.Doubts(new(KnownAt: arrival))).Kind);
        Assert.Empty(await fleet.Doubts(new(AsOf: Sample.Start.AddHours(20), KnownAt: arrival)));
    }
}
