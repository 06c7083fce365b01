using System.Collections.Immutable;
using JointPm.Twin.Domain.Doubts;
using JointPm.Twin.Domain.Events;

namespace JointPm.Twin.Domain.Warehouses;

/// <summary>The events of a warehouse or the store that could be about any of several products.</summary>
internal static class UnnamedProducts
{
    public static Note NoteOf(WarehouseEvent e) =>
        Note.Of(
            DoubtKind.ProductNotNamed,
            e.Time,
            EventName.Of(e),
            $"{EventKind.Named(e.Envelope.Type)!.ShortName} on {e.Time:yyyy-MM-dd}"
        );

    /// <summary>Null if there are none, or counts of every product have made them harmless.</summary>
    /// <param name="counts">When each product was last counted there.</param>
    public static Doubt? DoubtOf(
        string place,
        ImmutableArray<Note> notes,
        IEnumerable<DateTimeOffset> counts,
        DateTimeOffset now
    )
    {
        if (notes is not [var note] || note.HasLapsed(now) || counts.All(counted => counted >= note.Latest))
        {
            return null;
        }

        var others = note.Count > 1 ? $" That is the latest of {note.Count:N0} like it." : "";
        return new(
            place,
            note.Kind,
            $"{place} has a {note.Example} that names no product. "
                + $"Undo it and record it again with its product, or count each product there.{others}",
            "It is left out."
        )
        {
            Count = note.Count,
            Events = note.Events,
        };
    }
}
