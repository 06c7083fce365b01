using System.ComponentModel;
using JointPm.Models.Inputs;
using JointPm.Models.Reliability;

namespace JointPm.Planning.Scenarios;

/// <summary>How hours run turn into failures.</summary>
public enum WearLaw
{
    /// <summary>A machine wears, and fails, only as it runs.</summary>
    Usage,

    /// <summary>
    /// Each period adds to the failure rate in proportion to its load, and an idle machine still fails.
    /// </summary>
    Additive,
}

/// <summary>How a machine fails, and what a failure costs. A repair is minimal: the age stays.</summary>
public sealed record FailureTerms
{
    internal const double LeastShape = 0.05;
    internal const double MostShape = 20;

    [Within(LeastShape, MostShape), Description("The Weibull shape. Above 1, failures grow more frequent with age.")]
    public required double Shape { get; init; }

    [
        Within(0.001, WithinAttribute.Largest),
        Description("The Weibull scale: the age by which one failure is expected.")
    ]
    public required double ScaleHours { get; init; }

    [Amount]
    public required double RepairCost { get; init; }

    [Amount, Description("Production hours that a failure takes.")]
    public required double RepairHours { get; init; }

    public WearLaw Law { get; init; }

    internal Weibull Weibull => new(Shape, ScaleHours);
}

/// <summary>The failure terms in which one machine differs from its type.</summary>
public sealed record FailureOverrides
{
    [Within(FailureTerms.LeastShape, FailureTerms.MostShape)]
    public double? Shape { get; init; }

    [Within(0.001, WithinAttribute.Largest)]
    public double? ScaleHours { get; init; }

    [Amount]
    public double? RepairCost { get; init; }

    [Amount]
    public double? RepairHours { get; init; }

    public WearLaw? Law { get; init; }

    /// <summary>The overrides that turn a type's terms into a machine's own.</summary>
    internal static FailureOverrides Between(FailureTerms type, FailureTerms own) =>
        new()
        {
            Shape = own.Shape == type.Shape ? null : own.Shape,
            ScaleHours = own.ScaleHours == type.ScaleHours ? null : own.ScaleHours,
            RepairCost = own.RepairCost == type.RepairCost ? null : own.RepairCost,
            RepairHours = own.RepairHours == type.RepairHours ? null : own.RepairHours,
            Law = own.Law == type.Law ? null : own.Law,
        };

    internal FailureTerms Over(FailureTerms type) =>
        new()
        {
            Shape = Shape ?? type.Shape,
            ScaleHours = ScaleHours ?? type.ScaleHours,
            RepairCost = RepairCost ?? type.RepairCost,
            RepairHours = RepairHours ?? type.RepairHours,
            Law = Law ?? type.Law,
        };
}
