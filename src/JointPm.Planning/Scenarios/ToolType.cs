using System.ComponentModel;
using JointPm.Models.Inputs;
using JointPm.Planning.Vocabulary;

namespace JointPm.Planning.Scenarios;

/// <summary>
/// A kind of tool or mold. It is not repaired: when it fails or is retired, a new one takes its place.
/// </summary>
public sealed record ToolType
{
    [Term("Name", Example = "die")]
    [Description("What tools of this kind are called.")]
    public required string Id { get; init; }

    [Term("Used on", Example = "[press]", Default = "all types")]
    [Description("The machine types whose output wears it.")]
    public IReadOnlyList<string> MachineTypes { get; init; } = [];

    [Term("Made with each use", Measures.Units, Example = "4")]
    [Description("Units made with each use, such as a mold's cavities.")]
    [Positive]
    public double UnitsPerUse { get; init; } = 1;

    [Term("Life")]
    [Description("How many uses a tool lasts.")]
    public required ToolLife Life { get; init; }

    [Term("Cost of a new one", Measures.Money, Example = "800")]
    [Description("The cost of making or buying one.")]
    [Amount]
    public required double Cost { get; init; }

    [Term("Cost of a planned change", Measures.Money, Example = "100")]
    [Description("The further cost of replacing one before it fails.")]
    [Amount]
    public double PreventiveCost { get; init; }

    [Term("Cost of a failure", Measures.Money, Example = "2500")]
    [Description("The further cost of replacing one that has failed.")]
    [Amount]
    public required double FailureCost { get; init; }

    [Term("Time for a planned change", Measures.Hours, Example = "1")]
    [Description("Production hours that a planned replacement takes.")]
    [Amount]
    public double PreventiveHours { get; init; }

    [Term("Time for a failure", Measures.Hours, Example = "6")]
    [Description("Production hours that a failure takes.")]
    [Amount]
    public double FailureHours { get; init; }

    [Term("Replace after", Measures.Uses, Example = "40000", Default = "the cheapest count")]
    [Description("The uses after which one is replaced, though it has not failed.")]
    [Positive]
    public double? ReplaceAfterUses { get; init; }

    [Term("Service level", Measures.Share, Example = "0.99")]
    [Description("The chance that the tools held ready for a period are enough.")]
    [Within(0, 1, Open = true)]
    public double ServiceLevel { get; init; } = 0.95;

    internal bool IsUsedBy(MachineType type) => MachineTypes.Count == 0 || MachineTypes.Contains(type.Id);
}

/// <summary>A Weibull law of the uses until a tool fails.</summary>
public sealed record ToolLife
{
    [Term("Wear", Example = "3")]
    [Description("The higher it is, the more alike the lives of the tools are. This is the Weibull shape.")]
    [Within(0.2, FailureTerms.MostShape)]
    public required double Shape { get; init; }

    [Term("Usual life", Measures.Uses, Example = "60000")]
    [Description("The uses by which about two tools in three have failed. This is the Weibull scale.")]
    [Within(1, WithinAttribute.Largest)]
    public required double ScaleUses { get; init; }
}

public sealed record Tool
{
    [Term("Name", Example = "D1")]
    [Description("What the tool is called here and in every report.")]
    public required string Id { get; init; }

    [Term("Type", Example = "die")]
    [Description("One of the tool types.")]
    public required string Type { get; init; }

    [Term("Used so far", Measures.Uses, Example = "12000", IsOpening = true)]
    [Description("Its uses since it was new, on the first day.")]
    [Amount]
    public double Uses { get; init; }
}
