using JointPm.Models.Numerics;

namespace JointPm.Models.Reliability;

/// <summary>
/// What evidence makes of a stated law. A point is the logarithms of shape and scale over the stated ones.
/// </summary>
internal sealed class LawPosterior(Weibull stated, WearEvidence evidence)
{
    // The prior's spreads. Its Student tails let plenty of data overrule a stated law that is simply wrong.
    private const double ShapeSpread = 0.35;
    private const double ScaleSpread = 0.6;
    private const double PriorFreedom = 4;

    private const double LeastShape = 0.05;
    private const double MostShape = 20;
    private const double LeastScale = 1e-3;
    private const double MostScale = 1e12;

    public static double Usable(double scale) => Math.Clamp(scale, LeastScale, MostScale);

    /// <summary>The likeliest law. Where the posterior is not convex there, the variances are the prior's.</summary>
    public (Weibull Law, double LogShapeVariance, double LogScaleVariance) Mode()
    {
        var hasData = evidence.Failures != 0 || evidence.Exposure != 0;
        var mode = hasData ? Minimum.Near(Loss, Start(), step: 0.2, evaluations: 400, tolerance: 1e-11).At : [0, 0];
        return Minimum.InverseCurvature(Loss, mode, step: 1e-3) is { } covariance
            ? (At(mode), covariance[0, 0], covariance[1, 1])
            : (At(mode), ShapeSpread * ShapeSpread, ScaleSpread * ScaleSpread);
    }

    private static double Penalty(double z) => (PriorFreedom + 1) / 2 * Math.Log(1 + (z * z / PriorFreedom));

    private Weibull At(double[] x) =>
        new(Math.Clamp(stated.Shape * Math.Exp(x[0]), LeastShape, MostShape), Usable(stated.Scale * Math.Exp(x[1])));

    private double Loss(double[] x) =>
        Penalty(x[0] / ShapeSpread) + Penalty(x[1] / ScaleSpread) - evidence.LogLikelihood(At(x));

    /// <summary>
    /// Far from the stated law there can be two modes, so the search starts at the better of it and the data's own
    /// scale.
    /// </summary>
    private double[] Start()
    {
        double[][] starts =
        [
            [0, 0],
            [0, Math.Log(evidence.ExpectedFailures(stated) / evidence.Failures) / stated.Shape],
        ];
        return starts.Where(x => double.IsFinite(x[1])).MinBy(Loss)!;
    }
}
