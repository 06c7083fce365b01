using JointPm.Twin.Domain.Doubts;
using static JointPm.Twin.Domain.Tests.PaperFleet;

namespace JointPm.Twin.Domain.Tests.Evidence;

/// <summary>In a usual week two machines make 700 units, which are sent on Friday, and 700 are sold.</summary>
public class StockTests
{
    private readonly PaperFleet _fleet = new(Sample.Yaml.Replace("stock: 900", "stock: 900\n    inTransit: [700]"));

    [Theory, InlineData(350, 0), InlineData(900, 500)]
    public void A_count_far_above_what_the_plan_sent_shows_that_more_left_the_store(double counted, double beyondPlan)
    {
        var fleet = new PaperFleet(Sample.Yaml.Replace("leadTime: 1\n", "leadTime: 0\n"));
        fleet.Plan(period: 0, "A", hours: 40, output: 400, ship: 100);
        fleet.Send(100, "machine.produced", "B", new { hours = 0 });

        // The plan leads to 900 + 100 − 700, and sales may have been 100 under their forecast.
        fleet.Send(PaperFleet.Week, "stock.counted", "W", new { units = counted });

        Assert.Equal(500 + 400 - 100 - beyondPlan, fleet.Estimate().StoreStock, 1e-6);
    }

    private (double Stock, double InTransit, double Store) Believed =>
        (
            Math.Round(_fleet.Warehouse().EstimatedStock, 6),
            Math.Round(_fleet.Warehouse().EstimatedInTransit, 6),
            Math.Round(_fleet.Estimate().StoreStock, 6)
        );

    [Fact]
    public void A_clean_history_is_believed_as_it_stands()
    {
        Work(weeks: 10);

        Assert.Equal((900, 700, 500), Believed);
        Assert.Empty(_fleet.Doubts());
    }

    [Theory]
    [InlineData(0)]
    [InlineData(4)]
    public void A_receipt_that_is_never_booked_has_arrived_and_a_count_takes_it_in(int week)
    {
        Work(weeks: 8, skip: (type, when) => type == "shipment.received" && when == week);

        Assert.Equal((200, 1400), (_fleet.Warehouse().Stock, _fleet.Warehouse().InTransit));
        Assert.Equal((900, 700, 500), Believed);
        Assert.Equal([DoubtKind.ReceiptNotBooked], _fleet.Kinds());

        _fleet.Send(8 * Week, "stock.counted", "W", new { units = 880 });
        Assert.Equal((880, 700, 500), Believed);
        Assert.Equal([700], _fleet.ToPlan().Warehouses[0].InTransit);
        Assert.Empty(_fleet.Doubts());
    }

    [Fact]
    public void A_depot_that_books_no_receipts_at_all_has_one_doubt()
    {
        Work(weeks: 20, skip: (type, _) => type == "shipment.received");
        _fleet.PassTo((20 * Week) + (3 * Day));

        Assert.Equal((900, 700), (Believed.Stock, Believed.InTransit));
        Assert.Equal(20, Assert.Single(_fleet.Doubts()).Count);
    }

    [Fact]
    public void A_receipt_under_a_mistyped_id_is_not_a_second_delivery()
    {
        Work(weeks: 8, skip: (type, when) => type == "shipment.received" && when == 4);
        _fleet.Send((4 * Week) + 100, "shipment.received", "W", new { shipment = "S-3", units = 700 });

        Assert.Equal((900, 700, 500), Believed);
    }

    [Fact]
    public void A_receipt_with_no_dispatch_came_from_the_store()
    {
        Work(weeks: 8, skip: (type, when) => type == "shipment.dispatched" && when == 4);

        Assert.Equal((900, 700, 500), Believed);
        Assert.Equal([DoubtKind.DispatchNotBooked], _fleet.Kinds());
    }

    [Fact]
    public void The_rest_of_a_partial_receipt_is_still_on_its_way()
    {
        _fleet.Send(1, "shipment.dispatched", "W", new { shipment = "s", units = 400 });
        _fleet.Send(
            2,
            "shipment.received",
            "W",
            new
            {
                shipment = "s",
                units = 150,
                partial = true,
            }
        );
        Assert.Equal((1050, 700 + 250), (_fleet.Warehouse().Stock, _fleet.Warehouse().InTransit));

        _fleet.Send(3, "shipment.received", "W", new { shipment = "s" });
        Assert.Equal((1300, 700), (_fleet.Warehouse().Stock, _fleet.Warehouse().InTransit));
    }

    [Theory]
    [InlineData(400, 400)]
    [InlineData(40_000, null)]
    [InlineData(200, 200)]
    public void A_shipment_brings_what_was_sent_however_it_is_booked(int first, int? second)
    {
        _fleet.Send(1, "shipment.dispatched", "W", new { shipment = "s", units = 400 });
        _fleet.Send(2, "shipment.received", "W", new { shipment = "s", units = first });
        _fleet.Send(3, "shipment.received", "W", new { shipment = "s", units = second ?? 0 });

        Assert.Equal((1300, 700, 100), Believed);
        Assert.Equal(first + second == 400 ? [] : [DoubtKind.UnusualReceipt], _fleet.Kinds());
    }

