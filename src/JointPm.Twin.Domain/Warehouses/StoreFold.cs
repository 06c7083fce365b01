using JointPm.Planning.Scenarios;
using JointPm.Twin.Domain.Events;
using JointPm.Twin.Domain.Folds;
using JointPm.Twin.Domain.Machines;
using JointPm.Twin.Domain.Terms;

namespace JointPm.Twin.Domain.Warehouses;

/// <summary>The store's last count.</summary>
[GenerateSerializer, Immutable, Alias("jointpm.StoreState")]
internal sealed record StoreState(
    [property: Id(0)] double Counted,
    [property: Id(1)] bool Opened,
    [property: Id(2)] DateTimeOffset CountedAt
)
{
    /// <summary>Null while the scenario's stock stands.</summary>
    [Id(3)]
    public Entry? LastCount { get; init; }

    /// <summary>What the count before it found.</summary>
    [Id(4)]
    public double CountedBefore { get; init; }

    /// <summary>That count, plus what each machine has added since, less what each warehouse has drawn.</summary>
    public double Stock(IEnumerable<MachineState> machines, IEnumerable<WarehouseState> warehouses) =>
        Counted
        + machines.Sum(machine => machine.Books.UnitsSinceCount)
        - warehouses.Sum(warehouse => warehouse.DrawnSinceCount);
}

/// <summary>What each event does to the plant's own store.</summary>
internal sealed class StoreFold(FleetTerms terms) : IFold<StoreState>
{
    private readonly DateTimeOffset _opening = terms.Opening;

    public IReadOnlyList<string> Streams => [Store.Id];

    public object Basis => new { _opening, Initial };

    public DateTimeOffset Earliest { get; } = WrongClocks.Earliest(terms);

    public StoreState Initial { get; } = new(terms.Revisions[0].Scenario.Store.Stock, Opened: false, terms.Opening);

    public StoreState At(StoreState state, DateTimeOffset time) =>
        state.Opened || time < _opening ? state : Initial with { Opened = true };

    public StoreState Apply(StoreState state, DomainEvent e) =>
        e is StockCounted count
            ? new(count.Units, state.Opened, e.Time)
            {
                LastCount = Entry.Of(e, count.Units),
                CountedBefore = state.Counted,
            }
            : state;
}
