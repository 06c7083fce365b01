using JointPm.Twin.Contracts;
using JointPm.Twin.Domain.Events;

namespace JointPm.Twin.Domain.Imports;

/// <summary>All of a fleet's voids up to some point. An import that is undone may leave a million.</summary>
internal sealed class FleetVoids
{
    private readonly Dictionary<EventIdentity, EventIdentity> _targetOf;

    private FleetVoids(Dictionary<EventIdentity, EventIdentity> targetOf) => _targetOf = targetOf;

    public static FleetVoids None { get; } = new([]);

    /// <summary>The events that are as if they had never happened.</summary>
    public HashSet<EventIdentity> Voided => field ??= Timeline.Voided(_targetOf);

    /// <summary>Those that would be even if no import had taken anything back.</summary>
    public HashSet<EventIdentity> ByPeople =>
        field ??= Timeline.Voided(_targetOf.Where(entry => entry.Key.Source != ImportSources.Undo).ToDictionary());

    public FleetVoids With(List<FleetEvent> later)
    {
        if (later.Count == 0)
        {
            return this;
        }

        var targetOf = new Dictionary<EventIdentity, EventIdentity>(_targetOf);
        foreach (var (identity, target) in Timeline.TargetsOf(later))
        {
            targetOf.TryAdd(identity, target);
        }

        return new(targetOf);
    }
}
