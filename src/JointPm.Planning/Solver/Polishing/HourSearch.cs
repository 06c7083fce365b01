using System.Runtime.CompilerServices;
using JointPm.Planning.Solver.Instances;
using JointPm.Planning.Solver.Machines;
using static JointPm.Planning.Solver.SolverTuning.Polishing;

namespace JointPm.Planning.Solver.Polishing;

/// <summary>
/// Improves hours, with leases and services as they are. Each period has a few bundles of offers to run more or less,
/// and a dynamic programme over the change in total output picks one for every period at once. Bundles start large and
/// shrink.
/// </summary>
internal sealed class HourSearch(Instance instance, CancellationToken cancellation)
{
    private const int States = (2 * StatesEitherWay) + 1;

    private readonly int _horizon = instance.Horizon;
    private readonly ShiftOffers _more = new(instance);
    private readonly ShiftOffers _less = new(instance);
    private readonly List<Bundle> _bundles = [];
    private readonly State[] _states = new State[(instance.Horizon + 1) * States];
    private readonly double _unitsPerShift = instance.Machines.Max(machine => machine.Type.UnitsPerShift);
    private readonly int _mostShifts = instance.Machines.Max(machine => machine.Kind.MostShifts);
    private int _turn;
    private long _work;

    /// <inheritdoc cref="WorkCount"/>
    public long Work => _work + _more.Work + _less.Work;

    /// <param name="schedules">Changed in place.</param>
    /// <param name="curves">By period, what the stocks cost.</param>
    /// <returns>The cost of the schedules and the stocks.</returns>
    /// <param name="precision">Lots shrink once a try saves less than this share of the cost.</param>
    public double Improve(Schedule[] schedules, StockCurve[] curves, double precision = SavingToGoOn)
    {
        var supply = SupplyOf(schedules);
        var cost = CostOf(schedules, supply, curves);
        var largest = LargestLot();
        for (var size = largest; size >= Math.Max(1, largest / MostShrinking); size /= Shrinking)
        {
            var saving = double.PositiveInfinity;
            for (var tries = 0; tries < MostTries && saving > precision * cost; tries++)
            {
                if (cancellation.IsCancellationRequested)
                {
                    return cost;
                }

                var changed = Changed(schedules, supply, curves, size);
                var changedSupply = SupplyOf(changed);
                saving = cost - CostOf(changed, changedSupply, curves);
                if (saving > LeastSaving)
                {
                    changed.CopyTo(schedules, 0);
                    supply = changedSupply;
                    cost -= saving;
                }
            }
        }

        return cost;
    }

    private static double CostOf(Schedule[] schedules, double[] supply, StockCurve[] curves) =>
        schedules.Sum(schedule => schedule.Cost) + curves.Select((curve, k) => curve.CostOf(supply[k])).Sum();

    private int LargestLot()
    {
        var size = 1;
        while (size * Shrinking <= instance.Machines.Length * _mostShifts / LotsInFleet)
        {
            size *= Shrinking;
        }

        return size;
    }

    private double[] SupplyOf(Schedule[] schedules) => ShipmentTargets.SupplyOf(instance, schedules);

    /// <param name="size">The shifts in one lot of offers.</param>
    private Schedule[] Changed(Schedule[] schedules, double[] supply, StockCurve[] curves, int size)
    {
        var shifts = Math.Clamp(_mostShifts / OffersInPeriod, 1, size);
        var offersInLot = size / shifts;
        _turn++;
        _more.Collect(schedules, shifts, MostLots * offersInLot, _turn);
        _less.Collect(schedules, -shifts, MostLots * offersInLot, _turn);

        _states.AsSpan().Fill(default(State) with { Cost = double.PositiveInfinity });
        _states[StatesEitherWay] = default;
        for (var k = 0; k < _horizon; k++)
        {
            ListBundles(k, offersInLot);
            Advance(k, curves[k], supply[k], width: size * _unitsPerShift / StatesInLot);
        }

        return Applied(schedules);
    }

