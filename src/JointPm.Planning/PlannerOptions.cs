using JointPm.Planning.Plans;
using JointPm.Planning.Scenarios;
using JointPm.Planning.Solver;

namespace JointPm.Planning;

/// <summary>How to run the planner. What to aim for is in the scenario's <see cref="PlanningSettings"/>.</summary>
public sealed record PlannerOptions
{
    /// <summary>
    /// The plan being revised. The search starts from it, and keeps its first decisions unless a change pays.
    /// </summary>
    public Plan? Previous { get; init; }

    /// <summary>How many threads may work. The plan does not depend on it.</summary>
    public int Threads { get; init; } = Math.Min(Environment.ProcessorCount, SolverTuning.Budget.MostThreads);

    /// <summary>
    /// Whether to list the decisions with their reasons, list the tools needed, and tighten a re-plan's bound.
    /// </summary>
    public bool Explain { get; init; } = true;

    /// <summary>Called on the planning thread as the best plan or the bound improves.</summary>
    public Action<PlanProgress>? Progress { get; init; }

    public TimeProvider Clock { get; init; } = TimeProvider.System;

    /// <summary>
    /// Whether departing from the previous plan has a price. If not, that plan is only where the search starts.
    /// </summary>
    internal bool KeepsToPrevious { get; init; } = true;

    /// <summary>
    /// The clock's timestamp from which the time limit counts, if that is before the planner is called.
    /// </summary>
    internal long? StartedAt { get; init; }
}

/// <param name="Cost">Of the best plan so far, once there is one.</param>
public readonly record struct PlanProgress(Policy Policy, double? Cost, double LowerBound);

/// <summary>Every policy's plan for one scenario, the joint one first.</summary>
public sealed record Comparison(IReadOnlyList<PolicyResult> Policies);

/// <param name="Saving">How much less the joint plan costs.</param>
public sealed record PolicyResult(Policy Policy, CostBreakdown Cost, double Saving, Plan Plan);
