using JointPm.Twin.Contracts;

namespace JointPm.Twin.Domain.Events;

/// <summary>Its subject is a tool or mold.</summary>
/// <param name="ToolType">Needed for a tool that the fleet does not know yet.</param>
internal abstract record ToolEvent(string? ToolType) : DomainEvent;

[EventType(EventTypes.ToolFailed, Rank = 'd')]
internal sealed record ToolFailed(string? ToolType) : ToolEvent(ToolType);

[EventType(EventTypes.ToolReplaced, Rank = 'e')]
internal sealed record ToolReplaced(string? ToolType) : ToolEvent(ToolType);
