using JointPm.Planning.Documents;
using JointPm.Planning.Scenarios;
using JointPm.Twin.Contracts;

namespace JointPm.Twin.Domain.Events;

/// <summary>A change of terms, which the twin writes itself. Its data is a whole document, not fields.</summary>
internal abstract record TermsEvent : DomainEvent;

[EventType(EventTypes.FleetRevised, Replans = true)]
internal sealed record FleetRevised : TermsEvent
{
    public Scenario ReadScenario() => JsonFormat.Read<Scenario>(Envelope.Data);
}

/// <summary>Its id is the pin's.</summary>
[EventType(EventTypes.DecisionPinned, Replans = true)]
internal sealed record DecisionPinned : TermsEvent
{
    public Pin ReadPin() => JsonFormat.Read<Pin>(Envelope.Data);
}

/// <summary>Its subject is the pin's id.</summary>
[EventType(EventTypes.DecisionUnpinned, Replans = true)]
internal sealed record DecisionUnpinned : TermsEvent;
