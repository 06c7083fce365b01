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

    [Alias("Scenario")]
    Task<Answer> Scenario(DateTimeOffset? asOf, DateTimeOffset? knownAt);

    [Alias("PutScenario")]
    Task<Answer> PutScenario(string scenario);

    [Alias("ChangeScenario")]
    Task<Answer> ChangeScenario(string change);

    /// <summary>Returns the version that will reflect all that is acknowledged.</summary>
    [Alias("RequestPlan")]
    Task<int> RequestPlan();

    /// <summary>It waits a while, and has neither plan nor problems if that version is still being solved.</summary>
    [Alias("AwaitPlan")]
    Task<Answer> AwaitPlan(int version);

    [Alias("Pins")]
    Task<Answer> Pins(DateTimeOffset? asOf, DateTimeOffset? knownAt);

    [Alias("Pin")]
    Task<Answer> Pin(string pin);

    [Alias("Unpin")]
    Task<bool> Unpin(string id);

    /// <summary>It has no list before the first plan.</summary>
    [Alias("Work")]
    Task<Answer> Work(DateTimeOffset? asOf, DateTimeOffset? knownAt);

    [Alias("Doubts")]
    Task<Answer> Doubts(string? subject, DateTimeOffset? asOf, DateTimeOffset? knownAt);

    [Alias("Alerts")]
    Task<Answer> Alerts(DateTimeOffset? asOf, DateTimeOffset? knownAt);

    /// <summary>Starts it, unless it has been started.</summary>
    [Alias("StartWhatIf")]
    Task<Answer> StartWhatIf(Guid id, string question);

    /// <summary>Its report, after a short wait for it to end.</summary>
    [Alias("AwaitWhatIf")]
    Task<Answer> AwaitWhatIf(Guid id);

    [Alias("CancelWhatIf")]
    Task CancelWhatIf(Guid id);
}

/// <summary>A result as the routes write it, so that a client passes over the fields that it does not know.</summary>
/// <param name="Json">Null if there is none.</param>
/// <param name="Problems">If the request was refused, why, as a JSON list.</param>
[GenerateSerializer, Immutable, Alias("jointpm.Answer")]
internal sealed record Answer([property: Id(0)] string? Json, [property: Id(1)] string? Problems = null);
