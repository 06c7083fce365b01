using System.Collections.Immutable;
using JointPm.Planning.Documents;
using JointPm.Planning.Scenarios;
using JointPm.Twin.Domain.Events;

namespace JointPm.Twin.Domain.Terms;

/// <summary>Every product that a fleet has listed, and which of them an event is about.</summary>
internal sealed class FleetProducts
{
    private readonly ImmutableList<Revision> _revisions;

    // By id, the revision that first lists it.
    private readonly OrderedDictionary<string, Revision> _introduced = [];

    public FleetProducts(ImmutableList<Revision> revisions)
    {
        _revisions = revisions;
        foreach (var revision in revisions)
        {
            foreach (var product in revision.Scenario.Products ?? [])
            {
                _introduced.TryAdd(product.Id, revision);
            }
        }

        Succession = Succession.Of(revisions);
    }

    /// <summary>Whether the fleet has ever listed any.</summary>
    public bool Exist => _introduced.Count > 0;

    public ICollection<string> Ids => _introduced.Keys;

    /// <summary>The revisions that are the first to list some product.</summary>
    public IEnumerable<Revision> Introductions => _introduced.Values.DistinctBy(revision => revision.Time);

    public Succession? Succession { get; }

    /// <summary>
    /// All that attributing an event takes from the terms, for a fold's basis. Null with no products.
    /// </summary>
    public string? Fingerprint => Exist ? field ??= Digest.Of(string.Join('\n', Changes())) : null;

    /// <param name="product">Null in a fleet that lists none.</param>
    public string KeyOf(string? product) => product is null || product == Succession?.Heir ? ProductKey.Sole : product;

    /// <summary>A line as states file it.</summary>
    public LineId KeyOf(LineId line) => line with { Product = KeyOf(line.Product) };

    /// <summary>The product that an event names, or else the only one that it can be about.</summary>
    /// <param name="possible">Null while the fleet lists none.</param>
    public string Attribute<T>(string? named, IReadOnlyList<T>? possible, Func<T, string> idOf) =>
        possible switch
        {
            _ when named is not null && _introduced.ContainsKey(named) => KeyOf(named),
            null => ProductKey.Sole,
            [var only] => KeyOf(idOf(only)),
            _ => ProductKey.Unknown,
        };

    /// <summary>The product that a count of the store is of.</summary>
    public string AttributeCount(StockCounted count) =>
        Attribute(count.Product, Exist ? Before(count.Time).Scenario.Products : null, product => product.Id);

    public bool AreListedAt(DateTimeOffset time) => Exist && Before(time).Scenario.Products is not null;

    /// <summary>Whether a warehouse has ever stocked a product.</summary>
    public bool WasStocked(LineId line) => _revisions.Exists(revision => LineIn(revision, line) is not null);

    /// <summary>A line as a revision lists it, under whichever name. Null if it does not.</summary>
    public Warehouse? LineIn(Revision revision, LineId line) =>
        KeyOf(line.Product) == ProductKey.Sole
            ? revision.Lines.GetValueOrDefault(line with { Product = null })
                ?? revision.Lines.GetValueOrDefault(line with { Product = Succession?.Heir })
            : revision.Lines.GetValueOrDefault(line);

    /// <summary>The revision that first lists a product.</summary>
    /// <param name="key">Any but <see cref="ProductKey.Sole"/> and <see cref="ProductKey.Unknown"/>.</param>
    public Revision Introducing(string key) => _introduced[key];

    private Revision Before(DateTimeOffset time) =>
        _revisions.FindLast(revision => revision.Time < time) ?? _revisions[0];

    /// <summary>Revisions that change none of it are left out, so that they do not invalidate checkpoints.</summary>
    private IEnumerable<string> Changes()
    {
        yield return JsonFormat.Write(
            new
            {
                Succession?.Heir,
                Succession?.Time,
                Counts = Succession?.Counts.Select(count => count.Units),
            }
        );
        var last = "";
        foreach (var (time, scenario) in _revisions)
        {
            var listing = JsonFormat.Write(
                new
                {
                    Products = scenario.Products?.Select(product => product.Id),
                    Types = scenario.MachineTypes.Select(type => new
                    {
                        type.Id,
                        Rates = type.Makes?.ToDictionary(making => making.Product, making => making.UnitsPerHour),
                    }),
                    Lines = scenario.Lines().Select(line => line.Line),
                }
            );
            if (listing != last)
            {
                yield return $"{time.UtcTicks} {listing}";
            }

            last = listing;
        }
    }
}
