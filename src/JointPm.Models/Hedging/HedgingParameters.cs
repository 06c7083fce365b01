using System.ComponentModel;
using JointPm.Models.Inputs;
using JointPm.Models.Reliability;

namespace JointPm.Models.Hedging;

/// <summary>One cell with a steady demand. The defaults are the paper's Table 3.</summary>
public sealed record HedgingParameters
{
    [Positive, Description("umax: units a day while the cell runs flat out.")]
    public double Capacity { get; init; } = 500;

    [Positive, Description("d: units demanded a day.")]
    public double Demand { get; init; } = 400;

    [Amount, Description("ccm: one repair.")]
    public double RepairCost { get; init; } = 3000;

    [Amount, Description("cpm: one service.")]
    public double ServiceCost { get; init; } = 500;

    [Positive, Description("c+: holding a unit for a day.")]
    public double HoldingCost { get; init; } = 1;

    [Amount, Description("c-: a unit of backlog for a day.")]
    public double BacklogCost { get; init; } = 20;

    [Description("Days from a renewal to a failure.")]
    public TimeLaw LifeDays { get; init; } = TimeLaw.Weibull(2, 20);

    public TimeLaw RepairDays { get; init; } = TimeLaw.Lognormal(1, 0.5);

    public TimeLaw ServiceDays { get; init; } = TimeLaw.Lognormal(0.5, 0.1);

    [Positive, Description("The length of one run.")]
    public double Days { get; init; } = 1e6;

    [Within(2, 100), Description("Runs at each point of the design.")]
    public int Replications { get; init; } = 4;

    public int Seed { get; init; } = 1;
}
