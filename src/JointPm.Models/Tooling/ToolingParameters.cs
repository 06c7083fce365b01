using System.ComponentModel;
using JointPm.Models.Inputs;
using JointPm.Models.Reliability;

namespace JointPm.Models.Tooling;

/// <summary>
/// One item made with a mold, one item a use. The paper has no example, so the defaults are invented.
/// </summary>
public sealed record ToolingParameters
{
    [Amount, Description("a: making one mold.")]
    public double MoldCost { get; init; } = 120;

    [Amount, Description("Cp: replacing a mold before it fails.")]
    public double PreventiveCost { get; init; } = 40;

    [Amount, Description("Cf: replacing a mold that has failed.")]
    public double FailureCost { get; init; } = 400;

    [Amount, Description("h: holding an item for a period.")]
    public double HoldingCost { get; init; } = 0.2;

    [Amount, Description("s: each sale lost.")]
    public double ShortageCost { get; init; } = 4;

    [Positive, Description("D: items demanded a period.")]
    public double Demand { get; init; } = 100;

    [Positive, Description("p: the most items that can be made in a period.")]
    public double Capacity { get; init; } = 150;

    [Amount, Description("x: periods that a planned replacement takes.")]
    public double PreventivePeriods { get; init; } = 0.5;

    [Amount, Description("w: periods that a replacement after a failure takes.")]
    public double FailurePeriods { get; init; } = 2;

    [Description("The uses until a mold fails.")]
    public TimeLaw Life { get; init; } = TimeLaw.Weibull(3, 1000);
}
