using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using JointPm.Planning.Precision;

namespace JointPm.Planning.Solver.Lp;

/// <summary>
/// The dense inverse of the working basis. It is stored by column, so that sparse vectors cost little.
/// </summary>
internal sealed class BasisInverse(int capacity)
{
    private readonly double[] _cells = new double[capacity * capacity];
    private int _size;

    /// <inheritdoc cref="WorkCount"/>
    public long Work { get; private set; }

    public void SetToIdentity(int size)
    {
        _size = size;
        _cells.AsSpan(0, size * size).Clear();
        for (var i = 0; i < size; i++)
        {
            _cells[(i * size) + i] = 1;
        }
    }

    /// <summary>result = B⁻¹ · vector.</summary>
    public void Solve(ReadOnlySpan<double> vector, Span<double> result)
    {
        result[.._size].Clear();
        for (var j = 0; j < _size; j++)
        {
            AddScaled(ColumnAt(j), vector[j], result);
        }
    }

    /// <summary>result = vector · B⁻¹.</summary>
    public void SolveTransposed(ReadOnlySpan<double> vector, Span<double> result)
    {
        for (var j = 0; j < _size; j++)
        {
            result[j] = Sums.Dot(ColumnAt(j), vector[.._size]);
        }

        Work += WorkCount.MatrixProduct(_size);
    }

    public void CopyRow(int row, Span<double> result)
    {
        for (var j = 0; j < _size; j++)
        {
            result[j] = _cells[(j * _size) + row];
        }
    }

    /// <summary>
    /// Puts the vector that <see cref="Solve"/> turned into <paramref name="solved"/> in the basis, at a position.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Replace(int position, ReadOnlySpan<double> solved)
    {
        for (var j = 0; j < _size; j++)
        {
            var column = ColumnAt(j);
            var scaled = column[position] / solved[position];
            AddScaled(solved, -scaled, column);
            column[position] = scaled;
        }
    }

    /// <summary>
    /// Sets one row to minus the sum of several, which is what a change of a block's key does to the inverse.
    /// </summary>
    public void SetRowToNegatedSum(int row, List<int> rows)
    {
        for (var j = 0; j < _size; j++)
        {
            var column = ColumnAt(j);
            var sum = 0.0;
            foreach (var other in rows)
            {
                sum -= column[other];
            }

            column[row] = sum;
        }
    }

    private Span<double> ColumnAt(int j) => _cells.AsSpan(j * _size, _size);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AddScaled(ReadOnlySpan<double> source, double factor, Span<double> target)
    {
        if (Math.Abs(factor) < Tolerances.Simplex.Negligible)
        {
            return;
        }

        ref var from = ref MemoryMarshal.GetReference(source[.._size]);
        ref var to = ref MemoryMarshal.GetReference(target[.._size]);
        var factors = new Vector<double>(factor);
        var i = 0;
        for (; i <= _size - Vector<double>.Count; i += Vector<double>.Count)
        {
            var sum = (Vector.LoadUnsafe(ref from, (nuint)i) * factors) + Vector.LoadUnsafe(ref to, (nuint)i);
            sum.StoreUnsafe(ref to, (nuint)i);
        }

        for (; i < _size; i++)
        {
            target[i] += source[i] * factor;
        }

        Work += WorkCount.AddingVector(_size);
    }
}
