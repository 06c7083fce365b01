using System.Runtime.CompilerServices;
using JointPm.Planning.Precision;
using static JointPm.Planning.Solver.SolverTuning.Pricing;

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

    private readonly DivisibleShipments _relaxed = new(horizon);

    // By period: where its states begin in the table, how many they are, and the first one's index.
    private readonly int[] _starts = new int[horizon];
    private readonly int[] _counts = new int[horizon];
    private readonly long[] _firstIndex = new long[horizon];

    // By state: its least cost, and the state of the period before from which that is reached.
    private double[] _values = [];
    private int[] _sources = [];

    // The totals that have a state, less whole loads and in rising order, and how many they are.
    private double[] _grid = [];
    private int _remainders;

    // Above 0, a state stands for every total from its own up to so much more, at the cheapest of them.
    private double _cellWidth;

    // The states that one more vehicle can come from, cheapest first.
    private (double Value, int Source, long Index)[] _window = [];
    private WarehouseModel _model = null!;
    private ShippingTerms _terms;

    /// <inheritdoc cref="WorkCount"/>
    public long Work { get; private set; }

    private double Capacity => _model.Warehouse.VehicleCapacity;

    /// <summary>Whether whole vehicles make a difference that a table can find.</summary>
    private bool CountsVehicles => _model.Warehouse.VehicleCost > 0 && _relaxed.Totals[^1] / Capacity <= MostLoads;

    /// <summary>Good shipments, found within a few loads of the divisible optimum.</summary>
    public Deliveries Solve(WarehouseModel model, ShippingTerms terms, int loads)
    {
        SolveDivisible(model, terms);
        var totals = _relaxed.Totals.ToArray();
        if (CountsVehicles)
        {
            if (!TryGridOfKinks(loads))
            {
                UseEvenGrid(MostStepsInLoad, cellWidth: 0);
            }

            var best = SolveWhole(loads, keepsAll: true);
            if (best >= 0)
            {
                TraceBack(best, totals);
            }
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
    /// A priced cost that no shipments can beat: the exact optimum, unless its table would be too large. Then totals
    /// are rounded down to an even grid, which needs no more vehicles, and each pays the least that its step could.
    /// </summary>
    /// <param name="mostCells">In that grid.</param>
    /// <param name="slack">The money that may be lost to a far smaller grid.</param>
    public double Bound(WarehouseModel model, ShippingTerms terms, long mostCells = CellsInProof, double slack = 0)
    {
        var divisible = SolveDivisible(model, terms);
        if (!CountsVehicles)
        {
            return divisible;
        }

        // A period loses at most the holding of one step.
        var ofLoad = horizon * model.Warehouse.HoldingCost * Capacity;
        var enough = slack > 0 ? Math.Max(LeastStepsInLoad, Math.Ceiling(ofLoad / slack)) : double.PositiveInfinity;
        if (!TryGridOfKinks(loads: horizon) || enough * KinksPerStepToRound < _remainders)
        {
            var steps = (int)Math.Min(Math.Min(enough, MostStepsInLoad), mostCells / CellsPerRemainder(loads: horizon));
            if (steps < LeastStepsInLoad)
            {
                return divisible;
            }

            UseEvenGrid(steps, cellWidth: Capacity / steps);
        }

        var best = SolveWhole(loads: horizon, keepsAll: false);
        return best >= 0 ? Math.Max(divisible, _values[best]) : divisible;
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

    /// <summary>A weaker bound, in which a part of a vehicle costs only its share.</summary>
    public double SolveDivisible(WarehouseModel model, ShippingTerms terms)
    {
        _model = model;
        _terms = terms;
        Work += WorkCount.DivisibleShipments(horizon);
        return _relaxed.Solve(model, terms);
    }

    private long CellsPerRemainder(int loads) => (long)horizon * ((2 * loads) + 1);

    private double[] KinksOf(int k) =>
        [_model.Empty[k], _model.Safe[k], _terms.Most[k], _terms.Spare?[k] ?? 0, _terms.LeastBy(k)];

    private void UseEvenGrid(int steps, double cellWidth)
    {
        Reserve(ref _grid, steps);
        for (var i = 0; i < steps; i++)
        {
            _grid[i] = i * Capacity / steps;
        }

        _remainders = steps;
        _cellWidth = cellWidth;
    }

    /// <summary>
    /// Fills the grid with 0 and the distinct images of the kinks that lie near enough to the divisible optimum. False
    /// if they make too large a table.
    /// </summary>
    private bool TryGridOfKinks(int loads)
    {
        Reserve(ref _grid, (KinksPerPeriod * horizon) + 1);
        var count = 1;
        _grid[0] = 0;
        for (var k = 0; k < horizon; k++)
        {
            foreach (var kink in KinksOf(k))
            {
                if (kink > 0 && kink <= _terms.Most[k] && Math.Abs(kink - _relaxed.Totals[k]) <= loads * Capacity)
                {
                    _grid[count++] = kink % Capacity;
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

        _remainders = distinct;
        _cellWidth = 0;
        return distinct * CellsPerRemainder(loads) <= MostShipmentCells;
    }

    /// <summary>
    /// State i is the total (i / R)·capacity + remainder[i % R], so one vehicle reaches at most R states further.
    /// </summary>
    /// <param name="keepsAll">Whether every period's states are kept for tracing, or only the last two.</param>
    /// <returns>The last period's best state, or −1 if the grid has no way through the limits.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int SolveWhole(int loads, bool keepsAll)
    {
        LayOutStates(loads, keepsAll);
        for (var k = 0; k < horizon; k++)
        {
            Advance(k, _remainders, Capacity, _model.Warehouse.VehicleCost);
            Work += WorkCount.WholeShipments(_counts[k]);
        }

        var best = -1;
        var least = double.PositiveInfinity;
        for (var state = _starts[^1]; state < _starts[^1] + _counts[^1]; state++)
        {
            best = _values[state] < least ? state : best;
            least = Math.Min(least, _values[state]);
        }

        return best;
    }

    /// <summary>
    /// Gives each period the totals within so many loads of the divisible optimum, as far as its limits allow.
    /// </summary>
    private void LayOutStates(int loads, bool keepsAll)
    {
        // A sweep passes two periods' states, each a band of that many loads either way, and a little between them.
        var band = ((2 * loads) + 4) * _remainders;
        var cells = 0;
        for (var k = 0; k < horizon; k++)
        {
            var centre = _relaxed.Totals[k];
            var lowest = Math.Max(_terms.LeastBy(k), centre - (loads * Capacity)) - Tolerances.Totals.Window;
            var highest = Math.Min(_terms.Most[k], centre + (loads * Capacity)) + Tolerances.Totals.Window;
            _firstIndex[k] = IndexAtOrAbove(Math.Max(0, lowest - _cellWidth));
            _counts[k] = (int)(IndexAtOrAbove(highest) - _firstIndex[k]);
            _starts[k] = keepsAll ? cells : k % 2 * band;
            cells = Math.Max(cells, _starts[k] + _counts[k]);
        }

        Reserve(ref _values, cells);
        Reserve(ref _sources, cells);
        Reserve(ref _window, 2 * band);
    }

    private void TraceBack(int state, double[] totals)
    {
        for (var k = horizon - 1; k >= 0; k--)
        {
            var (loads, remainder) = Math.DivRem(_firstIndex[k] + state - _starts[k], _remainders);
            totals[k] = Math.Min(_terms.Most[k], (loads * Capacity) + _grid[remainder]);
            state = _sources[state];
        }
    }

    /// <summary>The total at which a period costs least. Its cost is convex, so that is one of its kinks.</summary>
    private double CheapestTotal(int k) =>
        KinksOf(k)
            .Select(kink => Math.Clamp(kink, _terms.LeastBy(k), _terms.Most[k]))
            .MinBy(total => _terms.CostOfTotal(_model, k, total));

    /// <summary>
    /// One period: a state is reached by no vehicle, or by one more from the best of the R states below it.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Advance(int k, int remainders, double capacity, double fare)
    {
        var first = _firstIndex[k];
        var count = _counts[k];
        var cheapest = _cellWidth > 0 ? CheapestTotal(k) : 0;
        var (earlier, earlierCount) = k == 0 ? (0, 1) : (_firstIndex[k - 1], _counts[k - 1]);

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
                var total = (whole * capacity) + _grid[remainder];
                var paidFor = double.MinNative(double.MaxNative(cheapest, total), total + _cellWidth);
                _values[state] = value + _terms.CostOfTotal(_model, k, paidFor);
                _sources[state] = source;
                (whole, remainder) = remainder + 1 == remainders ? (whole + 1, 0) : (whole, remainder + 1);
            }
        }
    }

    private long IndexAtOrAbove(double total)
    {
        var remainder = total % Capacity;
        var loads = (long)Math.Round((total - remainder) / Capacity);
        var found = _grid.AsSpan(0, _remainders).BinarySearch(remainder);
        return (loads * _remainders) + (found < 0 ? ~found : found);
    }
}
