using JointPm.Models.Inputs;
using JointPm.Twin.Contracts;

namespace JointPm.Twin.Domain.Events;

/// <summary>Its subject is a machine.</summary>
internal abstract record MachineEvent : DomainEvent;

/// <param name="MachineType">Needed for a machine that the fleet does not know yet.</param>
[EventType(EventTypes.MachineLeased, Rank = 'a')]
internal sealed record MachineLeased(string? MachineType, double? AgeHours) : MachineEvent;

[EventType(EventTypes.MachineReturned, Rank = 'h')]
internal sealed record MachineReturned : MachineEvent;

[EventType(EventTypes.MachineProduced, Rank = 'b')]
internal sealed record MachineProduced(
    double? Hours,
    double? Units,
    [Counter] double? HoursCounter,
    [Counter] double? UnitsCounter,
    string? Tool
) : MachineEvent
{
    public override InputProblem? Objection =>
        (Hours ?? Units ?? HoursCounter ?? UnitsCounter) is null
            ? new("data", "has no amount; give hours, units, hoursCounter or unitsCounter")
            : null;
}

/// <param name="Code">The plant's own word for the fault. The twin only keeps it, so any value will do.</param>
[EventType(EventTypes.MachineFailed, Rank = 'c', Replans = true)]
internal sealed record MachineFailed(object? Code, DateTimeOffset? ExpectedUntil) : MachineEvent;

/// <param name="Hours">How long it took, where that is not the time since the failure.</param>
[EventType(EventTypes.MachineRepaired, Rank = 'f')]
internal sealed record MachineRepaired(bool? Renewed, double? Cost, double? Hours) : MachineEvent;

[EventType(EventTypes.MachineServiced, Rank = 'g')]
internal sealed record MachineServiced(double? Cost, double? Hours) : MachineEvent;
