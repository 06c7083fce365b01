using JointPm.Planning.Plans;
using JointPm.Planning.Precision;
using JointPm.Planning.Scenarios;

namespace JointPm.Planning.Rules;

/// <summary>The one costing: turns any policy's decisions into a plan with its ages, stocks and cost.</summary>
internal static class Costing
{
    /// <param name="machines">Each machine's decisions, in the scenario's order.</param>
    /// <param name="shipments">Each warehouse's shipments, in the scenario's order.</param>
    public static Plan Cost(
        Scenario scenario,
        IEnumerable<IReadOnlyList<MachinePeriod>> machines,
        IEnumerable<IReadOnlyList<double>> shipments
    )
    {
        var ofMachines = scenario
            .TypedMachines()
            .Zip(machines, (machine, decided) => OfMachine(scenario, machine, decided))
            .ToList();
        var ofWarehouses = scenario
            .Warehouses.Zip(shipments, (warehouse, units) => OfWarehouse(scenario, warehouse, units))
            .ToList();
        var machinePlans = ofMachines.ConvertAll(part => part.Plan);
        var warehousePlans = ofWarehouses.ConvertAll(part => part.Plan);
        var periods = PlantPeriods(scenario, machinePlans, warehousePlans).ToArray();

        var ofPlant = new Account(scenario);
        foreach (var (k, period) in periods.Index())
        {
            ofPlant.Add(k, Objective.OfStock(scenario.Store, period.StoreStock));
            ofPlant.Add(k, Objective.OfVisits(scenario.Maintenance, period.Visits));
        }

        Account[] accounts =
        [
            .. ofMachines.Select(part => part.Cost),
            .. ofWarehouses.Select(part => part.Cost),
            ofPlant,
        ];
        return new Plan
        {
            Name = scenario.Name,
            Currency = scenario.Currency,
            Cost = CostBreakdown.Sum(accounts.Select(account => account.Whole)),
            CostInHorizon = CostBreakdown.Sum(accounts.Select(account => account.InHorizon)),
            LookAhead = scenario.PeriodsAhead,
            Reserve = scenario.Store.Reserve.Units,
            Periods = periods,
            Machines = machinePlans,
            Warehouses = warehousePlans,
        };
    }

    private static Costed<MachinePlan> OfMachine(
        Scenario scenario,
        TypedMachine machine,
        IReadOnlyList<MachinePeriod> decided
    )
    {
        var periods = new MachinePeriod[decided.Count];
        var cost = new Account(scenario);
        foreach (var (k, transition) in Transition.Through(machine, decided).Index())
        {
            periods[k] = transition.Outcome;
            cost.Add(k, transition.MovingCost);
            cost.Add(k, transition.RunningCost(machine.HoursIn(scenario.Calendar, k)));
        }

        return new(new MachinePlan(machine.Id, periods), cost);
    }

    /// <summary>A warehouse is costed over the periods that this plan's shipments can reach.</summary>
    private static Costed<WarehousePlan> OfWarehouse(
        Scenario scenario,
        Warehouse warehouse,
        IReadOnlyList<double> shipments
    )
    {
        var stock = warehouse.Stock;
        for (var k = 0; k < warehouse.LeadTime; k++)
        {
            stock += warehouse.NetInflow(k);
        }

        var periods = new WarehousePeriod[shipments.Count];
        var cost = new Account(scenario);
        foreach (var (sent, units) in shipments.Index())
        {
            var arrival = sent + warehouse.LeadTime;
            stock += warehouse.NetInflow(arrival);
            stock += units;

            var safetyStock = warehouse.SafetyStock(arrival, scenario);
            var shortfall = safetyStock - stock;
            cost.Add(sent, Objective.OfStock(warehouse, stock, safetyStock) + Objective.OfDelivery(warehouse, units));
            periods[sent] = new WarehousePeriod(units)
            {
                Vehicles = warehouse.Vehicles(units),
                Arrives = scenario.Calendar.DateOf(arrival),
                Stock = stock,
                SafetyStock = safetyStock,
                Shortfall = shortfall > Tolerances.Units ? shortfall : 0,
            };
        }

        return new(new WarehousePlan(warehouse.Id, periods), cost);
    }

    private static IEnumerable<PlanPeriod> PlantPeriods(
        Scenario scenario,
        List<MachinePlan> machines,
        List<WarehousePlan> warehouses
    )
    {
        var stock = scenario.Store.Stock;
        for (var k = 0; k < scenario.Calendar.Horizon; k++)
        {
            var steps = machines.ConvertAll(machine => machine.Periods[k]);
            var output = steps.Sum(step => step.Output);
            var services = steps.Count(step => step.Pm);
            var shipped = warehouses.Sum(warehouse => warehouse.Periods[k].Ship);
            stock += output - shipped;
            yield return new PlanPeriod(
                Start: scenario.Calendar.DateOf(k),
                OnSite: steps.Count(step => step.OnSite),
                Hours: steps.Sum(step => step.Hours),
                Output: output,
                Services: services,
                Visits: scenario.Maintenance.VisitsFor(services),
                Shipped: shipped,
                StoreStock: stock
            );
        }
    }

    private readonly record struct Costed<TPlan>(TPlan Plan, Account Cost);

    /// <summary>Sums costs over all the periods, and over those before the look-ahead.</summary>
    private sealed class Account(Scenario scenario)
    {
        public CostBreakdown Whole { get; private set; }

        public CostBreakdown InHorizon { get; private set; }

        public void Add(int period, CostBreakdown cost)
        {
            Whole += cost;
            InHorizon = period < scenario.PeriodsInHorizon ? Whole : InHorizon;
        }
    }
}
