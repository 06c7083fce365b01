using JointPm.Planning.Scenarios;

namespace JointPm.Planning.Plans;

public enum DecisionKind
{
    Lease,
    Return,
    Visit,
}

/// <summary>Something that the planner must arrange, and why it falls in this period.</summary>
/// <param name="Period">Counted from 1. The period that is running when a twin plans is 0.</param>
/// <param name="DecideBy">The last day to order the machine, give notice or book the visit.</param>
public sealed record Decision(
    DecisionKind Kind,
    int Period,
    DateOnly Date,
    DateOnly DecideBy,
    IReadOnlyList<string> Machines
)
{
    /// <summary>
    /// Stays the same from plan to plan, even if the date moves. Null in a plan of an earlier release.
    /// </summary>
    public string? Id { get; init; }

    /// <summary>How a twin knows that the order or notice has been given. Null while it is only advice.</summary>
    public CommitmentRule? Arranged { get; init; }

    public required Alternative Earlier { get; init; }

    public required Alternative Later { get; init; }

    /// <summary>The two alternatives as a sentence.</summary>
    public required string Reason { get; init; }
}

/// <summary>A decision moved by one period. Exactly one of the two is set.</summary>
/// <param name="ExtraCost">
/// What the move would add, with output valued at the plan's unit costs. Never negative.
/// </param>
/// <param name="BlockedBy">The scenario's key that forbids the move.</param>
public sealed record Alternative(double? ExtraCost, string? BlockedBy);
