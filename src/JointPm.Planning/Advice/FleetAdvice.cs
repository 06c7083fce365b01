using JointPm.Models.Hedging;

namespace JointPm.Planning.Advice;

/// <summary>What the published models say about a fleet, from its own laws and rates.</summary>
public sealed record FleetAdvice(
    StoreAdvice Store,
    IReadOnlyList<MachineAdvice> Machines,
    IReadOnlyList<ToolAdvice> Tools
);

/// <param name="Reserve">Units to hold at all times.</param>
/// <param name="Buffer">Further units to build before a service.</param>
public sealed record StoreAdvice(double Reserve, double Buffer, IReadOnlyList<string> Assumptions);

/// <param name="Best">Null when there is no answer; <paramref name="Problem"/> then says why.</param>
public sealed record MachineAdvice(
    string Id,
    Replacement? Best,
    double? HedgingPoint,
    IReadOnlyList<PolicyAdvice> Policies,
    IReadOnlyList<string> Assumptions,
    string? Problem = null
);

/// <param name="HedgingPoint">Units of this machine's output to hold.</param>
/// <param name="CostPerPeriod">Of repairs, services, stock and backlog.</param>
public sealed record PolicyAdvice(
    Replacement Policy,
    double HedgingPoint,
    double IntervalHours,
    double SkipAgeHours,
    double CostPerPeriod
);

/// <param name="Id">The tool type.</param>
/// <param name="ReplaceAfterUses">Null when it is best run until it fails.</param>
/// <param name="FailureShare">The share of tools that fail before then.</param>
public sealed record ToolAdvice(
    string Id,
    double? ReplaceAfterUses,
    double FailureShare,
    double ToolsPerPeriod,
    IReadOnlyList<string> Assumptions
);
