using System.Collections.Immutable;
using JointPm.Planning.Precision;
using JointPm.Planning.Scenarios;
using JointPm.Twin.Domain.Doubts;
using JointPm.Twin.Domain.Events;
using JointPm.Twin.Domain.Folds;
using JointPm.Twin.Domain.Terms;

namespace JointPm.Twin.Domain.Warehouses;

/// <summary>Hands each event of a warehouse to the line of its product.</summary>
internal sealed class WarehouseFold : IFold<WarehouseState>
{
    private readonly string _id;
    private readonly FleetTerms _terms;
    private readonly LineFold _sole;

    // By key, the lines of every other product that it has ever stocked.
    private readonly OrderedDictionary<string, LineFold> _others = [];
    private readonly DateTimeOffset[] _openings;

    public WarehouseFold(string id, FleetTerms terms)
    {
        _id = id;
        _terms = terms;
        _sole = new LineFold(new(id, Product: null), terms);
        var stocked = terms.Revisions.SelectMany(revision => revision.Warehouses.GetValueOrDefault(id)?.Products ?? []);
        foreach (var key in stocked.Select(line => terms.Products.KeyOf(line.Product)).Except([ProductKey.Sole]))
        {
            _others[key] = new LineFold(new(id, key), terms);
        }

        _openings = [.. _others.Values.Select(line => line.OpensAt).Distinct().Order()];
        Earliest = WrongClocks.Earliest(terms);
    }

    /// <summary>The store's too, since a count takes in all that the warehouse has drawn until then.</summary>
    public IReadOnlyList<string> Streams => [_id, Store.Id];

    public object Basis =>
        new { Lines = _others.Values.Prepend(_sole).Select(line => line.Basis), _terms.Products.Fingerprint };

    public DateTimeOffset Earliest { get; }

    public int Bulk => 1 + _others.Count;

    public WarehouseState Initial => WithEveryLine(_sole.Initial);

    private Succession? Succession => _terms.Products.Succession;

    public WarehouseState At(WarehouseState state, DateTimeOffset time) =>
        Restated(Opened(state, time), isDue: time >= Succession?.Time);

    public WarehouseState Before(WarehouseState state, DateTimeOffset time) =>
        Restated(Opened(state, time), isDue: time > Succession?.Time);

    public WarehouseState Apply(WarehouseState state, DomainEvent e) =>
        e switch
        {
            _ when !_terms.Products.Exist => _sole.Apply(state, e),
            StockCounted { Subject: Store.Id } count => ApplyTo(_terms.Products.AttributeCount(count), state, e),
            WarehouseEvent own => Heard(Attributed(state, own), own),
            _ => state,
        };

    /// <summary>
    /// A product is not sent on every vehicle, so its shipments are silent only when all of the warehouse's are.
    /// </summary>
    public WarehouseState Closed(WarehouseState state)
    {
        if (state.Dock is not { } dock)
        {
            return state;
        }

        var lines = state.Products.Select(line => KeyValuePair.Create(line.Key, InRhythm(line.Value)));
        return InRhythm(state) with { Products = lines.ToImmutableDictionary() };

        WarehouseState InRhythm(WarehouseState line) =>
            line with
            {
                Shipping = line.Shipping with { Rhythm = dock.Rhythm, Gaps = dock.Gaps, LastReport = dock.LastReport },
            };
    }

    private static WarehouseState Unnamed(WarehouseState state, WarehouseEvent e) =>
        state with
        {
            Notes = state.Notes.With(UnnamedProducts.NoteOf(e)),
        };

    private WarehouseState WithEveryLine(WarehouseState state)
    {
        var missing = _others.Where(line => !state.Products.ContainsKey(line.Key));
        return state with
        {
            Products = state.Products.AddRange(
                missing.Select(line => KeyValuePair.Create(line.Key, line.Value.Initial))
            ),
            OpeningsPassed = 0,
        };
    }

    /// <summary>Nearly every event finds nothing to do here, whatever the number of products.</summary>
    private WarehouseState Opened(WarehouseState state, DateTimeOffset time)
    {
        state = _sole.At(state.Products.Count == _others.Count ? state : WithEveryLine(state), time);
        if (state.OpeningsPassed >= _openings.Length || time < _openings[state.OpeningsPassed])
        {
            return state;
        }

        var lines = _others.Select(line =>
            KeyValuePair.Create(line.Key, line.Value.At(state.Products[line.Key], time))
        );
        return state with
        {
            Products = lines.ToImmutableDictionary(),
            OpeningsPassed = _openings.Count(opening => opening <= time),
        };
    }

    private WarehouseState Restated(WarehouseState state, bool isDue) =>
        isDue && !state.IsRestated
            ? Succession!.Counts.Where(count => Streams.Contains(count.Subject)).Aggregate(state, Apply) with
            {
                IsRestated = true,
            }
            : state;

    private WarehouseState Attributed(WarehouseState state, WarehouseEvent e)
    {
        var revision = _terms.Before(e.Time);
        var listed = revision.Warehouses.GetValueOrDefault(_id) ?? _terms.Newest.Warehouses.GetValueOrDefault(_id);
        var key = _terms.Products.Attribute(e.Product, listed?.Products, line => line.Product);
        if (key == ProductKey.Sole || _others.ContainsKey(key))
        {
            return ApplyTo(key, state, e);
        }

        return e is ShipmentReceived receipt ? ReceivedByShipment(state, receipt) : Unnamed(state, e);
    }

    /// <summary>A receipt needs no product if its shipment held only one, or if all of it has come.</summary>
    private WarehouseState ReceivedByShipment(WarehouseState state, ShipmentReceived e)
    {
        var loads = (
            from key in _others.Keys.Prepend(ProductKey.Sole)
            from sent in state.LineOf(key).InTransit
            where sent.Id == e.Shipment
            select (Key: key, sent.Units)
        ).ToList();
        var isWhole = e.Units is not { } units || Math.Abs(units - loads.Sum(load => load.Units)) < Tolerances.Units;
        return loads switch
        {
            [var only] => ApplyTo(only.Key, state, e),
            [_, ..] when isWhole => loads.Aggregate(state, (before, load) =>
                ApplyTo(load.Key, before, e with { Units = null, Partial = null })
            ),
            _ => Unnamed(state, e),
        };
    }

    private WarehouseState ApplyTo(string key, WarehouseState state, DomainEvent e)
    {
        if (key == ProductKey.Sole)
        {
            return _sole.Apply(state, e);
        }

        return _others.TryGetValue(key, out var line)
            ? state with
            {
                Products = state.Products.SetItem(key, line.Apply(state.Products[key], e)),
            }
            : state;
    }

    /// <summary>A receipt tells of a shipment that left a lead time ago.</summary>
    private WarehouseState Heard(WarehouseState state, WarehouseEvent e) =>
        e switch
        {
            ShipmentDispatched => state with { Dock = _sole.Transit.Heard(state.Dock ?? new(), e, e.Time) },
            ShipmentReceived receipt
                when _sole.Transit.WhenLeft(receipt) is var left && !(left <= state.Dock?.Rhythm?.Last) => state with
            {
                Dock = _sole.Transit.Heard(state.Dock ?? new(), e, left),
            },
            _ => state,
        };
}
