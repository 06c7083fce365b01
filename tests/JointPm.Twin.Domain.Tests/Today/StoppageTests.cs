using JointPm.Twin.Domain.Outlook;

namespace JointPm.Twin.Domain.Tests.Today;

public class StoppageTests
{
    public static IEnumerable<TheoryDataRow<PeriodLength, FleetClock>> Shops => Shop.All;

    [Theory, MemberData(nameof(Shops))]
    public void A_repair_due_early_in_a_period_costs_only_that_part_of_it(PeriodLength length, FleetClock clock)
    {
        var shop = new Shop(length, clock);
        var twin = new ShopTwin(shop, ShopTwin.DemandOf(shop, times: 3));
        twin.Send(0.5, "machine.failed", "A", new { expectedUntil = shop.At(2.25) });

        var (plan, input) = twin.Fleet.Replan();

        Assert.Equal(1, input.Machines[0].DownPeriods);
        Assert.Equal([1, 0.75, 1], input.Machines[0].AvailableShare.Select(share => Math.Round(share, 3)));
        Assert.Equal([0, 0.75 * shop.Full, shop.Full], plan.Machines[0].Periods.Take(3).Select(period => period.Hours));
    }

    [Theory, MemberData(nameof(Shops))]
    public void With_no_date_a_machine_is_expected_to_stay_down_as_long_again(PeriodLength length, FleetClock clock)
    {
        var twin = new ShopTwin(new(length, clock));
        twin.Send(1, "machine.failed", "A");
        Assert.Equal(0, twin.Fleet.Replan().Input.Machines[0].DownPeriods);
        Assert.DoesNotContain("longDown:A", twin.Fleet.Alerts());

        twin.Send(6.25, "machine.produced", "B", new { hours = 1 });
        var (plan, input) = twin.Fleet.Replan();

        // Back at 6.25 + 5.25 periods, and the plan starts at 7.
        Assert.Equal(4, input.Machines[0].DownPeriods);
        Assert.Contains("longDown:A", twin.Fleet.Alerts());
        Assert.Contains(plan.Warnings, warning => warning.Contains("expectedUntil"));

        twin.Send(6.3, "machine.failed", "A", new { expectedUntil = twin.Shop.At(7) });
        Assert.DoesNotContain("longDown:A", twin.Fleet.Alerts());
    }

    [Fact]
    public void A_weekend_does_not_make_a_stoppage_long()
    {
        var fleet = new PaperFleet(PaperFleet.OnWeekdays);
        fleet.Send((4 * PaperFleet.Day) + 21, "machine.failed", "A");
        fleet.Send(PaperFleet.Week + 7, "machine.produced", "B", new { hours = 1 });

        var stoppage = Stoppage.Of(fleet.Snapshot().Fleet[0], fleet.Snapshot().At);

        Assert.Equal((Sample.Start.AddHours(PaperFleet.Week + 7 + 4), false), (stoppage.BackAt, stoppage.IsLong));
    }

    [Fact]
    public void A_promise_that_is_missed_counts_from_its_date()
    {
        var fleet = new PaperFleet();
        fleet.Send(0, "machine.failed", "A", new { expectedUntil = Sample.Start.AddDays(28) });
        fleet.Send(30 * PaperFleet.Day, "machine.produced", "B", new { hours = 1 });

        Assert.Equal(Sample.Start.AddDays(32), Stoppage.Of(fleet.Snapshot().Fleet[0], fleet.Snapshot().At).BackAt);
        Assert.Contains("longDown:A", fleet.Alerts());
    }
}
