using JointPm.Models.Numerics;
using MathNet.Numerics;

namespace JointPm.Models.Reliability;

/// <summary>
/// A stated law as the failures of some machines have updated it, and each of those machines shrunk toward it.
/// </summary>
/// <param name="Alikeness">
/// The failures that one machine's record must be worth to count as much as the group's law.
/// </param>
internal sealed record LearnedLaw(
    Weibull Law,
    Estimate Shape,
    Estimate Scale,
    int Failures,
    double Exposure,
    double ExpectedOfAll,
    double Alikeness
)
{
    // The prior's spreads, on the logarithms. Its Student tails let plenty of data overrule a stated law that is simply
    // wrong.
    private const double ShapeSpread = 0.35;
    private const double ScaleSpread = 0.6;
    private const double PriorFreedom = 4;
    private const double UsualAlikeness = 12;

    public static LearnedLaw From(Weibull stated, IReadOnlyCollection<WearEvidence> machines)
    {
        var all = WearEvidence.Sum(machines);
        double[] mode =
            all.Failures == 0 && all.Exposure == 0
                ? [0, 0]
                : Minimum.Near(Loss, Start(), step: 0.2, evaluations: 400, tolerance: 1e-11).At;
        var law = At(mode);
        var covariance = Minimum.InverseCurvature(Loss, mode, step: 1e-3);
        var records = machines
            .Select(machine => (machine.Failures, Expected: machine.ExpectedFailures(law)))
            .Where(record => record.Expected > 0)
            .ToList();

        // Machines that plainly differ say less about their type than as many failures of one machine would.
        var pearson = records.Sum(record =>
            Math.Pow(record.Failures - record.Expected, 2) / Math.Max(1, record.Expected)
        );
        var scatter =
            records.Count > 1 && SpecialFunctions.GammaUpperRegularized((records.Count - 1) / 2.0, pearson / 2) < 0.01
                ? pearson / (records.Count - 1)
                : 1;
        return new LearnedLaw(
            law,
            Estimate.OnLogScale(law.Shape, covariance?[0, 0] ?? (ShapeSpread * ShapeSpread)),
            Estimate.OnLogScale(law.Scale, scatter * (covariance?[1, 1] ?? (ScaleSpread * ScaleSpread))),
            all.Failures,
            all.Exposure,
            records.Sum(record => record.Expected),
            BestAlikeness(records)
        );

        Weibull At(double[] x) =>
            new(
                Math.Clamp(stated.Shape * Math.Exp(x[0]), 0.05, 20),
                Math.Clamp(stated.Scale * Math.Exp(x[1]), 1e-3, 1e12)
            );

        double Loss(double[] x) => Penalty(x[0] / ShapeSpread) + Penalty(x[1] / ScaleSpread) - all.LogLikelihood(At(x));

        // Far from the stated law the posterior can have two modes, so the search starts at the better of it and the
        // data's own scale.
        double[] Start() =>
            all.Failures > 0 && all.Exposure > 0
                ? new double[][] { [0, 0], [0, Math.Log(all.ExpectedFailures(stated) / all.Failures) / stated.Shape] }
                    .Where(x => double.IsFinite(x[1]))
                    .MinBy(Loss)!
                : [0, 0];

        static double Penalty(double z) => (PriorFreedom + 1) / 2 * Math.Log(1 + (z * z / PriorFreedom));
    }

    /// <summary>How many times the group's rate one machine fails at: the posterior mean of a gamma factor.</summary>
    public double RelativeRate(WearEvidence machine) =>
        (Alikeness + machine.Failures) / (Alikeness + Math.Min(1e100, machine.ExpectedFailures(Law)));

    /// <summary>The same shape, with the scale that gives that rate.</summary>
    public Weibull LawOf(WearEvidence machine) =>
        new(Law.Shape, Math.Clamp(Law.Scale * Math.Pow(RelativeRate(machine), -1 / Law.Shape), 1e-3, 1e12));

    /// <summary>The chance that a machine like the others would have failed at least as often as this one.</summary>
    public double ChanceOfSoMany(WearEvidence machine)
    {
        // Given the group's failures, this machine's share of them is binomial.
        var share = Math.Clamp(machine.ExpectedFailures(Law) / Math.Max(1e-300, ExpectedOfAll), 0, 1);
        return machine.Failures == 0 || share >= 1
            ? 1
            : SpecialFunctions.BetaRegularized(machine.Failures, Failures - machine.Failures + 1, share);
    }

    /// <summary>
    /// Empirical Bayes: the negative binomial likelihood of the machines' counts, under a broad prior.
    /// </summary>
    private static double BestAlikeness(List<(int Failures, double Expected)> records) =>
        Math.Exp(
            Minimum
                .Between(
                    log =>
                    {
                        var a = Math.Exp(log);
                        return (Math.Pow(log - Math.Log(UsualAlikeness), 2) / 2)
                            - records.Sum(record =>
                                (
                                    record.Failures == 0
                                        ? 0
                                        : SpecialFunctions.GammaLn(a + record.Failures) - SpecialFunctions.GammaLn(a)
                                )
                                + (a * log)
                                - ((a + record.Failures) * Math.Log(a + record.Expected))
                            );
                    },
                    Math.Log(0.5),
                    Math.Log(2000),
                    scan: 8
                )
                .At
        );
}
