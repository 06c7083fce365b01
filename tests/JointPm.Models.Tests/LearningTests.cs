using System.Globalization;
using JointPm.Models.Demand;

namespace JointPm.Models.Tests;

public class LearningTests
{
    private static readonly Weibull Stated = new(2.2, 750);

    [Fact, Trait(Seeds.Slow, "true")]
    public void A_law_unlike_the_stated_one_is_recovered_and_its_intervals_cover_it()
    {
        var truth = new Weibull(1.6, 420);
        var random = new Random(1);
        var learned = Enumerable
            .Range(0, 500)
            .Select(_ =>
                LearnedLaw.From(Stated, [.. Enumerable.Range(0, 8).Select(_ => History(truth, lives: 15, random))])
            )
            .ToList();

        Assert.Equal(1.6, learned.Average(law => law.Law.Shape), 0.06);
        Assert.Equal(420, learned.Average(law => law.Law.Scale), 15.0);
        Assert.InRange(learned.Count(law => law.Shape.Covers(1.6)), 460, 490);
        Assert.InRange(learned.Count(law => law.Scale.Covers(420)), 460, 490);
    }

    [Fact]
    public void With_little_data_the_stated_law_stands_and_the_intervals_are_wide()
    {
        var none = LearnedLaw.From(Stated, []);
        var quiet = LearnedLaw.From(Stated, [new(0, 0, [(0, 200)])]);
        var one = LearnedLaw.From(Stated, [new(1, Math.Log(450), [(0, 600)])]);

        Assert.Equal(Stated, none.Law);
        Assert.All([quiet, one], law => Assert.Equal(1, law.Law.Scale / Stated.Scale, 0.15));
        Assert.All([none, quiet, one], law => Assert.True(law.Scale.High > 2 * law.Scale.Low));
    }

    [Fact]
    public void A_lemon_shows_and_one_unlucky_failure_does_not()
    {
        var random = new Random(2);
        var lemon = History(new Weibull(2.2, 400), lives: 50, random);
        var unlucky = new WearEvidence(1, Math.Log(30), [(0, 60)]);

        var sound = Enumerable.Range(0, 10).Select(_ => History(Stated, lives: 20, random)).ToList();

        var law = LearnedLaw.From(Stated, [lemon, unlucky, .. sound]);

        // It truly fails (750 / 400)^2.2 = 4 times as often as a sound one, and shrinking may hide half of that.
        Assert.InRange(law.RelativeRate(lemon) / sound.Average(law.RelativeRate), 2, 4.5);
        Assert.InRange(law.ChanceOfSoMany(lemon), 0, 1e-4);
        Assert.InRange(law.RelativeRate(unlucky), 1, 1.3);
    }

    [Fact]
    public void Real_orders_are_forecast_a_tenth_better_than_by_the_last_value()
    {
        var days = File.ReadLines(Outside.SharedFile("data/supplygraph/sales-orders.csv"))
            .Skip(1)
            .Select(line =>
                line.Split(',').Skip(1).Select(cell => double.Parse(cell, CultureInfo.InvariantCulture)).ToArray()
            )
            .ToList();
        var trials = (
            from product in Enumerable.Range(0, 41)
            let weeks = days.Chunk(7)
                .Where(week => week.Length == 7)
                .Select(week => week.Sum(day => day[product]))
                .ToArray()
            from t in Enumerable.Range(12, weeks.Length - 12)
            select (Forecast: Forecaster.Predict(weeks[..t], 1, 52), Last: weeks[t - 1], Actual: weeks[t])
        ).ToList();

        Assert.InRange(
            trials.Sum(trial => Math.Abs(trial.Forecast.Mean[0] - trial.Actual))
                / trials.Sum(trial => Math.Abs(trial.Last - trial.Actual)),
            0,
            0.9
        );
        Assert.InRange(
            trials.Average(trial =>
                trial.Forecast.Interval(0.9) is var (low, high) && trial.Actual >= low && trial.Actual <= high ? 1.0 : 0
            ),
            0.87,
            0.93
        );
    }

    [Fact]
    public void A_level_a_trend_a_season_and_rare_orders_are_each_found()
    {
        var random = new Random(3);
        double[] week = [100, 120, 110, 130, 90, 20, 0];

        var level = Predict(_ => 100 + Noise(10));
        Assert.Equal(100, level.Mean[6], 10.0);
        Assert.Equal(11, level.StdDev, 3.0);
        Assert.Equal(50 + (5 * 86), Predict(t => 50 + (5 * t) + Noise(2)).Mean[2], 12.0);
        Assert.All(Predict(t => Math.Max(0, week[t % 7] + Noise(4))).Mean.Zip(week), pair =>
            Assert.Equal(pair.Second, pair.First, 10.0)
        );
        Assert.InRange(Predict(t => t % 5 == 2 ? 50 : 0).Mean[6], 5, 15);

        Forecast Predict(Func<int, double> demand) =>
            Forecaster.Predict([.. Enumerable.Range(0, 84).Select(demand)], 7, 7);

        double Noise(double spread) => MathNet.Numerics.Distributions.Normal.Sample(random, 0, spread);
    }

    /// <summary>Lives of 200 to 600 hours, with failures repaired minimally.</summary>
    private static WearEvidence History(Weibull law, int lives, Random random)
    {
        var spans = Enumerable.Range(0, lives).Select(_ => (From: 0.0, To: 200 + (400 * random.NextDouble()))).ToList();
        var ages = spans
            .SelectMany(span =>
                Enumerable
                    .Range(
                        0,
                        MathNet.Numerics.Distributions.Poisson.Sample(random, Math.Pow(span.To / law.Scale, law.Shape))
                    )
                    .Select(_ => span.To * Math.Pow(random.NextDouble(), 1 / law.Shape))
            )
            .ToList();
        return new WearEvidence(ages.Count, ages.Sum(Math.Log), spans);
    }
}
