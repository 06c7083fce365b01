using JointPm.Twin.Contracts;
using JointPm.Twin.Domain.Terms;

namespace JointPm.Twin.Tests;

public class ProductTests(Cluster cluster)
{
    private static readonly string[] Products = ["bolt", "nut"];

    [Fact]
    public Task Stocks_by_product_are_plain_sums_in_any_order_of_arrival_and_from_checkpoints() =>
        Seeded.Times(3, async seed =>
        {
            var random = new Random(seed);
            var fleet = await cluster.Fleet(Sample.WithProducts);
            double[] store = [500, 200];
            double[] warehouse = [900, 650];
            var events = new List<FleetEvent>();
            for (var hour = 1; hour <= 1200; hour++)
            {
                events.Add(Next(hour, random.Next(Products.Length), random.Next(1, 10)));
            }

            foreach (var batch in events.OrderBy(e => e.Time.AddHours(random.Next(100) == 0 ? 300 : 0)).Chunk(150))
            {
                await fleet.Send(batch);
                await fleet.Snapshot();
                await cluster.Forget(fleet.Name, ["A"]);
            }

            foreach (var point in (ReadPoint[])[default, new(AsOf: Sample.Start.AddHours(1201))])
            {
                var view = await fleet.Views.Fleet(fleet.Name, point);
                Assert.Equal(store, view.Store.Products.Select(own => Math.Round(own.Stock, 6)));
                Assert.Equal(
                    warehouse,
                    (await fleet.Views.Warehouse(fleet.Name, "W", point)).Products.Select(own => own.Stock)
                );
            }

            FleetEvent Next(int hour, int p, int units)
            {
                var product = Products[p];
                switch (random.Next(20))
                {
                    case 0:
                        store[p] = 100 * units;
                        return fleet.Event(hour, "stock.counted", "store", new { units = 100 * units, product });
                    case < 10:
                        store[p] += units;
                        return fleet.Event(
                            hour,
                            "machine.produced",
                            "A",
                            new
                            {
                                hours = 0.5,
                                units,
                                product,
                            }
                        );
                    case < 14:
                        store[p] -= units;
                        return fleet.Event(
                            hour,
                            "shipment.dispatched",
                            "W",
                            new
                            {
                                shipment = hour,
                                units,
                                product,
                            }
                        );
                    default:
                        warehouse[p] -= units;
                        return fleet.Event(hour, "demand.recorded", "W", new { units, product });
                }
            }
        });
}
