using JointPm.Models.Inputs;
using JointPm.Twin.Contracts;

namespace JointPm.Twin.Domain.Events;

/// <summary>Its subject is a machine. Any such event may carry the machine's running totals.</summary>
internal abstract record MachineEvent(double? HoursCounter, double? UnitsCounter) : DomainEvent;

/// <param name="MachineType">Needed for a machine that the fleet does not know yet.</param>
[EventType(EventTypes.MachineLeased, Rank = 'a', Replans = true)]
internal sealed record MachineLeased(
    string? MachineType,
    double? AgeHours,
    [Counter, Added] double? HoursCounter,
    [Counter, Added] double? UnitsCounter
) : MachineEvent(HoursCounter, UnitsCounter);

[EventType(EventTypes.MachineReturned, Rank = 'h', Replans = true)]
internal sealed record MachineReturned([Counter, Added] double? HoursCounter, [Counter, Added] double? UnitsCounter)
    : MachineEvent(HoursCounter, UnitsCounter);

/// <param name="From">The start of the time that its hours and units cover.</param>
/// <param name="AfterSilence">Whether nothing is known of the time from the last report up to that start.</param>
[EventType(EventTypes.MachineProduced, Rank = 'b')]
internal sealed record MachineProduced(
    double? Hours,
    double? Units,
    [Counter] double? HoursCounter,
    [Counter] double? UnitsCounter,
    string? Tool,
    [Added] DateOrTime? From,
    [Added] string? Product,
    [Added] bool? AfterSilence
) : MachineEvent(HoursCounter, UnitsCounter), IOfProduct
{
    public override InputProblem? Objection =>
        (Hours ?? Units ?? HoursCounter ?? UnitsCounter) is null
            ? new("data", "has no amount; give hours, units, hoursCounter or unitsCounter")
            : From?.ObjectionAsStartOf(this);
}

/// <param name="Code">The plant's own word for the fault. The twin only keeps it, so any value will do.</param>
[EventType(EventTypes.MachineFailed, Rank = 'c', Replans = true)]
internal sealed record MachineFailed(
    object? Code,
    DateTimeOffset? ExpectedUntil,
    [Counter, Added] double? HoursCounter,
    [Counter, Added] double? UnitsCounter
) : MachineEvent(HoursCounter, UnitsCounter);

/// <param name="Hours">How long it took, where that is not the working time since the failure.</param>
[EventType(EventTypes.MachineRepaired, Rank = 'f', Replans = true)]
internal sealed record MachineRepaired(
    bool? Renewed,
    double? Cost,
    double? Hours,
    [Counter, Added] double? HoursCounter,
    [Counter, Added] double? UnitsCounter
) : MachineEvent(HoursCounter, UnitsCounter);

[EventType(EventTypes.MachineServiced, Rank = 'g')]
internal sealed record MachineServiced(
    double? Cost,
    double? Hours,
    [Counter, Added] double? HoursCounter,
    [Counter, Added] double? UnitsCounter
) : MachineEvent(HoursCounter, UnitsCounter);
