using System.ComponentModel;
using JointPm.Models.Inputs;
using JointPm.Models.Numerics;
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

public enum Replacement
{
    /// <summary>Age replacement: a service when the cell reaches an age.</summary>
    [System.Text.Json.Serialization.JsonStringEnumMemberName("ARP")]
    Arp,

    /// <summary>Block replacement: a service on fixed dates.</summary>
    [System.Text.Json.Serialization.JsonStringEnumMemberName("BRP")]
    Brp,

    /// <summary>Modified block replacement: fixed dates, skipped while the cell is young.</summary>
    [System.Text.Json.Serialization.JsonStringEnumMemberName("MBRP")]
    Mbrp,
}

/// <param name="Stock">S: the hedging point, at which the cell slows to the rate of demand.</param>
/// <param name="Interval">Days: the age under ARP, and the time between dates otherwise.</param>
/// <param name="SkipAge">Under MBRP, the age below which a date is skipped; otherwise 0.</param>
public record HedgingPolicy(Replacement Policy, double Stock, double Interval, double SkipAge = 0);

/// <summary>One run's averages, by the day.</summary>
public readonly record struct HedgingRun(
    double Cost,
    double Availability,
    double MeanStock,
    double MeanBacklog,
    double Repairs,
    double Services
);

/// <summary>A policy's best levels. Its figures come from runs that the search never saw.</summary>
/// <param name="Surface">What the paper's method finds.</param>
/// <param name="Gain">How much less a day these levels cost than the surface's, run for run.</param>
public sealed record HedgingOptimum(
    Replacement Policy,
    double Stock,
    double Interval,
    double SkipAge,
    double Cost,
    Estimate CostInterval,
    double Availability,
    SurfaceFit Surface,
    Estimate Gain
) : HedgingPolicy(Policy, Stock, Interval, SkipAge);

/// <summary>A second-order response surface over a full three-level design.</summary>
/// <param name="FittedCost">What the surface predicts at its minimum.</param>
public sealed record SurfaceFit(
    HedgingPolicy Best,
    double FittedCost,
    double AdjustedRSquared,
    IReadOnlyList<AnovaTerm> Anova
);

/// <param name="Coefficient">On factors scaled from −1 to 1; 0 for the blocks and the error.</param>
public sealed record AnovaTerm(
    string Name,
    double Coefficient,
    double SumOfSquares,
    int DegreesOfFreedom,
    double? F,
    double? P
);

/// <summary>How much more a day one policy costs than another, run for run.</summary>
public sealed record PolicyDifference(Replacement Dearer, Replacement Cheaper, Estimate Difference);

/// <param name="NeededAvailability">Demand over capacity, which the cell's availability must exceed.</param>
public sealed record HedgingResult(
    IReadOnlyList<HedgingOptimum> Policies,
    IReadOnlyList<PolicyDifference> Differences,
    double NeededAvailability
)
{
    public Replacement Best => Policies.MinBy(policy => policy.Cost)!.Policy;
}
