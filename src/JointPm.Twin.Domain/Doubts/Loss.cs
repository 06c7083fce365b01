using System.Collections.Immutable;
using NodaTime;

namespace JointPm.Twin.Domain.Doubts;

/// <summary>Some time in which a connection may have lost reports for good.</summary>
/// <param name="Cause">As a sentence.</param>
/// <param name="NoticedAt">By the wall clock.</param>
internal sealed record Loss(DateTimeOffset From, DateTimeOffset Until, string Cause, DateTimeOffset NoticedAt);

/// <summary>
/// What was lost of one machine's reports, or of the whole fleet's. No event can say that, so it is kept beside the
/// log until a person has checked it.
/// </summary>
/// <param name="Subject">A machine, or <see cref="Doubt.OfFleet"/>.</param>
/// <param name="Latest">The last few, in the order in which they were noticed.</param>
/// <param name="Earlier">How many more came before those.</param>
internal sealed record Losses(string Subject, ImmutableArray<Loss> Latest, int Earlier = 0)
{
    private const int MostKept = 10;

    /// <summary>One that is noticed again after a restart counts once.</summary>
    public Losses With(Loss loss)
    {
        var standing = Latest.RemoveAll(other => other.From == loss.From || HasLapsed(other, loss.NoticedAt));
        var all = standing.Add(loss);
        var earlier = standing.IsEmpty ? 0 : Earlier;
        return new(Subject, [.. all.TakeLast(MostKept)], earlier + Math.Max(0, all.Length - MostKept));
    }

    /// <summary>Without the one whose reports have come after all.</summary>
    public Losses Without(DateTimeOffset from) => this with { Latest = Latest.RemoveAll(loss => loss.From == from) };

    /// <summary>Null if none of them stands at those times.</summary>
    public Doubt? ToDoubt(DateTimeZone zone, DateTimeOffset? asOf, DateTimeOffset knownAt)
    {
        var standing = Latest.RemoveAll(loss =>
            loss.From > asOf || loss.NoticedAt > knownAt || HasLapsed(loss, knownAt)
        );
        if (standing is not [.., var last])
        {
            return null;
        }

        var count = Earlier + standing.Length;
        var others = count > 1 ? $" That is the latest of {count:N0} like it." : "";
        var story = $"between {InZone(last.From)} and {InZone(last.Until)}. {last.Cause}{others}";
        var doubt = Subject == Doubt.OfFleet ? OfFleet(story) : OfMachine(story);
        return doubt with { Count = count };

        string InZone(DateTimeOffset instant) =>
            $"{Instant.FromDateTimeOffset(instant).InZone(zone).ToDateTimeOffset():yyyy-MM-dd HH:mm}";
    }

    private static bool HasLapsed(Loss loss, DateTimeOffset wallClock) => wallClock - loss.NoticedAt > Note.Life;

    private Doubt OfFleet(string story) =>
        new(
            Subject,
            DoubtKind.SessionLost,
            $"Messages may have been lost {story} Have them sent again, then mark this as checked.",
            "The reports that came are taken to be all."
        );

    private Doubt OfMachine(string story) =>
        new(
            Subject,
            DoubtKind.ReportsLost,
            $"Reports of {Subject} may have been lost {story} "
                + "Record any breakdown or work that is missing from that time, then mark this as checked.",
            "It is taken not to have broken down in that time."
        );
}
