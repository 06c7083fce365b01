using JointPm.Planning;

namespace JointPm.Twin.Domain.Tests.Today;

/// <summary>A revision changes what it names, and nothing else.</summary>
public class RevisionTests
{
    private const string NewPrice = "machineTypes: [{id: press, regularHourCost: 11}]";

    public static IEnumerable<TheoryDataRow<PeriodLength, FleetClock>> Shops => Shop.All;

    [Theory, MemberData(nameof(Shops))]
    public void A_new_price_and_a_later_start_restart_no_commitment_and_drop_no_forecast(
        PeriodLength length,
        FleetClock clock
    )
    {
        var shop = new Shop(length, clock);
        var twin = new ShopTwin(shop, "machines: [{id: B, committedPeriods: 9}]");
        twin.Send(
            0.5,
            "forecast.updated",
            "W",
            new
            {
                from = shop.Date(1),
                mean = 77,
                stdDev = 7,
            }
        );
        twin.Send(2.5, "machine.leased", "C");
        twin.PassTo(3);

        twin.Fleet.Change(
            $"calendar: {{start: {shop.Date(3):O}}}\n"
                + "machineTypes: [{id: press, regularHourCost: 11, lease: {minTerm: 20}}]"
        );
        var input = twin.Fleet.ToPlan();

        Assert.Equal([0, 9 - 3, 2 + 4 - 3], input.Machines.Select(machine => machine.CommittedPeriods));
        Assert.Equal((77, 7), (input.Warehouses[0].Demand.Mean[0], input.Warehouses[0].Demand.StdDev[0]));
    }

    [Theory, MemberData(nameof(Shops))]
    public void A_revised_demand_outranks_an_update_only_where_it_differs(PeriodLength length, FleetClock clock)
    {
        var shop = new Shop(length, clock);
        var twin = new ShopTwin(shop, "warehouses: [{id: W, demand: {mean: 10, stdDev: 1}}]");
        twin.Send(
            0.1,
            "forecast.updated",
            "W",
            new
            {
                from = shop.Date(1),
                mean = 20,
                stdDev = 2,
            }
        );
        twin.PassTo(1);

        twin.Fleet.Change("warehouses: [{id: W, demand: {mean: [10, 10, 30, 10]}}]");

        Assert.Equal([20, 30, 20], twin.Fleet.ToPlan().Warehouses[0].Demand.Mean);
        Assert.Equal([2], twin.Fleet.ToPlan().Warehouses[0].Demand.StdDev);
    }

    [Theory, MemberData(nameof(Shops))]
    public void A_forecast_with_an_end_leaves_later_periods_to_earlier_words(PeriodLength length, FleetClock clock)
    {
        var shop = new Shop(length, clock);
        var twin = new ShopTwin(shop);
        twin.Send(0.1, "forecast.updated", "W", new { from = shop.Date(2), mean = Enumerable.Range(1, 6) });

        twin.Send(
            1,
            "forecast.updated",
            "W",
            new
            {
                from = shop.Date(3),
                until = shop.Date(5).AddDays(-1),
                mean = 99,
            }
        );

        Assert.Equal([shop.Demand, 1, 99, 99, 4, 5, 6], twin.Fleet.ToPlan().Warehouses[0].Demand.Mean);
    }

    [Theory, MemberData(nameof(Shops))]
    public void A_machine_that_is_bought_is_in_the_plan_wherever_it_was(PeriodLength length, FleetClock clock)
    {
        var twin = new ShopTwin(new(length, clock));
        twin.Send(0.5, "machine.produced", "B", new { hours = 5 });
        twin.Send(1, "machine.returned", "B");

        twin.Fleet.Change("machines: [{id: B, status: owned}, {id: C, status: owned, ageHours: 3}]");
        var (plan, input) = twin.Fleet.Replan();

        Assert.All(input.Machines, machine => Assert.Equal(MachineStatus.Owned, machine.Status));
        Assert.Equal((twin.Shop.Regular + 5, 3), (twin.Fleet.Machine("B").AgeHours, twin.Fleet.Machine("C").AgeHours));
        Assert.Equal((3, 0), (plan.Periods[^1].OnSite, plan.Cost.Lease));
    }

    [Theory, InlineData(FleetClock.Wall), InlineData(FleetClock.Events)]
    public void Shorter_periods_keep_forecasts_and_commitments_on_their_dates(FleetClock clock)
    {
        var twin = new ShopTwin(new(PeriodLength.Week, clock), "machines: [{id: B, committedPeriods: 3}]");
        twin.Send(
            0.5,
            "forecast.updated",
            "W",
            new
            {
                from = twin.Shop.Date(2),
                until = twin.Shop.Date(2),
                mean = 700,
                stdDev = 70,
            }
        );
        twin.ReplanAt(1);
        var daily = Scenario.Parse(new Shop(PeriodLength.Day, clock).Yaml);

        twin.Fleet.Put(
            daily.With(
                $"calendar: {{start: {twin.Shop.Date(0):O}, horizon: 15}}\nmachines: [{{id: B, committedPeriods: 3}}]"
            )
        );
        var (_, input) = twin.Fleet.Replan();

        Assert.Equal(
            [.. Enumerable.Repeat(180, 7), .. Enumerable.Repeat(100, 7), 180],
            input.Warehouses[0].Demand.Mean
        );
        Assert.Equal(14, input.Machines[1].CommittedPeriods);
    }

    [Fact]
    public void Months_that_start_on_the_31st_do_not_drift()
    {
        var fleet = new PaperFleet(
            Sample.Yaml.Replace("start: 2027-01-04, period: week", "start: 2027-01-31, period: month")
        );
        fleet.PassTo(40 * PaperFleet.Day);

        var (plan, input) = fleet.Replan();

        string[] expected = ["02-28", "03-31", "04-30", "05-31", "06-30", "07-31"];
        Assert.Equal(expected, plan.Periods.Select(period => $"{period.Start:MM-dd}"));
        Assert.Equal(expected, Planner.Solve(input).Periods.Select(period => $"{period.Start:MM-dd}"));
    }

    [Fact]
    public void A_change_that_repeats_the_terms_is_no_revision()
    {
        var twin = new ShopTwin(new(PeriodLength.Week, FleetClock.Wall), NewPrice);

        twin.Fleet.Change(NewPrice);

        Assert.Single(twin.Fleet.Terms.Revisions);
    }
}
