using Orleans.Concurrency;

namespace JointPm.Twin.Grains;

/// <summary>The Orleans client's way in. It holds nothing, and takes the same paths as the routes do.</summary>
[Reentrant]
internal sealed class TwinGrain(FleetReader reader, FleetViews views, PlanStore plans, TimeProvider clock) : Grain, ITwinGrain
{
    private const int PageSize = 100;
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(250);

    private string Name => this.GetPrimaryKeyString();

    public Task<Outcome> Send(FleetEvent[] events) => events.Length <= EventRules.LongestBatch
        ? reader.Grain(Name).Append(events)
        : Task.FromResult(Outcomes.Refused([new InputProblem("", $"a call may hold {EventRules.LongestBatch:N0} events; send them in several")]));

    public Task<FleetView> Fleet(DateTimeOffset? asOf, DateTimeOffset? knownAt) => views.Fleet(Name, new(asOf, knownAt));

    public Task<List<MachineView>> Machines(DateTimeOffset? asOf, DateTimeOffset? knownAt) => views.Machines(Name, new(asOf, knownAt));

    public Task<MachineView> Machine(string id, DateTimeOffset? asOf, DateTimeOffset? knownAt) => views.Machine(Name, id, new(asOf, knownAt));

    public Task<List<WarehouseView>> Warehouses(DateTimeOffset? asOf, DateTimeOffset? knownAt) => views.Warehouses(Name, new(asOf, knownAt));

    public Task<List<ToolView>> Tools(DateTimeOffset? asOf, DateTimeOffset? knownAt) => views.Tools(Name, new(asOf, knownAt));

    public async Task<string?> Plan(int? version)
    {
        var id = (await reader.Open(Name, streams: [])).Id;
        return await (version is null ? plans.Latest(id) : plans.Find(id, version.Value)) is { Failure: null } header ? (await plans.Plan(id, header.Version)).ReadText() : null;
    }

    public async Task<List<PlanNotice>> PlansAfter(int version)
    {
        var headers = await plans.List((await reader.Open(Name, streams: [])).Id, version, PageSize, null, null);
        await Task.Delay(headers.Count == 0 ? Pause : TimeSpan.Zero, clock);
        return headers.ConvertAll(header => Announcements.NoticeOf(Name, header));
    }
}
