using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using JointPm.Planning.Precision;
using JointPm.Planning.Solver.Products.Catalogues;

namespace JointPm.Planning.Solver.Products.Annealing;

/// <summary>
/// Every lot, with the loads and the stocks that follow. Units are moved on trial: the book says what that would add
/// to the cost, and then keeps the moves or takes them back.
/// </summary>
internal sealed class LotBook
{
    private readonly Catalogue _catalogue;
    private readonly EchelonCurve[][] _curves;

    // By product and period.
    private readonly double[][] _made;
    private readonly List<Lot>[][] _lotsOf;

    private readonly Stack<Lot> _spare = [];

    // What the trial has changed, with the values before.
    private readonly List<Resizing> _resized = [];
    private readonly List<Transfer> _transfers = [];
    private readonly List<Lot> _opened = [];

    // The units at the last mark, by slot and product, of the lots that have changed since.
    private Dictionary<(Slot, int), double>? _marked;

    /// <param name="curves">By product and period.</param>
    public LotBook(Catalogue catalogue, EchelonCurve[][] curves)
    {
        var periods = catalogue.Instance.Periods;
        var pinned = catalogue.Pinned.ToLookup(lot => (lot.Machine, lot.Period));
        _catalogue = catalogue;
        _curves = curves;
        _made = Array.ConvertAll(curves, ofProduct => new double[ofProduct.Length]);
        _lotsOf = Array.ConvertAll(curves, ofProduct => Array.ConvertAll(ofProduct, _ => new List<Lot>()));
        Slots = [.. catalogue.TypeOf.Select((type, m) => periods.Select(k => SlotOf(m, k, type)).ToArray())];

        Slot SlotOf(int m, int k, int type) =>
            new(m, k, type, catalogue.Instance.Machines[m].RunCosts[k])
            {
                Pinned = [.. pinned[(m, k)]],
                Load = pinned[(m, k)].Sum(lot => lot.Hours),
            };
    }

    /// <summary>By machine and period.</summary>
    public Slot[][] Slots { get; }

    /// <summary>What the trial has added to the cost so far.</summary>
    public double Change { get; private set; }

    public List<Lot> LotsOf(int product, int period) => _lotsOf[product][period];

    public EchelonCurve CurveOf(int product, int period) => _curves[product][period];

    /// <summary>The least that a product has to spare in some periods. Below 0, the most that it lacks.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Surplus(int product, int from, int until)
    {
        var (made, curves) = (_made[product], _curves[product]);
        var least = double.PositiveInfinity;
        for (var k = from; k < until; k++)
        {
            least = double.MinNative(least, made[k] - curves[k].Best);
        }

        return least;
    }

    /// <summary>A product's lot in a slot, which may be empty. Null if it cannot be made there.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Lot? LotIn(Slot slot, int product)
    {
        if (
            _catalogue.WayOf(slot.Type, product) is not { } way
            || slot.Capacity <= way.SetupHours
            || slot.IsPinnedFor(way)
        )
        {
            return null;
        }

        foreach (var known in CollectionsMarshal.AsSpan(slot.Lots))
        {
            if (ReferenceEquals(known.Way, way))
            {
                return known;
            }
        }

        var lot = _spare.TryPop(out var spare) ? spare : new Lot();
        lot.Slot = slot;
        lot.Way = way;
        lot.SetupCost =
            way.SetupCost + _catalogue.Instance.Machines[slot.Machine].CostOfChange(slot.Period, way.Making.Product);
        slot.Lots.Add(lot);
        _opened.Add(lot);
        return lot;
    }

