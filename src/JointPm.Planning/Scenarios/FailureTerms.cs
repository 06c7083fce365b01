using System.ComponentModel;
using JointPm.Models.Inputs;
using JointPm.Models.Reliability;
using JointPm.Planning.Vocabulary;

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

    [Term("Wear", Example = "2.2")]
    [Description(
        "How fast breakdowns grow with age. "
            + "With 1 they do not, and with 2 twice the hours bring four times as many. This is the Weibull shape."
    )]
    [Within(LeastShape, MostShape)]
    public required double Shape { get; init; }

    [Term("First breakdown after", Measures.Hours, Example = "700")]
    [Description("The running time after a service by which one breakdown is expected. This is the Weibull scale.")]
    [Within(0.001, WithinAttribute.Largest)]
    public required double ScaleHours { get; init; }

    [Term("Cost of a repair", Measures.Money, Example = "4200")]
    [Description("Parts and labour for one breakdown, without the lost output.")]
    [Amount]
    public required double RepairCost { get; init; }

    [Term("Time for a repair", Measures.Hours, Example = "10")]
    [Description("Production hours that one breakdown takes.")]
    [Amount]
    public required double RepairHours { get; init; }

    [Term("Way of wearing", Example = "usage")]
    [Description("With usage, a machine wears and fails only as it runs. With additive, an idle one fails too.")]
    public WearLaw Law { get; init; }

    internal Weibull Weibull => new(Shape, ScaleHours);
}

/// <summary>The failure terms in which one machine differs from its type.</summary>
[Overrides(typeof(FailureTerms), "as its type")]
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
