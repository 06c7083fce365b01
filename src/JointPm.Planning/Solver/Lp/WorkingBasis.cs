using System.Runtime.CompilerServices;
using JointPm.Planning.Precision;

namespace JointPm.Planning.Solver.Lp;

/// <summary>An equation of the programme, with a slack in either direction.</summary>
internal sealed record Row(double Target, Column Under, Column Over);

/// <summary>
/// The basic columns other than the blocks' keys, one for each row, with their inverse. Each stands in it less its
/// block's key.
/// </summary>
internal sealed class WorkingBasis(int mostRows)
{
    private readonly List<Row> _rows = [];
    private readonly List<int> _siblings = [];
    private readonly BasisInverse _inverse = new(mostRows);
    private readonly double[] _vector = new double[mostRows];
    private Column[] _columns = new Column[mostRows];

    public int Size => _rows.Count;

    public ReadOnlySpan<Column> Columns => _columns.AsSpan(0, Size);

    /// <summary>By position, how fast each weight falls as the column that was last expressed comes in.</summary>
    public double[] Direction { get; } = new double[mostRows];

    /// <inheritdoc cref="WorkCount"/>
    public long Work => _inverse.Work;

    /// <summary>The basis must be rebuilt before its next use.</summary>
    public void Add(Row row)
    {
        Place(row.Under, Size);
        _rows.Add(row);
    }

    /// <summary>Sets <see cref="Direction"/> to the column, less its block's key, in terms of the basis.</summary>
    public void Express(Column column)
    {
        _vector.AsSpan(0, Size).Clear();
        column.AddTo(_vector, 1);
        column.Block?.Key.AddTo(_vector, -1);
        _inverse.Solve(_vector, Direction);
    }

    /// <summary>Puts the column that was last expressed in another's place, and moves the duals to match.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Exchange(Column entering, Column leaving, double reducedCost, Span<double> duals)
    {
        var position = leaving.Position;
        _inverse.Replace(position, Direction);
        Place(entering, position);
        leaving.Position = Column.Outside;

        _inverse.CopyRow(position, _vector);
        for (var j = 0; j < Size; j++)
        {
            duals[j] += reducedCost * _vector[j];
        }
    }

    /// <summary>Swaps a key that must leave with one of its block's columns here. False if it has none here.</summary>
    public bool TryTakeKey(Block block, Column entering)
    {
        _siblings.Clear();
        var keyRate = entering.Block == block ? 1.0 : 0;
        foreach (var column in block.Columns)
        {
            if (column.Position != Column.Outside)
            {
                _siblings.Add(column.Position);
                keyRate -= Direction[column.Position];
            }
        }

        if (_siblings.Count == 0)
        {
            return false;
        }

        var position = _siblings[0];
        var oldKey = block.Key;
        _inverse.SetRowToNegatedSum(position, _siblings);
        Direction[position] = keyRate;
        block.Key = _columns[position];
        block.Key.Position = Column.Outside;
        Place(oldKey, position);
        return true;
    }

    public void ComputeDuals(Func<Column, double> costOf, Span<double> duals)
    {
        for (var i = 0; i < Size; i++)
        {
            _vector[i] = costOf(_columns[i]) - (_columns[i].Block is { } block ? costOf(block.Key) : 0);
        }

        _inverse.SolveTransposed(_vector, duals);
    }

    /// <summary>Computes the inverse and the weights afresh, which clears the rounding of many pivots.</summary>
    public void Rebuild(List<Block> blocks, List<Column> free)
    {
        if (!TryInvert() || !TryComputeWeights(blocks))
        {
            FallBackToSlacks(blocks, free);
        }
    }

    private void Place(Column column, int position)
    {
        _columns[position] = column;
        column.Position = position;
    }

    private bool TryInvert()
    {
        var placed = new Column[mostRows];
        _inverse.SetToIdentity(Size);

        // Slacks go first, because they cause no fill.
        foreach (var column in _columns.Take(Size).OrderBy(column => column.Entries.Length))
        {
            Express(column);
            if (LargestOpenPivot(placed) is not { } position)
            {
                return false;
            }

            _inverse.Replace(position, Direction);
            placed[position] = column;
            column.Position = position;
        }

        _columns = placed;
        return true;
    }

    private int? LargestOpenPivot(Column?[] placed)
    {
        int? position = null;
        var largest = Tolerances.Simplex.Singular;
        for (var i = 0; i < Size; i++)
        {
            if (placed[i] is null && Math.Abs(Direction[i]) > largest)
            {
                position = i;
                largest = Math.Abs(Direction[i]);
            }
        }

        return position;
    }

    /// <summary>False if a weight is negative, other than a slack's, which is turned round.</summary>
    private bool TryComputeWeights(List<Block> blocks)
    {
        for (var i = 0; i < Size; i++)
        {
            _vector[i] = _rows[i].Target;
        }

        foreach (var block in blocks)
        {
            block.Key.AddTo(_vector, -1);
            block.Key.Weight = 1;
        }

        _inverse.Solve(_vector, Direction);
        for (var i = 0; i < Size; i++)
        {
            TurnIfNegativeSlack(i);
            _columns[i].Weight = Direction[i];
            _columns[i].Block?.Key.Weight -= Direction[i];
        }

        const double Least = -Tolerances.Simplex.LostWeight;
        return _columns.Take(Size).All(column => column.Weight > Least && (column.Block?.Key.Weight ?? 0) > Least);
    }

    private void TurnIfNegativeSlack(int position)
    {
        var column = _columns[position];
        var (_, under, over) = _rows[column.FirstRow];
        if (Direction[position] < 0 && (column == under || column == over))
        {
            column.Leave();
            Place(column == under ? over : under, position);
            Direction[position] = -Direction[position];
            _inverse.SetRowToNegatedSum(position, [position]);
        }
    }

    /// <summary>Starts again from each block's heaviest column, which is feasible whatever rounding has done.</summary>
    private void FallBackToSlacks(List<Block> blocks, List<Column> free)
    {
        foreach (var block in blocks)
        {
            block.Key = block.Columns.Where(column => column.IsBasic).MaxBy(column => column.Weight)!;
        }

        foreach (var column in blocks.SelectMany(block => block.Columns).Concat(free))
        {
            column.Leave();
        }

        for (var i = 0; i < Size; i++)
        {
            Place(_rows[i].Under, i);
        }

        _inverse.SetToIdentity(Size);
        TryComputeWeights(blocks);
    }
}
