using System.Collections.Immutable;
using JointPm.Planning.Documents;
using JointPm.Twin.Contracts;
using JointPm.Twin.Domain.Events;

namespace JointPm.Twin.Domain.Imports;

/// <summary>What identifies an event in a log.</summary>
internal readonly record struct EventKey(string Source, string Id)
{
    private const char BeforeGeneration = '~';

    public static EventKey Of(FleetEvent e) => new(e.Source, e.Id);

    /// <summary>
    /// An id is used up for ever, even by an event that is voided. The event that takes its place is id~2.
    /// </summary>
    public EventKey Generation(int number) => number == 1 ? this : this with { Id = $"{Id}{BeforeGeneration}{number}" };
}

/// <summary>One commit of an import.</summary>
/// <param name="After">Where the log ended before it.</param>
/// <param name="Through">Where it ended after it, or would have if nothing else had come between.</param>
internal sealed record ImportPart(long After, long Through, int Accepted, int Replaced);

/// <summary>One import, as the twin remembers it.</summary>
internal sealed record ImportRecord(string Id, string? Name, DateTimeOffset ImportedAt)
{
    public ImmutableList<ImportPart> Parts { get; init; } = [];

    /// <summary>The imports some of whose events it took back.</summary>
    public ImmutableSortedSet<string> Replaces { get; init; } = [];

    public DateTimeOffset? UndoneAt { get; init; }

    public bool Added(long sequence) => Parts.Exists(part => sequence > part.After && sequence <= part.Through);

    /// <summary>A part that is sent again after a failure takes the place of its first try.</summary>
    public ImportRecord With(ImportPart part) =>
        this with
        {
            Parts = Parts.RemoveAll(other => other.After == part.After).Add(part),
        };

    /// <summary>
    /// The void by which this import takes an event back. It has the same id each time that it is made.
    /// </summary>
    public FleetEvent VoidOf(FleetEvent target)
    {
        var data = JsonFormat.Write(EventKey.Of(target));
        return new(
            ImportSources.Undo,
            Digest.Of($"{Id}\n{data}"),
            EventTypes.EventVoided,
            target.Subject,
            target.Time,
            data
        );
    }
}
