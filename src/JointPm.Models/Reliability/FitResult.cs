using JointPm.Models.Numerics;

namespace JointPm.Models.Reliability;

/// <summary>One family's maximum-likelihood fit, with Wald intervals.</summary>
/// <param name="Parameters">
/// Shape and scale; for the exponential, scale; for the lognormal, mu and sigma of the logarithm.
/// </param>
public sealed record LawFit(LawFamily Law, IReadOnlyDictionary<string, Estimate> Parameters, double LogLikelihood)
{
    /// <summary>Akaike's criterion: the lowest fits best.</summary>
    public double Aic => (2 * (Parameters.Count - GivenParameters)) - (2 * LogLikelihood);

    /// <summary>How many of the parameters were not fitted.</summary>
    internal int GivenParameters { get; init; }

    /// <summary>−ln of the chance to survive an age; for repairs, the failures expected by it.</summary>
    public double CumulativeHazard(double age) =>
        -new LogLaw(Law, Parameters.Values.First().Mean, Parameters.Values.Last().Mean).Survival(age);

    internal static LawFit Of(LawFamily law, double logLikelihood, params (string Name, Estimate Value)[] parameters)
    {
        var named = parameters.Select(parameter => KeyValuePair.Create(parameter.Name, parameter.Value));
        return new LawFit(law, new OrderedDictionary<string, Estimate>(named), logLikelihood);
    }
}

/// <summary>
/// The Weibull fit, which is what a scenario takes, and every family that has a finite estimate, the best first.
/// </summary>
public sealed record FitResult(
    double Shape,
    double Scale,
    double LogLikelihood,
    Estimate ShapeInterval,
    Estimate ScaleInterval,
    int Units,
    int Failures,
    IReadOnlyList<LawFit> Laws
)
{
    public double Aic => (IsShapeGiven ? 2 : 4) - (2 * LogLikelihood);

    /// <summary>Whether only the scale was fitted.</summary>
    public bool IsShapeGiven { get; init; }

    /// <summary>Where the data cannot support the estimate.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    public LawFamily Best => Laws[0].Law;
}
