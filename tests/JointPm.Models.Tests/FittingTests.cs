using System.Globalization;
using JointPm.Models.Inputs;

namespace JointPm.Models.Tests;

public class FittingTests
{
    [Fact]
    public void The_transformers_give_scipys_answer()
    {
        var lives = File.ReadLines(Outside.SharedFile("data/lives/power_transformer.csv"))
            .Skip(1)
            .Select(line => Array.ConvertAll(line.Split(','), cell => double.Parse(cell, CultureInfo.InvariantCulture)))
            .Select(row => new Life(row[0], row[1] == 1, row[2]))
            .ToList();

        var fit = Fitting.OfLives(lives);

        Assert.Equal(
            (3.46597, 81.4432, -1698.243),
            (Math.Round(fit.Shape, 5), Math.Round(fit.Scale, 4), Math.Round(fit.LogLikelihood, 3))
        );
        Assert.Equal(4.119, Fitting.OfLives(lives.ConvertAll(life => life with { Entry = 0 })).Shape, 0.0005);
    }

    [Fact]
    public void A_life_that_many_units_share_counts_as_all_of_theirs()
    {
        Life[] grouped =
        [
            new(400, true) { Count = 2 },
            new(650, true, Entry: 100) { Count = 3 },
            new(700, false) { Count = 20 },
        ];
        Life[] single = [.. grouped.SelectMany(life => Enumerable.Repeat(life with { Count = 1 }, life.Count))];

        var (fit, expected) = (Fitting.OfLives(grouped), Fitting.OfLives(single));

        Assert.Equal((25, 5), (fit.Units, fit.Failures));
        Assert.All(fit.Laws.Zip(expected.Laws), pair => Assert.Equal(pair.Second.Aic, pair.First.Aic, 1e-6));
        Assert.Equal([(400, 23.0 / 25), (650, 23.0 / 25 * (1 - (3.0 / 23)))], EmpiricalCurves.KaplanMeier(grouped));
    }

    [Theory]
    [InlineData(false, 3.68888), InlineData(true, 5.57164)]
    public void A_given_shape_leaves_a_closed_form_even_with_no_failure(bool failed, double poissonLimit)
    {
        var fit = Fitting.OfLivesWithShape([new Life(300, failed), new Life(400, false)], shape: 2);

        // The squares add up to 500², and the limits are those of the tables for a count of 0 and of 1.
        Assert.Equal((2, 500), (fit.Shape, Math.Round(fit.Scale, 9)));
        Assert.Equal(500 / Math.Sqrt(poissonLimit), fit.ScaleInterval.Low, 1e-3);
        Assert.Contains(failed ? "Only 1 failure" : "No unit has failed", fit.Warnings[0]);
        Assert.Equal(
            fit.Scale,
            Fitting.OfRepairsWithShape([new(failed ? [100] : [], 300), new([], 400)], shape: 2).Scale,
            1e-9
        );
    }

    [Theory]
    [
        InlineData(4, 3, 0, "Only 4 failure"),
        InlineData(30, 1, 0, "do not show"),
        InlineData(30, 3, 100_000, "far short")
    ]
    [InlineData(30, 3, 0, "")]
    public void Data_that_cannot_support_the_estimate_get_a_warning(
        int failures,
        double shape,
        int working,
        string warning
    )
    {
        var quantiles = Enumerable
            .Range(0, failures)
            .Select(i => 100 * Math.Pow(-Math.Log(1 - ((i + 0.5) / failures)), 1 / shape));
        Life[] lives = [.. quantiles.Select(age => new Life(age, true)), new(170, false) { Count = working }];

        var warnings = Fitting.OfLives(lives).Warnings;

        Assert.Equal(warning == "" ? 0 : 1, warnings.Count(said => said.Contains(warning)));
    }

