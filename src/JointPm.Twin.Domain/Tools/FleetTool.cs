using JointPm.Planning.Scenarios;
using JointPm.Twin.Domain.Terms;

namespace JointPm.Twin.Domain.Tools;

/// <summary>A tool that the scenario lists or an event has named.</summary>
/// <param name="Type">Null until one of them names it.</param>
internal sealed record FleetTool(string Id, ToolType? Type, ToolState State)
{
    /// <summary>Since it was last replaced.</summary>
    public double Uses => State.Units / UnitsPerUse;

    public double TotalUses => State.TotalUnits / UnitsPerUse;

    private double UnitsPerUse => Type?.UnitsPerUse ?? 1;

    /// <summary>Null if it is not part of the fleet at that moment.</summary>
    public static FleetTool? Of(FleetMoment at, string id, ToolState state)
    {
        var listed = at.Revision.Tools.GetValueOrDefault(id);
        if (listed is null && !state.Seen)
        {
            return null;
        }

        var typeId = state.Type ?? listed?.Type;
        return new FleetTool(id, at.Stated.ToolTypes.FirstOrDefault(type => type.Id == typeId), state);
    }
}
