using JointPm.Planning;
using JointPm.Twin.Contracts;
using JointPm.Twin.Domain.Outlook;

namespace JointPm.Twin.Domain.Tests.Today;

/// <summary>The rest of the running period is decided with the horizon. Every plan here is audited too.</summary>
public class RunningPeriodTests
{
    public static IEnumerable<TheoryDataRow<PeriodLength, FleetClock>> Shops => Shop.All;

    [Theory, MemberData(nameof(Shops))]
    public void A_minute_into_a_period_there_is_as_much_to_work_with_as_on_the_stroke(
        PeriodLength length,
        FleetClock clock
    )
    {
        var shop = new Shop(length, clock);
        var twin = new ShopTwin(shop, ShopTwin.DemandOf(shop, times: 3));
        twin.PassTo(shop.At(0).AddMinutes(1));

        var plan = twin.Replan();

        Assert.Equal((shop.At(0), shop.At(1)), (twin.Fleet.Work().Start, twin.Fleet.Work().End));
        Assert.Equal((shop.Full, shop.Full), (twin.Hours("A"), twin.Hours("B")));
        Assert.Equal((shop.Date(1), 8), (plan.Periods[0].Start, plan.Periods.Count));
        Assert.Equal(
            [new LeaseTask("C", LeaseAction.Order, shop.Date(2), DecideBy: shop.Date(0))],
            twin.Fleet.Work().Leases
        );
    }

    [Theory, MemberData(nameof(Shops))]
    public void Only_the_hours_that_are_left_are_planned(PeriodLength length, FleetClock clock)
    {
        var shop = new Shop(length, clock);
        var twin = new ShopTwin(shop, ShopTwin.DemandOf(shop, times: 3));

        twin.ReplanAt(0.75);

        Assert.Equal(shop.Full / 4, twin.Hours("A"));
    }

    [Theory, MemberData(nameof(Shops))]
    public void A_breakdown_moves_work_to_the_other_machine_in_the_same_period(PeriodLength length, FleetClock clock)
    {
        var twin = new ShopTwin(new(length, clock));
        twin.Replan();
        twin.Send(0.03, "machine.failed", "A", new { expectedUntil = twin.Shop.At(1) });
        Assert.Equal(0, twin.Hours("A"));
        Assert.True(twin.Fleet.HasDrifted());

        twin.Replan();

        Assert.Equal((0, twin.Shop.Full), (twin.Hours("A"), twin.Hours("B")));
    }

    [Theory, MemberData(nameof(Shops))]
    public void Work_leaves_the_list_as_it_is_reported(PeriodLength length, FleetClock clock)
    {
        var twin = new ShopTwin(new(length, clock), "pins: [{machine: A, period: 1, pm: true}]");
        twin.Replan();
        twin.ReplanAt(0.04);
        var (hours, ship) = (twin.Hours("A"), twin.Ship());
        Assert.True(twin.Fleet.Work().Machines[0].Pm);

        twin.Send(0.05, "machine.serviced", "A");
        twin.Send(0.3, "machine.produced", "A", new { hours = 2 * twin.Shop.Shift });
        twin.Send(0.3, "shipment.dispatched", "W", new { shipment = 1, units = 20 });
        Assert.Equal(
            new MachineTask("A", hours - (2 * twin.Shop.Shift), Pm: false),
            twin.Fleet.Work().Machines[0] with
            {
                Progress = null,
            }
        );
        Assert.Equal(ship - 20, twin.Ship(), 1e-5);

        twin.Send(0.9, "machine.produced", "A", new { hours = twin.Hours("A") });
        twin.Send(0.9, "shipment.dispatched", "W", new { shipment = 2, units = Math.Floor(twin.Ship()) });
        Assert.Equal((0, 0), (twin.Hours("A"), twin.Ship()));
    }

    [Theory, MemberData(nameof(Shops))]
    public void Hours_that_await_their_report_are_not_planned_twice(PeriodLength length, FleetClock clock)
    {
        var shop = new Shop(length, clock);
        var twin = new ShopTwin(shop);
        var first = twin.Replan().Periods[0].Hours;

        foreach (var time in new[] { 0.25, 0.5, 0.75 })
        {
            twin.PassTo(time);
            Assert.False(twin.Fleet.HasDrifted());
            Assert.Equal(first, twin.Replan().Running.Machines.Values.Sum(work => work.Hours), 2 * shop.Shift);
        }

        Assert.Equal(first / 4, twin.Hours("A") + twin.Hours("B"), 2 * shop.Shift);
    }

    [Fact]
    public void Hours_past_the_regular_ones_are_overtime_however_early_they_come()
    {
        var twin = new ShopTwin(new(PeriodLength.Week, FleetClock.Events));
        twin.Send(0.55, "machine.produced", "A", new { hours = twin.Shop.Regular });
        twin.Send(0.55, "machine.produced", "B", new { hours = 0 });

        var left = new BoundTerms(twin.Fleet.Estimate(), latest: null, learns: false)
            .FromNow()
            .Scenario.Machines[0]
            .HoursLeft;

        Assert.Equal(new OpenHours(Regular: 0, Most: 42, AlreadyRun: 84), left);
    }

