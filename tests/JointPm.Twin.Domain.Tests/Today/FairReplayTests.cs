using JointPm.Planning.Documents;
using JointPm.Twin.Domain.Replays;

namespace JointPm.Twin.Domain.Tests.Today;

public class FairReplayTests
{
    private const int Periods = 6;

    public static IEnumerable<TheoryDataRow<PeriodLength, FleetClock>> Shops => Shop.All;

    [Theory, MemberData(nameof(Shops))]
    public void An_understated_repair_price_does_not_inflate_the_saving(PeriodLength length, FleetClock clock)
    {
        var shop = new Shop(length, clock);
        var bill = 40 * shop.Regular;
        var fair = Replayed(bill);
        var understated = Replayed(bill / 10);

        Assert.Equal(fair.Actual.Cost, understated.Actual.Cost);
        Assert.InRange(
            understated.Saving.Value.Mean,
            double.MinValue,
            fair.Saving.Value.Mean + (0.01 * fair.Actual.Cost.Total)
        );
        Assert.Equal(
            9 * (understated.Replayed.Cost.Corrective - understated.Adjustment.Value.Corrective),
            understated.Adjustment.Value.Corrective,
            0.5 * understated.Adjustment.Value.Corrective
        );

        ReplayReport Replayed(double stated)
        {
            var twin = Worked(
                shop,
                FormattableString.Invariant($"machineTypes: [{{id: press, failure: {{repairCost: {stated}}}}}]")
            );
            twin.Send(2.5, "machine.failed", "A");
            twin.Send(2.51, "machine.repaired", "A", new { cost = bill });
            return Replay(twin);
        }
    }

    [Theory, MemberData(nameof(Shops))]
    public void Stock_that_is_left_at_the_end_is_not_a_loss(PeriodLength length, FleetClock clock)
    {
        var shop = new Shop(length, clock);
        const string FreeStorage = "store: {holdingCost: 0}";
        var lean = Replay(Worked(shop, FreeStorage));

        var building = Replay(Worked(shop, FreeStorage, load: 1));

        // The extra hours cost a third more in wages, and their units are still there.
        var extraWages = building.Actual.Cost.Production - lean.Actual.Cost.Production;
        Assert.Equal(lean.Saving.Value.Mean, building.Saving.Value.Mean, 0.2 * extraWages);
        Assert.Equal(building.Replayed.Cost.Total, building.Periods.Sum(period => period.Replayed.Cost), 1e-6);
        Assert.Equal((true, 0), (building.IsSupported, building.Warnings.Count));
    }

    [Theory, MemberData(nameof(Shops))]
    public void A_history_with_no_sales_claims_no_saving_and_says_why(PeriodLength length, FleetClock clock)
    {
        var shop = new Shop(length, clock);

        var report = Replay(Worked(shop, sells: false));

        Assert.False(report.IsSupported);
        Assert.True(report.Saving.Value is { Mean: <= 0, Low: < 0 });
        Assert.Contains(report.Warnings, warning =>
            warning.StartsWith("Sales are missing for W", StringComparison.Ordinal)
        );
        Assert.Equal(report.Actual.Cost.Total, report.Replayed.Cost.Total, 0.2 * report.Actual.Cost.Total);
    }

    [Fact]
    public void A_history_with_no_production_claims_no_saving()
    {
        var twin = new ShopTwin(new(PeriodLength.Week, FleetClock.Events));
        for (var week = 0; week < Periods; week++)
        {
            twin.Send(week + 0.9, "demand.recorded", "W", new { units = twin.Shop.Demand });
        }

        Assert.False(Replay(twin).IsSupported);
    }

    [Fact]
    public void A_meter_that_is_read_every_third_week_is_not_costed_as_overtime()
    {
        var twin = new ShopTwin(new(PeriodLength.Week, FleetClock.Events));
        foreach (var week in new[] { 0, 3, 6 })
        {
            twin.Send(Math.Max(0, week - 0.001), "machine.produced", "A", new { hoursCounter = 70 * week });
        }

        var report = Replay(twin);

        Assert.Equal(Periods * 70 * 10, report.Actual.Cost.Production, 1e-6);
        Assert.All(report.Periods, period => Assert.Equal(70, period.Actual.Hours, 1.0));
    }

    [Theory]
    [InlineData(PeriodLength.Week, PeriodLength.Day, FleetClock.Events)]
    [InlineData(PeriodLength.Week, PeriodLength.Month, FleetClock.Wall)]
    [InlineData(PeriodLength.Day, PeriodLength.Week, FleetClock.Events)]
    [InlineData(PeriodLength.Month, PeriodLength.Week, FleetClock.Wall)]
    public void A_new_length_of_period_leaves_the_past_as_it_was(
        PeriodLength old,
        PeriodLength changed,
        FleetClock clock
    )
    {
        var twin = Worked(new(old, clock));
        var before = Replay(twin);
        var later = new Shop(changed, clock);

        twin.Fleet.Put(Scenario.Parse(later.Yaml));
        Assert.Equal(JsonFormat.Write(before), JsonFormat.Write(Replay(twin)));

        var end = twin.Shop.At(Periods).AddDays(changed == PeriodLength.Day ? 3 : 62);
        twin.PassTo(end);
        var across = twin.Fleet.Replay(twin.Shop.At(0), end);
        Assert.Equal(
            before.Periods.Select(period => period.Actual.Cost),
            across.Periods.Take(Periods).Select(period => period.Actual.Cost)
        );
        Assert.InRange(across.Periods.Count, Periods + 1, Periods + 9);
        Assert.Contains(across.Warnings, warning =>
            warning.StartsWith("The calendar was changed", StringComparison.Ordinal)
        );
    }

    [Theory, MemberData(nameof(Shops))]
    public void A_later_start_leaves_the_past_as_it_was(PeriodLength length, FleetClock clock)
    {
        var twin = Worked(new(length, clock));
        var before = Replay(twin);

        twin.Fleet.Change($"calendar: {{start: {twin.Shop.Date(Periods):O}}}");

        Assert.Equal(before.Saving.Value.Mean, Replay(twin).Saving.Value.Mean, 1e-6);
    }

    private static ReplayReport Replay(ShopTwin twin) => twin.Fleet.Replay(twin.Shop.At(0), twin.Shop.At(Periods));

    /// <param name="load">
    /// The share of their regular hours that both machines run. Three quarters meet the demand.
    /// </param>
    private static ShopTwin Worked(Shop shop, string change = "{}", double load = 0.75, bool sells = true)
    {
        var twin = new ShopTwin(shop, change);
        for (var period = 0; period < Periods; period++)
        {
            twin.Report(period, load * shop.Regular, sells ? shop.Demand : null);
        }

        twin.PassTo(Periods);
        return twin;
    }
}
