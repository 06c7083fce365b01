using JointPm.Models.Distribution;
using JointPm.Models.Inputs;

namespace JointPm.Models.Tests;

public class DistributionTests
{
    [Theory]
    [InlineData(1, 30_004.65)]
    [InlineData(2, 31_298.49)]
    public void The_optimum_has_the_checked_digits(int leadTime, double cost)
    {
        var best = new DistributionModel(new() { LeadTime = leadTime }).Solve();

        Assert.Equal((cost, 1), (Math.Round(best.Cost, 2), best.PmCount));
    }

    [Fact]
    public void The_published_plan_is_dear_and_infeasible()
    {
        var model = new DistributionModel(new() { LeadTime = 3 });
        var (cost, lowest) = model.Cost(DistributionPaper.Production, DistributionPaper.Shipments);

        Assert.Equal((49_187, -52), (Math.Round(cost), lowest));
        Assert.Equal(
            [73.00, 533.36],
            Enumerable
                .Range(1, 2)
                .Select(count => Math.Round(model.MaintenanceCost(DistributionPaper.Production, count), 2))
        );
        Assert.Equal(
            2,
            Enumerable
                .Range(1, 18)
                .MinBy(count =>
                    new DistributionModel(new() { Scale = 25 }).MaintenanceCost(DistributionPaper.Production, count)
                )
        );
    }

    [Fact]
    public void Simulated_demand_costs_what_the_formula_says_and_meets_the_service_level()
    {
        var p = new DistributionParameters();
        var random = new Random(1);
        var best = new DistributionModel(p).Solve();
        var costs = new List<double>();
        var served = new int[18];
        for (var run = 0; run < 20_000; run++)
        {
            var store = 0.0;
            var stocks = new[] { 40.0, 40 };
            var cost = 0.2 * 2 * 40 * 40;
            for (var k = 0; k < 18; k++)
            {
                var sent = best.Shipments.Select(units => units.ElementAtOrDefault(k)).ToArray();
                store += best.Production[k] - sent.Sum();
                stocks =
                [
                    .. stocks.Select(
                        (stock, w) =>
                            stock
                            + best.Shipments[w].ElementAtOrDefault(k - 1)
                            - MathNet.Numerics.Distributions.Normal.Sample(random, p.Warehouses[w].Demand[k], 1.2)
                    ),
                ];
                cost +=
                    (2 * Math.Pow(best.Production[k], 2))
                    + (0.2 * store * store)
                    + (0.2 * stocks.Sum(stock => stock * stock))
                    + (12 * sent.Sum(units => Math.Pow(units / 6, 2)));
                served[k] += stocks[0] >= 0 ? 1 : 0;
            }

            costs.Add(cost);
        }

        Draw.AssertMean(best.Cost, costs);
        Assert.Equal(0.9, served.Min() / 20_000.0, 0.01);
    }

    [Fact]
    public void An_infeasible_case_names_the_warehouse_and_the_period()
    {
        Assert.Matches(
            "W1 .* in period 3",
            Assert.Throws<InvalidInputException>(() => new DistributionModel(new() { LeadTime = 3 }).Solve()).Message
        );
        Assert.Contains(
            "demand is above capacity",
            Assert
                .Throws<InvalidInputException>(() => new DistributionModel(new() { MaxProduction = 20 }).Solve())
                .Message
        );
    }
}
