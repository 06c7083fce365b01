using System.Text.Json.Nodes;

namespace JointPm.Planning.Changes;

public enum ChangeKind
{
    Changed,
    Added,
    Removed,
}

/// <summary>One difference between two scenarios.</summary>
/// <param name="Path">With names in place of positions, such as <c>machines[P1].lease.fee</c>.</param>
/// <param name="Of">The machine, type, warehouse or product that it concerns, after any that holds it.</param>
/// <param name="Term">The key in a planner's words. For a thing that is added or removed, its list.</param>
public sealed record TermChange(ChangeKind Kind, string Path, IReadOnlyList<string> Of, string Term)
{
    public string? Unit { get; init; }

    /// <summary>Null if it was left out.</summary>
    public JsonNode? From { get; init; }

    /// <summary>Null if it is left out.</summary>
    public JsonNode? To { get; init; }

    /// <inheritdoc cref="Vocabulary.TermAttribute.IsOpening"/>
    internal bool IsOpening { get; init; }
}
