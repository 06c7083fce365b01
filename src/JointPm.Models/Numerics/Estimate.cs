using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace JointPm.Models.Numerics;

/// <summary>A value with its 95% confidence interval.</summary>
public readonly record struct Estimate(double Mean, double Low, double High)
{
    internal const double Z95 = 1.959963984540054;

    private const double UpperQuantile = 0.975;

    /// <summary>Keeps an interval finite when the data say next to nothing.</summary>
    private const double WidestLogSpread = 200;

    /// <summary>
    /// Student's interval for the mean of independent runs. One run has no spread to go by, so its interval is the
    /// point.
    /// </summary>
    internal static Estimate Of(IEnumerable<double> runs)
    {
        var values = runs.ToArray();
        var mean = values.Average();
        if (values.Length < 2)
        {
            return new Estimate(mean, mean, mean);
        }

        var t = StudentT.InvCDF(0, 1, values.Length - 1, UpperQuantile);
        var half = t * values.StandardDeviation() / Math.Sqrt(values.Length);
        return new Estimate(mean, mean - half, mean + half);
    }

    /// <summary>Wald's interval on the logarithm of a positive value, given that logarithm's variance.</summary>
    internal static Estimate OnLogScale(double value, double logVariance)
    {
        var factor = Math.Exp(Math.Min(WidestLogSpread, Z95 * Math.Sqrt(logVariance)));
        return new Estimate(value, value / factor, value * factor);
    }

    public bool Covers(double value) => value >= Low && value <= High;
}
