using System.Runtime.CompilerServices;
using JointPm.Planning.Precision;

namespace JointPm.Planning.Solver.Shipping;

/// <summary>
/// One warehouse's best shipments in whole vehicles. Costs are piecewise linear in the total shipped, and between two
/// kinks at most one vehicle is part full, so some optimum keeps every total a whole number of loads from a kink. Some
/// such optimum also lies within H loads of the optimum with divisible vehicles (docs/solver.md). An instance is one
/// thread's workspace.
/// </summary>
internal sealed class ShipmentProgramme(int horizon)
{
    // Each period's cost bends where the warehouse is empty or safe, where the store's spare ends, and at its two
    // limits.
    private const int KinksPerPeriod = 5;

    // By period: the best total with divisible vehicles, where its states begin in the table, and the first one's
    // index.
    private readonly double[] _divisible = new double[horizon];
    private readonly int[] _starts = new int[horizon + 1];
    private readonly long[] _firstIndex = new long[horizon];

    // By state: its least cost, and the state of the period before from which that is reached.
    private double[] _values = [];
    private int[] _sources = [];

    // The kinks in rising order: as they are for divisible vehicles, and less whole loads for whole ones.
    private double[] _grid = [];

    // The states that one more vehicle can come from, cheapest first.
    private (double Value, int Source, long Index)[] _window = [];
    private WarehouseModel _model = null!;
    private ShippingTerms _terms;

    /// <inheritdoc cref="WorkCount"/>
    public long Work { get; private set; }

    /// <summary>Good shipments, found within a few loads of the divisible optimum.</summary>
    public Deliveries Solve(WarehouseModel model, ShippingTerms terms, int loads)
    {
        SolveDivisible(model, terms);
        var totals = new double[horizon];
        if (SolveWhole(loads, totals) is null)
        {
            _divisible.CopyTo(totals, 0);
        }

        var units = new double[horizon];
        for (var k = 0; k < horizon; k++)
        {
            var shipped = totals[k] - (k == 0 ? 0 : totals[k - 1]);
            units[k] = shipped > Tolerances.Totals.Shipment ? shipped : 0;
        }

        return model.Evaluate(units);
    }

    /// <summary>
    /// A priced cost that no shipments can beat: the exact optimum unless its table would be too large.
    /// </summary>
    public double Bound(WarehouseModel model, ShippingTerms terms)
    {
        var divisible = SolveDivisible(model, terms);
        return SolveWhole(horizon, null) ?? divisible;
    }

    /// <summary>
    /// A buffer grows by half as much again, since the next warehouse's table is often a little larger.
    /// </summary>
    private static void Reserve<T>(ref T[] buffer, int length)
    {
        if (buffer.Length < length)
        {
            buffer = new T[length + (length / 2)];
        }
    }

    /// <summary>What having shipped a total costs in one period, apart from vehicles.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Cost(int k, double total) =>
        _model.CostOfStock(k, total) + _terms.Surcharge(k, total) + (_terms.PriceOfTotal(k) * total);

