using JointPm.Models.Inputs;
using JointPm.Planning.Simulation;
using JointPm.Twin.Domain.Doubts;
using JointPm.Twin.Domain.Views;
using static JointPm.Twin.Domain.Tests.PaperFleet;

namespace JointPm.Twin.Domain.Tests;

/// <summary>The sample opens with 500 bolts and 200 nuts in the store, and 900 and 650 at the warehouse.</summary>
public class ProductTests
{
    private readonly PaperFleet _fleet = new(Sample.WithProducts);

    private (double Bolts, double Nuts) InStore => StoreOf(_fleet);

    private (double Bolts, double Nuts) AtWarehouse => WarehouseOf(_fleet);

    [Fact]
    public void Each_product_has_its_own_stock_in_the_store_in_transit_and_at_the_warehouse()
    {
        _fleet.Send(
            10,
            "machine.produced",
            "A",
            new
            {
                hours = 8,
                units = 70,
                product = "bolt",
            }
        );
        _fleet.Send(
            20,
            "machine.produced",
            "A",
            new
            {
                hours = 8,
                units = 300,
                product = "nut",
            }
        );
        _fleet.Send(
            21,
            "shipment.dispatched",
            "W",
            new
            {
                shipment = "T1",
                units = 50,
                product = "bolt",
            }
        );
        _fleet.Send(
            21,
            "shipment.dispatched",
            "W",
            new
            {
                shipment = "T1",
                units = 400,
                product = "nut",
            }
        );
        _fleet.Send(30, "shipment.received", "W", new { shipment = "T1", product = "nut" });
        _fleet.Send(31, "demand.recorded", "W", new { units = 25, product = "bolt" });
        _fleet.Send(32, "demand.returned", "W", new { units = 5, product = "bolt" });

        Assert.Equal((500 + 70 - 50, 200 + 300 - 400), InStore);
        Assert.Equal((900 - 25 + 5, 650 + 400), AtWarehouse);
        Assert.Equal([50, 0], _fleet.Warehouse().Products.Select(line => line.InTransit));
        Assert.Equal((116, 370), (_fleet.Machine().AgeHours, _fleet.Machine().Units));
        Assert.Equal(new Dictionary<string, double> { ["bolt"] = 70, ["nut"] = 300 }, _fleet.Machine().Made);
        Assert.Empty(_fleet.Doubts());
    }

    [Fact]
    public void Hours_or_units_alone_go_by_the_products_own_rate()
    {
        _fleet.Send(10, "machine.produced", "A", new { hours = 5, product = "nut" });
        _fleet.Send(10, "machine.produced", "B", new { units = 80, product = "nut" });

        Assert.Equal((500, 200 + (5 * 40) + 80), InStore);
        Assert.Equal(80 / 40.0, _fleet.Machine("B").AgeHours);
    }

    [Fact]
    public void A_weeks_totals_by_product_may_share_one_instant()
    {
        _fleet.Send(
            110,
            "machine.produced",
            "A",
            new
            {
                hours = 25,
                units = 240,
                product = "bolt",
            }
        );
        _fleet.Send(
            110,
            "machine.produced",
            "A",
            new
            {
                hours = 15,
                units = 520,
                product = "nut",
            }
        );

        Assert.Equal((740, 720), InStore);
        Assert.Equal(140, _fleet.Machine().AgeHours);
        Assert.Empty(_fleet.Doubts("A"));
    }

    [Fact]
    public void A_parts_counter_credits_each_rise_to_the_product_that_its_reading_names()
    {
        _fleet.Send(6, "machine.produced", "A", new { unitsCounter = 1000, product = "bolt" });
        _fleet.Send(14, "machine.produced", "A", new { unitsCounter = 1060, product = "bolt" });
        _fleet.Send(22, "machine.produced", "A", new { unitsCounter = 1300, product = "nut" });
        _fleet.Send(24, "machine.failed", "A", new { unitsCounter = 1340 });

        Assert.Equal((500 + 60, 200 + 240 + 40), InStore);
        Assert.Equal(100 + (60 / 10) + (280 / 40), _fleet.Machine().AgeHours, 1e-6);
    }

