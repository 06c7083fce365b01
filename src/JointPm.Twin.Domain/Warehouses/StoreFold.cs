using System.Collections.Immutable;
using JointPm.Planning.Scenarios;
using JointPm.Twin.Domain.Doubts;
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

    /// <summary>By key, the products besides the <see cref="ProductKey.Sole"/> one, whose count this is.</summary>
    [Id(5)]
    public ImmutableDictionary<string, StoreState> Products { get; init; } = [];

    /// <inheritdoc cref="WarehouseState.IsRestated"/>
    [Id(6)]
    public bool IsRestated { get; init; }

    /// <inheritdoc cref="WarehouseState.Notes"/>
    [Id(7)]
    public ImmutableArray<Note> Notes { get; init; } = [];

    public StoreState LineOf(string key) => key == ProductKey.Sole ? this : Products[key];

    /// <summary>
    /// A product's count, plus what each machine has added since, less what each warehouse has drawn.
    /// </summary>
    public double Stock(string key, IEnumerable<MachineState> machines, IEnumerable<WarehouseState> warehouses) =>
        LineOf(key).Counted
        + machines.Sum(machine => machine.Books.SinceCountOf(key))
        - warehouses.Sum(warehouse =>
            (key == ProductKey.Sole ? warehouse : warehouse.Products.GetValueOrDefault(key))?.DrawnSinceCount ?? 0
        );
}

/// <summary>What each event does to the plant's own store.</summary>
internal sealed class StoreFold(FleetTerms terms) : IFold<StoreState>
{
    private readonly FleetProducts _products = terms.Products;
    private readonly StoreState _sole = new(terms.Revisions[0].Scenario.Store.Stock, Opened: false, terms.Opening);

    // By key, as the scenario that first lists each says that it stands.
    private readonly SortedDictionary<string, StoreState> _others = OpeningsOf(terms);

    public IReadOnlyList<string> Streams => [Store.Id];

    public object Basis =>
        new
        {
            _sole,
            _others,
            _products.Fingerprint,
        };

    public DateTimeOffset Earliest { get; } = WrongClocks.Earliest(terms);

    public int Bulk => 1 + _others.Count;

    public StoreState Initial => _sole with { Products = _others.ToImmutableDictionary() };

    public StoreState At(StoreState state, DateTimeOffset time) =>
        Restated(Opened(state, time), isDue: time >= _products.Succession?.Time);

    public StoreState Before(StoreState state, DateTimeOffset time) =>
        Restated(Opened(state, time), isDue: time > _products.Succession?.Time);

    public StoreState Apply(StoreState state, DomainEvent e)
    {
        if (e is not StockCounted count)
        {
            return state;
        }

        return _products.AttributeCount(count) switch
        {
            ProductKey.Sole => Counted(state, count),
            ProductKey.Unknown => state with { Notes = state.Notes.With(UnnamedProducts.NoteOf(count)) },
            var key => state with { Products = state.Products.SetItem(key, Counted(state.Products[key], count)) },
        };
    }

    private static SortedDictionary<string, StoreState> OpeningsOf(FleetTerms terms)
    {
        var openings = new SortedDictionary<string, StoreState>(StringComparer.Ordinal);
        foreach (var revision in terms.Revisions)
        {
            foreach (var store in revision.Scenario.Stores())
            {
                openings.TryAdd(
                    terms.Products.KeyOf(store.Product),
                    new(store.Stock, Opened: false, terms.OpeningOf(revision))
                );
            }
        }

        openings.Remove(ProductKey.Sole);
        return openings;
    }

    private static StoreState Counted(StoreState line, StockCounted count) =>
        line with
        {
            Counted = count.Units,
            CountedAt = count.Time,
            LastCount = Entry.Of(count, count.Units),
            CountedBefore = line.Counted,
        };

    /// <summary>The scenario states the stock at its opening, whatever earlier counts found.</summary>
    private static StoreState Opened(StoreState line, StoreState opening, DateTimeOffset time) =>
        line.Opened || time < opening.CountedAt
            ? line
            : line with
            {
                Counted = opening.Counted,
                Opened = true,
                CountedAt = opening.CountedAt,
                LastCount = null,
                CountedBefore = 0,
            };

    private StoreState Opened(StoreState state, DateTimeOffset time)
    {
        foreach (var (key, opening) in _others)
        {
            var was = state.Products.GetValueOrDefault(key);
            var now = Opened(was ?? opening, opening, time);
            state = ReferenceEquals(now, was) ? state : state with { Products = state.Products.SetItem(key, now) };
        }

        return Opened(state, _sole, time);
    }

    private StoreState Restated(StoreState state, bool isDue) =>
        isDue && !state.IsRestated
            ? _products.Succession!.Counts.Where(count => count.Subject == Store.Id).Aggregate(state, Apply) with
            {
                IsRestated = true,
            }
            : state;
}
