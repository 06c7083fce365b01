using System.ComponentModel;
using JointPm.Models.Inputs;

namespace JointPm.Planning.Scenarios;

/// <summary>
/// A kind of tool or mold. It is not repaired: when it fails or is retired, a new one takes its place.
/// </summary>
public sealed record ToolType
{
    public required string Id { get; init; }

    [Description("The machine types whose output wears it. All of them if left out.")]
    public IReadOnlyList<string> MachineTypes { get; init; } = [];

    [Positive, Description("Units made with each use, such as a mold's cavities.")]
    public double UnitsPerUse { get; init; } = 1;

    public required ToolLife Life { get; init; }

    [Amount, Description("The cost of making or buying one.")]
    public required double Cost { get; init; }

    [Amount, Description("The further cost of replacing one before it fails.")]
    public double PreventiveCost { get; init; }

    [Amount, Description("The further cost of replacing one that has failed.")]
    public required double FailureCost { get; init; }

    [Amount, Description("Production hours that a planned replacement takes.")]
    public double PreventiveHours { get; init; }

    [Amount, Description("Production hours that a failure takes.")]
    public double FailureHours { get; init; }

    [Positive, Description("The uses after which one is replaced. The cheapest count if left out.")]
    public double? ReplaceAfterUses { get; init; }

    [Within(0, 1, Open = true), Description("The chance that the tools held ready for a period are enough.")]
    public double ServiceLevel { get; init; } = 0.95;

    internal bool IsUsedBy(MachineType type) => MachineTypes.Count == 0 || MachineTypes.Contains(type.Id);
}

/// <summary>A Weibull law of the uses until a tool fails.</summary>
public sealed record ToolLife
{
    [Within(0.2, FailureTerms.MostShape)]
    public required double Shape { get; init; }

    [Within(1, WithinAttribute.Largest)]
    public required double ScaleUses { get; init; }
}

public sealed record Tool
{
    public required string Id { get; init; }

    [Description("The id of one of toolTypes.")]
    public required string Type { get; init; }

    [Amount, Description("Uses since it was new.")]
    public double Uses { get; init; }
}
