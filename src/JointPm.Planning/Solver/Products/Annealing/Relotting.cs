using System.Runtime.CompilerServices;
using JointPm.Planning.Precision;
using JointPm.Planning.Solver.Products.Catalogues;
using static JointPm.Planning.Solver.ProductTuning.Moving;

namespace JointPm.Planning.Solver.Products.Annealing;

/// <summary>
/// The annealing's largest move. It takes a product's lots out of some periods, and puts their units back by Wagner and
/// Whitin's programme, at what the slots would now charge. Moving one lot at a time could not change a whole rhythm.
/// </summary>
internal sealed class Relotting(Catalogue catalogue, LotBook book, OpenSlots open, Dice dice)
{
    // By period of the window: where a lot may go, and how many of the units are needed before it.
    private readonly Lot?[,] _places = new Lot?[MostPeriodsRelotted, PlacesPerPeriod];
    private readonly double[] _needed = new double[MostPeriodsRelotted + 1];

    // By the period up to which the need is met: the least cost, and the last lot of that way.
    private readonly double[] _least = new double[MostPeriodsRelotted + 1];
    private readonly (int Period, Lot? Lot)[] _last = new (int, Lot?)[MostPeriodsRelotted + 1];

    /// <summary>Whether there was anything to move. The book holds the moves on trial.</summary>
    /// <param name="around">A period that the window holds.</param>
    /// <param name="temperature">Blurs the costs, so that a rhythm that is nearly as good has its turn.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Try(int product, int around, double temperature)
    {
        var periods = 2 + dice.Below(MostPeriodsRelotted - 1);
        var first = around - dice.Below(periods);
        periods = Math.Min(first + periods, catalogue.Horizon) - Math.Max(0, first);
        first = Math.Max(0, first);
        MeasureNeeds(product, first, periods, TakeOut(product, first, periods));
        FindCheapest(product, first, periods, temperature * BlurOfRelotting);
        if (_needed[periods] <= 0 || double.IsInfinity(_least[periods]))
        {
            return false;
        }

        for (var until = periods; until > 0; until = _last[until].Period)
        {
            if (_last[until] is (var k, { } lot))
            {
                book.Move(from: null, lot, _needed[until] - _needed[k]);
            }
        }

        return true;
    }

    /// <summary>One lot of each period, and so all of them unless the product runs on several machines.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double TakeOut(int product, int first, int periods)
    {
        var units = 0.0;
        for (var k = 0; k < periods; k++)
        {
            var lots = book.LotsOf(product, first + k);
            var lot = lots.Count > 0 ? lots[dice.Below(lots.Count)] : null;
            _places[k, 0] = lot ?? open.AnyLot(product, first + k);
            for (var i = 1; i < PlacesPerPeriod; i++)
            {
                _places[k, i] = i < catalogue.TypeOf.Length ? open.AnyLot(product, first + k) : null;
            }

            if (lot is not null)
            {
                units += lot.Units;
                book.Move(lot, to: null, lot.Units);
            }
        }

        return units;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void MeasureNeeds(int product, int first, int periods, double units)
    {
        for (var k = 0; k < periods; k++)
        {
            var lacking = -book.Surplus(product, first + k, first + k + 1);
            _needed[k + 1] = lacking > _needed[k] + Tolerances.Units ? Math.Min(units, lacking) : _needed[k];
        }

        _needed[periods] = units;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FindCheapest(int product, int first, int periods, double blur)
    {
        _least.AsSpan(1).Fill(double.PositiveInfinity);
        for (var k = 0; k < periods; k++)
        {
            var before = _least[k] - (blur * (dice.Exponential() - 1));
            var holding = 0.0;
            for (var until = k + 1; until <= periods; until++)
            {
                var units = _needed[until] - _needed[k];
                holding += book.CurveOf(product, first + until - 1).Holding;
                var (lot, cost) = units > Tolerances.Units ? CheapestPlace(k, units) : (null, _least[k] - before);
                cost += before + (holding * _needed[until]);
                if (cost < _least[until])
                {
                    _least[until] = cost;
                    _last[until] = (k, lot);
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (Lot? Lot, double Cost) CheapestPlace(int k, double units)
    {
        var best = (Lot: (Lot?)null, Cost: double.PositiveInfinity);
        for (var i = 0; i < PlacesPerPeriod; i++)
        {
            if (_places[k, i] is { Slot: var slot, Way: var way } lot)
            {
                var setups = lot.Units > 0 ? 0 : 1;
                var load = slot.Load + (setups * way.SetupHours) + (units * way.HoursPerUnit);
                var cost = (setups * lot.SetupCost) + slot.CostOf(slot.ShiftsFor(load)) - slot.Cost;
                best = cost < best.Cost ? (lot, cost) : best;
            }
        }

        return best;
    }
}
