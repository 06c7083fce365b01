using JointPm.Planning.Plans;
using JointPm.Planning.Rules;

namespace JointPm.Twin.Grains;

/// <summary>The running period is frozen: this carries the state to its end, by what is left of its plan and of the forecast.</summary>
/// <param name="plan">With none, nothing more is made or shipped, and demand goes on.</param>
internal sealed class RunningPeriod(FleetSnapshot snapshot, int period, Plan? plan)
{
    private readonly PlanCalendar _calendar = snapshot.At.Calendar;
    private readonly DateTimeOffset _now = snapshot.At.Now;

    private DateTimeOffset Start => _calendar.StartOf(period);

    private DateTimeOffset End => _calendar.StartOf(period + 1);

    /// <summary>The period in which a consignment arrives.</summary>
    public static int Due(PlanCalendar calendar, Warehouse warehouse, Consignment sent) => calendar.PeriodOf(sent.Time) + (sent.Id is null ? 0 : warehouse.LeadTime);

    /// <summary>The first period in which a machine can be counted on. A promised date rules out every period that it reaches into.</summary>
    public static int UpFrom(PlanCalendar calendar, MachineType type, MachineState state, DateTimeOffset now) =>
        state.Condition != MachineCondition.Down ? 0
        : state.ExpectedUntil > now ? calendar.Grid.FirstPeriodFrom(state.ExpectedUntil.Value)
        : calendar.PeriodOf(now.AddHours(Math.Min(type.Failure.RepairHours, 1e6)).AddDays(calendar.Grid.DaysPerPeriod / 2));

    /// <param name="scenario">The terms from the next period, with the state as it is now.</param>
    public Scenario CarryThrough(Scenario scenario)
    {
        var k = plan?.IndexOfPeriod(_calendar.DateOf(period)) ?? -1;
        var steps = k < 0 ? [] : plan!.Machines.ToDictionary(machine => machine.Id, machine => machine.Periods[k]);
        var ships = k < 0 ? [] : plan!.Warehouses.ToDictionary(warehouse => warehouse.Id, warehouse => warehouse.Periods[k].Ship);

        var machines = scenario.TypedMachines().Select(typed => steps.TryGetValue(typed.Machine.Id, out var step) ? Carry(typed.Machine, typed.Type, step) : (typed.Machine, Output: 0)).ToList();
        var stock = Math.Max(0, snapshot.StoreStock + machines.Sum(machine => machine.Output));
        var left = scenario.Warehouses.Select(warehouse => Math.Max(0, ships.GetValueOrDefault(warehouse.Id) - snapshot.Warehouses[warehouse.Id].TallyOf(period).Dispatched)).ToList();
        var share = Math.Min(1, stock / Math.Max(1e-9, left.Sum()));
        return scenario with
        {
            Machines = machines.ConvertAll(machine => machine.Machine),
            Store = scenario.Store with { Stock = stock - (share * left.Sum()) },
            Warehouses = [.. scenario.Warehouses.Zip(left, (warehouse, units) => Carry(warehouse, share * units))],
        };
    }

    private (Machine Machine, double Output) Carry(Machine machine, MachineType type, MachinePeriod step)
    {
        // An event of this period outranks the plan: a machine that has just gone back is not expected again, nor the reverse.
        var state = snapshot.Machines[machine.Id];
        if (machine.Status != MachineStatus.Owned && step.OnSite != (machine.Status == MachineStatus.Leased) && !(state.LeasedAt >= Start || state.ReturnedAt >= Start)
            && plan!.Decisions.Any(decision => decision.Kind != DecisionKind.Visit && decision.Date == _calendar.DateOf(period) && decision.Machines[0] == machine.Id))
        {
            machine = machine with
            {
                Status = step.OnSite ? MachineStatus.Leased : MachineStatus.Available,
                AgeHours = 0,
                CommittedPeriods = step.OnSite ? Math.Max(0, type.Lease!.MinTerm - 1) : 0,
            };
        }

        if (machine.Status == MachineStatus.Available)
        {
            return (machine, 0);
        }

        var back = state.Condition != MachineCondition.Down ? _now : state.ExpectedUntil > _now ? state.ExpectedUntil.Value : _now.AddHours(Math.Min(type.Failure.RepairHours, 1e6));
        var hours = Math.Clamp(step.Hours - state.HoursIn(period), 0, Math.Max(0, (End - back).TotalHours));

        // A service comes at a period's start, so one that is not on record after the machine has begun to run is taken as missed.
        var serviced = step.Pm && back < End && !(state.ServicedAt >= Start) && state.HoursIn(period) == 0 && hours >= step.Hours / 2;
        var age = serviced ? 0 : machine.AgeHours;
        return (machine with { AgeHours = age + hours }, type.Output(hours, serviced, type.ExpectedFailures(age, hours)));
    }

    private Warehouse Carry(Warehouse warehouse, double shipped)
    {
        var state = snapshot.Warehouses[warehouse.Id];
        var arriving = state.InTransit.Where(sent => Due(_calendar, warehouse, sent) == period).Sum(sent => sent.Units);
        var transit = Enumerable.Range(0, Math.Max(warehouse.InTransit.Count, warehouse.LeadTime))
            .Select(k => Math.Max(0, warehouse.Arriving(k) - (k == 0 ? arriving : 0)) + (k == warehouse.LeadTime - 1 ? shipped : 0));

        // Demand that is recorded as it comes leaves its share of the time to go. Where it is recorded once a period, none may be in yet.
        var (mean, recorded) = (new DemandOutlook(snapshot.At, warehouse.Id, state).From(period, 1).Mean[0], state.TallyOf(period).Demand);
        var toCome = recorded is null ? mean : mean * ((End - _now) / (End - Start));
        return warehouse with { Stock = warehouse.Stock + arriving + (warehouse.LeadTime == 0 ? shipped : 0) - toCome, InTransit = [.. transit] };
    }
}
