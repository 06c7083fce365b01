using System.Text.Json;
using JointPm.Models.Hedging;
using JointPm.Models.Inputs;

namespace JointPm.Models.Tests;

public class HedgingTests
{
    private static readonly HedgingParameters Base = new();

    [Theory, Trait(Seeds.Slow, "true")]
    [InlineData(Replacement.Arp, 230, 4.50, 0, 430.8, 89.40)]
    [InlineData(Replacement.Brp, 263, 5.01, 0, 496.9, 89.22)]
    [InlineData(Replacement.Mbrp, 226, 4.92, 4.01, 419.4, 89.38)]
    public void The_papers_levels_cost_what_a_separate_simulation_found(
        Replacement policy,
        double stock,
        double interval,
        double skipAge,
        double cost,
        double availability
    )
    {
        var runs = Enumerable
            .Range(0, 50)
            .Select(run => new HedgingModel(Base).Simulate(new(policy, stock, interval, skipAge), run))
            .ToList();

        Draw.AssertMean(cost, runs.Select(run => run.Cost));
        Assert.Equal(availability, 100 * runs.Average(run => run.Availability), 0.015);
    }

    [Fact, Trait(Seeds.Slow, "true")]
    public void The_closed_forms_agree_with_the_simulator()
    {
        var memoryless = new HedgingModel(
            Base with
            {
                LifeDays = TimeLaw.Exponential(20),
                RepairDays = TimeLaw.Exponential(1),
                RepairCost = 0,
            }
        );
        var (stock, cost) = HedgingModel.AkellaKumar(500, 400, 20, 1, 1, 20);

        Draw.AssertMean(
            cost,
            Enumerable.Range(0, 30).Select(run => memoryless.Simulate(new(Replacement.Arp, stock, 1e9), run).Cost)
        );
        Assert.All([0.8, 1.25], factor =>
            Assert.True(
                memoryless.Simulate(new(Replacement.Arp, factor * stock, 1e9)).Cost
                    > memoryless.Simulate(new(Replacement.Arp, stock, 1e9)).Cost
            )
        );
        Draw.AssertMean(
            new HedgingModel(Base).Availability(7),
            Enumerable
                .Range(0, 20)
                .Select(run => new HedgingModel(Base).Simulate(new(Replacement.Arp, 100, 7), run).Availability)
        );
    }

    [Fact]
    public void A_cell_with_no_chance_in_it_costs_what_geometry_says()
    {
        // Each 11 days the stock falls from 300 to −100 in a day, climbs back in 4, and rests for 6.
        var run = new HedgingModel(
            Base with
            {
                LifeDays = TimeLaw.Constant(50),
                ServiceDays = TimeLaw.Constant(1),
            }
        ).Simulate(new(Replacement.Arp, 300, 10));

        Assert.Equal(((300 * 3.75 / 2) + (300 * 6) + (20 * 100 * 1.25 / 2) + 500) / 11, run.Cost, 0.01);
    }

    [Fact, Trait(Seeds.Slow, "true")]
    public void The_base_study_ranks_the_policies_as_the_paper_does_and_beats_its_surface()
    {
        var result = new HedgingModel(Base).Solve();

        Assert.Equal(Replacement.Mbrp, result.Best);
        Assert.All(result.Differences, pair => Assert.True(pair.Difference.Low > 0));
        Assert.All(result.Policies, best => Assert.True(best.Gain.Low > 0));
        Assert.All(result.Policies.Zip([430.8, 496.9, 419.4]), pair =>
            Assert.Equal(pair.Second, pair.First.Cost, 0.01 * pair.Second)
        );
    }

    [Fact]
    public void The_result_does_not_depend_on_the_threads() =>
        Assert.Equal(
            JsonSerializer.Serialize(new HedgingModel(Base with { Days = 2e4 }, threads: 1).Solve()),
            JsonSerializer.Serialize(new HedgingModel(Base with { Days = 2e4 }, threads: 5).Solve())
        );

    [Theory, Trait(Seeds.Slow, "true")]
    [InlineData(Replacement.Arp, 106.18)]
    [InlineData(Replacement.Brp, 109.67)]
    [InlineData(Replacement.Mbrp, 106.84)]
    public void Maintenance_alone_costs_what_table_6_says(Replacement policy, double cost) =>
        Assert.Equal(cost, new HedgingModel(Base).MaintenanceOnly(policy).Cost, 0.005 * cost);

    [Fact]
    public void The_surface_recovers_a_known_quadratic()
    {
        var costs = ResponseSurface
            .Design(2)
            .Select(x => 10 + (3 * Math.Pow(x[0] - 0.25, 2)) + (2 * Math.Pow(x[1] + 0.5, 2)))
            .Select((cost, i) => new[] { cost + (1e-3 * i), cost - (1e-3 * i) });

        var surface = new ResponseSurface(["a", "b"], [.. costs]);
        var (at, least) = surface.Lowest();
        var anova = surface.Anova;

        Assert.Equal((0.25, -0.5, 10), (Math.Round(at[0], 3), Math.Round(at[1], 3), Math.Round(least, 3)));
        Assert.Equal(12 * 1.5 * 1.5, anova.Single(term => term.Name == "a").SumOfSquares, 1e-9);
        Assert.True(anova.Single(term => term.Name == "a·b").P > 0.99);
    }

    [Theory, Trait(Seeds.Slow, "true")]
    [InlineData(400, "is not below the capacity")]
    [InlineData(422, "cannot keep up")]
    public void A_cell_that_cannot_meet_demand_says_so(double capacity, string message) =>
        Assert.Contains(
            message,
            Assert
                .Throws<InvalidInputException>(() => new HedgingModel(Base with { Capacity = capacity }).Solve())
                .Message
        );
}
