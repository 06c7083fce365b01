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
/// <param name="Demand">By warehouse, if it is on record; otherwise it is drawn from the forecast.</param>
internal sealed record PeriodSetting(
    Scenario Terms,
    IReadOnlyDictionary<string, MachineType>? TrueTypes = null,
    IReadOnlyDictionary<string, double>? Demand = null
);

/// <summary>
/// A plant that carries out decisions, with random failures and demand. Floors of one seed and run meet the same luck.
/// </summary>
internal sealed class ShopFloor(int seed, int run, Action<FloorEvent>? emit = null)
{
    private readonly Dictionary<string, SimulatedMachine> _machines = [];
    private readonly Dictionary<string, SimulatedWarehouse> _warehouses = [];
    private double _store;
    private bool _hasOpened;

    /// <summary>The terms with this floor's ages and stocks in them.</summary>
    public Scenario Show(Scenario terms)
    {
        AdmitNewcomers(terms);
        var shown = terms with
        {
            Store = terms.Store with { Stock = _store },
            Machines = [.. terms.Machines.Select(machine => _machines[machine.Id].Show(machine))],
            Warehouses = [.. terms.Warehouses.Select(warehouse => _warehouses[warehouse.Id].Show(warehouse))],
        };
        return shown.Renewed();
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
            _store += facts.Units;
        }

        // Failures may have left the store short.
        var share = Stocks.ShippableShare(_store, decided.Shipments.Values.Sum());
        var warehouses = new List<WarehouseFacts>();
        foreach (var warehouse in terms.Warehouses)
        {
            var shipped = share * decided.Shipments[warehouse.Id];
            var demand = setting.Demand?.GetValueOrDefault(warehouse.Id);
            warehouses.Add(_warehouses[warehouse.Id].Run(warehouse, terms.Calendar, shipped, demand, reporter));
        }

        _store = Math.Max(0, _store - warehouses.Sum(facts => facts.Shipped));
        return new PeriodFacts(terms, machines, warehouses, _store);
    }

    private static Machine AsOffer(Machine machine) =>
        machine with
        {
            Status = MachineStatus.Available,
            CommittedPeriods = 0,
            ServiceBy = null,
            Allowance = null,
        };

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

        foreach (var warehouse in terms.Warehouses.Where(warehouse => !_warehouses.ContainsKey(warehouse.Id)))
        {
            _warehouses[warehouse.Id] = new SimulatedWarehouse(warehouse, seed, run);
        }

        if (!_hasOpened)
        {
            _store = terms.Store.Stock;
            _hasOpened = true;
        }
    }
}
