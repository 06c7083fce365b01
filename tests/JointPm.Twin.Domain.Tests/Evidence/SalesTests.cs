using JointPm.Twin.Domain.Doubts;
using static JointPm.Twin.Domain.Tests.PaperFleet;

namespace JointPm.Twin.Domain.Tests.Evidence;

public class SalesTests
{
    private const double Friday = (4 * Day) + 18;

    // Enough that no shipment is needed, and with no forecast, so that one is learned.
    private static readonly string Stocked = Sample
        .Yaml.Replace("stock: 900", "stock: 100000")
        .Replace("demand: {mean: 700, stdDev: 50}", "");

    private readonly PaperFleet _fleet = new(Stocked);

    private double Forecast => _fleet.Learning().Warehouses[0].Mean[0];

    [Fact]
    public void A_silent_feed_sells_at_its_usual_rate_until_a_count_settles_it()
    {
        Sell(from: 0, until: 10, units: 700);
        _fleet.PassTo(13 * Week);

        var warehouse = _fleet.Warehouse();
        Assert.Equal((93_000, 90_900), (warehouse.Stock, warehouse.EstimatedStock));
        Assert.Equal(700, Forecast, 1e-6);
        var doubt = Assert.Single(_fleet.Doubts("W"));
        Assert.Equal((DoubtKind.SalesNotReported, 3), (doubt.Kind, doubt.Count));
        Assert.Contains("count W's stock", doubt.Message);

        _fleet.Send(13 * Week, "stock.counted", "W", new { units = 91_000 });
        Assert.Equal(91_000, _fleet.Warehouse().EstimatedStock);
        Assert.Empty(_fleet.Doubts("W"));
    }

    [Fact]
    public void A_hole_in_the_history_is_not_zero_and_late_reports_fill_it()
    {
        Sell(from: 0, until: 8, units: 700);
        Sell(from: 12, until: 14, units: 700);
        Assert.Equal(700, Forecast, 1e-6);
        Assert.Equal(100_000 - (14 * 700), _fleet.Warehouse().EstimatedStock, 1e-6);

        Sell(from: 8, until: 12, units: 650);
        Assert.Equal(_fleet.Warehouse().Stock, _fleet.Warehouse().EstimatedStock);
        Assert.Empty(_fleet.Doubts("W"));
    }

