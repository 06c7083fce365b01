using JointPm.Models.Inputs;

namespace JointPm.Planning.Advice;

/// <summary>Brings figures that are derived from a scenario into the ranges that the published models accept.</summary>
internal static class ModelRange
{
    public const double Least = WithinAttribute.LeastPositive;

    /// <summary>Of a duration, or of a count of failures.</summary>
    public const double Most = 1e6;

    public static double Positive(double value) => Math.Clamp(value, Least, WithinAttribute.Largest);

    public static double Duration(double value) => Math.Min(Most, value);
}