    [Theory]
    [InlineData("W")]
    [InlineData("store")]
    public void A_count_out_of_all_proportion_is_believed_and_in_doubt_until_it_is_repeated(string subject)
    {
        _fleet.Send(1, "stock.counted", subject, new { units = 90_000 });
        Assert.Equal(90_000, Math.Max(Believed.Stock, Believed.Store));
        Assert.Equal([DoubtKind.UnusualCount], _fleet.Kinds(subject));

        _fleet.Send(2, "stock.counted", subject, new { units = 90_000 });
        Assert.Empty(_fleet.Doubts());
    }

    [Fact]
    public void A_count_says_what_is_owed()
    {
        _fleet.Send(1, "stock.counted", "W", new { units = 20, owed = 320 });

        Assert.Equal((-300, -300), (_fleet.Warehouse().Stock, Believed.Stock));
    }

    [Fact]
    public void With_only_machines_connected_the_goods_went_as_planned_and_sold_as_forecast()
    {
        for (var week = 0; week < 12; week++)
        {
            _fleet.Plan(week, "A", hours: 35, output: 350, ship: 690);
        }

        Work(weeks: 12, skip: (type, _) => type != "machine.produced");

        Assert.Equal((900 - (11 * 10), 690, 500 + (12 * 10)), Believed);
        Assert.Superset(
            new HashSet<DoubtKind> { DoubtKind.SalesNotReported, DoubtKind.ShipmentsNotReported },
            _fleet.Kinds("W").ToHashSet()
        );
    }

    [Fact]
    public void With_only_machines_connected_and_no_plan_what_was_sold_left_the_plant()
    {
        Work(weeks: 60, skip: (type, _) => type != "machine.produced");

        var (stock, inTransit, store) = Believed;
        Assert.Equal(900 + 700 + 500, stock + inTransit + store, 1e-5);
        Assert.Equal(_fleet.Warehouse().SafetyStock, stock, 1e-5);
    }

    [Fact]
    public void What_the_store_never_had_was_not_shipped()
    {
        for (var week = 0; week < 4; week++)
        {
            _fleet.Plan(week, "A", hours: 35, output: 350, ship: 2000);
        }

        Work(weeks: 4, skip: (type, _) => type != "machine.produced");

        var (stock, inTransit, store) = Believed;
        Assert.Equal(0, store);
        Assert.Equal(900 + 700 + 500, stock + inTransit, 1e-5);
    }

    [Fact]
    public void Machines_that_report_nothing_made_what_was_shipped()
    {
        Work(weeks: 10, skip: (type, _) => type == "machine.produced");

        Assert.Equal(0, Believed.Store);
        Assert.Equal(100 + ((7000 - 500) / 10 / 2), _fleet.Machine().EstimatedAgeHours, 1e-6);
        Assert.Equal([DoubtKind.HoursNotReported, DoubtKind.HoursNotReported], _fleet.Kinds());
    }

    [Fact]
    public void A_dispatch_typed_a_hundred_times_too_large_holds_what_is_usual()
    {
        Work(weeks: 6, skip: (type, when) => type == "shipment.dispatched" && when == 5);
        _fleet.Send((5 * Week) + 119, "shipment.dispatched", "W", new { shipment = "S5", units = 70_000 });

        Assert.Equal((900, 700, 500), Believed);
        Assert.Equal([DoubtKind.UnusualAmount], _fleet.Kinds());
    }

    [Fact]
    public void More_dispatched_than_was_made_leaves_the_store_empty_and_in_doubt()
    {
        Work(weeks: 4);
        _fleet.Send(4 * Week, "shipment.dispatched", "W", new { shipment = "more", units = 2500 });

        Assert.Equal((-2000, 0), (_fleet.Store, Believed.Store));
        Assert.Equal([DoubtKind.StoreBelowZero], _fleet.Kinds());
    }

    [Fact]
    public void A_doubt_that_very_many_machines_share_is_one_item()
    {
        var machines = Enumerable.Range(0, 1000).Select(n => $"  - {{id: M{n}, type: press, status: owned}}\n");
        var fleet = new PaperFleet(Sample.Yaml.Replace("machines:\n", $"machines:\n{string.Concat(machines)}"));
        fleet.PassTo(3 * Week);

        var item = Assert.Single(Doubt.Summarised(fleet.Doubts()), doubt => doubt.Kind == DoubtKind.HoursNotReported);

        Assert.Equal(("fleet", 1002), (item.Subject, item.Subjects.Count));
    }

    private void Work(int weeks, Func<string, int, bool> skip = null)
    {
        for (var week = 0; week < weeks; week++)
        {
            Send(week, 100, "shipment.received", "W", new { shipment = $"S{week - 1}", units = 700 });
            Send(week, 118, "machine.produced", "A", new { hours = 35 });
            Send(week, 118, "machine.produced", "B", new { hours = 35 });
            Send(week, 119, "shipment.dispatched", "W", new { shipment = $"S{week}", units = 700 });
            Send(week, 130, "demand.recorded", "W", new { units = 700 });
        }

        _fleet.PassTo(weeks * Week);

        void Send(int week, double hour, string type, string subject, object data)
        {
            if (skip?.Invoke(type, week) is not true)
            {
                _fleet.Send((week * Week) + hour, type, subject, data);
            }
        }
    }
}
