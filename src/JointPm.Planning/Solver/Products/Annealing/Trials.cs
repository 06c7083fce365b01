using System.Runtime.CompilerServices;
using JointPm.Planning.Precision;
using JointPm.Planning.Solver.Products.Catalogues;
using static JointPm.Planning.Solver.ProductTuning.Moving;

namespace JointPm.Planning.Solver.Products.Annealing;

/// <summary>
/// The annealing's moves. A trial moves some units of one product, and if that costs too much it goes on: it empties
/// the lot that they came from, or pushes another product out of the slot that they went to. The amounts are those at
/// which something changes, such as a whole lot, the rest of a shift or all the stock that there is to spare.
/// </summary>
internal sealed class Trials(Catalogue catalogue, LotBook book, OpenSlots open, Dice dice)
{
    // A load this near a whole shift is on it.
    private const double Hair = 1e-6;

    private readonly int _horizon = catalogue.Horizon;
    private readonly Relotting _relotting = new(catalogue, book, open, dice);

    // The trial's last move, and the load that its target had before.
    private Lot? _from;
    private Lot? _to;
    private double _loadBefore;

    /// <param name="focus">The slots in which trials begin. Each can run.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run(Slot[] focus, long count, double temperature)
    {
        for (var trial = 0L; trial < count && focus.Length > 0; trial++)
        {
            var allowed = temperature * dice.Exponential();
            var hasMoved = Begin(focus[dice.Below(focus.Length)], temperature);
            var moves = 1;
            while (hasMoved && book.Change > allowed && moves < MostMoves && GoOn())
            {
                moves++;
            }

            if (hasMoved && book.Change <= allowed)
            {
                book.Keep();
            }
            else
            {
                book.TakeBack();
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Begin(Slot slot, double temperature)
    {
        var kind = dice.Share();
        if (kind < ShareOfGrowing || slot.Lots.Count == 0)
        {
            return Grow(slot.Period);
        }

        var lot = slot.Lots[dice.Below(slot.Lots.Count)];
        if (kind < ShareOfGrowing + ShareOfShrinking)
        {
            return Move(lot, to: null, AmountToShrink(lot));
        }

        if (kind > 1 - ShareOfRelotting)
        {
            (_from, _to) = (null, null);
            return _relotting.Try(lot.Way.Product, slot.Period, temperature);
        }

        return TargetFor(lot) is { } target && Move(lot, target, AmountToMove(lot, target));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool GoOn()
    {
        var canEmpty = _from is { Units: > 0 };
        if (_to is null || _to.Slot.Lots.Count == 1 || (canEmpty && dice.Share() < ShareOfEmptying))
        {
            return canEmpty && TargetFor(_from!) is { } target && Move(_from, target, _from!.Units);
        }

        return PushOut(_to);
    }

    /// <summary>Makes room for a lot at the expense of another, which often goes where the first came from.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool PushOut(Lot arrived)
    {
        var slot = arrived.Slot;
        var other = slot.Lots[dice.Below(slot.Lots.Count - 1)];
        other = ReferenceEquals(other, arrived) ? slot.Lots[^1] : other;
        var hours = dice.Below(4) switch
        {
            0 => double.PositiveInfinity,
            1 => HoursAboveMark(slot),
            2 => slot.Load - _loadBefore,
            _ => slot.Load - slot.HoursIn((int)Math.Ceiling(slot.Filled(_loadBefore) - Hair)),
        };
        var units = hours / other.Way.HoursPerUnit;
        if (_from is null && dice.Below(2) == 0)
        {
            return Move(other, to: null, units);
        }

        var goesBack = _from is not null && dice.Share() < ShareOfSwapping;
        var target = goesBack ? book.LotIn(_from!.Slot, other.Way.Product) : TargetFor(other);
        return target is not null && Move(other, target, WithinStock(other, target, units));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Grow(int period)
    {
        var product = dice.Below(catalogue.Products.Length);
        var lacking = -book.Surplus(product, period, _horizon);
        if (lacking <= Tolerances.Units || LotOf(product, period) is not { } lot)
        {
            return false;
        }

        var units = dice.Below(4) switch
        {
            0 => lacking,
            1 => -book.Surplus(product, period, period + 1 + dice.Below(_horizon - period)),
            2 => UnitsThatFit(lot),
            _ => lacking * SmallShare(),
        };
        return Move(from: null, lot, Math.Min(lacking, units));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double AmountToShrink(Lot lot) =>
        dice.Below(4) switch
        {
            0 => lot.Units,
            1 => book.Surplus(lot.Way.Product, lot.Slot.Period, _horizon),
            2 => HoursAboveMark(lot.Slot) / lot.Way.HoursPerUnit,
            _ => lot.Units * SmallShare(),
        };

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double AmountToMove(Lot from, Lot to)
    {
        var units = dice.Below(8) switch
        {
            0 or 1 or 2 => from.Units,
            3 or 4 => UnitsThatFit(to),
            5 => HoursAboveMark(from.Slot) / from.Way.HoursPerUnit,
            6 when to.Slot.Period < from.Slot.Period => Lacking(from, to),
            _ => from.Units * SmallShare(),
        };
        return WithinStock(from, to, units);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Lacking(Lot from, Lot to) =>
        -book.Surplus(from.Way.Product, to.Slot.Period, from.Slot.Period) is > Tolerances.Units and var lacking
            ? lacking
            : from.Units;

    /// <summary>Nearly always, no more is put off than the stock can spare.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double WithinStock(Lot from, Lot to, double units) =>
        to.Slot.Period > from.Slot.Period && dice.Share() > ShareOfOverdrawing
            ? Math.Min(units, book.Surplus(from.Way.Product, from.Slot.Period, to.Slot.Period))
            : units;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double SmallShare()
    {
        var share = dice.Share();
        return share * share;
    }

    /// <summary>Up to the end of its slot's shift, or to where shifts get dearer.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double UnitsThatFit(Lot lot)
    {
        var slot = lot.Slot;
        var load = slot.Load + (lot.Units > 0 ? 0 : lot.Way.SetupHours);
        var filled = slot.Filled(load) + Hair;
        var isByShift = slot.Steepness > 1 && dice.Below(2) == 0;
        var shifts = isByShift ? Math.Min(slot.MostShifts, (int)filled + 1) : slot.KinkAbove(filled);
        return (slot.HoursIn(shifts) - load) / lot.Way.HoursPerUnit;
    }

    /// <summary>Those past the last whole shift, or past where shifts last got dearer.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double HoursAboveMark(Slot slot)
    {
        var filled = slot.Filled(slot.Load) - Hair;
        var isByShift = slot.Steepness > 1 && filled < slot.MostShifts && dice.Below(4) > 0;
        return slot.Load - slot.HoursIn(isByShift ? (int)filled : slot.KinkBelow(filled));
    }

    /// <summary>Another lot of the same product, in the same period or a near one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Lot? TargetFor(Lot lot)
    {
        var product = lot.Way.Product;
        var step = (2 * dice.Below(2)) - 1;
        var hasCompany = catalogue.TypeOf.Length > 1;
        var distance = (int)(MeanDistance * dice.Exponential()) + (hasCompany ? dice.Below(2) : 1);
        var period = lot.Slot.Period + (step * distance);
        if (dice.Share() < ShareOfNewLots)
        {
            return (uint)period < (uint)_horizon ? open.AnyLot(product, period) : null;
        }

        for (; (uint)period < (uint)_horizon; period += step)
        {
            if (
                book.LotsOf(product, period) is { Count: > 0 } lots
                && lots[dice.Below(lots.Count)] is var other
                && other != lot
            )
            {
                return other;
            }
        }

        return null;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Lot? LotOf(int product, int period) =>
        book.LotsOf(product, period) is { Count: > 0 } lots && dice.Share() > ShareOfNewLots
            ? lots[dice.Below(lots.Count)]
            : open.AnyLot(product, period);

    /// <summary>Whether there was anything to move.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Move(Lot? from, Lot? to, double units)
    {
        units = Math.Min(units, from?.Units ?? units);
        if (units <= Tolerances.Units || from == to)
        {
            return false;
        }

        _from = from;
        _to = to;
        _loadBefore = to?.Slot.Load ?? 0;
        book.Move(from, to, units);
        return true;
    }
}
