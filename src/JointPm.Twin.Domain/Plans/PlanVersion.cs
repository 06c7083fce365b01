using System.Diagnostics.CodeAnalysis;
using System.Text.Json.Serialization;
using JointPm.Planning.Plans;
using JointPm.Planning.Scenarios;

namespace JointPm.Twin.Domain.Plans;

/// <summary>A plan as the twin stores and serves it.</summary>
internal sealed record PlanVersion : Plan
{
    public PlanVersion() { }

    [SetsRequiredMembers]
    public PlanVersion(Plan plan)
        : base(plan) { }

    [JsonPropertyOrder(-1)]
    public int Version { get; init; }

    [JsonPropertyOrder(-1)]
    public DateTimeOffset CreatedAt { get; init; }

    /// <summary>The beginning of its first period.</summary>
    [JsonPropertyOrder(-1)]
    public DateTimeOffset Start { get; init; }

    /// <summary>The last event that it saw.</summary>
    [JsonPropertyOrder(-1)]
    public long Sequence { get; init; }

    /// <summary>How long the search took.</summary>
    [JsonPropertyOrder(-1)]
    public double SolveSeconds { get; init; }

    /// <summary>
    /// Set if it was made with the stated values, because the learned ones would have changed it so much.
    /// </summary>
    public LearningShock? Shock { get; init; }

    /// <summary>
    /// What it decided for the rest of the period in which it was made. Null if it was made on a boundary.
    /// </summary>
    public PeriodWork? Running { get; init; }

    /// <summary>The running period's and the later ones, each with its id.</summary>
    public Decision[] AllDecisions() => DecisionIds.Complete([.. Running?.Decisions ?? [], .. Decisions]);

    /// <summary>Null if it does not cover that period.</summary>
    public PeriodWork? WorkIn(PeriodGrid grid, int period)
    {
        if (Running?.Plant.Start == grid.DateOf(period) && Periods[0].Start == grid.DateOf(period + 1))
        {
            return Running;
        }

        return IndexOfPeriod(grid, period) is >= 0 and var k ? PeriodWork.Of(this, k) : null;
    }
}
