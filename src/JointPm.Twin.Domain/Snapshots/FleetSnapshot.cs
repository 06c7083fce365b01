using JointPm.Planning.Scenarios;
using JointPm.Twin.Domain.Folds;
using JointPm.Twin.Domain.Learning;
using JointPm.Twin.Domain.Machines;
using JointPm.Twin.Domain.Terms;
using JointPm.Twin.Domain.Tools;
using JointPm.Twin.Domain.Warehouses;

namespace JointPm.Twin.Domain.Snapshots;

/// <summary>Every subject's state at one moment, and what has been learned from it.</summary>
internal sealed class FleetSnapshot(
    FleetMoment at,
    OrderedDictionary<string, MachineState> machines,
    OrderedDictionary<string, WarehouseState> warehouses,
    OrderedDictionary<string, ToolState> tools,
    StoreState store
)
{
    public FleetMoment At => at;

    /// <summary>Those that have left the fleet too.</summary>
    public IReadOnlyDictionary<string, MachineState> Machines => machines;

    /// <inheritdoc cref="Machines"/>
    public IReadOnlyDictionary<string, WarehouseState> Warehouses => warehouses;

    /// <inheritdoc cref="Machines"/>
    public IReadOnlyDictionary<string, ToolState> Tools => tools;

    public StoreState Store { get; } = store;

    /// <summary>Of all the products together.</summary>
    public double StoreStock => at.Stated.Stores().Sum(own => StoreStockOf(own.Product));

    /// <summary>The machines that belong to the fleet.</summary>
    public IReadOnlyList<FleetMachine> Fleet { get; } = FleetMachine.AllOf(at, machines);

    /// <summary>The tools that do.</summary>
    public IEnumerable<FleetTool> FleetTools =>
        tools.Select(entry => FleetTool.Of(at, entry.Key, entry.Value)).OfType<FleetTool>();

    public FleetLaws Laws => field ??= new FleetLaws(Fleet);

    /// <summary>Below 0 when more was dispatched than production events account for.</summary>
    /// <param name="product">Null in a fleet that lists none.</param>
    public double StoreStockOf(string? product) => Store.Stock(KeyOf(product), machines.Values, warehouses.Values);

    /// <inheritdoc cref="StoreStockOf" path="/param"/>
    public StoreState StoreOf(string? product) => Store.LineOf(KeyOf(product));

    public WarehouseState StateOf(Warehouse line) => warehouses[line.Id].LineOf(KeyOf(line.Product));

    /// <inheritdoc cref="FleetProducts.KeyOf(string)"/>
    public string KeyOf(string? product) => at.Terms.Products.KeyOf(product);

    /// <summary>By product, what a machine has reported in a period. Null in a fleet that lists none.</summary>
    public Dictionary<string, double>? MadeIn(int period, string machine) =>
        machines[machine].Books.ByProduct(at, books => books.UnitsIn(period));

    /// <summary>The same states, taken for those of another time.</summary>
    public FleetSnapshot When(DateTimeOffset now) => new(at with { Now = now }, machines, warehouses, tools, Store);

    /// <summary>
    /// The states that a revision made just now would lead to. It changes nothing that has happened, but it can bring
    /// new subjects, and buy a machine.
    /// </summary>
    public FleetSnapshot Under(FleetTerms revised) =>
        new(
            at with
            {
                Terms = revised,
            },
            Carried(revised.MachineIds, machines, id => new MachineFold(id, revised)),
            Carried(revised.WarehouseIds, warehouses, id => new WarehouseFold(id, revised)),
            Carried(revised.ToolIds, tools, id => new ToolFold(id, revised)),
            new StoreFold(revised).At(Store, at.Now)
        );

    private OrderedDictionary<string, TState> Carried<TState>(
        IEnumerable<string> ids,
        OrderedDictionary<string, TState> known,
        Func<string, IFold<TState>> foldOf
    )
        where TState : class
    {
        var states = new OrderedDictionary<string, TState>();
        foreach (var id in ids)
        {
            var fold = foldOf(id);
            var was = known.GetValueOrDefault(id);
            var now = fold.At(was ?? fold.Initial, at.Now);
            states[id] = ReferenceEquals(now, was) ? was : fold.Closed(now);
        }

        return states;
    }
}
