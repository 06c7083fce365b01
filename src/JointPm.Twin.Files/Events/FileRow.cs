using JointPm.Models.Inputs;
using JointPm.Twin.Contracts;

namespace JointPm.Twin.Files.Events;

/// <summary>A row of a table or an entry of JSON, with its events or with what made it unreadable.</summary>
/// <param name="Line">An event of a JSON list has none of its own, and is numbered from −1 downward.</param>
/// <param name="Events">None, too, for a row that the mapping leaves out.</param>
internal sealed record FileRow(int Line, FleetEvent[] Events, IReadOnlyList<InputProblem> Problems)
{
    /// <summary>See <see cref="RowKeys"/>. Null in JSON, which no mapping can read in another way.</summary>
    public string? Key { get; init; }

    /// <summary>When it first arrived, if it comes from an export.</summary>
    public DateTimeOffset? RecordedAt { get; init; }

    public static FileRow Of(ReadEvent read, int line) =>
        new(line, read.Event is { } e ? [e] : [], read.Problems) { RecordedAt = read.RecordedAt };

    /// <summary>A problem of this row, with its place in the file.</summary>
    public InputProblem Locate(InputProblem problem) =>
        Line > 0 ? problem with { Line = Line, Index = null } : problem with { Index = -Line - 1 };
}