    /// <summary>Moves units of one product. From null they are new, and to null they are no longer made.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Move(Lot? from, Lot? to, double units)
    {
        var product = (from ?? to)!.Way.Product;
        units = from is not null && from.Units - units < Tolerances.Units ? from.Units : units;
        if (from is not null)
        {
            Resize(from, from.Units - units);
        }

        if (to is not null)
        {
            Resize(to, to.Units + units);
        }

        var (left, reached) = (from?.Slot.Period ?? _catalogue.Horizon, to?.Slot.Period ?? _catalogue.Horizon);
        var transfer =
            left < reached ? new Transfer(product, left, reached, -units) : new(product, reached, left, units);
        var (made, curves) = (_made[product], _curves[product]);
        var change = 0.0;
        for (var k = transfer.From; k < transfer.Until; k++)
        {
            change += curves[k].Rise(made[k], made[k] + transfer.Units);
            made[k] += transfer.Units;
        }

        Change += change;
        _transfers.Add(transfer);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Keep()
    {
        foreach (var resizing in CollectionsMarshal.AsSpan(_resized))
        {
            var lot = resizing.Lot;
            _marked?.TryAdd((lot.Slot, lot.Way.Product), resizing.Units);
            if (lot is { Units: > 0, IsKept: false })
            {
                List(lot);
            }
            else if (lot is { Units: 0, IsKept: true })
            {
                Unlist(lot);
            }
        }

        EndTrial();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void TakeBack()
    {
        var resized = CollectionsMarshal.AsSpan(_resized);
        for (var i = resized.Length - 1; i >= 0; i--)
        {
            var (lot, units, load, shifts, cost) = resized[i];
            lot.Units = units;
            lot.Slot.Carry(load, shifts, cost);
        }

        foreach (var (product, from, until, units) in CollectionsMarshal.AsSpan(_transfers))
        {
            var made = _made[product];
            for (var k = from; k < until; k++)
            {
                made[k] -= units;
            }
        }

        EndTrial();
    }

    /// <summary>Of the slots, the set-ups and the stocks, at the prices that the slots have now.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Cost()
    {
        var cost = 0.0;
        foreach (var slots in Slots)
        {
            cost += slots[0].Allowance?.Cost ?? 0;
            for (var k = 0; k < slots.Length; k++)
            {
                cost += slots[k].Cost + (k == 0 || slots[k].Cycle != slots[k - 1].Cycle ? slots[k].Cycle.Cost : 0);
                foreach (var lot in slots[k].Lots)
                {
                    cost += lot.SetupCost;
                }
            }
        }

        foreach (var (made, curves) in _made.Zip(_curves))
        {
            for (var k = 0; k < made.Length; k++)
            {
                cost += curves[k].At(made[k]);
            }
        }

        return cost;
    }

    /// <summary>Begins to note the lots that change, so that <see cref="Rewind"/> can put them back.</summary>
    public void Mark() => _marked = [];

    public void Rewind()
    {
        var marked = _marked!;
        _marked = null;
        foreach (var ((slot, product), units) in marked)
        {
            var lot = LotIn(slot, product)!;
            Move(units < lot.Units ? lot : null, units < lot.Units ? null : lot, Math.Abs(units - lot.Units));
            Keep();
        }
    }

    /// <summary>Adds the loads and the totals up afresh, since millions of trials leave rounding in them.</summary>
    public void Recount()
    {
        foreach (var slot in Slots.SelectMany(ofMachine => ofMachine))
        {
            slot.Load = slot.Pinned.Sum(lot => lot.Hours) + slot.Lots.Sum(lot => lot.Way.Making.HoursFor(lot.Units));
        }

        foreach (var (made, lots) in _made.Zip(_lotsOf))
        {
            for (var k = 0; k < made.Length; k++)
            {
                made[k] = (k > 0 ? made[k - 1] : 0) + lots[k].Sum(lot => lot.Units);
            }
        }
    }

    /// <summary>The lot is nearly always the last, and their order does not matter.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Remove(List<Lot> lots, Lot lot)
    {
        var place = lots.Count - 1;
        while (lots[place] != lot)
        {
            place--;
        }

        if (place < lots.Count - 1)
        {
            lots[place] = lots[^1];
        }

        lots.RemoveAt(lots.Count - 1);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Resize(Lot lot, double units)
    {
        var (slot, way) = (lot.Slot, lot.Way);
        _resized.Add(new Resizing(lot, lot.Units, slot.Load, slot.Shifts, slot.Cost));
        var setups = (units > 0 ? 1 : 0) - (lot.Units > 0 ? 1 : 0);
        var load = slot.Load + (setups * way.SetupHours) + ((units - lot.Units) * way.HoursPerUnit);
        var shifts = slot.ShiftsFor(load);
        var more = shifts - slot.Shifts;
        var ofBudgets = slot.Cycle.Rise(more) + (slot.Allowance?.Rise(more) ?? 0);
        var cost = slot.CostOf(shifts);
        Change += (setups * lot.SetupCost) + cost - slot.Cost + ofBudgets;
        lot.Units = units;
        slot.Carry(load, shifts, cost);
    }

    private void List(Lot lot)
    {
        lot.IsKept = true;
        _lotsOf[lot.Way.Product][lot.Slot.Period].Add(lot);
    }

    private void Unlist(Lot lot)
    {
        lot.IsKept = false;
        Remove(_lotsOf[lot.Way.Product][lot.Slot.Period], lot);
        _opened.Add(lot);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void EndTrial()
    {
        foreach (var lot in CollectionsMarshal.AsSpan(_opened))
        {
            if (!lot.IsKept)
            {
                Remove(lot.Slot.Lots, lot);
                _spare.Push(lot);
            }
        }

        _opened.Clear();
        _resized.Clear();
        _transfers.Clear();
        Change = 0;
    }

    private readonly record struct Resizing(Lot Lot, double Units, double Load, double Shifts, double Cost);

    /// <summary>Units that are added to a product's totals of some periods.</summary>
    private readonly record struct Transfer(int Product, int From, int Until, double Units);
}
