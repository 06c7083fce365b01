using JointPm.Twin.Contracts;

namespace JointPm.Twin.Domain.Events;

/// <summary>Paperwork about a machine, which is its subject. It says nothing of the floor.</summary>
internal abstract record LeaseEvent : DomainEvent;

/// <param name="From">The day on which the machine comes.</param>
[EventType(EventTypes.LeaseOrdered, Rank = 'p', Replans = true)]
internal sealed record LeaseOrdered(DateOnly From) : LeaseEvent;

/// <param name="From">The first day on which the machine is gone.</param>
[EventType(EventTypes.LeaseNoticeGiven, Rank = 'q', Replans = true)]
internal sealed record LeaseNoticeGiven(DateOnly From) : LeaseEvent;

[EventType(EventTypes.LeaseCancelled, Rank = 'r', Replans = true)]
internal sealed record LeaseCancelled : LeaseEvent;
