using JointPm.Models.Inputs;
using JointPm.Twin.Contracts;
using JointPm.Twin.Domain.Intake;
using JointPm.Twin.Grains.Reading;
using JointPm.Twin.Storage.News;
using JointPm.Twin.Storage.Plans;
using Orleans.Concurrency;

namespace JointPm.Twin.Grains.Fleets;

/// <summary>The Orleans client's way in. It holds nothing, and takes the same paths as the routes do.</summary>
[Reentrant]
internal sealed class TwinGrain(FleetReader reader, FleetViews views, PlanStore plans, TimeProvider clock)
    : Grain,
        ITwinGrain
{
    private string Name => this.GetPrimaryKeyString();

    public Task<Outcome> Send(FleetEvent[] events)
    {
        if (events.Length > EventLimits.LongestBatch)
        {
            var tooMany = new InputProblem(
                "",
                $"a call may hold {EventLimits.LongestBatch:N0} events; send them in several"
            );
            return Task.FromResult(Outcomes.Refused([tooMany]));
        }

        return reader.Grain(Name).Append(events);
    }

    public Task<FleetView> Fleet(DateTimeOffset? asOf, DateTimeOffset? knownAt) =>
        views.Fleet(Name, new(asOf, knownAt));

    public Task<List<MachineView>> Machines(DateTimeOffset? asOf, DateTimeOffset? knownAt) =>
        views.Machines(Name, new(asOf, knownAt));

    public Task<MachineView> Machine(string id, DateTimeOffset? asOf, DateTimeOffset? knownAt) =>
        views.Machine(Name, id, new(asOf, knownAt));

    public Task<List<WarehouseView>> Warehouses(DateTimeOffset? asOf, DateTimeOffset? knownAt) =>
        views.Warehouses(Name, new(asOf, knownAt));

    public Task<List<ToolView>> Tools(DateTimeOffset? asOf, DateTimeOffset? knownAt) =>
        views.Tools(Name, new(asOf, knownAt));

    public async Task<string?> Plan(int? version)
    {
        var fleet = (await reader.OpenLog(Name)).Id;
        var header = version is null ? await plans.Latest(fleet) : await plans.Find(fleet, version.Value);
        return header is { Failure: null } ? (await plans.Plan(fleet, header.Version)).ReadText() : null;
    }

    public async Task<List<PlanNotice>> PlansAfter(int version)
    {
        var fleet = (await reader.OpenLog(Name)).Id;
        var headers = await plans.List(fleet, version, Announcements.PageSize);
        if (headers.Count == 0)
        {
            await Task.Delay(Announcements.Pause, clock);
        }

        return headers.ConvertAll(header => header.ToNotice(Name));
    }
}
