using JointPm.Models.Inputs;
using JointPm.Models.Tooling;

namespace JointPm.Models.Tests;

public class ToolingTests
{
    private static readonly ToolingParameters Base = new();

    [Theory]
    [InlineData(450, 112)]
    [InlineData(900, 150)]
    [InlineData(300, 100)]
    public void The_renewal_reward_cost_is_that_of_a_simulated_line(double uses, double rate)
    {
        var random = new Random(1);
        var expected = new ToolingModel(Base).Evaluate(uses, rate);
        var runs = Enumerable
            .Range(0, 30)
            .Select(_ =>
            {
                var time = 0.0;
                var cost = 0.0;
                for (var mold = 0; mold < 5000; mold++)
                {
                    var life = Draw.From(Base.Life, random);
                    var running = Math.Min(life, uses) / rate;
                    var changing = life < uses ? 2 : 0.5;
                    var stock = (rate - 100) * running;
                    cost +=
                        120
                        + (life < uses ? 400 : 40)
                        + (0.2 * stock / 2 * (running + (stock / 100)))
                        + (4 * Math.Max(0, (100 * changing) - stock));
                    time += running + Math.Max(changing, stock / 100);
                }

                return (Cost: cost / time, Molds: 5000 / time);
            })
            .ToList();

        Draw.AssertMean(expected.Cost, runs.Select(run => run.Cost));
        Draw.AssertMean(expected.MoldsPerPeriod, runs.Select(run => run.Molds));
    }

    [Fact]
    public void With_instant_replacement_it_is_classical_age_replacement()
    {
        var best = new ToolingModel(Base with { PreventivePeriods = 0, FailurePeriods = 0 }).Solve();
        var life = new Weibull(3, 1000);

        // Barlow and Proschan's condition: λ(N)·∫R − F(N) = cp / (cf − cp), and the cost a use is then (cf − cp)·λ(N).
        Assert.Equal(
            160.0 / 360,
            (life.Hazard(best.Uses) * life.MeanLifeUpTo(best.Uses)) - 1 + life.Survival(best.Uses),
            1e-5
        );
        Assert.Equal(100 * 360 * life.Hazard(best.Uses), best.Cost, 1e-3);
        Assert.Equal(100, best.Rate, 1e-6);
    }

    [Fact]
    public void No_grid_point_beats_the_optimum()
    {
        var model = new ToolingModel(Base);

        Assert.InRange(
            model.Solve().Cost,
            0,
            (
                from uses in Enumerable.Range(1, 150)
                from rate in Enumerable.Range(100, 51)
                select model.Evaluate(10 * uses, rate).Cost
            ).Min()
        );
    }

    [Fact]
    public void A_mold_that_does_not_wear_is_run_to_failure() =>
        Assert.True(
            new ToolingModel(Base with { Life = TimeLaw.Exponential(800), PreventivePeriods = 0, FailurePeriods = 0 })
                .Solve()
                .RunToFailure
        );

    [Fact]
    public void Parameters_with_no_answer_say_why()
    {
        Assert.Contains(
            "above the capacity",
            Assert.Throws<InvalidInputException>(() => new ToolingModel(Base with { Demand = 200 })).Message
        );
        Assert.Contains(
            "make nothing",
            Assert
                .Throws<InvalidInputException>(() => new ToolingModel(Base with { ShortageCost = 0.01 }).Solve())
                .Message
        );
    }
}
