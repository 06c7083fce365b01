using JointPm.Models.Inputs;
using JointPm.Models.Numerics;
using MathNet.Numerics.RootFinding;

namespace JointPm.Models.Reliability;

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

    private readonly WearEvidence _evidence;
    private readonly int _failures;

    // Ages are taken over the longest, so that no power of them overflows.
    private readonly double _longest;
    private readonly double _meanLogFailureAge;

    /// <param name="failed">The age of each failure.</param>
    /// <param name="spans">The ages between which each unit was seen.</param>
    public PowerLawFit(List<double> failed, List<(double From, double To)> spans)
    {
        _evidence = new WearEvidence(failed.Count, failed.Sum(Math.Log), spans);
        _failures = failed.Count;
        Require(_failures > 0, "no unit has failed, so the longer the life assumed, the better the fit");
        Require(_evidence.Exposure > 0, "no unit was seen working for any time");
        _longest = spans.Where(span => span.To > span.From).Max(span => span.To);
        _meanLogFailureAge = failed.Average(age => Math.Log(age / _longest));
    }

    public LawFit Wearing()
    {
        var shape = BestShape();
        var sum = Moment(shape, 0);
        var mean = Moment(shape, 1) / sum;
        var meanSquare = Moment(shape, 2) / sum;
        var logScale = Math.Log(sum / _failures) / shape;
        var scale = _longest * Math.Exp(logScale);
        Require(double.IsNormal(scale), "the scale runs off to 0 or infinity");

        // The observed information, in the logarithms of shape and scale.
        var logShapeVariance = 1 / (_failures * (1 + (shape * shape * (meanSquare - Math.Pow(mean, 2)))));
        var logScaleVariance = (1 / (_failures * shape * shape)) + (logShapeVariance * Math.Pow(mean - logScale, 2));
        return LawFit.Of(
            LawFamily.Weibull,
            _evidence.LogLikelihood(new Weibull(shape, scale)),
            ("shape", Estimate.OnLogScale(shape, logShapeVariance)),
            ("scale", Estimate.OnLogScale(scale, logScaleVariance))
        );
    }

    public LawFit Constant()
    {
        var law = new Weibull(1, _evidence.Exposure / _failures);
        var scale = Estimate.OnLogScale(law.Scale, 1.0 / _failures);
        return LawFit.Of(LawFamily.Exponential, _evidence.LogLikelihood(law), ("scale", scale));
    }

    private static void Require(bool holds, string otherwise)
    {
        if (!holds)
        {
            throw new InvalidInputException(
                "",
                $"there is no finite estimate: {otherwise}; add data with more failures"
            );
        }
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
    private double Slope(double shape) => (1 / shape) + _meanLogFailureAge - (Moment(shape, 1) / Moment(shape, 0));

    /// <summary>The change in age^shape · (ln age)^power, summed over the spans.</summary>
    private double Moment(double shape, int power) =>
        _evidence.Spans.Sum(span =>
            span.To > span.From ? Term(span.To, shape, power) - Term(span.From, shape, power) : 0
        );

    private double Term(double age, double shape, int power)
    {
        if (age <= 0)
        {
            return 0;
        }

        var log = Math.Log(age / _longest);
        var factor = power switch
        {
            0 => 1,
            1 => log,
            _ => log * log,
        };
        return Math.Exp(shape * log) * factor;
    }
}
