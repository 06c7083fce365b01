namespace JointPm.Models.Reliability;

/// <summary>
/// All that a Weibull likelihood needs of some data. Censored and truncated lives, and failures under minimal repair,
/// have the same one: Σ ln Λ′(failure age) − Σ [Λ(age last seen) − Λ(age first seen)].
/// </summary>
internal sealed record WearEvidence(
    int Failures,
    double SumOfLogFailureAges,
    IReadOnlyList<(double From, double To)> Spans
)
{
    public double Exposure => Spans.Sum(span => span.To - span.From);

    public static WearEvidence Sum(IReadOnlyCollection<WearEvidence> parts) =>
        new(
            parts.Sum(part => part.Failures),
            parts.Sum(part => part.SumOfLogFailureAges),
            [.. parts.SelectMany(part => part.Spans)]
        );

    public double ExpectedFailures(Weibull law)
    {
        var sum = 0.0;
        foreach (var (from, to) in Spans)
        {
            sum += law.CumulativeHazard(to) - (from > 0 ? law.CumulativeHazard(from) : 0);
        }

        return sum;
    }

    public double LogLikelihood(Weibull law) =>
        (Failures * Math.Log(law.Shape / law.Scale))
        + ((law.Shape - 1) * (SumOfLogFailureAges - (Failures * Math.Log(law.Scale))))
        - ExpectedFailures(law);
}
