using System.Runtime.CompilerServices;
using JointPm.Planning.Precision;
using static JointPm.Planning.Solver.SolverTuning.Pivoting;

namespace JointPm.Planning.Solver.Lp;

/// <summary>
/// The primal simplex method with generalised upper bounds (Dantzig and Van Slyke, 1967). The rows that make each
/// block's weights sum to 1 stay out of the basis, so a pivot costs the square of the few coupling rows whatever the
/// size of the fleet. Each row has a priced slack in either direction, so every basis is feasible and every change
/// starts warm.
/// </summary>
/// <param name="banCost">The surcharge on a banned column.</param>
internal sealed class BlockSimplex(int mostRows, double banCost)
{
    private readonly List<Block> _blocks = [];
    private readonly List<Column> _free = [];
    private readonly List<Block> _draining = [];
    private readonly WorkingBasis _basis = new(mostRows);
    private readonly double[] _duals = new double[mostRows];
    private long _work;
    private int _solves;
    private int _lastBlockPriced;
    private int _pivotsSinceInversion;
    private bool _stale = true;

    public int RowCount => _basis.Size;

    public ReadOnlySpan<double> Duals => _duals.AsSpan(0, RowCount);

    public double Objective { get; private set; }

    /// <inheritdoc cref="WorkCount"/>
    public long Work => _work + _basis.Work;

    private bool IsDueForInversion =>
        _pivotsSinceInversion > PivotsPerInversion + (PivotsPerInversionPerRow * RowCount) + _blocks.Count;

    /// <summary>
    /// Adds an equation, with the cost of each unit by which the columns fall under or go over its target.
    /// </summary>
    public void AddRow(double target, double underCost, double overCost)
    {
        // A tiny, fixed and different nudge to each target keeps degenerate pivots from cycling.
        var nudge = Tolerances.Simplex.Nudge * (1 + (RowCount * SolverTuning.EvenSpread % 1));
        var row = new Row(target + nudge, new Column(underCost, RowCount, [1]), new Column(overCost, RowCount, [-1]));
        _basis.Add(row);
        _free.AddRange(row.Under, row.Over);
        _stale = true;
    }

    public void AddFree(Column column) => _free.Add(column);

    public Block AddBlock(Column first)
    {
        var block = new Block { Key = first };
        _blocks.Add(block);
        first.Weight = 1;
        _stale = true;
        Add(block, first);
        return block;
    }

    public void Add(Block block, Column column)
    {
        column.Block = block;
        column.LastUsed = _solves;
        block.Columns.Add(column);
    }

    public double ReducedCost(Block block, Column column) => Priced(column) - Priced(block.Key);

    /// <param name="tolerance">The least saving, per unit of weight, that is worth a pivot.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Solve(double tolerance, CancellationToken cancellation)
    {
        _solves++;
        Refresh();
        var mostPivots = (MostPivotsPerRow * RowCount) + (MostPivotsPerBlock * _blocks.Count);
        for (var pivots = 0; pivots < mostPivots && !cancellation.IsCancellationRequested; pivots++)
        {
            if (ChooseEntering(tolerance, out var reducedCost) is not { } entering)
            {
                break;
            }

            Pivot(entering, reducedCost);
            _stale |= IsDueForInversion;
            if (_stale)
            {
                Refresh();
            }
        }

        Objective = 0;
        _blocks.ForEach(block => Use(block.Key));
        foreach (var column in _basis.Columns)
        {
            Use(column);
        }
    }

    private void Use(Column column)
    {
        column.LastUsed = _solves;
        Objective += Cost(column) * column.Weight;
    }

    private double Cost(Column column) => column.Banned ? column.Cost + banCost : column.Cost;

    private double Priced(Column column) => Cost(column) - column.Dot(_duals);

    /// <summary>Brings the duals up to date with the costs, after inverting the basis afresh if it is stale.</summary>
    private void Refresh()
    {
        if (_stale)
        {
            _basis.Rebuild(_blocks, _free);
            _pivotsSinceInversion = 0;
            _stale = false;
        }

        _basis.ComputeDuals(Cost, _duals);
    }