    [Fact]
    public void An_hour_meter_needs_no_product_where_the_units_name_theirs()
    {
        for (var day = 0; day < 4; day++)
        {
            _fleet.Send((day * Day) + 22, "machine.produced", "A", new { hoursCounter = 8 * day });
            _fleet.Send((day * Day) + 22, "machine.produced", "A", new { units = 75, product = "bolt" });
        }

        Assert.Equal((500 + (4 * 75), 200), InStore);
        Assert.DoesNotContain(DoubtKind.ProductNotNamed, _fleet.Kinds());
    }

    [Fact]
    public void A_count_of_one_product_leaves_the_others_and_takes_in_what_was_made_before_it()
    {
        _fleet.Send(
            10,
            "machine.produced",
            "A",
            new
            {
                hours = 8,
                units = 70,
                product = "bolt",
            }
        );
        _fleet.Send(
            10,
            "machine.produced",
            "B",
            new
            {
                hours = 8,
                units = 300,
                product = "nut",
            }
        );
        _fleet.Send(
            11,
            "shipment.dispatched",
            "W",
            new
            {
                shipment = 1,
                units = 100,
                product = "nut",
            }
        );
        _fleet.Send(14, "stock.counted", "store", new { units = 555, product = "nut" });

        // Half of this shift was run before the count.
        _fleet.Send(
            18,
            "machine.produced",
            "B",
            new
            {
                hours = 8,
                units = 320,
                product = "nut",
            }
        );

        Assert.Equal((570, 555 + 160), InStore);
    }

    [Fact]
    public void Hours_of_no_product_count_and_their_units_are_a_doubt_until_every_product_is_counted()
    {
        _fleet.Send(10, "machine.produced", "A", new { hours = 8, units = 70 });

        Assert.Equal((108, (500, 200)), (_fleet.Machine().AgeHours, InStore));
        var doubt = Assert.Single(_fleet.Doubts());
        Assert.Equal(("A", DoubtKind.ProductNotNamed), (doubt.Subject, doubt.Kind));
        Assert.Contains("70 units", doubt.Message);

        _fleet.Send(11, "stock.counted", "store", new { units = 570, product = "bolt" });
        Assert.Single(_fleet.Doubts());
        _fleet.Send(12, "stock.counted", "store", new { units = 200, product = "nut" });
        Assert.Empty(_fleet.Doubts());
    }

    [Fact]
    public void An_event_needs_no_product_where_only_one_is_possible()
    {
        var fleet = new PaperFleet(
            Scenario
                .Parse(Sample.WithProducts)
                .With(
                    """
                    machineTypes:
                      - id: nutter
                        makes: [{product: nut, unitsPerHour: 40}]
                        shiftHours: 8
                        regularHours: 40
                        overtimeHours: 0
                        regularHourCost: 1
                        overtimeHourCost: 1
                        failure: {shape: 1, scaleHours: 900, repairCost: 1, repairHours: 1}
                        pm: {cost: 1, hours: 1}
                    machines: [{id: A, type: nutter}]
                    warehouses: [{id: W, products: [{product: nut, remove: true}]}]
                    """
                )
                .ToJson()
        );

        fleet.Send(10, "machine.produced", "A", new { hours = 2 });
        fleet.Send(11, "demand.recorded", "W", new { units = 9 });

        Assert.Equal((500, 280), StoreOf(fleet));
        Assert.Equal(891, fleet.Warehouse().Stock);
        Assert.Empty(fleet.Doubts());
    }

    [Theory]
    [InlineData(null, 950, 1050, false), InlineData(450.0, 950, 1050, false), InlineData(100.0, 900, 650, true)]
    public void A_receipt_with_no_product_is_of_the_whole_shipment_or_a_doubt(
        double? units,
        int bolts,
        int nuts,
        bool isDoubt
    )
    {
        _fleet.Send(
            21,
            "shipment.dispatched",
            "W",
            new
            {
                shipment = "T1",
                units = 50,
                product = "bolt",
            }
        );
        _fleet.Send(
            21,
            "shipment.dispatched",
            "W",
            new
            {
                shipment = "T1",
                units = 400,
                product = "nut",
            }
        );

        _fleet.Send(30, "shipment.received", "W", new { shipment = "T1", units });

        Assert.Equal((bolts, nuts), AtWarehouse);
        Assert.Equal(isDoubt, _fleet.Kinds("W").Contains(DoubtKind.ProductNotNamed));
    }