    private void ListBundles(int k, int offersInLot)
    {
        _bundles.Clear();
        Span<Lots> more = stackalloc Lots[MostLots + 1];
        Span<Lots> less = stackalloc Lots[MostLots + 1];
        more = more[..Accumulate(_more.ByPeriod[k], offersInLot, more)];
        less = less[..Accumulate(_less.ByPeriod[k], offersInLot, less)];
        foreach (var up in more)
        {
            foreach (var down in less)
            {
                if (IsWorthTrying(k, up.Offers, down.Offers, offersInLot))
                {
                    _bundles.Add(new Bundle(up.Cost + down.Cost, up.Units + down.Units, up.Offers, down.Offers));
                }
            }
        }
    }

    /// <summary>
    /// Past one lot each, running more on some machines and less on others needs the first to be cheaper.
    /// </summary>
    private bool IsWorthTrying(int k, int more, int less, int offersInLot) =>
        more == 0
        || less == 0
        || more + less <= 2 * offersInLot
        || _more.ByPeriod[k][more - 1].Rank < -_less.ByPeriod[k][less - 1].Rank;

    /// <summary>About what a unit more or less costs in a period.</summary>
    private double UnitValueIn(int k) =>
        (_more.ByPeriod[k], _less.ByPeriod[k]) is ([var more, ..], [var less, ..])
            ? Math.Min(more.Rank, -less.Rank)
            : instance.UsualUnitCost;

    /// <summary>The sums of no lot, of the first, of the first two, and so on. Returns how many there are.</summary>
    private static int Accumulate(List<ShiftOffer> offers, int offersInLot, Span<Lots> sums)
    {
        var count = 1;
        var sum = sums[0];
        foreach (var offer in offers)
        {
            sum = new Lots(sum.Cost + offer.Cost, sum.Units + offer.Units, sum.Offers + 1);
            if (sum.Offers % offersInLot == 0 || sum.Offers == offers.Count)
            {
                sums[count++] = sum;
            }
        }

        return count;
    }

    /// <summary>Changes that lie within one width of each other share a state, which keeps the cheapest.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Advance(int k, StockCurve curve, double supply, double width)
    {
        var before = _states.AsSpan(k * States, States);
        var after = _states.AsSpan((k + 1) * States, States);
        var perWidth = 1 / width;

        // Within a state, more units must not lose to fewer merely for having cost more to make.
        var unitValue = UnitValueIn(k);
        for (var from = 0; from < States; from++)
        {
            if (double.IsPositiveInfinity(before[from].Cost))
            {
                continue;
            }

            foreach (var bundle in _bundles)
            {
                var units = before[from].Units + bundle.Units;
                var place = (units * perWidth) + StatesEitherWay + 0.5;
                if (place is < 0 or >= States)
                {
                    continue;
                }

                var cost = before[from].Cost + bundle.Cost + curve.CostOf(supply + units);
                ref var state = ref after[(int)place];
                if (cost - (unitValue * units) < state.Cost - (unitValue * state.Units))
                {
                    state = new State(cost, units, from, bundle.More, bundle.Less);
                }
            }
        }

        _work += WorkCount.TryingBundles(States * _bundles.Count);
    }

    /// <summary>A machine whose changes together break a rule keeps its schedule.</summary>
    private Schedule[] Applied(Schedule[] schedules)
    {
        var steps = new Step[]?[schedules.Length];
        var place = Enumerable.Range(0, States).MinBy(last => _states[(_horizon * States) + last].Cost);
        for (var k = _horizon - 1; k >= 0; k--)
        {
            var state = _states[((k + 1) * States) + place];
            foreach (var offer in _more.ByPeriod[k].Take(state.More).Concat(_less.ByPeriod[k].Take(state.Less)))
            {
                var own = steps[offer.Machine] ??= [.. schedules[offer.Machine].Steps];
                own[k] = own[k] with { Shifts = (short)(own[k].Shifts + offer.Shifts) };
            }

            place = state.From;
        }

        return [.. schedules.Select((was, m) => steps[m] is { } own ? instance.Machines[m].Evaluate(own) ?? was : was)];
    }

    /// <summary>So many of a period's best offers of one sign.</summary>
    private readonly record struct Lots(double Cost, double Units, int Offers);

    /// <summary>So many of a period's best offers to run more, and so many to run less.</summary>
    private readonly record struct Bundle(double Cost, double Units, int More, int Less);

    /// <param name="Units">The change in the total output so far.</param>
    private readonly record struct State(double Cost, double Units, int From, int More, int Less);
}
