using JointPm.Planning.Scenarios;
using JointPm.Twin.Domain.Terms;

namespace JointPm.Twin.Domain.Machines;

/// <summary>A machine that belongs to the fleet: what the terms say of it, beside what the events do.</summary>
internal sealed record FleetMachine(TypedMachine Stated, MachineState State)
{
    public string Id => Stated.Id;

    public MachineType Type => Stated.Type;

    /// <summary>Null if it is not part of the fleet at that moment.</summary>
    public static FleetMachine? Of(FleetMoment at, string id, MachineState state) =>
        at.Describe(id, state.LeasedType) is { } stated ? new(stated, state) : null;

    public static List<FleetMachine> AllOf(FleetMoment at, IEnumerable<KeyValuePair<string, MachineState>> states) =>
        [.. states.Select(entry => Of(at, entry.Key, entry.Value)).OfType<FleetMachine>()];
}
