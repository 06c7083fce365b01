using JointPm.Models.Inputs;
using JointPm.Planning.Scenarios;
using JointPm.Twin.Contracts;
using JointPm.Twin.Domain.Doubts;
using JointPm.Twin.Domain.Machines;
using JointPm.Twin.Domain.Plans;
using JointPm.Twin.Domain.Snapshots;
using JointPm.Twin.Domain.Terms;
using JointPm.Twin.Domain.Warehouses;

namespace JointPm.Twin.Domain.Evidence;

/// <summary>
/// The best estimate of the floor, which is the one step between the folds and the planner. The folds have judged each
/// report. This fills what no report covers, squares the subjects with each other, and says what it all rests on.
/// </summary>
internal sealed class FleetEstimate
{
    // By key.
    private readonly OrderedDictionary<string, StoreBalance> _balances = [];
    private readonly OrderedDictionary<LineId, WarehouseEstimate> _lines = [];

    public FleetEstimate(FleetSnapshot snapshot, PlanTrail trail)
    {
        Snapshot = snapshot;
        Past = new RecentPast(snapshot.At, trail);
        var machines = snapshot.Fleet.Select(machine => MachineEstimate.Of(machine, Past)).ToList();
        var reported = Products.ToDictionary(snapshot.KeyOf, snapshot.StoreStockOf);
        var lines = At
            .Stated.Lines()
            .Select(line => Alone(Past, line, snapshot.StateOf(line), reported[snapshot.KeyOf(line.Product)]))
            .ToList();
        var ofProduct = lines.ToLookup(line => line.Warehouse.Product);
        foreach (var product in Products)
        {
            var key = snapshot.KeyOf(product);
            var count = new StoreCount(product, snapshot.StoreOf(product).CountedAt);
            _balances[key] = StoreBalance.Of(count, reported[key], machines, [.. ofProduct[product]], At.Now);
        }

        Machines = new OrderedDictionary<string, MachineEstimate>(
            machines.Select(machine => KeyValuePair.Create(machine.Machine.Id, machine.Believing(ShareOfGuesses)))
        );
        lines.ForEach(line => _lines[At.Terms.Products.KeyOf(line.Warehouse.Line)] = Believed(line));
    }

    public FleetSnapshot Snapshot { get; }

    public FleetMoment At => Snapshot.At;

    public IReadOnlyDictionary<string, MachineEstimate> Machines { get; }

    /// <summary>Each product at each warehouse, in the scenario's order.</summary>
    public IReadOnlyCollection<WarehouseEstimate> Lines => _lines.Values;

    /// <summary>Of all the products together.</summary>
    public double StoreStock => _balances.Values.Sum(balance => balance.Stock);

    /// <inheritdoc cref="PlanTrail.Shock"/>
    public LearningShock? Shock => At.Stated.Planning.Learn ? Past.Trail.Shock : null;

    /// <summary>Whether the plan in force was made with the laws and durations that have been learned.</summary>
    public bool UsesLearning => At.Stated.Planning.Learn && Shock is null;

    /// <summary>What was last decided for the period that holds now. Null if no plan covers it.</summary>
    public PeriodWork? Running => Past.Trail.Periods.GetValueOrDefault(Past.Running);

    private RecentPast Past { get; }

    /// <summary>One null in a fleet that lists none.</summary>
    private IEnumerable<string?> Products => At.Stated.Stores().Select(store => store.Product);

    /// <summary>
    /// What a plan starts from, which is never below 0. It is 0 for a product that is no longer listed.
    /// </summary>
    /// <param name="product">Null in a fleet that lists none.</param>
    public double StoreStockOf(string? product) => Math.Max(0, BalanceOf(product)?.Stock ?? 0);

    /// <summary>Null if it is no longer listed. A line of a single product is found under its heir.</summary>
    public WarehouseEstimate? Of(LineId line) => _lines.GetValueOrDefault(At.Terms.Products.KeyOf(line));

