using JointPm.Models.Numerics;
using JointPm.Planning.Plans;
using JointPm.Planning.Rolling;
using JointPm.Planning.Rules;
using JointPm.Planning.Scenarios;

namespace JointPm.Planning.Simulation;

/// <summary>What a period brings that the planner does not control.</summary>
/// <param name="Terms">
/// The scenario from this period on. Its ages and stocks count only for subjects that are new.
/// </param>
/// <param name="TrueTypes">By machine, where its failures and durations differ from the terms.</param>
/// <param name="Demand">By line, if it is on record; otherwise it is drawn from the forecast.</param>
internal sealed record PeriodSetting(
    Scenario Terms,
    IReadOnlyDictionary<string, MachineType>? TrueTypes = null,
    IReadOnlyDictionary<LineId, double>? Demand = null
);

/// <summary>
/// A plant that carries out decisions, with random failures and demand. Floors of one seed and run meet the same luck.
/// </summary>
internal sealed class ShopFloor(int seed, int run, Action<FloorEvent>? emit = null)
{
    private readonly Dictionary<string, SimulatedMachine> _machines = [];
    private readonly Dictionary<LineId, SimulatedWarehouse> _warehouses = [];
    private readonly Dictionary<LineId, double> _stores = [];
    private bool _hasOpened;

    /// <summary>The terms with this floor's ages and stocks in them.</summary>
    public Scenario Show(Scenario terms)
    {
        AdmitNewcomers(terms);
        var shown = terms with
        {
            Machines = [.. terms.Machines.Select(machine => _machines[machine.Id].Show(machine))],
        };
        return shown
            .WithStores(store => store with { Stock = _stores[store.Line] })
            .WithLines(line => _warehouses[line.Line].Show(line))
            .Renewed();
    }

    /// <summary>Carries out the plan's decisions for the setting's period.</summary>
    public PeriodFacts Run(PeriodSetting setting, Plan plan) =>
        Run(setting, PeriodDecisions.Of(plan, plan.IndexOfPeriod(setting.Terms.Calendar.Grid, period: 0)));

    public PeriodFacts Run(PeriodSetting setting, PeriodDecisions decided)
    {
        var terms = Show(setting.Terms);
        var reporter = emit is null ? null : new FloorReporter(terms.Calendar.Grid.SpanOf(0), emit);

        var machines = new List<MachineFacts>();
        foreach (var known in terms.TypedMachines())
        {
            var machine = known with { Type = setting.TrueTypes?.GetValueOrDefault(known.Id) ?? known.Type };
            var facts = _machines[machine.Id].Run(machine, decided.Machines[machine.Id], reporter);
            machines.Add(facts);
            Receive(facts);
        }

        // Failures may have left the store short.
        var stores = terms.Stores().Select(store => store.Line).ToList();
        var shares = stores.ToDictionary(
            store => store,
            store => Stocks.ShippableShare(_stores[store], decided.Shipped(store.Product))
        );
        var warehouses = new List<WarehouseFacts>();
        foreach (var line in terms.Lines())
        {
            var shipped = shares[LineId.InStore(line.Product)] * decided.UnitsFor(line);
            var demand = setting.Demand?.GetValueOrDefault(line.Line);
            warehouses.Add(_warehouses[line.Line].Run(line, terms.Calendar, shipped, demand, reporter));
        }

        var sent = warehouses.ToLookup(facts => facts.Warehouse.Product, facts => facts.Shipped);
        stores.ForEach(store => _stores[store] = Math.Max(0, _stores[store] - sent[store.Product].Sum()));
        return new PeriodFacts(terms, machines, warehouses, stores.ConvertAll(store => _stores[store]));
    }

    private static Machine AsOffer(Machine machine) =>
        machine with
        {
            Status = MachineStatus.Available,
            CommittedPeriods = 0,
            ServiceBy = null,
            Allowance = null,
        };

    private void Receive(MachineFacts facts)
    {
        if (facts.Make is null)
        {
            _stores[LineId.InStore(product: null)] += facts.Units;
            return;
        }

        foreach (var (product, units) in facts.Make)
        {
            _stores[LineId.InStore(product)] += units;
        }
    }

    private void AdmitNewcomers(Scenario terms)
    {
        foreach (var machine in terms.Machines.Where(machine => !_machines.ContainsKey(machine.Id)))
        {
            // A machine that the real plant leased meanwhile is, on this floor, merely on offer.
            var isOffer = _hasOpened && machine.Status == MachineStatus.Leased;
            var opening = isOffer ? AsOffer(machine) : machine;
            _machines[machine.Id] = new SimulatedMachine(
                opening,
                new RandomStream(seed, run, RandomStream.KeyOf(machine.Id))
            );
        }

        foreach (var line in terms.Lines().Where(line => !_warehouses.ContainsKey(line.Line)))
        {
            _warehouses[line.Line] = new SimulatedWarehouse(line, seed, run);
        }

        foreach (var store in terms.Stores())
        {
            _stores.TryAdd(store.Line, store.Stock);
        }

        _hasOpened = true;
    }
}
