using System.Text.Json.Serialization;
using JointPm.Models.Numerics;

namespace JointPm.Models.Hedging;

public enum Replacement
{
    /// <summary>Age replacement: a service when the cell reaches an age.</summary>
    [JsonStringEnumMemberName("ARP")]
    Arp,

    /// <summary>Block replacement: a service on fixed dates.</summary>
    [JsonStringEnumMemberName("BRP")]
    Brp,

    /// <summary>Modified block replacement: fixed dates, skipped while the cell is young.</summary>
    [JsonStringEnumMemberName("MBRP")]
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
