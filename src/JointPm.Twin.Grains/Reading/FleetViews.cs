using System.Collections.Concurrent;
using JointPm.Models.Reliability;
using JointPm.Planning.Advice;
using JointPm.Planning.Rules;

namespace JointPm.Twin.Grains;

/// <summary>Turns states into what users read.</summary>
internal sealed class FleetViews(FleetReader reader, EventLog log, PlanStore plans, IGrainFactory grains, TimeProvider clock)
{
    // A type's law needs all its machines. In a larger fleet than this, one machine's view may use laws that are a moment old.
    private const int MostMachinesForFreshLaws = 100;
    private static readonly TimeSpan LawsKeep = TimeSpan.FromSeconds(10);

    private readonly ConcurrentDictionary<(int Fleet, string Type), (long Sequence, long Terms, long Timestamp, Task<FleetLaws> Laws)> _laws = new();

    public async Task<FleetView> Fleet(string name, ReadPoint point)
    {
        var at = await reader.Open(name, point);
        var stock = await at.StoreStock((await at.Machines()).Values, (await at.Warehouses()).Values);
        var events = point.AsOf is { } asOf ? await log.CountUntil(at.Id, asOf, at.Sequence) : at.Sequence - at.Terms.OwnEvents;
        var (inForce, attempt) = (await plans.Latest(at.Id, false, point.AsOf, point.KnownAt), await plans.Latest(at.Id, true, point.AsOf, point.KnownAt));
        var solving = point == default && await grains.GetGrain<IPlannerGrain>(name).LastPromised() > (attempt?.Version ?? 0);
        var scenario = at.Revision.Scenario;
        return new FleetView(
            name, scenario.Name, scenario.Currency, scenario.Calendar.TimeZone, at.Now, at.Sequence, events, new StoreView(stock), new PlannerView(inForce?.Version, solving, attempt?.Failure));
    }

    public async Task<List<MachineView>> Machines(string name, ReadPoint point)
    {
        var at = await reader.Open(name, point);
        var machines = await at.Machines();
        var laws = new FleetLaws(at, machines);
        return [.. machines.Select(entry => View(at, laws, entry.Key, entry.Value)).OfType<MachineView>()];
    }

    public async Task<MachineView> Machine(string name, string id, ReadPoint point)
    {
        var at = await reader.Open(name, point, [id, Store.Id]);
        return at.Terms.HasMachine(id) && await at.Machine(id) is var state && at.Describe(id, state) is var (_, type)
            ? View(at, await Laws(at, type.Id), id, state)! : throw Missing("machine", id, at.Revision.Machines.Keys);
    }

    public async Task<List<WarehouseView>> Warehouses(string name, ReadPoint point)
    {
        var at = await reader.Open(name, point);
        var states = await at.Warehouses();
        return [.. at.Revision.Scenario.Warehouses.Select(warehouse => View(at, warehouse, states[warehouse.Id]))];
    }

    public async Task<WarehouseView> Warehouse(string name, string id, ReadPoint point)
    {
        var at = await reader.Open(name, point, [id, Store.Id]);
        return at.Revision.Warehouses.TryGetValue(id, out var warehouse) ? View(at, warehouse, await at.Warehouse(id)) : throw Missing("warehouse", id, at.Revision.Warehouses.Keys);
    }

    public async Task<List<ToolView>> Tools(string name, ReadPoint point)
    {
        var snapshot = await FleetSnapshot.Take(await reader.Open(name, point));
        var scenario = new Outlook(snapshot).NextTerms();
        var limits = scenario.ToolTypes.ToDictionary(type => type.Id, type => Adviser.ReplaceAfter(scenario, type));
        return [.. Outlook.ToolsOf(snapshot).Select(tool => new ToolView(
            tool.Id, tool.Type?.Id, tool.State.Condition, tool.State.Units / (tool.Type?.UnitsPerUse ?? 1), tool.State.TotalUnits / (tool.Type?.UnitsPerUse ?? 1),
            tool.State.Failures, tool.State.Replacements, tool.Type is null ? null : limits[tool.Type.Id], tool.State.Oddities.Count, tool.State.Oddities.Latest))];
    }

