using JointPm.Twin.Contracts;

namespace JointPm.Twin.Client.Events;

/// <summary>Its subject is a tool or mold, whose life starts again.</summary>
public abstract class ToolData : EventData
{
    private protected ToolData(string type)
        : base(type) { }

    /// <summary>Needed for a tool that the fleet does not know yet.</summary>
    public string? ToolType { get; init; }
}

public sealed class ToolFailed() : ToolData(EventTypes.ToolFailed);

public sealed class ToolReplaced() : ToolData(EventTypes.ToolReplaced);
