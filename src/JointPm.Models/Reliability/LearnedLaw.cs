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
    // The centre of alikeness's broad prior, and the range that is searched.
    private const double UsualAlikeness = 12;
    private const double LeastAlikeness = 0.5;
    private const double MostAlikeness = 2000;

    /// <summary>Machines plainly differ when alike ones would scatter as much with less than this chance.</summary>
    private const double PlainlyDifferent = 0.01;

    // These keep a ratio finite under an absurd law.
    private const double LeastExpected = 1e-300;
    private const double MostExpected = 1e100;

    public static LearnedLaw From(Weibull stated, IReadOnlyCollection<WearEvidence> machines)
    {
        var all = WearEvidence.Sum(machines);
        var (law, logShapeVariance, logScaleVariance) = new LawPosterior(stated, all).Mode();
        var records = machines
            .Select(machine => new Record(machine.Failures, machine.ExpectedFailures(law)))
            .Where(record => record.Expected > 0)
            .ToList();
        return new LearnedLaw(
            law,
            Estimate.OnLogScale(law.Shape, logShapeVariance),
            Estimate.OnLogScale(law.Scale, Scatter(records) * logScaleVariance),
            all.Failures,
            all.Exposure,
            records.Sum(record => record.Expected),
            BestAlikeness(records)
        );
    }

    /// <summary>How many times the group's rate one machine fails at: the posterior mean of a gamma factor.</summary>
    public double RelativeRate(WearEvidence machine) =>
        (Alikeness + machine.Failures) / (Alikeness + Math.Min(MostExpected, machine.ExpectedFailures(Law)));

    /// <summary>The same shape, with the scale that gives that rate.</summary>
    public Weibull LawOf(WearEvidence machine) =>
        new(Law.Shape, LawPosterior.Usable(Law.Scale * Math.Pow(RelativeRate(machine), -1 / Law.Shape)));

    /// <summary>The chance that a machine like the others would have failed at least as often as this one.</summary>
    public double ChanceOfSoMany(WearEvidence machine)
    {
        // Given the group's failures, this machine's share of them is binomial.
        var share = Math.Clamp(machine.ExpectedFailures(Law) / Math.Max(LeastExpected, ExpectedOfAll), 0, 1);
        return machine.Failures == 0 || share >= 1
            ? 1
            : SpecialFunctions.BetaRegularized(machine.Failures, Failures - machine.Failures + 1, share);
    }

    /// <summary>
    /// Machines that plainly differ say less about their type than as many failures of one machine would.
    /// </summary>
    private static double Scatter(List<Record> records)
    {
        var freedom = records.Count - 1;
        var pearson = records.Sum(record =>
            Math.Pow(record.Failures - record.Expected, 2) / Math.Max(1, record.Expected)
        );
        var differ =
            freedom > 0 && SpecialFunctions.GammaUpperRegularized(freedom / 2.0, pearson / 2) < PlainlyDifferent;
        return differ ? pearson / freedom : 1;
    }

    /// <summary>
    /// Empirical Bayes: the negative binomial likelihood of the machines' counts, under a broad prior.
    /// </summary>
    private static double BestAlikeness(List<Record> records)
    {
        return Math.Exp(Minimum.Between(Loss, Math.Log(LeastAlikeness), Math.Log(MostAlikeness), scan: 8).At);

        double Loss(double log) =>
            (Math.Pow(log - Math.Log(UsualAlikeness), 2) / 2) - records.Sum(record => record.LogLikelihood(log));
    }

    private readonly record struct Record(int Failures, double Expected)
    {
        /// <summary>Without the terms that alikeness does not change.</summary>
        public double LogLikelihood(double logAlikeness)
        {
            var alikeness = Math.Exp(logAlikeness);
            var ways =
                Failures == 0
                    ? 0
                    : SpecialFunctions.GammaLn(alikeness + Failures) - SpecialFunctions.GammaLn(alikeness);
            return ways + (alikeness * logAlikeness) - ((alikeness + Failures) * Math.Log(alikeness + Expected));
        }
    }
}