    /// <summary>The same reports and plans, weighed at another time.</summary>
    public FleetEstimate When(DateTimeOffset now) => new(Snapshot.When(now), Past.Trail);

    /// <summary>The same reports and plans, under terms that have been revised just now.</summary>
    public FleetEstimate Under(FleetTerms revised) => new(Snapshot.Under(revised), Past.Trail);

    /// <summary>One machine at a slightly later moment, with the rest of the fleet as it is here.</summary>
    public MachineEstimate Of(FleetMachine machine, FleetMoment at) =>
        MachineEstimate.Of(machine, PastAt(at)).Believing(ShareOfGuesses);

    /// <summary>One line at a slightly later moment, with the rest of the fleet as it is here.</summary>
    public WarehouseEstimate Of(Warehouse line, WarehouseState state, FleetMoment at) =>
        Believed(Alone(PastAt(at), line, state, Snapshot.StoreStockOf(line.Product)));

    /// <summary>All that was set aside or assumed about the floor, the weightiest first.</summary>
    /// <param name="strays">The events that only a wrong clock can have dated.</param>
    public List<Doubt> Doubts(IEnumerable<FleetEvent> strays) =>
        [
            .. Lines
                .SelectMany(line => line.Doubts())
                .Concat(Machines.Values.SelectMany(machine => new MachineDoubts(machine, Snapshot, Past).All()))
                .Concat(strays.GroupBy(e => e.Subject).Select(WrongClock))
                .Concat(Products.Select(product => BalanceOf(product)!.ToDoubt(product)))
                .Concat(Products.Select(product => UnusualCounts.OfStore(Snapshot, product)))
                .Concat(OfUnnamedProducts())
                .Append(Shock?.ToDoubt(At.Stated.Currency))
                .OfType<Doubt>()
                .OrderBy(doubt => doubt.Kind),
        ];

    private static Doubt WrongClock(IGrouping<string, FleetEvent> strays) =>
        new(
            strays.Key,
            DoubtKind.WrongClock,
            $"An event of {strays.Key} from {Spelling.Clip(strays.Last().Source)} "
                + $"is dated {strays.Last().Time:yyyy-MM-dd}. "
                + "Set that clock, undo the entry, and record it again with its right time.",
            "It is left out."
        )
        {
            Count = strays.Count(),
            Events = [.. strays.TakeLast(Doubt.MostEvents).Select(e => new EventName(e.Source, e.Id))],
        };

    private IEnumerable<Doubt?> OfUnnamedProducts()
    {
        if (At.Stated.Products is null)
        {
            return [];
        }

        var ofWarehouses = At.Stated.Warehouses.Select(warehouse =>
            UnnamedProducts.DoubtOf(
                warehouse.Id,
                Snapshot.Warehouses[warehouse.Id].Notes,
                warehouse.Lines().Select(line => Snapshot.StateOf(line).CountedAt),
                At.Now
            )
        );
        var storeCounts = Products.Select(product => Snapshot.StoreOf(product).CountedAt);
        return
        [
            .. ofWarehouses,
            UnnamedProducts.DoubtOf(Store.Id, Snapshot.Store.Notes, storeCounts, At.Now),
            At.Terms.Products.Succession?.ToDoubt(),
        ];
    }

    private StoreBalance? BalanceOf(string? product) => _balances.GetValueOrDefault(Snapshot.KeyOf(product));

    private double ShareOfGuesses(string? product) => BalanceOf(product)?.ShareOfGuesses ?? 0;

    private WarehouseEstimate Believed(WarehouseEstimate line) =>
        line.Believing(BalanceOf(line.Warehouse.Product)!.ShareDrawn);

    private WarehouseEstimate Alone(RecentPast past, Warehouse line, WarehouseState state, double storeStock) =>
        new(past, line, state, Snapshot.StoreOf(line.Product), storeStock);

    private RecentPast PastAt(FleetMoment at) => at == At ? Past : new RecentPast(at, Past.Trail);
}
