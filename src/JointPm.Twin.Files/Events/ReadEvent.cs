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
    public static ReadEvent Bad(string field, string cause) => new(null, [new InputProblem(field, cause)]);
}

/// <summary>More was sent at once than the twin reads.</summary>
internal sealed class TooLargeException(string message) : IOException(message);
