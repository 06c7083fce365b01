using JointPm.Models.Inputs;
using JointPm.Models.Numerics;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.RootFinding;

namespace JointPm.Models.Reliability;

/// <summary>The ages between which some units were seen.</summary>
internal readonly record struct Watch(double From, double To, int Units = 1);

/// <summary>
/// The Weibull and exponential fits. For a given shape the best scale has a closed form, which leaves one equation in
/// the shape.
/// </summary>
internal sealed class PowerLawFit
{
    private const double LeastShape = 1e-3;
    private const double MostShape = 1e4;
    private const double LogShapeTolerance = 1e-11;
    private const int MostIterations = 500;

    // The two tails of a 95% interval.
    private const double Tail = 0.025;

    private readonly List<Watch> _watches;

    // Ages are taken over the longest, so that no power of them overflows.
    private readonly double _sumOfLogFailureAges;

    /// <param name="failed">Each age of failure, and how many there were at it.</param>
    public PowerLawFit(List<(double Age, int Count)> failed, List<Watch> watches)
    {
        _watches = watches.FindAll(watch => watch.To > watch.From);
        Require(_watches.Count > 0, "no unit was seen working for any time", "add the ages that they reached");
        Failures = failed.Sum(failure => failure.Count);
        Longest = _watches.Max(watch => watch.To);
        _sumOfLogFailureAges = failed.Sum(failure => failure.Count * Math.Log(failure.Age / Longest));
    }

    public int Failures { get; }

    /// <summary>The highest age at which any unit was seen.</summary>
    public double Longest { get; }

    public LawFit Wearing()
    {
        Require(Failures > 0, "no unit has failed, so the longer the life assumed, the better the fit");
        var shape = BestShape();
        var sum = Moment(shape, 0);
        var mean = Moment(shape, 1) / sum;
        var meanSquare = Moment(shape, 2) / sum;
        var logScale = Math.Log(sum / Failures) / shape;
        var scale = Longest * Math.Exp(logScale);
        Require(double.IsNormal(scale), "the scale runs off to 0 or infinity");

        // The observed information, in the logarithms of shape and scale.
        var logShapeVariance = 1 / (Failures * (1 + (shape * shape * (meanSquare - Math.Pow(mean, 2)))));
        var logScaleVariance = (1 / (Failures * shape * shape)) + (logShapeVariance * Math.Pow(mean - logScale, 2));
        return LawFit.Of(
            LawFamily.Weibull,
            LogLikelihood(shape, scale),
            ("shape", Estimate.OnLogScale(shape, logShapeVariance)),
            ("scale", Estimate.OnLogScale(scale, logScaleVariance))
        );
    }

    /// <summary>
    /// The scale alone, with the exact interval of a Poisson count. With no failure it is taken as if one were about to
    /// happen, and the true scale is then longer with a confidence of 63%.
    /// </summary>
    public LawFit WithShape(double shape)
    {
        var scale = ScaleFor(Math.Max(1, Failures));
        Require(double.IsNormal(scale), "the scale runs off to 0 or infinity", "check the shape");
        var low = ScaleFor(ChiSquared.InvCDF(2.0 * (Failures + 1), 1 - Tail) / 2);
        var high = Failures > 0 ? ScaleFor(ChiSquared.InvCDF(2.0 * Failures, Tail) / 2) : double.PositiveInfinity;
        var fit = LawFit.Of(
            LawFamily.Weibull,
            LogLikelihood(shape, scale),
            ("shape", new Estimate(shape, shape, shape)),
            ("scale", new Estimate(scale, low, Math.Min(high, Math.Max(scale, WithinAttribute.Largest))))
        );
        return fit with { GivenParameters = 1 };

        double ScaleFor(double failures) => Longest * Math.Pow(Moment(shape, 0) / failures, 1 / shape);
    }

    public LawFit Constant()
    {
        var scale = _watches.Sum(watch => watch.Units * (watch.To - watch.From)) / Failures;
        var interval = Estimate.OnLogScale(scale, 1.0 / Failures);
        return LawFit.Of(LawFamily.Exponential, LogLikelihood(shape: 1, scale), ("scale", interval));
    }

    private static void Require(bool holds, string otherwise, string fix = Fitting.NeedsShape)
    {
        if (!holds)
        {
            throw new InvalidInputException("", $"there is no finite estimate: {otherwise}; {fix}");
        }
    }

    /// <summary>As <see cref="WearEvidence"/> states it.</summary>
    private double LogLikelihood(double shape, double scale)
    {
        var logOfLongest = Math.Log(Longest / scale);
        return (Failures * Math.Log(shape / scale))
            + ((shape - 1) * (_sumOfLogFailureAges + (Failures * logOfLongest)))
            - (Moment(shape, 0) * Math.Exp(shape * logOfLongest));
    }

    private double BestShape()
    {
        Require(Slope(MostShape) < 0, "only the longest life failed, so the larger the shape, the better the fit");
        Require(
            Slope(LeastShape) > 0,
            "the failures come so soon after the units were first seen that the smaller the shape, the better the fit"
        );
        var logShape = Brent.FindRoot(
            log => Slope(Math.Exp(log)),
            Math.Log(LeastShape),
            Math.Log(MostShape),
            LogShapeTolerance,
            MostIterations
        );
        return Math.Exp(logShape);
    }

    /// <summary>Of the log-likelihood along the shape, for each failure, with the scale at its best.</summary>
    private double Slope(double shape) =>
        (1 / shape) + (_sumOfLogFailureAges / Failures) - (Moment(shape, 1) / Moment(shape, 0));

    /// <summary>The change in age^shape · (ln age)^power, summed over the spans.</summary>
    private double Moment(double shape, int power) =>
        _watches.Sum(watch => watch.Units * (Term(watch.To, shape, power) - Term(watch.From, shape, power)));

    private double Term(double age, double shape, int power)
    {
        if (age <= 0)
        {
            return 0;
        }

        var log = Math.Log(age / Longest);
        var factor = power switch
        {
            0 => 1,
            1 => log,
            _ => log * log,
        };
        return Math.Exp(shape * log) * factor;
    }
}