    /// <summary>Partial pricing: the best column among the free ones and the next few blocks.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Column? ChooseEntering(double tolerance, out double reducedCost)
    {
        var best = BestFreeColumn(out reducedCost);
        var priced = 0;
        for (var left = _blocks.Count; left > 0 && (best is null || priced < ColumnsPerPivot); left--)
        {
            _lastBlockPriced = (_lastBlockPriced + 1) % _blocks.Count;
            var block = _blocks[_lastBlockPriced];
            double? ofKey = null;
            foreach (var column in block.Columns)
            {
                if (column.Banned || column.IsBasic)
                {
                    continue;
                }

                priced++;
                ofKey ??= Priced(block.Key);
                var reduced = Priced(column) - ofKey.Value;
                if (reduced < Math.Min(reducedCost, -tolerance))
                {
                    best = column;
                    reducedCost = reduced;
                }
            }
        }

        _work += WorkCount.ChoosingColumn(priced, _free.Count, RowCount);
        return best;
    }

    /// <summary>Free columns have no limit on their weight, so even a small saving on one can matter.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Column? BestFreeColumn(out double reducedCost)
    {
        Column? best = null;
        reducedCost = -Tolerances.Simplex.FreeSaving * banCost;
        foreach (var column in _free)
        {
            var reduced = column.Position == Column.Outside ? Priced(column) : double.PositiveInfinity;
            if (reduced < reducedCost)
            {
                best = column;
                reducedCost = reduced;
            }
        }

        return best;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Pivot(Column entering, double reducedCost)
    {
        _basis.Express(entering);
        MeasureDrains(entering);
        var (leaving, step) = ChooseLeaving();
        MoveWeights(step);
        _work += WorkCount.Pivot(RowCount);
        if (leaving is null)
        {
            // No cost is negative, so an unbounded direction can only be rounding in the inverse.
            _stale = true;
            return;
        }

        entering.Weight = step;
        leaving.Weight = 0;
        var keyLeaves = leaving.Position == Column.Outside;
        if (keyLeaves && !_basis.TryTakeKey(leaving.Block!, entering))
        {
            // The key was its block's only basic column, so the one that enters is of that block and takes over.
            entering.Block!.Key = entering;
            return;
        }

        _basis.Exchange(entering, leaving, reducedCost, _duals);
        _pivotsSinceInversion++;
    }

    /// <summary>A key gives up whatever weight its block's other columns gain.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void MeasureDrains(Column entering)
    {
        _draining.Clear();
        Drain(entering, 1);
        var columns = _basis.Columns;
        for (var i = 0; i < columns.Length; i++)
        {
            Drain(columns[i], -_basis.Direction[i]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Drain(Column gaining, double rate)
    {
        if (rate == 0 || gaining.Block is not { } block)
        {
            return;
        }

        // A block may be listed twice; its drain is cleared once it is applied.
        if (block.Drain == 0)
        {
            _draining.Add(block);
        }

        block.Drain += rate;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void MoveWeights(double step)
    {
        var columns = _basis.Columns;
        for (var i = 0; i < columns.Length; i++)
        {
            columns[i].Weight -= step * _basis.Direction[i];
        }

        foreach (var block in _draining)
        {
            block.Key.Weight -= step * block.Drain;
            block.Drain = 0;
        }
    }

    /// <summary>
    /// Harris's ratio test: of the weights that reach zero at about the same step, the one that falls fastest.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (Column? Leaving, double Step) ChooseLeaving()
    {
        var candidates = RowCount + _draining.Count;
        var longestStep = double.PositiveInfinity;
        for (var i = 0; i < candidates; i++)
        {
            var rate = FallRate(i);
            if (rate > Tolerances.Simplex.Pivot)
            {
                var room = Math.Max(0, Falling(i).Weight) + Tolerances.Simplex.Infeasibility;
                longestStep = Math.Min(longestStep, room / rate);
            }
        }

        Column? leaving = null;
        var fastest = Tolerances.Simplex.Pivot;
        for (var i = 0; i < candidates; i++)
        {
            var rate = FallRate(i);
            if (rate > fastest && Falling(i).Weight <= longestStep * rate)
            {
                leaving = Falling(i);
                fastest = rate;
            }
        }

        return (leaving, leaving is null ? 0 : Math.Max(0, leaving.Weight) / fastest);
    }

    /// <summary>The candidates to leave are the working basis, and then the keys that are being drained.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Column Falling(int i) => i < RowCount ? _basis.Columns[i] : _draining[i - RowCount].Key;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double FallRate(int i) => i < RowCount ? _basis.Direction[i] : _draining[i - RowCount].Drain;
}