    [Theory]
    [InlineData("demand.recorded", "W"), InlineData("stock.counted", "W"), InlineData("stock.counted", "store")]
    public void A_sale_or_a_count_of_no_product_moves_nothing_and_is_a_doubt(string type, string subject)
    {
        _fleet.Send(10, type, subject, new { units = 33 });

        Assert.Equal(((500, 200), (900, 650)), (InStore, AtWarehouse));
        Assert.Equal([DoubtKind.ProductNotNamed], _fleet.Kinds(subject));
    }

    [Fact]
    public void An_unknown_product_is_refused_with_the_nearest_and_ignored_by_a_fleet_of_one()
    {
        var data = new { units = 10, product = "bolts" };
        var single = new PaperFleet();

        var refusal = Assert.Throws<InvalidInputException>(() => _fleet.Send(1, "demand.recorded", "W", data));
        single.Send(1, "demand.recorded", "W", data);

        Assert.Equal("'bolts' is not a product of this fleet; did you mean 'bolt'?", refusal.Problems[0].Cause);
        Assert.Equal(890, single.Warehouse().Stock);
    }

    [Fact]
    public void One_products_sales_can_fall_silent_while_anothers_go_on()
    {
        for (var week = 1; week <= 6; week++)
        {
            _fleet.Send((week * Week) - 1, "demand.recorded", "W", new { units = 70, product = "bolt" });
            if (week <= 3)
            {
                _fleet.Send((week * Week) - 1, "demand.recorded", "W", new { units = 100, product = "nut" });
            }
        }

        var silent = Assert.Single(_fleet.Doubts("W"), doubt => doubt.Kind == DoubtKind.SalesNotReported);
        Assert.Equal(("nut", "salesNotReported:W:nut"), (silent.Product, silent.Id));
        Assert.StartsWith("No sales are on record for nut at W", silent.Message);
    }

    [Fact]
    public void A_slow_seller_is_forecast_by_its_rate_and_is_not_taken_for_silent()
    {
        _fleet.Change("warehouses: [{id: W, products: [{product: bolt, demand: null}, {product: nut, demand: null}]}]");
        for (var week = 1; week <= 43; week++)
        {
            _fleet.Send((week * Week) - 1, "demand.recorded", "W", new { units = 10, product = "bolt" });
            if (week % 5 == 0)
            {
                _fleet.Send((week * Week) - 1, "demand.recorded", "W", new { units = 60, product = "nut" });
            }
        }

        var forecasts = _fleet.Learning().Warehouses;
        Assert.Equal([("bolt", 10), ("nut", 60 / 5)], forecasts.Select(own => (own.Product, Math.Round(own.Mean[0]))));
        Assert.Equal(["intermittent"], forecasts[1].Methods.Keys);
        Assert.DoesNotContain(DoubtKind.SalesNotReported, _fleet.Kinds());
    }

    [Fact]
    public void The_work_list_says_what_to_make_and_load_and_shrinks_with_each_report()
    {
        _fleet.Replan();
        var work = _fleet.Work();
        var task = work.Machines.First(machine => machine.Make.Count > 0);
        var (product, units) = task.Make.First();
        var (loaded, load) = work.Warehouses[0].Cargo.First();

        _fleet.Send(
            9,
            "machine.produced",
            task.Id,
            new
            {
                hours = 2,
                units = 15,
                product,
            }
        );
        _fleet.Send(
            9,
            "shipment.dispatched",
            "W",
            new
            {
                shipment = 1,
                units = 20,
                product = loaded,
            }
        );

        Assert.Equal(units - 15, _fleet.Work().Machines.Single(machine => machine.Id == task.Id).Make[product], 1e-5);
        Assert.Equal(load - 20, _fleet.Work().Warehouses[0].Cargo[loaded], 1e-5);
        Assert.Equal(work.Warehouses[0].Ship - 20, _fleet.Work().Warehouses[0].Ship, 1e-5);
        _fleet.Replan();
    }

