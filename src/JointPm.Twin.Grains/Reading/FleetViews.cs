using JointPm.Models.Inputs;
using JointPm.Twin.Contracts;
using JointPm.Twin.Domain.Alerts;
using JointPm.Twin.Domain.Learning;
using JointPm.Twin.Domain.Machines;
using JointPm.Twin.Domain.Terms;
using JointPm.Twin.Domain.Views;
using JointPm.Twin.Grains.Interfaces;
using JointPm.Twin.Storage.Log;
using JointPm.Twin.Storage.Plans;

namespace JointPm.Twin.Grains.Reading;

/// <summary>Reads the states that each view needs, and has the domain make the view of them.</summary>
internal sealed class FleetViews(
    FleetReader reader,
    EventLog log,
    PlanStore plans,
    IGrainFactory grains,
    TimeProvider clock
)
{
    private readonly LawsCache _laws = new(reader, clock);

    public async Task<FleetView> Fleet(string name, ReadPoint point)
    {
        var at = await reader.Open(name, point);
        var machines = await at.Machines();
        var warehouses = await at.Warehouses();
        var store = new StoreView((await at.StoreCount()).Stock(machines.Values, warehouses.Values));
        var events = point.AsOf is { } asOf ? await log.CountUntil(at.Id, asOf, at.Sequence) : at.EventsSent;
        var stated = at.Moment.Stated;
        return new FleetView(
            name,
            stated.Name,
            stated.Currency,
            stated.Calendar.TimeZone,
            at.Now,
            at.Sequence,
            events,
            store,
            await Planner(at)
        );
    }

    public async Task<List<MachineView>> Machines(string name, ReadPoint point)
    {
        var at = await reader.Open(name, point);
        var fleet = FleetMachine.AllOf(at.Moment, await at.Machines());
        var laws = new FleetLaws(fleet);
        return fleet.ConvertAll(machine => SubjectViews.Of(at.Moment, machine, laws));
    }

    public async Task<MachineView> Machine(string name, string id, ReadPoint point)
    {
        var at = await reader.OpenSubject(name, id, point);
        if (!at.Terms.HasMachine(id) || FleetMachine.Of(at.Moment, id, await at.Machine(id)) is not { } machine)
        {
            throw Missing("machine", id, at.Moment.Revision.Machines.Keys);
        }

        return SubjectViews.Of(at.Moment, machine, await _laws.OfType(at, machine.Type.Id));
    }

    public async Task<List<WarehouseView>> Warehouses(string name, ReadPoint point)
    {
        var at = await reader.Open(name, point);
        var states = await at.Warehouses();
        return
        [
            .. at.Moment.Stated.Warehouses.Select(warehouse =>
                SubjectViews.Of(at.Moment, warehouse, states[warehouse.Id])
            ),
        ];
    }

    public async Task<WarehouseView> Warehouse(string name, string id, ReadPoint point)
    {
        var at = await reader.OpenSubject(name, id, point);
        var listed = at.Moment.Revision.Warehouses;
        var warehouse = listed.GetValueOrDefault(id) ?? throw Missing("warehouse", id, listed.Keys);
        return SubjectViews.Of(at.Moment, warehouse, await at.Warehouse(id));
    }

    public async Task<List<ToolView>> Tools(string name, ReadPoint point)
    {
        var at = await reader.Open(name, point);
        return SubjectViews.OfTools(await at.Snapshot());
    }

    public async Task<ToolView> Tool(string name, string id, ReadPoint point)
    {
        var tools = await Tools(name, point);
        return tools.Find(tool => tool.Id == id) ?? throw Missing("tool", id, tools.Select(tool => tool.Id));
    }

    public async Task<List<Alert>> Alerts(FleetAt at) =>
        AlertRules.Of(await at.Snapshot(), await plans.InForce(at.Id, at.Point, at.Now));

    private static NotFoundException Missing(string kind, string id, IEnumerable<string> known) =>
        new(Spelling.IsNot($"a {kind} of this fleet", id, known));

    private async Task<PlannerView> Planner(FleetAt at)
    {
        var inForce = await plans.Latest(at.Id, at.Point);
        var attempt = await plans.Latest(at.Id, at.Point, failedToo: true);
        var isSolving =
            at.Point.IsNow && await grains.GetGrain<IPlannerGrain>(at.Name).LastPromised() > (attempt?.Version ?? 0);
        return new PlannerView(inForce?.Version, isSolving, attempt?.Failure);
    }
}
