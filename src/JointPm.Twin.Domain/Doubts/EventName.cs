using JointPm.Twin.Domain.Events;

namespace JointPm.Twin.Domain.Doubts;

/// <summary>What a user finds or voids an event by.</summary>
[GenerateSerializer, Immutable, Alias("jointpm.EventName")]
internal sealed record EventName([property: Id(0)] string Source, [property: Id(1)] string Id)
{
    public static EventName Of(DomainEvent e) => new(e.Envelope.Source, e.Envelope.Id);
}
