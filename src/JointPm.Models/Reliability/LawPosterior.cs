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

    // Tails so heavy let one odd failure go far. So each failure can move a logarithm by this much at most, and hours
    // with no failure as much as so many failures: they may only mean that nobody reports them.
    private const double ReachOfFailure = 0.2;
    private const double FailuresInQuietHours = 2;

    private const double LeastShape = 0.05;
    private const double MostShape = 20;
    private const double LeastScale = 1e-3;
    private const double MostScale = 1e12;

    private readonly double _reach =
        ReachOfFailure * (evidence.Failures + Math.Min(FailuresInQuietHours, evidence.ExpectedFailures(stated)));

    public static double Usable(double scale) => Math.Clamp(scale, LeastScale, MostScale);

    /// <summary>
    /// The likeliest law within the evidence's reach. Where the posterior is not convex there, the variances are the
    /// prior's.
    /// </summary>
    public (Weibull Law, double LogShapeVariance, double LogScaleVariance) Mode()
    {
        var hasData = evidence.Failures != 0 || evidence.Exposure != 0;
        var mode = hasData
            ? InReach(Minimum.Near(LossInReach, InReach(Start()), step: 0.2, evaluations: 400, tolerance: 1e-11).At)
            : [0, 0];
        return Minimum.InverseCurvature(Loss, mode, step: 1e-3) is { } covariance
            ? (At(mode), covariance[0, 0], covariance[1, 1])
            : (At(mode), ShapeSpread * ShapeSpread, ScaleSpread * ScaleSpread);
    }

    private static double Penalty(double z) => (PriorFreedom + 1) / 2 * Math.Log(1 + (z * z / PriorFreedom));

    private double[] InReach(double[] x) => [Math.Clamp(x[0], -_reach, _reach), Math.Clamp(x[1], -_reach, _reach)];

    /// <summary>It rises outside the reach, so that the search finds its way back.</summary>
    private double LossInReach(double[] x)
    {
        var within = InReach(x);
        return Loss(within) + Math.Abs(x[0] - within[0]) + Math.Abs(x[1] - within[1]);
    }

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
