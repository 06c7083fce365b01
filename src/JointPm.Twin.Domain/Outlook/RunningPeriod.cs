using JointPm.Planning.Plans;
using JointPm.Planning.Rules;
using JointPm.Planning.Scenarios;
using JointPm.Twin.Domain.Evidence;
using JointPm.Twin.Domain.Snapshots;

namespace JointPm.Twin.Domain.Outlook;

/// <summary>
/// The running period is frozen: this carries the state to its end, by what is left of its plan and forecast.
/// </summary>
internal sealed class RunningPeriod
{
    // With less than this share of its planned hours still possible, a machine is not worth stopping for its service.
    private const double LeastShareToService = 0.5;

    private readonly FleetEstimate _estimate;
    private readonly FleetSnapshot _snapshot;
    private readonly int _period;
    private readonly PeriodSpan _span;
    private readonly PeriodDecisions _planned;

    // The machines that the plan leases or returns in this period.
    private readonly HashSet<string> _moving;

    /// <param name="plan">With none, nothing more is made or shipped, and demand goes on.</param>
    public RunningPeriod(FleetEstimate estimate, Plan? plan)
    {
        _estimate = estimate;
        _snapshot = estimate.Snapshot;
        _period = estimate.At.Period;
        _span = estimate.At.Grid.SpanOf(_period);

        var start = estimate.At.Grid.DateOf(_period);
        var moves = (plan?.Decisions ?? []).Where(decision =>
            decision.Kind != DecisionKind.Visit && decision.Date == start
        );
        _planned = PeriodDecisions.Of(plan, start);
        _moving = [.. moves.Select(decision => decision.Machines[0])];
    }

    private DateTimeOffset Now => _snapshot.At.Now;

    /// <param name="scenario">The terms from the next period, with the state as it is now.</param>
    public Scenario CarryThrough(Scenario scenario)
    {
        var machines = scenario.TypedMachines().Select(Carry).ToList();
        var stock = Math.Max(0, _estimate.StoreStock + machines.Sum(carried => carried.Output));
        var toShip = scenario.Warehouses.Select(StillToShip).ToList();
        var share = Stocks.ShippableShare(stock, toShip.Sum());
        return scenario with
        {
            Machines = machines.ConvertAll(carried => carried.Machine),
            Store = scenario.Store with { Stock = Math.Max(0, stock - (share * toShip.Sum())) },
            Warehouses = [.. scenario.Warehouses.Zip(toShip, (warehouse, units) => Carry(warehouse, share * units))],
        };
    }

    private static Machine Moved(TypedMachine typed) =>
        typed.Machine.IsOnSite
            ? typed.Machine with
            {
                Status = MachineStatus.Available,
                AgeHours = 0,
                CommittedPeriods = 0,
            }
            : Transition.Of(typed, new MachinePeriod(OnSite: true, Hours: 0, Pm: false)).Closing();

    private CarriedMachine Carry(TypedMachine typed)
    {
        if (!_planned.Machines.TryGetValue(typed.Id, out var planned))
        {
            return new(typed.Machine, Output: 0);
        }

        if (HasYetToMove(typed.Machine, planned))
        {
            typed = typed with { Machine = Moved(typed) };
        }

        if (!typed.Machine.IsOnSite)
        {
            return new(typed.Machine, Output: 0);
        }

        var rest = Transition.Of(typed, StillToRun(typed, planned));
        var runAfterService = rest.Decided.Pm ? _estimate.Machines[typed.Id].UnreportedHoursIn(_period) : 0;
        return new(typed.Machine with { AgeHours = runAfterService + rest.EndAge }, rest.Output);
    }

    /// <summary>
    /// An event outranks the plan: a machine that has just gone back is not expected again, nor the reverse.
    /// </summary>
    private bool HasYetToMove(Machine machine, MachinePeriod planned)
    {
        var state = _snapshot.Machines[machine.Id];
        var hasMoved = state.LeasedAt >= _span.Start || state.ReturnedAt >= _span.Start;
        return _moving.Contains(machine.Id) && !machine.IsOwned && planned.OnSite != machine.IsOnSite && !hasMoved;
    }

    /// <summary>
    /// The planned hours that have not been run and still fit, and the service if it is still to come.
    /// </summary>
    private MachinePeriod StillToRun(TypedMachine machine, MachinePeriod planned)
    {
        var state = _snapshot.Machines[machine.Id];
        var hoursReported = state.Books.HoursIn(_period);
        var hoursAssumed = _estimate.Machines[machine.Id].UnreportedHoursIn(_period);
        var hoursLeft = Math.Max(0, (_span.End - Stoppage.BackAt(state, machine.Type, Now)).TotalHours);
        var hours = Math.Clamp(planned.Hours - hoursReported - hoursAssumed, 0, hoursLeft);

        // A service comes at a period's start, so one that is not on record after the machine has run is taken as
        // missed.
        var isAwaited = planned.Pm && !state.WasServicedSince(_span.Start) && hoursReported == 0;
        var stillFits = hoursLeft > 0 && hoursAssumed + hours >= LeastShareToService * planned.Hours;
        return new MachinePeriod(OnSite: true, hours, Pm: isAwaited && stillFits);
    }

    private double StillToShip(Warehouse warehouse)
    {
        var dispatched = _snapshot.Warehouses[warehouse.Id].TallyOf(_period).Dispatched;
        return Math.Max(0, _planned.Shipments.GetValueOrDefault(warehouse.Id) - dispatched);
    }

    private Warehouse Carry(Warehouse warehouse, double shipped)
    {
        var believed = _estimate.Warehouses[warehouse.Id];
        var dueNow = believed.Arrivals.Where(arrival => arrival.Period == _period).Sum(arrival => arrival.Units);
        var demandToCome = believed.ShareToCome * believed.Demand.From(_period, periods: 1).Mean[0];
        var shippedAndHere = warehouse.LeadTime == 0 ? shipped : 0;
        var periods = Enumerable.Range(0, Math.Max(warehouse.InTransit.Count, warehouse.LeadTime));
        return warehouse with
        {
            Stock = warehouse.Stock + dueNow + shippedAndHere - demandToCome,
            InTransit = [.. periods.Select(ArrivingIn)],
        };

        // The scenario had put what is due now into its first period.
        double ArrivingIn(int k)
        {
            var onItsWay = Math.Max(0, warehouse.Arriving(k) - (k == 0 ? dueNow : 0));
            return onItsWay + (k == warehouse.LeadTime - 1 ? shipped : 0);
        }
    }

    /// <param name="Output">What it has still to make in the period.</param>
    private sealed record CarriedMachine(Machine Machine, double Output);
}