    public async Task<ToolView> Tool(string name, string id, ReadPoint point) =>
        await Tools(name, point) is var tools && tools.Find(tool => tool.Id == id) is { } found ? found : throw Missing("tool", id, tools.Select(tool => tool.Id));

    public static MachineView? View(FleetAt at, FleetLaws laws, string id, MachineState state)
    {
        if (at.Describe(id, state) is not var (_, stated))
        {
            return null;
        }

        var (learned, relativeRate) = laws.Of(stated, state);
        var used = at.Revision.Scenario.Planning.Learn ? learned : stated;
        return new MachineView(
            id, stated.Id, state.Condition, state.AgeHours, state.TotalHours, state.Units, state.Failures, state.Services, Hazard(used.Failure.Weibull, state.AgeHours),
            Law(used), state.LastEventAt, state.Oddities.Count, state.Oddities.Latest)
        { Stated = Law(stated), Learned = Law(learned), RelativeFailureRate = relativeRate };

        static FailureLawView Law(MachineType type) => new(type.Failure.Shape, type.Failure.ScaleHours);
    }

    public static WarehouseView View(FleetAt at, Warehouse warehouse, WarehouseState state)
    {
        var (period, demand) = (at.Calendar.PeriodOf(at.Now), state.Periods.Sum(tally => tally.Demand ?? 0));
        var forecast = warehouse with { Demand = new DemandOutlook(at, warehouse.Id, state).From(Math.Max(0, period), warehouse.LeadTime + 1) };
        return new WarehouseView(
            warehouse.Id, state.Stock, state.InTransit.Sum(sent => sent.Units), forecast.SafetyStock(warehouse.LeadTime, at.Revision.Scenario.Planning.Safety),
            new ServiceLevelView(warehouse.ServiceLevel, Achieved(state, period), demand > 0 ? state.Served / demand : null), demand, state.Oddities.Count, state.Oddities.Latest);
    }

    /// <summary>A period with no event ends as the one before it did.</summary>
    private static double? Achieved(WarehouseState state, int running)
    {
        var tallies = state.Periods.SkipWhile(tally => tally.Demand is null).ToList();
        var spans = tallies.Select((tally, i) => (Met: tally.Stock > -1e-6, Periods: (i + 1 < tallies.Count ? tallies[i + 1].Period : Math.Max(running, tally.Period) + 1) - tally.Period)).ToList();
        return spans.Count == 0 ? null : (double)spans.Sum(span => span.Met ? span.Periods : 0) / spans.Sum(span => span.Periods);
    }

    /// <summary>With a shape below 1 a new machine's rate is infinite, so the mean over its first hour stands in.</summary>
    public static double Hazard(Weibull law, double ageHours) => Math.Min(1e300, law.Hazard(ageHours) is var rate && (ageHours > 0 || double.IsFinite(rate)) ? rate : law.CumulativeHazard(1));

    private static NotFoundException Missing(string kind, string id, IEnumerable<string> known) => new($"'{Spelling.Clip(id)}' is not a {kind} of this fleet; {Spelling.Suggest(id, known)}");

    private async Task<FleetLaws> Laws(FleetAt at, string type)
    {
        if (at.Point != default)
        {
            return await Learn(at);
        }

        var isLarge = at.Revision.Machines.Count > MostMachinesForFreshLaws;
        if (!_laws.TryGetValue((at.Id, type), out var known) || known.Terms != at.Terms.Sequence || known.Laws.IsFaulted || known.Laws.IsCanceled
            || (known.Sequence != at.Sequence && (!isLarge || clock.GetElapsedTime(known.Timestamp) > LawsKeep)))
        {
            _laws[(at.Id, type)] = known = (at.Sequence, at.Terms.Sequence, clock.GetTimestamp(), Learn(await reader.Open(at.Name)));
        }

        return await known.Laws;

        async Task<FleetLaws> Learn(FleetAt at) => new(at, await at.MachinesOfType(type));
    }
}
