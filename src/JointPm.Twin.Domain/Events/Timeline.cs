using JointPm.Twin.Contracts;

namespace JointPm.Twin.Domain.Events;

/// <summary>What a void names an event by.</summary>
internal readonly record struct EventIdentity(string Subject, string Source, string Id)
{
    public static EventIdentity Of(FleetEvent e) => new(e.Subject, e.Source, e.Id);
}

/// <summary>The order in which events are folded, and which of them count.</summary>
internal static class Timeline
{
    /// <summary>
    /// By time; within an instant, as makes sense on a floor; then by source and id. So the order of arrival never
    /// matters.
    /// </summary>
    public static Comparer<FleetEvent> Order { get; } = Comparer<FleetEvent>.Create(Compare);

    /// <summary>The events that are as if they had never happened. A void that is itself voided does nothing.</summary>
    public static HashSet<EventIdentity> Voided(IEnumerable<FleetEvent> voids) =>
        Voided(TargetsOf(voids).ToDictionary());

    /// <summary>Each void, and the event that it names.</summary>
    public static IEnumerable<KeyValuePair<EventIdentity, EventIdentity>> TargetsOf(IEnumerable<FleetEvent> voids) =>
        voids
            .DistinctBy(EventIdentity.Of)
            .Select(e => EventReader.Read(e).Event)
            .OfType<EventVoided>()
            .Select(e => KeyValuePair.Create(EventIdentity.Of(e.Envelope), e.Target));

    /// <inheritdoc cref="Voided(IEnumerable{FleetEvent})"/>
    public static HashSet<EventIdentity> Voided(Dictionary<EventIdentity, EventIdentity> targetOf)
    {
        // A void is decided once all that aim at it are. Those in a ring never are, and so do nothing.
        var undecidedAimingAt = targetOf.Values.CountBy(target => target).ToDictionary();
        var decided = new Queue<EventIdentity>(targetOf.Keys.Where(key => !undecidedAimingAt.ContainsKey(key)));
        var voided = new HashSet<EventIdentity>();
        while (decided.TryDequeue(out var next))
        {
            var target = targetOf[next];
            if (!voided.Contains(next))
            {
                voided.Add(target);
            }

            undecidedAimingAt[target]--;
            if (undecidedAimingAt[target] == 0 && targetOf.ContainsKey(target))
            {
                decided.Enqueue(target);
            }
        }

        return voided;
    }

    public static bool Contains(this HashSet<EventIdentity> identities, FleetEvent e) =>
        identities.Contains(EventIdentity.Of(e));

    private static int Compare(FleetEvent a, FleetEvent b)
    {
        if (a.Time != b.Time)
        {
            return a.Time.CompareTo(b.Time);
        }

        if (TurnOf(a).CompareTo(TurnOf(b)) is not 0 and var byTurn)
        {
            return byTurn;
        }

        if (a.Data != b.Data && ReadingsOf(a).CompareTo(ReadingsOf(b)) is not 0 and var byReadings)
        {
            return byReadings;
        }

        return a.Source != b.Source ? string.CompareOrdinal(a.Source, b.Source) : string.CompareOrdinal(a.Id, b.Id);
    }

    private static char TurnOf(FleetEvent e) => EventKind.Named(e.Type)?.Turn ?? char.MaxValue;

    /// <summary>Sorting compares an event many times, so only data that may hold a counter is read.</summary>
    private static (double? Hours, double? Units) ReadingsOf(FleetEvent e) =>
        e.Data.Contains("counter", StringComparison.OrdinalIgnoreCase) && EventReader.Read(e).Event is MachineEvent read
            ? (read.HoursCounter, read.UnitsCounter)
            : default;
}