    /// <summary>
    /// Fills the grid with 0 and the distinct images of the kinks that lie near enough to the divisible optimum.
    /// </summary>
    private int CollectKinks(double reach, double modulus)
    {
        Reserve(ref _grid, (KinksPerPeriod * horizon) + 1);
        var count = 1;
        _grid[0] = 0;
        for (var k = 0; k < horizon; k++)
        {
            ReadOnlySpan<double> kinks =
            [
                _model.Empty[k],
                _model.Safe[k],
                _terms.Most[k],
                _terms.Spare?[k] ?? 0,
                _terms.LeastBy(k),
            ];
            foreach (var kink in kinks)
            {
                if (kink > 0 && kink <= _terms.Most[k] && Math.Abs(kink - _divisible[k]) <= reach)
                {
                    _grid[count++] = kink % modulus;
                }
            }
        }

        _grid.AsSpan(0, count).Sort();
        var distinct = 1;
        for (var i = 1; i < count; i++)
        {
            if (_grid[i] > _grid[distinct - 1] + Tolerances.Totals.SameKink)
            {
                _grid[distinct++] = _grid[i];
            }
        }

        return distinct;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double SolveDivisible(WarehouseModel model, ShippingTerms terms)
    {
        _model = model;
        _terms = terms;
        var count = CollectKinks(reach: double.PositiveInfinity, modulus: double.PositiveInfinity);
        Reserve(ref _values, count);
        _values.AsSpan(0, count).Clear();

        // Values are convex in the total, so the best total before a given one is the lesser of it and the earlier
        // period's best.
        var least = 0.0;
        for (var k = 0; k < horizon; k++)
        {
            var freight = k == horizon - 1 ? model.Warehouse.VehicleCost / model.Warehouse.VehicleCapacity : 0;
            var fewest = terms.LeastBy(k) - Tolerances.Totals.Divisible;
            var most = terms.Most[k] + Tolerances.Totals.Divisible;
            least = double.PositiveInfinity;
            for (var i = 0; i < count; i++)
            {
                var total = _grid[i];
                var isAllowed = total >= fewest && total <= most;
                var value = isAllowed ? _values[i] + Cost(k, total) + (freight * total) : double.PositiveInfinity;
                if (value < least)
                {
                    least = value;
                    _divisible[k] = total;
                }

                _values[i] = least;
            }
        }

        for (var k = horizon - 2; k >= 0; k--)
        {
            _divisible[k] = Math.Min(_divisible[k], _divisible[k + 1]);
        }

        Work += WorkCount.DivisibleShipments(horizon, count);
        return least;
    }

    /// <summary>
    /// State i is the total (i / R)·capacity + remainder[i % R], so one vehicle reaches at most R states further.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double? SolveWhole(int loads, double[]? totals)
    {
        var capacity = _model.Warehouse.VehicleCapacity;
        var fare = _model.Warehouse.VehicleCost;
        var remainders = CollectKinks(loads * capacity, capacity);
        var cells = (long)horizon * remainders * ((2 * loads) + 1);
        if (
            fare == 0
            || _divisible[^1] / capacity > SolverTuning.Pricing.MostLoads
            || cells > SolverTuning.Pricing.MostShipmentCells
        )
        {
            return null;
        }

        LayOutStates(loads, remainders, capacity);
        for (var k = 0; k < horizon; k++)
        {
            Advance(k, remainders, capacity, fare);
        }

        Work += WorkCount.WholeShipments(_starts[horizon]);
        var best = _starts[horizon - 1];
        for (var state = best; state < _starts[horizon]; state++)
        {
            best = _values[state] < _values[best] ? state : best;
        }

        if (totals is not null)
        {
            TraceBack(best, remainders, capacity, totals);
        }

        return _values[best];
    }

    /// <summary>
    /// Gives each period the totals within so many loads of the divisible optimum, as far as its limits allow.
    /// </summary>
    private void LayOutStates(int loads, int remainders, double capacity)
    {
        for (var k = 0; k < horizon; k++)
        {
            var lowest = Math.Max(_terms.LeastBy(k), _divisible[k] - (loads * capacity)) - Tolerances.Totals.Window;
            var highest = Math.Min(_terms.Most[k], _divisible[k] + (loads * capacity)) + Tolerances.Totals.Window;
            _firstIndex[k] = IndexAtOrAbove(Math.Max(0, lowest), remainders, capacity);
            _starts[k + 1] = _starts[k] + (int)(IndexAtOrAbove(highest, remainders, capacity) - _firstIndex[k]);
        }

        Reserve(ref _values, _starts[horizon]);
        Reserve(ref _sources, _starts[horizon]);

        // A sweep passes two periods' states, each a band of that many loads either way, and a little between them.
        var bandLoads = (2 * loads) + 4;
        Reserve(ref _window, 2 * bandLoads * remainders);
    }

    private void TraceBack(int state, int remainders, double capacity, double[] totals)
    {
        for (var k = horizon - 1; k >= 0; k--)
        {
            var (loads, remainder) = Math.DivRem(_firstIndex[k] + state - _starts[k], remainders);
            totals[k] = Math.Min(_terms.Most[k], (loads * capacity) + _grid[remainder]);
            state = _sources[state];
        }
    }

    /// <summary>
    /// One period: a state is reached by no vehicle, or by one more from the best of the R states below it.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Advance(int k, int remainders, double capacity, double fare)
    {
        var first = _firstIndex[k];
        var count = _starts[k + 1] - _starts[k];
        var (earlier, earlierCount) = k == 0 ? (0, 1) : (_firstIndex[k - 1], _starts[k] - _starts[k - 1]);

        // Vehicles that every route between the two windows needs are paid at once.
        var skipped = Math.Max(0, (first - earlier - earlierCount) / remainders);
        earlier += skipped * remainders;
        var head = 0;
        var tail = 0;
        var (whole, remainder) = Math.DivRem(first, remainders);
        for (var index = earlier; index < first + count; index++)
        {
            var value = double.PositiveInfinity;
            var source = 0;
            if (index < earlier + earlierCount)
            {
                source = k == 0 ? 0 : _starts[k - 1] + (int)(index - earlier);
                value = (k == 0 ? 0 : _values[source]) + (skipped * fare);
            }

            if (head < tail && _window[head].Index < index - remainders)
            {
                head++;
            }
            if (head < tail && _window[head].Value + fare < value)
            {
                value = _window[head].Value + fare;
                source = _window[head].Source;
            }

            while (tail > head && _window[tail - 1].Value >= value)
            {
                tail--;
            }

            _window[tail++] = (value, source, index);
            if (index >= first)
            {
                var state = _starts[k] + (int)(index - first);
                _values[state] = value + Cost(k, (whole * capacity) + _grid[remainder]);
                _sources[state] = source;
                (whole, remainder) = remainder + 1 == remainders ? (whole + 1, 0) : (whole, remainder + 1);
            }
        }
    }

    private long IndexAtOrAbove(double total, int remainders, double capacity)
    {
        var remainder = total % capacity;
        var loads = (long)Math.Round((total - remainder) / capacity);
        var found = _grid.AsSpan(0, remainders).BinarySearch(remainder);
        return (loads * remainders) + (found < 0 ? ~found : found);
    }
}
