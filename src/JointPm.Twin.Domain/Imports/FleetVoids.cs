using JointPm.Twin.Contracts;
using JointPm.Twin.Domain.Events;

namespace JointPm.Twin.Domain.Imports;

/// <summary>All of a fleet's voids up to some point. An import that is undone may leave a million.</summary>
internal sealed class FleetVoids
{
    private readonly Dictionary<EventIdentity, EventIdentity> _targetOf;

    private FleetVoids(
        Dictionary<EventIdentity, EventIdentity> targetOf,
        HashSet<EventIdentity> voided,
        HashSet<EventIdentity> byPeople
    )
    {
        _targetOf = targetOf;
        Voided = voided;
        ByPeople = byPeople;
    }

    public static FleetVoids None { get; } = new([], [], []);

    /// <summary>The events that are as if they had never happened.</summary>
    public HashSet<EventIdentity> Voided { get; }

    /// <summary>Those that would be even if no import had taken anything back.</summary>
    public HashSet<EventIdentity> ByPeople { get; }

    /// <summary>Only where a void names a void is the whole of it worked out again.</summary>
    public FleetVoids With(List<FleetEvent> later)
    {
        if (later.Count == 0)
        {
            return this;
        }

        var added = Compacted(Timeline.TargetsOf(later));
        var targetOf = new Dictionary<EventIdentity, EventIdentity>(_targetOf);
        added.ForEach(entry => targetOf.TryAdd(entry.Key, entry.Value));
        var isChained = added.Exists(entry => targetOf.ContainsKey(entry.Value) || Voided.Contains(entry.Key));
        var voided = isChained ? Timeline.Voided(targetOf) : new(Voided);
        voided.UnionWith(isChained ? [] : added.Select(entry => entry.Value));

        var byPeople = added.Exists(IsPersons) ? Timeline.Voided(targetOf.Where(IsPersons).ToDictionary()) : ByPeople;
        return new(targetOf, voided, byPeople);
    }

    private static bool IsPersons(KeyValuePair<EventIdentity, EventIdentity> entry) =>
        entry.Key.Source != ImportSources.Undo;

    /// <summary>The same with one copy of each subject and source.</summary>
    private static List<KeyValuePair<EventIdentity, EventIdentity>> Compacted(
        IEnumerable<KeyValuePair<EventIdentity, EventIdentity>> voids
    )
    {
        var texts = new Dictionary<string, string>();
        return [.. voids.Select(entry => KeyValuePair.Create(Compact(entry.Key), Compact(entry.Value)))];

        EventIdentity Compact(EventIdentity e) => new(Shared(e.Subject), Shared(e.Source), e.Id);

        string Shared(string text) => texts.TryAdd(text, text) ? text : texts[text];
    }
}
