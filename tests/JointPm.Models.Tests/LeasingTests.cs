using JointPm.Models.Inputs;
using JointPm.Models.Leasing;

namespace JointPm.Models.Tests;

public class LeasingTests
{
    [Theory]
    [InlineData(0, "1.12774E+07", "4.39E+08")]
    [InlineData(1, "1.05146E+09", "2.95E+09")]
    public void The_optimum_and_the_published_plans_have_the_checked_costs(int index, string optimum, string published)
    {
        var paper = LeasingPaper.Cases[index];
        var model = new LeasingModel(paper.Parameters with { Draws = 20_000 });
        var best = model.Solve();
        var theirs = model.Cost(paper.Periods);

        Assert.Equal(
            (optimum, published, false),
            ($"{best.ManufacturingAndHolding:0.00000E+00}", $"{theirs.Total:0.00E+00}", theirs.MeetsServiceLevel)
        );
        Assert.True(
            best.Optimal
                && model.Cost(best.Periods).MeetsServiceLevel
                && best.RandomExplorationCost > best.ProductionCost
        );
        Assert.True(best.Grouped.Cost < best.Individual.Cost);

        var services = new GroupedServices(paper.Parameters, best.Periods);
        var onAGrid = Enumerable.Range(100, 1901).Min(hundredths => services.At(hundredths / 100.0).Cost);
        Assert.InRange(best.Searched.Cost, 0.999 * onAGrid, onAGrid + 1e-6);
    }

    [Fact]
    public void Machine_counts_match_enumeration_when_capacity_binds()
    {
        // With stock this dear to hold, each period makes exactly its demand, and its cost depends on the machine
        // counts alone.
        var p = new LeasingParameters
        {
            Horizon = 4,
            Demand = [500, 1900, 900, 1400],
            StdDev = 0,
            Stock = 0,
            MinMachines = 1,
            HoldingCost = 1e5,
            LeaseCost = 30_000,
            ChangeCost = 4000,
            Draws = 0,
        };
        var model = new LeasingModel(p);
        var cheapest = Enumerable
            .Range(0, 6 * 6 * 6 * 6)
            .Select(code =>
                p.Demand.Select(
                        (units, k) =>
                        {
                            var machines = 1 + (code / (int)Math.Pow(6, k) % 6);
                            var hours = units / 40;
                            var overtime = Math.Min(0.4 * hours, 4 * machines);
                            return new LeasingPeriod(machines, hours - overtime, overtime);
                        }
                    )
                    .ToList()
            )
            .Where(plan => plan.TrueForAll(period => period.RegularHours <= 8 * period.Machines))
            .MinBy(plan => model.Cost(plan).Total);

        Assert.Equal(
            cheapest.Select(period => period.Machines),
            model.Solve().Periods.Select(period => period.Machines)
        );
    }

    [Fact]
    public void The_variance_term_is_what_simulated_demand_costs()
    {
        var p = new LeasingParameters
        {
            Horizon = 5,
            TargetStock = 100,
            StdDev = 200,
            RegularCost = 0,
            OvertimeCost = 0,
            LeaseCost = 0,
            AdministrationCost = 0,
            ChangeCost = 0,
        };
        var random = new Random(1);

        // The stock's variance grows by σ² a period, and a target that follows demand adds its own.
        p = p with { TargetStockPerDemand = 0.3 };
        Draw.AssertMean(
            new LeasingModel(p).Cost([.. Enumerable.Repeat(new LeasingPeriod(5, 25, 0), 5)]).Total,
            Enumerable
                .Range(0, 100_000)
                .Select(_ =>
                {
                    var stock = p.Stock;
                    return Enumerable
                        .Range(0, 5)
                        .Select(_ => MathNet.Numerics.Distributions.Normal.Sample(random, 1000, 200))
                        .Sum(demand => 15 * Math.Pow((stock += 1000 - demand) - 100 - (0.3 * demand), 2));
                })
        );
    }

    [Fact]
    public void Additive_wear_at_full_load_is_the_nominal_law_when_that_is_linear()
    {
        // A shape of 2 has a linear rate, so adding it up period by period changes nothing: (6.5 / 10)² twice, then (2
        // / 10)².
        Assert.Equal(
            (2 * 0.65 * 0.65) + 0.04,
            AdditiveWear.Failures(new Weibull(2, 10), [.. Enumerable.Repeat<double?>(1, 15)], interval: 6.5),
            1e-12
        );
    }

    [Fact, Trait(Seeds.Slow, "true")]
    public void The_centre_of_gravity_is_where_the_papers_iteration_goes()
    {
        var random = new Random(1);
        for (var trial = 0; trial < 50; trial++)
        {
            var points = Enumerable
                .Range(0, 6)
                .Select(_ => (Point: 10 * random.NextDouble(), Weight: random.NextDouble()))
                .ToList();
            var interval = points.Sum(p => p.Point * p.Weight) / points.Sum(p => p.Weight);
            for (var step = 0; step < 100_000 && points.TrueForAll(p => p.Point != interval); step++)
            {
                interval =
                    points.Sum(p => p.Weight * p.Point / Math.Abs(interval - p.Point))
                    / points.Sum(p => p.Weight / Math.Abs(interval - p.Point));
            }

            Assert.Equal(interval, CentreOfGravity.Of(points), 1e-4);
        }

        // Here the first iterate lands on a machine's own interval.
        Assert.Equal(5, CentreOfGravity.Of([(4, 1), (5, 1), (6, 1)]));
    }

    [Fact]
    public void Demand_above_capacity_is_refused() =>
        Assert.Contains(
            "is above capacity",
            Assert.Throws<InvalidInputException>(() => new LeasingModel(new() { Demand = [3000] })).Message
        );
}
