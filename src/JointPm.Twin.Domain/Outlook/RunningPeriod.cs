using JointPm.Planning.Plans;
using JointPm.Planning.Rules;
using JointPm.Planning.Scenarios;
using JointPm.Twin.Domain.Evidence;
using JointPm.Twin.Domain.Plans;

namespace JointPm.Twin.Domain.Outlook;

/// <summary>Makes what is left of the running period the first period of a scenario.</summary>
internal sealed class RunningPeriod
{
    private readonly FleetEstimate _estimate;
    private readonly int _period;
    private readonly bool _isOver;
    private readonly OrderedDictionary<string, MachineSoFar> _machines = [];

    /// <param name="terms">From the start of the running period, with the ages and stocks as they are now.</param>
    public RunningPeriod(FleetEstimate estimate, Scenario terms, UpTimes upTimes, IEnumerable<Arrangement> arrangements)
    {
        var at = estimate.At;
        var time = new WorkingPeriod(at, at.Period);
        var due = arrangements
            .Where(move => move is { Arrives: true, Binds: true } && move.From <= at.Today)
            .Select(move => move.Machine)
            .ToHashSet();
        _estimate = estimate;
        _period = at.Period;
        _isOver = time.IsOverAt(at.Now);
        foreach (var typed in terms.TypedMachines())
        {
            var whole = typed.HoursIn(terms.Calendar, period: 0);
            _machines[typed.Id] = new MachineSoFar(
                estimate,
                typed,
                whole,
                time,
                upTimes.In(time, typed.Id),
                !typed.Machine.IsOnSite && due.Contains(typed.Id)
            );
        }

        var begun = (terms with { Machines = [.. _machines.Values.Select(machine => machine.Listed())] })
            .WithStores(store =>
                store with
                {
                    Stock = store.Stock + _machines.Values.Sum(own => own.UnitsAsNewcomer(store.Product)),
                }
            )
            .WithLines(WithDemandToCome);
        Scenario = new RunningPins(begun, _machines).Apply(VisitBookings.CanBookInRunning(at, terms.Maintenance));
    }

    public Scenario Scenario { get; }

    /// <summary>
    /// The rest of the period as it was last planned, as far as that is still possible, with its outcome.
    /// </summary>
    public Plan AsPlanned()
    {
        var pinned = Scenario
            .Pins.Where(pin => pin.Machine is not null && pin.FirstPeriod(Scenario.Calendar) == 0)
            .ToDictionary(pin => pin.Machine!, pin => pin.OnSite);
        var machines = Scenario
            .TypedMachines()
            .Select(typed => Transition.Of(typed, StillToRun(typed, pinned.GetValueOrDefault(typed.Id))))
            .ToList();
        var outcomes = machines.ConvertAll(passage => passage.Outcome);
        var toShip = Scenario.Lines().ToLookup(line => line.Product, StillToShip);
        var shares = Scenario.Stores().ToDictionary(store => store.Line, ShippableShare);
        return Costing.Cost(
            Scenario with
            {
                Calendar = Scenario.Calendar with { Horizon = 1 },
                PeriodsAhead = 0,
            },
            machines.Select(passage => new[] { passage.Decided }),
            Scenario.Warehouses.Select(warehouse => new[] { WarehousePeriod.Sending(warehouse, Shippable) })
        );

        double ShippableShare(Store store) =>
            Stocks.ShippableShare(
                store.Stock + outcomes.Sum(own => own.OutputOf(store.Product)),
                toShip[store.Product].Sum()
            );

        double Shippable(Warehouse line) => shares[LineId.InStore(line.Product)] * StillToShip(line);
    }

    /// <param name="plan">One of <see cref="Scenario"/>.</param>
    public PeriodWork WorkOf(Plan plan)
    {
        // A machine that has left the fleet keeps its entry, for the silence before it left.
        var machines = _estimate.Running?.Machines.ToDictionary(
            entry => entry.Key,
            entry => entry.Value with { PaceBefore = entry.Value.PaceBefore ?? entry.Value.Pace }
        ) ?? [];
        foreach (var machine in plan.Machines)
        {
            machines[machine.Id] = _machines[machine.Id].With(machine.Periods[0]);
        }

        var warehouses = Scenario
            .Warehouses.Zip(plan.Warehouses, (warehouse, own) => (warehouse.Id, WorkOf(warehouse, own)))
            .ToDictionary();
        return new PeriodWork(plan.Periods[0], machines, warehouses) { DecidedAt = _estimate.At.Now };
    }

    private ShipmentWork WorkOf(Warehouse warehouse, WarehousePlan planned)
    {
        var soFar = WarehousePeriod.Sending(warehouse, Dispatched);
        return new ShipmentWork(planned.Periods[0], soFar.Ship) { Loaded = soFar.Cargo };
    }

    private Warehouse WithDemandToCome(Warehouse warehouse)
    {
        var share = _estimate.Of(warehouse.Line)!.ShareToCome;
        var (mean, stdDev) = (warehouse.Forecast.Mean, warehouse.Forecast.StdDev);
        var demand = new DemandForecast
        {
            Mean = mean.With(0, share * mean[0]),
            StdDev = stdDev.With(0, Math.Sqrt(share) * stdDev[0]),
        };
        return warehouse with { Demand = demand };
    }

    private MachinePeriod StillToRun(TypedMachine typed, bool? pinnedOnSite)
    {
        var soFar = _machines[typed.Id];
        var wanted = pinnedOnSite ?? soFar.Planned?.Rest.OnSite ?? typed.Machine.IsOnSite;
        var isAllowed = !PlanRules.OfMachine(Scenario.Calendar, typed, [new(wanted, Hours: 0, Pm: false)]).Any();
        var isOnSite = isAllowed ? wanted : typed.Machine.IsOnSite;
        var rest = new MachinePeriod(OnSite: true, soFar.HoursStillPlanned(), Pm: soFar.AwaitsService && !_isOver);
        return isOnSite ? rest with { Make = soFar.LotsStillPlanned(rest.Hours) } : default;
    }

    /// <summary>Once the period is over, a dispatch on record is taken to be all that has left.</summary>
    private double StillToShip(Warehouse warehouse)
    {
        var planned = _estimate.Running?.Warehouses.GetValueOrDefault(warehouse.Id)?.UnitsOf(warehouse.Product) ?? 0;
        var hasLeft =
            _isOver
            && _estimate.Snapshot.Warehouses[warehouse.Id].Lines().Any(own => own.TallyOf(_period).Dispatched > 0);
        return hasLeft ? 0 : Math.Max(0, planned - Dispatched(warehouse));
    }

    private double Dispatched(Warehouse line) => _estimate.Snapshot.StateOf(line).TallyOf(_period).Dispatched;
}
