using JointPm.Models.Inputs;
using JointPm.Twin.Contracts;

namespace JointPm.Twin.Files.Events;

/// <summary>An event from outside, or what made it unreadable.</summary>
/// <param name="RecordedAt">When it first arrived, if it comes from an export.</param>
internal sealed record ReadEvent(
    FleetEvent? Event,
    IReadOnlyList<InputProblem> Problems,
    DateTimeOffset? RecordedAt = null
)
{
    /// <summary>
    /// Its line in a file. An event of a JSON list has none of its own, and is numbered from −1 downward.
    /// </summary>
    public int Line { get; init; }

    public static ReadEvent Bad(string field, string cause) => new(null, [new InputProblem(field, cause)]);

    /// <summary>A problem of this event, with its place in the file.</summary>
    public InputProblem Locate(InputProblem problem) =>
        Line > 0 ? problem with { Line = Line, Index = null } : problem with { Index = -Line - 1 };
}

/// <summary>More was sent at once than the twin reads.</summary>
internal sealed class TooLargeException(string message) : IOException(message);
