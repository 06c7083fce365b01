using System.Collections.Immutable;

namespace JointPm.Twin.Domain.Doubts;

/// <summary>What a fold remembers of the like events that it did not take at their word.</summary>
/// <param name="Events">The latest few.</param>
/// <param name="Example">Of the latest, in words.</param>
[GenerateSerializer, Immutable, Alias("jointpm.Note")]
internal sealed record Note(
    [property: Id(0)] DoubtKind Kind,
    [property: Id(1)] int Count,
    [property: Id(2)] DateTimeOffset Latest,
    [property: Id(3)] ImmutableArray<EventName> Events,
    [property: Id(4)] string Example
)
{
    /// <summary>After this long with nothing of its kind, a note is of no more use to anyone.</summary>
    public static readonly TimeSpan Life = TimeSpan.FromDays(90);

    public static Note Of(DoubtKind kind, DateTimeOffset time, EventName e, string example) =>
        new(kind, Count: 1, time, [e], example);

    public bool HasLapsed(DateTimeOffset now) => now - Latest > Life;
}

internal static class Notes
{
    /// <summary>One note for each kind, however many events there are.</summary>
    public static ImmutableArray<Note> With(this ImmutableArray<Note> notes, Note note)
    {
        if (notes.FirstOrDefault(other => other.Kind == note.Kind) is not { } earlier)
        {
            return notes.Add(note);
        }

        var joined = note with
        {
            Count = earlier.Count + note.Count,
            Events = [.. earlier.Events.Union(note.Events).TakeLast(Doubt.MostEvents)],
        };
        return notes.Replace(earlier, earlier.HasLapsed(note.Latest) ? note : joined);
    }
}
