using JointPm.Planning.Plans;
using JointPm.Planning.Precision;
using JointPm.Planning.Rules;
using JointPm.Planning.Scenarios;
using JointPm.Planning.Solver.Machines;
using JointPm.Planning.Solver.Shipping;

namespace JointPm.Planning.Solver.Instances;

/// <summary>A scenario compiled for the solver.</summary>
internal sealed record Instance
{
    public Instance(Scenario scenario)
    {
        Scenario = scenario;
        Machines = MachineModel.AllOf(scenario);
        Warehouses = HasProducts ? [] : [.. scenario.Warehouses.Select(own => new WarehouseModel(own, scenario))];
        Rules = Restrictions.Of(scenario, Machines);
        DearestShortfall = scenario.Lines().Select(line => line.ShortfallCost).DefaultIfEmpty().Max();
        MostSupply = new double[Horizon];
        var supply = scenario.Store.Stock;
        for (var k = 0; k < Horizon; k++)
        {
            supply += Machines.Sum(machine => machine.FullOutput(k));
            MostSupply[k] = supply;
        }

        var demand = Warehouses.Sum(warehouse => Math.Max(0, warehouse.Safe[^1])) / Horizon;
        var capacity = (supply - scenario.Store.Stock) / Horizon;
        UsualOutput = Math.Max(Machines.Max(machine => machine.Type.FullLoadUnits), Math.Min(demand, capacity));
        var mostUnitCost = HasProducts ? double.PositiveInfinity : MostUnitValue;
        UsualUnitCost = Math.Clamp(Machines.Average(machine => machine.UnitCost), Tolerances.Money, mostUnitCost);
    }

    public Scenario Scenario { get; }

    public PlanCalendar Calendar => Scenario.Calendar;

    public int Horizon => Calendar.Horizon;

    /// <summary>From 0 to the horizon's last.</summary>
    public IEnumerable<int> Periods => Enumerable.Range(0, Horizon);

    public Crew Crew => Scenario.Maintenance;

    public Store Store => Scenario.Store;

    public MachineModel[] Machines { get; init; }

    /// <summary>None in a fleet of several products, whose search has models of its own.</summary>
    public WarehouseModel[] Warehouses { get; }

    /// <summary>Whether it lists products. The machines' output is then counted in useful hours.</summary>
    public bool HasProducts => Scenario.Products is not null;

    /// <summary>The store's stock plus all that every machine could make, by each period.</summary>
    public double[] MostSupply { get; }

    /// <summary>
    /// About what the fleet makes in a period, and at least what one machine can. It is a scale for prices.
    /// </summary>
    public double UsualOutput { get; }

    /// <summary>About what a unit costs, and above 0.</summary>
    public double UsualUnitCost { get; }

    /// <summary>
    /// No visit services more machines than there are, which matters where a share of one is paid for.
    /// </summary>
    public int PlacesPerVisit => Math.Min(Crew.MachinesPerVisit, Machines.Length);

    /// <summary>A service's share of a visit that is as full as it can be.</summary>
    public double CostOfPlace => Crew.VisitCost / PlacesPerVisit;

    /// <summary>What contracts, pins and the policy allow before the search narrows anything.</summary>
    public Restrictions Rules { get; init; }

    /// <summary>The dates that the rules keep visits to, under the policies that have any.</summary>
    public StandingDates? StandingDates { get; init; }

    /// <summary>More than a unit can be worth: a shortfall for the whole horizon.</summary>
    public double MostUnitValue =>
        (Horizon * (Store.ShortfallCost + DearestShortfall)) + SolverTuning.Mixing.LeastUnitPenalty;

    /// <summary>Of a unit at a warehouse, for a period.</summary>
    public double DearestShortfall { get; }

    /// <param name="shipments">By warehouse and period.</param>
    public Deliveries[] Evaluate(IEnumerable<double[]> shipments) =>
        [.. Warehouses.Zip(shipments, (warehouse, units) => warehouse.Evaluate(units))];

    /// <summary>The visits that the schedules need in a period, or that are booked anyway.</summary>
    public int VisitsFor(Schedule[] schedules, int period)
    {
        var services = schedules.Count(schedule => schedule.Steps[period].Service);
        return Math.Max(Rules.LeastVisits[period], Crew.VisitsFor(services));
    }
}
