using System.Collections.Immutable;
using JointPm.Planning.Scenarios;

namespace JointPm.Twin.Domain.Terms;

/// <summary>A scenario as it was put, in force for what happens after <paramref name="Time"/>.</summary>
internal sealed record Revision(DateTimeOffset Time, Scenario Scenario)
{
    /// <summary>That of its event, which follows from its number and its content.</summary>
    public required string Id { get; init; }

    /// <summary>That of its event. See <see cref="Authors"/>.</summary>
    public required string Source { get; init; }

    /// <summary>The machines that events had introduced before it.</summary>
    public ImmutableSortedSet<string> Leased { get; init; } = [];

    /// <summary>The tools that events had introduced before it.</summary>
    public IEnumerable<string> KnownTools { get; init; } = [];

    public PeriodGrid Grid => Scenario.Calendar.Grid;

    public Dictionary<string, Machine> Machines { get; } = Scenario.Machines.ToDictionary(machine => machine.Id);

    public Dictionary<string, MachineType> MachineTypes { get; } = Scenario.MachineTypes.ToDictionary(type => type.Id);

    public Dictionary<string, Warehouse> Warehouses { get; } =
        Scenario.Warehouses.ToDictionary(warehouse => warehouse.Id);

    public Dictionary<LineId, Warehouse> Lines => field ??= Scenario.Lines().ToDictionary(line => line.Line);

    public Dictionary<string, Tool> Tools { get; } = Scenario.Tools.ToDictionary(tool => tool.Id);
}

/// <summary>A decision that was pinned through the API, and for how long.</summary>
internal sealed record PinEntry(string Id, Pin Pin, DateTimeOffset Since, DateTimeOffset? Until = null)
{
    /// <param name="time">Null for now.</param>
    public bool HoldsAt(DateTimeOffset? time) =>
        time is null ? Until is null : Since <= time && (Until is null || time < Until);
}
