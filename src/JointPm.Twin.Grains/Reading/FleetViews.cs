using JointPm.Models.Inputs;
using JointPm.Twin.Contracts;
using JointPm.Twin.Domain.Alerts;
using JointPm.Twin.Domain.Doubts;
using JointPm.Twin.Domain.Evidence;
using JointPm.Twin.Domain.Machines;
using JointPm.Twin.Domain.Terms;
using JointPm.Twin.Domain.Views;
using JointPm.Twin.Domain.Work;
using JointPm.Twin.Grains.Interfaces;
using JointPm.Twin.Storage.Log;
using JointPm.Twin.Storage.Plans;

namespace JointPm.Twin.Grains.Reading;

/// <summary>Reads the states that each view needs, and has the domain make the view of them.</summary>
internal sealed class FleetViews(
    FleetReader reader,
    Estimates estimates,
    EventLog log,
    PlanStore plans,
    PlanTrails trails,
    IGrainFactory grains
)
{
    public async Task<FleetView> Fleet(string name, ReadPoint point)
    {
        var at = await reader.Open(name, point);
        return await Fleet(at, await estimates.Of(at));
    }

    public async Task<FleetView> Fleet(FleetAt at, FleetEstimate estimate)
    {
        var events = at.Point.AsOf is { } asOf ? await log.CountUntil(at.Id, asOf, at.Sequence) : at.EventsSent;
        var stated = at.Moment.Stated;
        return new FleetView(
            at.Name,
            stated.Name,
            stated.Currency,
            stated.Calendar.TimeZone,
            at.Now,
            at.Sequence,
            events,
            SubjectViews.OfStore(estimate),
            await Planner(at)
        );
    }

    public async Task<List<MachineView>> Machines(string name, ReadPoint point) =>
        SubjectViews.OfMachines(await estimates.Of(await reader.Open(name, point)));

    public async Task<MachineView> Machine(string name, string id, ReadPoint point)
    {
        var at = await reader.OpenSubject(name, id, point);
        if (!at.Terms.HasMachine(id) || FleetMachine.Of(at.Moment, id, await at.Machine(id)) is not { } machine)
        {
            throw Missing("machine", id, at.Moment.Revision.Machines.Keys);
        }

        var (believed, laws) = await estimates.Of(at, machine);
        return SubjectViews.Of(believed, laws, at.Moment);
    }

    public async Task<List<WarehouseView>> Warehouses(string name, ReadPoint point) =>
        SubjectViews.OfWarehouses(await estimates.Of(await reader.Open(name, point)));

    public async Task<WarehouseView> Warehouse(string name, string id, ReadPoint point)
    {
        var at = await reader.OpenSubject(name, id, point);
        var listed = at.Moment.Revision.Warehouses;
        var warehouse = listed.GetValueOrDefault(id) ?? throw Missing("warehouse", id, listed.Keys);
        return SubjectViews.Of(warehouse, await estimates.Of(at, warehouse), at.Moment);
    }

    public async Task<List<ToolView>> Tools(string name, ReadPoint point)
    {
        var at = await reader.Open(name, point);
        return SubjectViews.OfTools(await estimates.Of(at, withTools: true));
    }

    public async Task<ToolView> Tool(string name, string id, ReadPoint point)
    {
        var tools = await Tools(name, point);
        return tools.Find(tool => tool.Id == id) ?? throw Missing("tool", id, tools.Select(tool => tool.Id));
    }

    public async Task<List<Doubt>> Doubts(FleetAt at) => await estimates.Doubts(at, await estimates.Of(at));

    /// <summary>As users see them listed: one subject's each on its own, or all with the common ones joined.</summary>
    public async Task<List<Doubt>> ListedDoubts(FleetAt at, string? subject)
    {
        var doubts = await Doubts(at);
        return subject is null ? Doubt.Summarised(doubts) : doubts.FindAll(doubt => doubt.Subject == subject);
    }

    public async Task<List<Alert>> Alerts(FleetAt at)
    {
        var estimate = await estimates.Of(at);
        var attempt = await plans.Latest(at.Id, at.Point, failedToo: true);
        var rules = new AlertRules(estimate, await plans.LoadLatest(at.Id, at.Point));
        return rules.All(await estimates.Doubts(at, estimate), attempt?.Failure);
    }

    /// <summary>Null before the first plan.</summary>
    public async Task<WorkList?> Work(FleetAt at)
    {
        if (await plans.Latest(at.Id, at.Point) is not { } latest)
        {
            return null;
        }

        var period = at.Moment.Period;
        var planned = (await trails.Since(() => period, at.Id, at.Moment, at.Point))
            .Periods.GetValueOrDefault(period)
            ?.InProductsOf(at.Moment);
        var decisions = await trails.Decisions(at.Id, latest, at.Moment);
        return new WorkLeft(await at.Snapshot(withTools: false), planned, decisions).List(latest.Version);
    }

    public async Task<PlannerView> Planner(FleetAt at)
    {
        var inForce = await plans.Latest(at.Id, at.Point);
        var attempt = await plans.Latest(at.Id, at.Point, failedToo: true);
        var isSolving =
            at.Point.IsNow && await grains.GetGrain<IPlannerGrain>(at.Name).LastPromised() > (attempt?.Version ?? 0);
        return new PlannerView(inForce?.Version, isSolving, attempt?.Failure);
    }

    private static NotFoundException Missing(string kind, string id, IEnumerable<string> known) =>
        new(Spelling.IsNot($"a {kind} of this fleet", id, known));
}