    [Fact]
    public void A_report_that_makes_up_for_a_silence_is_spread_over_it()
    {
        Sell(from: 0, until: 8, units: 700);
        Sell(from: 11, until: 12, units: 2800);
        _fleet.PassTo(12 * Week);

        Assert.Equal(700, Forecast, 1e-6);
        Assert.Equal(100_000 - (12 * 700), _fleet.Warehouse().EstimatedStock, 1e-6);
        Assert.Empty(_fleet.Doubts("W"));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Monthly_totals_give_a_weekly_forecast(bool sayFrom)
    {
        for (var month = 0; month < 8; month++)
        {
            var first = new DateTimeOffset(2027, 2, 1, 0, 0, 0, TimeSpan.Zero).AddMonths(month - 1);
            var (start, end) = (month == 0 ? Sample.Start : first, first.AddMonths(1));
            var data = new { units = 100 * (end - start).TotalDays, from = sayFrom ? $"{start:yyyy-MM-dd}" : null };
            _fleet.Send((end - Sample.Start).TotalHours - 1, "demand.recorded", "W", data);
        }

        Assert.Equal(700, Forecast, 7.0);
        Assert.Empty(_fleet.Doubts("W"));
    }

    [Fact]
    public void A_count_within_a_month_is_not_charged_with_the_sales_before_it()
    {
        _fleet.Send(2 * Week, "stock.counted", "W", new { units = 98_600 });
        _fleet.Send(4 * Week, "demand.recorded", "W", new { units = 2800, from = "2027-01-04" });

        Assert.Equal(98_600 - 1400, _fleet.Warehouse().EstimatedStock, 1e-6);
    }

    [Fact]
    public void A_slow_seller_is_not_silent()
    {
        foreach (var week in (int[])[2, 5, 12, 15, 23, 29, 32, 39, 42])
        {
            Sell(from: week, until: week + 1, units: 500);
        }

        _fleet.PassTo(48 * Week);

        Assert.InRange(Forecast, 85, 115);
        Assert.Equal(_fleet.Warehouse().Stock, _fleet.Warehouse().EstimatedStock);
        Assert.Empty(_fleet.Doubts("W"));
    }

    [Fact]
    public void Sales_in_a_stock_out_do_not_lower_the_forecast()
    {
        Sell(from: 0, until: 10, units: 700);
        for (var week = 10; week < 14; week++)
        {
            _fleet.Send((week * Week) + Friday, "demand.recorded", "W", new { units = 100, stockOut = true });
        }

        _fleet.PassTo(14 * Week);

        Assert.Equal(700, Forecast, 1e-6);
        Assert.Equal([DoubtKind.StockOut], _fleet.Kinds("W"));
    }

    [Fact]
    public void Lost_sales_are_demand_and_returns_are_not()
    {
        for (var week = 0; week < 8; week++)
        {
            _fleet.Send((week * Week) + Friday, "demand.recorded", "W", new { units = 600, lostUnits = 200 });
            _fleet.Send((week * Week) + Friday, "demand.returned", "W", new { units = 50 });
        }

        _fleet.PassTo(8 * Week);

        var warehouse = _fleet.Warehouse();
        Assert.Equal(750, Forecast, 1e-6);
        Assert.Equal((100_000 - (8 * 550), 0.75), (warehouse.Stock, warehouse.ServiceLevel.FillRate));
    }

    [Theory]
    [InlineData(3)]
    [InlineData(11)]
    public void One_sale_typed_a_hundred_times_too_large_moves_neither_forecast_nor_plan(int week)
    {
        Sell(from: 0, until: week, units: 700);
        var slip = _fleet.Event((week * Week) + Friday, "demand.recorded", "W", new { units = 70_000 });
        _fleet.Send(slip);
        Sell(from: week + 1, until: 12, units: 700);
        _fleet.PassTo(12 * Week);

        Assert.Equal(700, Forecast, 1e-6);
        Assert.Equal(100_000 - (12 * 700), _fleet.ToPlan().Warehouses[0].Stock, 1e-6);
        var doubt = Assert.Single(_fleet.Doubts("W"));
        Assert.Equal((DoubtKind.UnusualAmount, slip.Id), (doubt.Kind, doubt.Events.Single().Id));
    }

    [Fact]
    public void So_is_one_among_the_many_small_sales_of_a_week()
    {
        foreach (var day in Enumerable.Range(0, 56))
        {
            foreach (var hour in (int[])[9, 12, 15, 18])
            {
                _fleet.Send(
                    (day * Day) + hour,
                    "demand.recorded",
                    "W",
                    new { units = (day, hour) == (50, 12) ? 2500 : 25 }
                );
            }
        }

        _fleet.PassTo(8 * Week);

        Assert.Equal(700, Forecast, 1e-6);
        Assert.Equal(100_000 - (8 * 700), _fleet.Warehouse().EstimatedStock, 1e-6);
    }

    [Fact]
    public void A_new_level_of_demand_is_believed_once_it_holds()
    {
        Sell(from: 0, until: 12, units: 100);
        Sell(from: 12, until: 20, units: 1000);
        _fleet.PassTo(20 * Week);

        Assert.InRange(Forecast, 800, 1200);
        Assert.Empty(_fleet.Doubts("W"));
    }

    [Fact]
    public void More_coming_back_than_was_ever_sold_is_left_out()
    {
        Sell(from: 0, until: 4, units: 700);
        _fleet.Send(4 * Week, "demand.returned", "W", new { units = 50_000 });

        Assert.Equal(100_000 - 2800, _fleet.Warehouse().EstimatedStock);
        Assert.Equal([DoubtKind.UnusualAmount], _fleet.Kinds("W"));
    }

    [Fact]
    public void A_warehouse_with_no_forecast_and_no_sales_is_a_doubt_and_not_a_quiet_zero() =>
        Assert.Equal([DoubtKind.SalesNotReported], _fleet.Kinds("W"));

    [Fact]
    public void A_daily_fleet_does_not_take_its_weekends_for_silence()
    {
        var fleet = new PaperFleet(Stocked.Replace("period: week", "period: day"));
        foreach (var day in Enumerable.Range(0, 42).Where(day => day % 7 < 5))
        {
            fleet.Send((day * Day) + 18, "demand.recorded", "W", new { units = 100 });
        }

        fleet.PassTo(42 * Day);

        Assert.Equal(100_000 - 3000, fleet.Warehouse().EstimatedStock);
        Assert.Empty(fleet.Doubts("W"));
    }

    private void Sell(int from, int until, double units)
    {
        for (var week = from; week < until; week++)
        {
            _fleet.Send((week * Week) + Friday, "demand.recorded", "W", new { units });
        }
    }
}
