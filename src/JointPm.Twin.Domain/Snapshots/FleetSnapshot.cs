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

    /// <summary>Below 0 when more was dispatched than production events account for.</summary>
    public double StoreStock { get; } = store.Stock(machines.Values, warehouses.Values);

    /// <summary>The machines that belong to the fleet.</summary>
    public IReadOnlyList<FleetMachine> Fleet { get; } = FleetMachine.AllOf(at, machines);

    /// <summary>The tools that do.</summary>
    public IEnumerable<FleetTool> FleetTools =>
        tools.Select(entry => FleetTool.Of(at, entry.Key, entry.Value)).OfType<FleetTool>();

    public FleetLaws Laws => field ??= new FleetLaws(Fleet);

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
            Store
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
