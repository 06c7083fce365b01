using MathNet.Numerics;

namespace JointPm.Models.Reliability;

/// <summary>
/// A Weibull law of life, and equally the power-law process of failures under minimal repair.
/// Ages are in the unit of <see cref="Scale"/> and never negative. A shape above 1 means wear.
/// </summary>
public sealed record Weibull
{
    // Outside these cumulative hazards, next to no unit has failed, or next to every one.
    private const double NoneFailed = 1e-12;
    private const double AllFailed = 700;

    public Weibull(double shape, double scale)
    {
        Shape =
            double.IsFinite(shape) && shape > 0
                ? shape
                : throw new ArgumentOutOfRangeException(nameof(shape), shape, "Use a finite shape above 0.");
        Scale =
            double.IsFinite(scale) && scale > 0
                ? scale
                : throw new ArgumentOutOfRangeException(nameof(scale), scale, "Use a finite scale above 0.");
    }

    public double Shape { get; }

    public double Scale { get; }

    public double Mean => Scale * SpecialFunctions.Gamma(1 + (1 / Shape));

    /// <summary>Λ: the failures expected by this age when each is repaired minimally.</summary>
    public double CumulativeHazard(double age) => Math.Pow(age / Scale, Shape);

    /// <summary>Λ′: the failure rate at this age. It is infinite at age 0 when the shape is below 1.</summary>
    public double Hazard(double age) => Shape / Scale * Math.Pow(age / Scale, Shape - 1);

    /// <summary>The age at which Λ reaches a value. At a unit exponential draw, that is a random life.</summary>
    public double AgeAtCumulativeHazard(double hazard) => Scale * Math.Pow(hazard, 1 / Shape);

    public double Survival(double age) => Math.Exp(-CumulativeHazard(age));

    /// <summary>
    /// E[min(life, age)]: how long a unit lasts on average when it is replaced at this age at the latest.
    /// </summary>
    public double MeanLifeUpTo(double age) =>
        CumulativeHazard(age) switch
        {
            < NoneFailed => age,
            > AllFailed => Mean,
            var hazard => Mean * SpecialFunctions.GammaLowerRegularized(1 / Shape, hazard),
        };

    /// <summary>
    /// The interval T that minimises (service + repair·Λ(T)) / T, which is Barlow and Hunter's periodic policy.
    /// It is infinite when nothing wears or repairs are free.
    /// </summary>
    public double BestServiceInterval(double serviceCost, double repairCost) =>
        Shape <= 1 || repairCost <= 0
            ? double.PositiveInfinity
            : AgeAtCumulativeHazard(serviceCost / (repairCost * (Shape - 1)));
}