    [Fact]
    public void Complete_lives_give_the_closed_forms()
    {
        double[] ages = [3, 7, 7, 12, 20, 41];
        var laws = Fitting
            .OfLives([.. ages.Select(age => new Life(age, true))])
            .Laws.ToDictionary(fit => fit.Law, fit => fit.Parameters);
        var mu = ages.Average(Math.Log);
        var gamma = laws[LawFamily.Gamma];
        var sigma = Math.Sqrt(ages.Average(age => Math.Pow(Math.Log(age) - mu, 2)));

        Assert.Equal(15, laws[LawFamily.Exponential]["scale"].Mean, 1e-9);
        Assert.Equal(mu, laws[LawFamily.Lognormal]["mu"].Mean, 1e-5);
        Assert.Equal(sigma, laws[LawFamily.Lognormal]["sigma"].Mean, 1e-5);
        Assert.Equal(mu + (1.959964 * sigma / Math.Sqrt(6)), laws[LawFamily.Lognormal]["mu"].High, 1e-4);
        Assert.Equal(15, gamma["shape"].Mean * gamma["scale"].Mean, 1e-4);
        Assert.Equal(
            Math.Log(15) - mu,
            Math.Log(gamma["shape"].Mean) - MathNet.Numerics.SpecialFunctions.DiGamma(gamma["shape"].Mean),
            1e-5
        );
    }

    [Fact]
    public void One_repaired_machine_gives_crows_estimate()
    {
        double[] ages = [90, 210, 260, 380, 395];
        var fit = Fitting.OfRepairs([new(ages, 400)]);
        var shape = 5 / ages.Sum(age => Math.Log(400 / age));

        Assert.Equal(shape, fit.Shape, 1e-8);
        Assert.Equal(400 / Math.Pow(5, 1 / shape), fit.Scale, 1e-6);
        Assert.Equal([(90, 0.5), (210, 1.5)], EmpiricalCurves.MeanCumulative([new([90, 210], 300), new([], 100)]));
    }

    [Fact]
    public void Kaplan_meier_counts_a_unit_only_from_its_entry() =>
        Assert.Equal(
            [(2, 0.5), (5, 0.25)],
            EmpiricalCurves.KaplanMeier([new(2, true), new(3, false), new(5, true, Entry: 4), new(6, false, Entry: 2)])
        );

    [Theory]
    [InlineData(1e-3)]
    [InlineData(1e9)]
    public void The_unit_of_age_changes_only_the_scale_even_with_ties_and_heavy_censoring(double unit)
    {
        List<Life> lives =
        [
            .. Enumerable.Repeat(new Life(2, false), 5000),
            new(1, true),
            new(1, true),
            new(1.5, true),
            new(1.5, true),
            new(2, true),
        ];
        var plain = Fitting.OfLives(lives);
        var scaled = Fitting.OfLives(lives.ConvertAll(life => life with { Age = life.Age * unit }));

        Assert.Equal(plain.Shape, scaled.Shape, 1e-7);
        Assert.Equal(1, scaled.Scale / unit / plain.Scale, 1e-7);
        Assert.Equal(4, scaled.Laws.Count);
        Assert.All(plain.Laws.Zip(scaled.Laws), pair =>
            Assert.Equal(pair.First.LogLikelihood - (5 * Math.Log(unit)), pair.Second.LogLikelihood, 1e-5)
        );
    }

    [Fact]
    public void Data_with_no_finite_estimate_say_so()
    {
        Assert.Contains(
            "no unit has failed",
            Assert.Throws<InvalidInputException>(() => Fitting.OfLives([new(5, false), new(9, false)])).Message
        );
        Assert.Contains(
            "only the longest life failed",
            Assert
                .Throws<InvalidInputException>(() => Fitting.OfLives([new(5, false), new(9, true), new(9, true)]))
                .Message
        );
    }

    [Fact, Trait(Seeds.Slow, "true")]
    public void Intervals_cover_the_truth_95_times_in_100()
    {
        var random = new Random(1);
        var fits = Enumerable
            .Range(0, 400)
            .Select(_ =>
                Fitting.OfLives([
                    .. Enumerable
                        .Range(0, 120)
                        .Select(_ =>
                            (Age: Draw.From(TimeLaw.Weibull(2.5, 100), random), Entry: 40 * random.NextDouble())
                        )
                        .Where(unit => unit.Age > unit.Entry)
                        .Select(unit => new Life(Math.Min(unit.Age, 110), unit.Age < 110, unit.Entry)),
                ])
            )
            .ToList();

        Assert.InRange(fits.Count(fit => fit.ShapeInterval.Covers(2.5)), 367, 392);
        Assert.InRange(fits.Count(fit => fit.ScaleInterval.Covers(100)), 367, 392);
    }
}
