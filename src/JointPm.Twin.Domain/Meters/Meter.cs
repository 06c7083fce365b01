using System.Collections.Immutable;
using JointPm.Twin.Domain.Doubts;
using JointPm.Twin.Domain.Events;
using JointPm.Twin.Domain.Folds;

namespace JointPm.Twin.Domain.Meters;

/// <summary>
/// One running total of a machine. Its latest readings stay open, because a later one may change what they mean.
/// </summary>
/// <param name="Anchor">The last reading that is believed for good.</param>
[GenerateSerializer, Immutable, Alias("jointpm.Meter")]
internal sealed record Meter(
    [property: Id(0)] Reading? Anchor,
    [property: Id(1)] ImmutableArray<Reading> Open,
    [property: Id(2)] Rhythm Rhythm
)
{
    // A glitch can be seen through for this many different values. More would make every checkpoint larger.
    private const int MostOpen = 6;

    /// <param name="meter">Null if it has not been read before.</param>
    public static Meter After(Meter? meter, double value, DomainEvent e)
    {
        var open = meter?.Open ?? [];
        var name = EventName.Of(e);

        // A value that is only repeated is no new evidence, however often it comes.
        open =
            open is [.., var last] && last.Value == value
                ? open.SetItem(open.Length - 1, last with { Until = e.Time, Event = name, Times = last.Times + 1 })
                : open.Add(new Reading(value, e.Time, e.Time, name, Times: 1));
        return new Meter(meter?.Anchor, open, Rhythm.After(meter?.Rhythm, e.Time));
    }

    /// <summary>The time from which a verdict can still change.</summary>
    public DateTimeOffset OpenSince() => (Anchor ?? Open[0]).Since;

    /// <summary>What each open reading means, by all that have come so far.</summary>
    public Judgement[] Judge(MeterPhysics physics) => new LikeliestStory(Anchor, Open, physics).Tell();

    /// <summary>Closes the oldest open reading, if there are too many.</summary>
    public (Meter Meter, Judgement? Closed) Trimmed(MeterPhysics physics)
    {
        if (Open.Length <= MostOpen)
        {
            return (this, null);
        }

        var oldest = Judge(physics)[0];
        var anchor = oldest.Finding == Finding.SetAside ? Anchor : oldest.Reading;
        return (new Meter(anchor, Open.RemoveAt(0), Rhythm), oldest);
    }

    /// <summary>Whether one of its readings stands at this instant.</summary>
    public bool WasReadAt(DateTimeOffset time)
    {
        foreach (var reading in Open)
        {
            if (reading.Since == time || reading.Until == time)
            {
                return true;
            }
        }

        return Anchor?.Since == time || Anchor?.Until == time;
    }
}
