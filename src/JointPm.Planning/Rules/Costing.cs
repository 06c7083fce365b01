using JointPm.Planning.Plans;
using JointPm.Planning.Precision;
using JointPm.Planning.Scenarios;

namespace JointPm.Planning.Rules;

/// <summary>The one costing: turns any policy's decisions into a plan with its ages, stocks and cost.</summary>
internal static class Costing
{
    private static readonly Dictionary<string, double> NoUnits = [];

    /// <summary>For a fleet of one product, whose shipments are plain numbers.</summary>
    public static Plan Cost(
        Scenario scenario,
        IEnumerable<IReadOnlyList<MachinePeriod>> machines,
        IEnumerable<IReadOnlyList<double>> shipments
    ) => Cost(scenario, machines, shipments.Select(sent => sent.Select(units => new WarehousePeriod(units)).ToList()));

    /// <param name="machines">Each machine's decisions, in the scenario's order.</param>
    /// <param name="shipments">Each warehouse's shipments, in the scenario's order.</param>
    public static Plan Cost(
        Scenario scenario,
        IEnumerable<IReadOnlyList<MachinePeriod>> machines,
        IEnumerable<IReadOnlyList<WarehousePeriod>> shipments
    )
    {
        var rooms = scenario.Rooms();
        var stores = scenario.Stores().ToList();
        var ofMachines = scenario
            .TypedMachines()
            .Zip(machines, (machine, decided) => OfMachine(scenario, machine, decided))
            .ToList();
        var ofWarehouses = scenario
            .Warehouses.Zip(shipments, (warehouse, sent) => OfWarehouse(scenario, warehouse, sent, rooms))
            .ToList();
        var machinePlans = ofMachines.ConvertAll(part => part.Plan);
        var warehousePlans = ofWarehouses.ConvertAll(part => part.Plan);
        var periods = PlantPeriods(scenario, machinePlans, warehousePlans).ToArray();

        var ofPlant = new Account(scenario);
        foreach (var (k, period) in periods.Index())
        {
            stores.ForEach(store => ofPlant.Add(k, Objective.OfStock(store, period.StoreStockOf(store.Product))));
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
            Reserve = stores.Sum(store => store.Reserve.Units),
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
        IReadOnlyList<WarehousePeriod> shipments,
        Dictionary<string, double> rooms
    )
    {
        var lines = warehouse.Lines().ToList();
        var stocks = lines.ConvertAll(line => StocksOf(scenario, line, shipments).ToArray());
        var periods = new WarehousePeriod[shipments.Count];
        var cost = new Account(scenario);
        foreach (var (k, sent) in shipments.Index())
        {
            var onArrival = stocks.ConvertAll(ofLine => ofLine[k]);
            var ofStocks = lines.Zip(onArrival, (line, held) => Objective.OfStock(line, held.Stock, held.SafetyStock));
            var room = sent.RoomTaken(rooms);
            cost.Add(k, CostBreakdown.Sum(ofStocks) + Objective.OfDelivery(warehouse, room));
            periods[k] = sent with
            {
                Vehicles = warehouse.Vehicles(room),
                Arrives = scenario.Calendar.DateOf(k + warehouse.LeadTime),
                Stock = onArrival.Sum(held => held.Stock),
                SafetyStock = onArrival.Sum(held => held.SafetyStock),
                Shortfall = onArrival.Sum(held => held.Shortfall),
                Products = warehouse.Products?.Select(stocked => stocked.Product).Zip(onArrival).ToDictionary(),
            };
        }

        return new(new WarehousePlan(warehouse.Id, periods), cost);
    }

    /// <summary>One line's stock as each shipment arrives.</summary>
    private static IEnumerable<ProductStock> StocksOf(
        Scenario scenario,
        Warehouse line,
        IReadOnlyList<WarehousePeriod> shipments
    )
    {
        var stock = line.Stock;
        for (var k = 0; k < line.LeadTime; k++)
        {
            stock += line.NetInflow(k);
        }

        foreach (var (k, sent) in shipments.Index())
        {
            var arrival = k + line.LeadTime;
            stock += line.NetInflow(arrival);
            stock += sent.Of(line.Product).Ship;
            var safetyStock = line.SafetyStock(arrival, scenario);
            var shortfall = safetyStock - stock;
            yield return new(stock, safetyStock, shortfall > Tolerances.Units ? shortfall : 0);
        }
    }

    private static IEnumerable<PlanPeriod> PlantPeriods(
        Scenario scenario,
        List<MachinePlan> machines,
        List<WarehousePlan> warehouses
    )
    {
        var stock = scenario.Stores().Sum(store => store.Stock);
        var products = scenario.Products is null
            ? null
            : scenario.Stores().ToDictionary(store => store.Product!, store => Holding(store.Stock));
        for (var k = 0; k < scenario.Calendar.Horizon; k++)
        {
            var steps = machines.ConvertAll(machine => machine.Periods[k]);
            var output = steps.Sum(step => step.Output);
            var services = steps.Count(step => step.Pm);
            var shipped = warehouses.Sum(warehouse => warehouse.Periods[k].Ship);
            stock += output - shipped;
            products = products is null ? null : After(products, steps, warehouses.Select(own => own.Periods[k]));
            yield return new PlanPeriod(
                Start: scenario.Calendar.DateOf(k),
                OnSite: steps.Count(step => step.OnSite),
                Hours: steps.Sum(step => step.Hours),
                Output: output,
                Services: services,
                Visits: scenario.Maintenance.VisitsFor(services),
                Shipped: shipped,
                StoreStock: stock
            )
            {
                Products = products,
            };
        }
    }

    private static ProductPeriod Holding(double stock) => new(Output: 0, Setups: 0, Shipped: 0, stock);

    /// <summary>Each product's period, from the one before.</summary>
    private static Dictionary<string, ProductPeriod> After(
        Dictionary<string, ProductPeriod> before,
        List<MachinePeriod> steps,
        IEnumerable<WarehousePeriod> shipments
    )
    {
        var lots = steps.SelectMany(step => step.Make ?? NoUnits).ToLookup(lot => lot.Key, lot => lot.Value);
        var loads = shipments.SelectMany(sent => sent.Cargo ?? NoUnits).ToLookup(load => load.Key, load => load.Value);
        return before.ToDictionary(
            entry => entry.Key,
            entry =>
            {
                var (output, shipped) = (lots[entry.Key].Sum(), loads[entry.Key].Sum());
                return new ProductPeriod(
                    output,
                    lots[entry.Key].Count(),
                    shipped,
                    entry.Value.StoreStock + output - shipped
                );
            }
        );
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
