namespace JointPm.Models.Tests;

/// <summary>Draws that owe nothing to the product's own sampling.</summary>
internal static class Draw
{
    public static double From(TimeLaw law, Random random) =>
        law.Law switch
        {
            LawFamily.Weibull => MathNet.Numerics.Distributions.Weibull.Sample(
                random,
                law.Shape.Value,
                law.Scale.Value
            ),
            LawFamily.Exponential => MathNet.Numerics.Distributions.Exponential.Sample(random, 1 / law.Mean.Value),
            LawFamily.Lognormal => MathNet
                .Numerics.Distributions.LogNormal.WithMeanVariance(
                    law.Mean.Value,
                    law.StdDev.Value * law.StdDev.Value,
                    random
                )
                .Sample(),
            LawFamily.Gamma => MathNet.Numerics.Distributions.Gamma.Sample(
                random,
                Math.Pow(law.Mean.Value / law.StdDev.Value, 2),
                law.Mean.Value / Math.Pow(law.StdDev.Value, 2)
            ),

            // An asymmetric Laplace variable is the difference of two exponential ones.
            LawFamily.Laplace => Math.Max(
                0,
                law.Location.Value
                    + (
                        (
                            (law.Asymmetry.Value * Math.Log(random.NextDouble()))
                            - (Math.Log(random.NextDouble()) / law.Asymmetry.Value)
                        ) / law.Rate.Value
                    )
            ),
            _ => law.Mean.Value,
        };

    /// <summary>Holds a value against the mean of independent samples, to four standard errors.</summary>
    public static void AssertMean(double expected, IEnumerable<double> samples)
    {
        var estimate = Estimate.Of(samples);
        Assert.Equal(expected, estimate.Mean, (2.05 * (estimate.High - estimate.Mean)) + 1e-9);
    }
}