    [Fact]
    public void A_silent_machine_is_taken_to_have_made_its_planned_products()
    {
        var (plan, _) = _fleet.Replan();

        _fleet.PassTo(2 * Week);

        var estimate = _fleet.Estimate();
        Assert.All((string[])["bolt", "nut"], product =>
            Assert.Equal(plan.Periods[1].Products[product].StoreStock, estimate.StoreStockOf(product), 1e-3)
        );
    }

    [Fact]
    public void A_pinned_lot_of_the_running_period_is_what_is_left_of_it()
    {
        _fleet.Change("pins: [{machine: A, period: 1, product: nut, units: 400}]");
        _fleet.Replan();

        _fleet.Send(
            9,
            "machine.produced",
            "A",
            new
            {
                hours = 4,
                units = 150,
                product = "nut",
            }
        );
        _fleet.Replan();

        Assert.Equal(250, _fleet.Work().Machines[0].Make["nut"], 1e-6);
    }

    [Fact]
    public void The_twin_keeps_track_of_a_simulated_floor_that_follows_its_plans_and_replays_it()
    {
        var scenario = Scenario.Parse(Sample.WithProducts);
        var events = new List<FloorEvent>();
        var floor = new ShopFloor(seed: 5, run: 0, events.Add);
        var spent = 0.0;
        for (var week = 0; week < 5; week++)
        {
            events.Clear();
            var facts = floor.Run(new PeriodSetting(scenario.From(week)), _fleet.Replan().Plan);
            spent += facts.Cost.Production + facts.Cost.Delivery + facts.Cost.Holding;
            _fleet.Send([
                .. events
                    .OrderBy(e => e.Time)
                    .Select(e => _fleet.Event(0, e.Type, e.Subject, e.Data) with { Time = e.Time }),
            ]);
            _fleet.PassTo((week + 1) * Week);

            var truth = floor.Show(scenario.From(week + 1));
            Assert.Equal(
                truth.Products.Select(own => Math.Round(own.Store.Stock.Value, 3)),
                [Math.Round(InStore.Bolts, 3), Math.Round(InStore.Nuts, 3)]
            );
            Assert.Equal(truth.Warehouses[0].Products[1].Stock, AtWarehouse.Nuts, 1e-6);
            Assert.Empty(_fleet.Doubts());
        }

        var replay = _fleet.Replay(Sample.Start, _fleet.Now);

        Assert.Equal(
            spent,
            replay.Actual.Cost.Production + replay.Actual.Cost.Delivery + replay.Actual.Cost.Holding,
            1e-3
        );
        Assert.Equal(["bolt", "nut"], replay.Replayed.Warehouses.Select(line => line.Product));
    }

    [Fact]
    public void A_fleet_of_one_product_that_is_revised_into_two_keeps_its_stocks_its_sales_and_its_past()
    {
        var fleet = Running();
        var then = fleet.Now;
        fleet.Change(Sample.ToProducts);

        Assert.Equal(((500 + 80 - 60, 200), (900 - 40, 650)), (StoreOf(fleet), WarehouseOf(fleet)));
        fleet.Send(Week + 30, "shipment.received", "W", new { shipment = 1 });
        fleet.Send(
            Week + 31,
            "machine.produced",
            "A",
            new
            {
                hours = 1,
                units = 30,
                product = "nut",
            }
        );
        Assert.Equal(((520, 230), (860 + 60, 650)), (StoreOf(fleet), WarehouseOf(fleet)));
        Assert.Equal([40, 0], fleet.Warehouse().Products.Select(line => line.Demand));
        Assert.DoesNotContain(DoubtKind.ProductNotNamed, fleet.Kinds());

        var past = fleet.Snapshot(new(fleet.Terms, then.AddHours(-1), AsOf: then.AddHours(-1)));
        Assert.Equal((520, 900), (past.StoreStock, past.Warehouses["W"].Stock));
        Assert.Equal(2, fleet.Replan().Input.Products.Count);
        fleet.PassTo(3 * Week);
        Assert.Equal(3, fleet.Replay(Sample.Start, fleet.Now).Periods.Count);
    }