    [Theory, MemberData(nameof(Shops))]
    public void A_rush_order_calls_for_a_plan_and_ships_in_the_same_period(PeriodLength length, FleetClock clock)
    {
        var shop = new Shop(length, clock);
        var twin = new ShopTwin(shop, FormattableString.Invariant($"store: {{stock: {3 * shop.Demand}}}"));
        foreach (var period in new[] { 0, 1, 2 })
        {
            twin.Report(period, hours: 0.75 * shop.Regular, sold: shop.Demand);
        }

        twin.ReplanAt(3);
        var usual = twin.Ship();
        twin.Send(3.2, "demand.recorded", "W", new { units = shop.Demand / 2 });
        Assert.True(twin.Fleet.HasDrifted());

        twin.Replan();

        Assert.Equal(usual + (shop.Demand / 2), twin.Ship(), 1e-3);
    }

    [Theory]
    [InlineData(0, new[] { 0.05 })]
    [InlineData(4, new[] { 0.05 })]
    [InlineData(0, new[] { 0.1, 0.25, 0.4, 0.55, 0.7 })]
    [InlineData(4, new[] { 0.1, 0.25, 0.4, 0.55, 0.7 })]
    public void Demand_that_is_booked_counts_once(int periodsOfHabit, double[] times)
    {
        foreach (var shop in Enum.GetValues<PeriodLength>().Select(length => new Shop(length, FleetClock.Events)))
        {
            var twin = new ShopTwin(
                shop,
                FormattableString.Invariant($"warehouses: [{{id: W, stock: {20 * shop.Demand}}}]")
            );
            foreach (
                var time in Enumerable
                    .Range(0, periodsOfHabit + 1)
                    .SelectMany(period => times.Select(share => period + share))
            )
            {
                twin.Send(time, "demand.recorded", "W", new { units = shop.Demand / times.Length });
            }

            Assert.Equal(
                (19 - periodsOfHabit) * shop.Demand,
                twin.Fleet.Replan().Input.Warehouses[0].Stock,
                1e-3 * shop.Demand
            );
        }
    }

    [Fact]
    public void One_small_first_sale_does_not_stand_for_the_days_before_it()
    {
        var twin = new ShopTwin(new(PeriodLength.Week, FleetClock.Wall));
        twin.Send(0.5, "demand.recorded", "W", new { units = 10 });

        var running = new BoundTerms(twin.Fleet.Estimate(), latest: null, learns: false).FromNow();

        Assert.Equal(twin.Shop.Demand - 10, running.Scenario.Warehouses[0].Demand.Mean[0], 1e-6);
    }

    [Fact]
    public void After_the_working_week_nothing_new_is_asked_of_it()
    {
        var shop = new Shop(PeriodLength.Week, FleetClock.Wall);
        var twin = new ShopTwin(shop, """calendar: {workingTime: {days: mon-fri, from: "00:00", to: "22:00"}}""");
        twin.PassTo(shop.At(0).AddDays(5));

        var (_, input) = twin.Fleet.Replan();

        Assert.Equal((0, 0, 0), (twin.Hours("A"), twin.Hours("B"), twin.Ship()));
        Assert.Equal(-0.9 * shop.Demand, input.Warehouses[0].Stock, 1e-6);
    }

    [Theory, MemberData(nameof(Shops))]
    public void The_bound_holds_for_the_stored_scenario(PeriodLength length, FleetClock clock)
    {
        var shop = new Shop(length, clock);
        var safety = clock == FleetClock.Wall ? "rolling" : "openLoop";
        var twin = new ShopTwin(shop, $"{ShopTwin.DemandOf(shop, times: 1.8)}\nplanning: {{safety: {safety}}}");
        twin.PassTo(0.4);

        var (plan, input) = twin.Fleet.Replan();
        var best = Planner.Solve(input with { Planning = input.Planning with { Effort = 1 } });

        Assert.InRange(best.Cost.Total, plan.LowerBound - 1e-6, plan.Cost.Total * 1.001);
        Assert.InRange(plan.Gap, 0, 0.05);
    }

    [Theory, MemberData(nameof(Shops))]
    public void A_pin_holds_for_what_is_left_and_gives_way_to_a_breakdown(PeriodLength length, FleetClock clock)
    {
        var shop = new Shop(length, clock);
        var twin = new ShopTwin(
            shop,
            FormattableString.Invariant($"pins: [{{machine: A, period: 1, hours: {3 * shop.Shift}}}]")
        );
        twin.Send(0.2, "machine.produced", "A", new { hours = shop.Shift });
        twin.Replan();
        Assert.Equal(2 * shop.Shift, twin.Hours("A"));

        twin.Send(0.3, "machine.failed", "A", new { expectedUntil = shop.At(2) });
        twin.Replan();

        Assert.Equal(0, twin.Hours("A"));
    }

    [Theory, MemberData(nameof(Shops))]
    public void A_service_that_was_not_planned_calls_for_a_plan_and_a_planned_one_does_not(
        PeriodLength length,
        FleetClock clock
    )
    {
        var twin = new ShopTwin(
            new(length, clock),
            "pins: [{machine: A, period: 1, pm: true}, {machine: B, period: 1, pm: false}]"
        );
        twin.Replan();

        twin.Send(0.01, "machine.serviced", "A");
        Assert.False(twin.Fleet.HasDrifted());

        twin.Send(0.02, "machine.serviced", "B");
        Assert.True(twin.Fleet.HasDrifted());
    }
}
