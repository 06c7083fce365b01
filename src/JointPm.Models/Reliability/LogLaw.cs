using MathNet.Numerics;

namespace JointPm.Models.Reliability;

/// <summary>A fitted family's likelihood, in logarithms so that far tails keep their precision.</summary>
/// <param name="First">The first of the parameters that <see cref="LawFit"/> lists.</param>
/// <param name="Second">The last of them.</param>
internal readonly record struct LogLaw(LawFamily Law, double First, double Second)
{
    /// <summary>Beyond this many standard deviations, the normal tail is taken from its asymptote.</summary>
    private const double FarTail = 30;

    /// <summary>What one life adds to the log-likelihood of a lognormal or a gamma law.</summary>
    public double Of(Life life) => (life.Failed ? Density(life.Age) : Survival(life.Age)) - Survival(life.Entry);

    public double Survival(double age) =>
        Law switch
        {
            _ when age <= 0 => 0,
            LawFamily.Lognormal => NormalSurvival((Math.Log(age) - First) / Second),
            LawFamily.Gamma => Math.Log(SpecialFunctions.GammaUpperRegularized(First, age / Second)),
            LawFamily.Weibull => -Math.Pow(age / Second, First),
            _ => -age / First,
        };

    private static double NormalSurvival(double z) =>
        z < FarTail
            ? Math.Log(SpecialFunctions.Erfc(z / Constants.Sqrt2) / 2)
            : (-z * z / 2) - Math.Log(z * Constants.Sqrt2Pi);

    private double Density(double age) =>
        Law == LawFamily.Lognormal
            ? MathNet.Numerics.Distributions.LogNormal.PDFLn(First, Second, age)
            : ((First - 1) * Math.Log(age / Second))
                - (age / Second)
                - SpecialFunctions.GammaLn(First)
                - Math.Log(Second);
}