    [Fact]
    public void Stocks_that_such_a_revision_states_anew_count_from_then()
    {
        var fleet = Running();

        fleet.Change(Sample.ToProducts.Replace("stock: 500", "stock: 320").Replace("stock: 900", "stock: 210"));
        Assert.Equal(((320, 200), (210, 650)), (StoreOf(fleet), WarehouseOf(fleet)));

        fleet.Send(Week + 30, "demand.recorded", "W", new { units = 10, product = "bolt" });
        Assert.Equal(((320, 200), (200, 650)), (StoreOf(fleet), WarehouseOf(fleet)));
    }

    [Fact]
    public void Where_nothing_says_which_product_was_the_only_one_the_first_is_assumed_until_one_is_named()
    {
        var fleet = Running();

        fleet.Change(
            """
            products: [{id: bolt}, {id: nut}]
            machineTypes: [{id: press, makes: [{product: bolt, unitsPerHour: 10}, {product: nut, unitsPerHour: 40}]}]
            warehouses: [{id: W, stock: null, demand: null, products: [{product: bolt}, {product: nut}]}]
            """
        );

        Assert.Equal((520, 0), StoreOf(fleet));
        Assert.Contains(DoubtKind.ProductNotNamed, fleet.Kinds(Doubt.OfFleet));
        fleet.Change("products: [{id: nut, wasOnlyProduct: true}]");
        Assert.Equal(((0, 520), (0, 860)), (StoreOf(fleet), WarehouseOf(fleet)));
        Assert.Empty(fleet.Kinds(Doubt.OfFleet));
    }

    [Fact]
    public void A_product_can_be_added_and_dropped_and_the_fleet_can_go_back_to_one()
    {
        var fleet = Running();
        fleet.Change(Sample.ToProducts);
        fleet.Replan();
        fleet.Send(
            Week + 30,
            "machine.produced",
            "A",
            new
            {
                hours = 1,
                units = 30,
                product = "nut",
            }
        );

        fleet.Change(
            """
            products: [{id: nut, remove: true}, {id: pin, store: {stock: 7}}]
            machineTypes: [{id: press, makes: [{product: nut, remove: true}, {product: pin, unitsPerHour: 5}]}]
            warehouses:
              - {id: W, products: [{product: nut, remove: true}, {product: pin, demand: {mean: 9, stdDev: 1}}]}
            """
        );
        Assert.Equal(
            [("bolt", 520), ("pin", 7)],
            SubjectViews.OfStore(fleet.Estimate()).Products.Select(own => (own.Product, own.Stock))
        );
        fleet.Replan();

        fleet.Put(Scenario.Parse(Sample.Yaml));
        Assert.Equal((520, 860), (fleet.Store, fleet.Warehouse().Stock));
        Assert.Null(fleet.Replan().Input.Products);
    }

    /// <summary>The sample of one product, with a shipment on its way.</summary>
    private static PaperFleet Running()
    {
        var fleet = new PaperFleet();
        fleet.Replan();
        fleet.Send(10, "machine.produced", "A", new { hours = 8, units = 80 });
        fleet.Send(20, "shipment.dispatched", "W", new { shipment = 1, units = 60 });
        fleet.Send(Week + 10, "demand.recorded", "W", new { units = 40 });
        return fleet;
    }

    private static (double Bolts, double Nuts) StoreOf(PaperFleet fleet) =>
        (fleet.Snapshot().StoreStockOf("bolt"), fleet.Snapshot().StoreStockOf("nut"));

    private static (double Bolts, double Nuts) WarehouseOf(PaperFleet fleet) =>
        (fleet.Warehouse().Products[0].Stock, fleet.Warehouse().Products[1].Stock);
}
