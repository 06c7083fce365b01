namespace JointPm.Twin.Contracts;

/// <summary>
/// All that the client library calls, keyed by fleet. Released clients call it by these aliases, so methods are only
/// ever added.
/// </summary>
[Alias("jointpm.ITwinGrain")]
internal interface ITwinGrain : IGrainWithStringKey
{
    [Alias("Send")]
    Task<Outcome> Send(FleetEvent[] events);

    [Alias("Fleet")]
    Task<FleetView> Fleet(DateTimeOffset? asOf, DateTimeOffset? knownAt);

    [Alias("Machines")]
    Task<List<MachineView>> Machines(DateTimeOffset? asOf, DateTimeOffset? knownAt);

    [Alias("Machine")]
    Task<MachineView> Machine(string id, DateTimeOffset? asOf, DateTimeOffset? knownAt);

    [Alias("Warehouses")]
    Task<List<WarehouseView>> Warehouses(DateTimeOffset? asOf, DateTimeOffset? knownAt);

    [Alias("Tools")]
    Task<List<ToolView>> Tools(DateTimeOffset? asOf, DateTimeOffset? knownAt);

    /// <summary>A plan as JSON: that version, or else the one in force. Null if there is none.</summary>
    [Alias("Plan")]
    Task<string?> Plan(int? version);

    /// <summary>The plans after a version. With none yet, it waits a little for one.</summary>
    [Alias("PlansAfter")]
    Task<List<PlanNotice>> PlansAfter(int version);
}
