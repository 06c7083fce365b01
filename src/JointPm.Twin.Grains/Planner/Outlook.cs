using JointPm.Planning.Plans;
using JointPm.Planning.Rolling;

namespace JointPm.Twin.Grains;

/// <summary>Turns a snapshot into the scenario that is planned: the terms, what has been learned, and the state at the next boundary.</summary>
internal sealed class Outlook(FleetSnapshot snapshot)
{
    private readonly FleetAt _at = snapshot.At;
    private readonly PlanCalendar _calendar = snapshot.At.Calendar;

    public static IEnumerable<(string Id, ToolType? Type, ToolState State)> ToolsOf(FleetSnapshot snapshot) =>
        from tool in snapshot.Tools
        let listed = snapshot.At.Revision.Tools.GetValueOrDefault(tool.Key)
        where listed is not null || tool.Value.Seen
        select (tool.Key, snapshot.At.Revision.Scenario.ToolTypes.FirstOrDefault(type => type.Id == (tool.Value.Type ?? listed?.Type)), tool.Value);

    /// <summary>The scenario to plan now.</summary>
    /// <param name="running">The plan in force for the running period.</param>
    /// <param name="latest">The latest plan, whose orders and notices are taken to have been given.</param>
    public Scenario ToPlan(Plan? running, Plan? latest)
    {
        var first = _calendar.Grid.FirstPeriodFrom(_at.Now);
        var scenario = Terms(first);
        scenario = _at.Now < _calendar.StartOf(first) && _at.Now >= _calendar.StartOf(0) ? new RunningPeriod(snapshot, first - 1, running).CarryThrough(scenario) : scenario;
        return Planning.Advice.Adviser.WithReserveSized(Commitments.Carry(scenario with { Store = scenario.Store with { Stock = Math.Max(0, scenario.Store.Stock) } }, latest));
    }

    /// <summary>The terms from the next boundary on, with the ages and stocks as they stand now.</summary>
    public Scenario NextTerms() => Terms(_calendar.Grid.FirstPeriodFrom(_at.Now));

    /// <summary>The terms from a period on, with the ages and stocks as they stand now.</summary>
    public Scenario Terms(int first)
    {
        var stated = _at.Revision.Scenario;
        var terms = stated.From(stated.Calendar.PeriodOf(_calendar.DateOf(first)));
        var types = new OrderedDictionary<string, MachineType>(terms.MachineTypes.Select(type => KeyValuePair.Create(type.Id, Planned(type))));
        var machines = new List<Machine>();
        foreach (var (machine, type, state) in snapshot.Fleet)
        {
            types.TryAdd(type.Id, Planned(_at.Terms.TypeOf(_at.Revision, type.Id)));
            if (AtBoundary(machine, type, state, first) is { } present)
            {
                var own = terms.Planning.Learn ? snapshot.Laws.Of(type, state).Type.Failure : type.Failure;
                machines.Add(present with { Failure = own == types[type.Id].Failure ? null : FailureOverrides.Between(types[type.Id].Failure, own) });
            }
        }

        var ids = machines.Select(machine => machine.Id).ToHashSet();
        return terms with
        {
            Calendar = terms.Calendar with { Start = _calendar.DateOf(first) },
            MachineTypes = [.. types.Values],
            Machines = machines,
            Store = terms.Store with { Stock = Math.Max(0, snapshot.StoreStock) },
            Warehouses = [.. terms.Warehouses.Select(warehouse => AtBoundary(warehouse, first))],
            Tools = [.. ToolsOf(snapshot).Where(tool => tool.Type is not null).Select(tool => new Tool
            {
                Id = tool.Id,
                Type = tool.Type!.Id,
                Uses = tool.State.Condition == ToolCondition.Failed ? 0 : tool.State.Units / tool.Type.UnitsPerUse,
            })],
            Pins = [.. terms.Pins.Concat(_at.Terms.Pins(_at.Point.AsOf).Select(entry => entry.Pin))
                .Where(pin => pin.LastPeriod(_calendar) >= first && (pin.Machine is null || ids.Contains(pin.Machine)))],
        };

        MachineType Planned(MachineType type) => terms.Planning.Learn && snapshot.Laws.GroupOf(type) is { } group ? group.With(group.Law.Law) : type;
    }

    /// <summary>Null for a machine that is off site and cannot be leased.</summary>
    private Machine? AtBoundary(Machine machine, MachineType type, MachineState state, int first)
    {
        if (state.Condition == MachineCondition.OffSite)
        {
            return type.Lease is null || machine.Status == MachineStatus.Owned ? null : new Machine { Id = machine.Id, Type = machine.Type, Status = MachineStatus.Available };
        }

        var owned = machine.Status == MachineStatus.Owned || type.Lease is null;
        var heldUntil = Math.Max(
            machine.Status == MachineStatus.Leased ? _calendar.PeriodOf(_at.Revision.Scenario.Calendar.Start) + machine.CommittedPeriods : 0,
            state.LeasedAt is { } leasedAt ? _calendar.PeriodOf(leasedAt) + (type.Lease?.MinTerm ?? 0) : 0);
        return machine with
        {
            Status = owned ? MachineStatus.Owned : MachineStatus.Leased,
            AgeHours = state.AgeHours,
            CommittedPeriods = owned ? 0 : Math.Max(0, heldUntil - first),
            DownPeriods = Math.Clamp(RunningPeriod.UpFrom(_calendar, type, state, _at.Now) - first, 0, ScenarioLimits.LongestHorizon),
        };
    }

    /// <summary>What is overdue is expected in the first period.</summary>
    private Warehouse AtBoundary(Warehouse warehouse, int first)
    {
        var state = snapshot.Warehouses[warehouse.Id];
        var due = state.InTransit.ToLookup(sent => Math.Clamp(RunningPeriod.Due(_calendar, warehouse, sent) - first, 0, 2 * ScenarioLimits.LongestHorizon), sent => sent.Units);
        return warehouse with
        {
            Stock = state.Stock,
            InTransit = [.. Enumerable.Range(0, due.Select(period => period.Key + 1).DefaultIfEmpty().Max()).Select(k => due[k].Sum())],
            Demand = new DemandOutlook(_at, warehouse.Id, state).From(first, _at.Revision.Scenario.Calendar.Horizon + warehouse.LeadTime),
        };
    }
}
