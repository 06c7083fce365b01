using JointPm.Models.Inputs;
using JointPm.Twin.Contracts;

namespace JointPm.Twin.Domain.Events;

/// <summary>Takes back another event of the same subject, whichever of the two arrives first.</summary>
[EventType(EventTypes.EventVoided, Rank = 'n', Replans = true)]
internal sealed record EventVoided(string Source, string Id) : DomainEvent
{
    public EventIdentity Target => new(Subject, Source, Id);

    public override InputProblem? Objection =>
        Target == EventIdentity.Of(Envelope)
            ? new("data.id", "names this event itself; give the void an id of its own")
            : null;
}
