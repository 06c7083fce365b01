using JointPm.Planning.Plans;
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
        Warehouses = [.. scenario.Warehouses.Select(warehouse => new WarehouseModel(warehouse, scenario))];
        Rules = Restrictions.Of(scenario, Machines);

        MostSupply = new double[Horizon];
        var supply = scenario.Store.Stock;
        for (var k = 0; k < Horizon; k++)
        {
            supply += Machines.Sum(machine => machine.FullOutput(k));
            MostSupply[k] = supply;
        }
    }

    public Scenario Scenario { get; }

    public PlanCalendar Calendar => Scenario.Calendar;

    public int Horizon => Calendar.Horizon;

    /// <summary>From 0 to the horizon's last.</summary>
    public IEnumerable<int> Periods => Enumerable.Range(0, Horizon);

    public Crew Crew => Scenario.Maintenance;

    public Store Store => Scenario.Store;

    public MachineModel[] Machines { get; init; }

    public WarehouseModel[] Warehouses { get; }

    /// <summary>The store's stock plus all that every machine could make, by each period.</summary>
    public double[] MostSupply { get; }

    /// <summary>What contracts, pins and the policy allow before the search narrows anything.</summary>
    public Restrictions Rules { get; init; }

    /// <summary>The dates that the rules keep visits to, under the policies that have any.</summary>
    public StandingDates? StandingDates { get; init; }

    /// <summary>More than a unit can be worth: a shortfall for the whole horizon.</summary>
    public double MostUnitValue
    {
        get
        {
            var atWarehouse = Scenario.Warehouses.Select(warehouse => warehouse.ShortfallCost).DefaultIfEmpty().Max();
            return (Horizon * (Store.ShortfallCost + atWarehouse)) + SolverTuning.Mixing.LeastUnitPenalty;
        }
    }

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
