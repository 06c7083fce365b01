using System.Diagnostics.CodeAnalysis;
using System.Text.Json.Serialization;
using JointPm.Planning.Documents;
using JointPm.Planning.Plans;

namespace JointPm.Twin.Grains;

/// <summary>A plan as the twin stores and serves it.</summary>
internal sealed record PlanVersion : Plan
{
    public PlanVersion()
    {
    }

    [SetsRequiredMembers]
    public PlanVersion(Plan plan)
        : base(plan)
    {
    }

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

    /// <summary>The latest plan at a point of the log, and the latest that had begun by then, which covers the running period.</summary>
    public static async Task<(PlanVersion? Latest, PlanVersion? Running)> InForce(PlanStore plans, FleetAt at)
    {
        var (asOf, knownAt) = at.Point;
        var latest = await Load(plans, at.Id, await plans.Latest(at.Id, false, asOf, knownAt));
        return (latest, latest?.Start <= at.Now ? latest : await Load(plans, at.Id, await plans.Latest(at.Id, false, asOf, knownAt, startedBy: at.Now)));
    }

    public static async Task<PlanVersion?> Load(PlanStore plans, int fleet, PlanHeader? header) =>
        header is null ? null : await plans.Parsed(fleet, header.Version, json => json.Read<PlanVersion>(JsonFormat.Options));
}
