using System.Numerics.Tensors;
using JointPm.Planning.Precision;

namespace JointPm.Planning.Solver.Lp;

/// <summary>
/// A variable of the linear programme. Its entries are a dense band of rows from <see cref="FirstRow"/>.
/// </summary>
internal sealed class Column(double cost, int firstRow, double[] entries, object? meaning = null)
{
    /// <summary>The position of a column that is not in the working basis.</summary>
    public const int Outside = -1;

    public double Cost { get; } = cost;

    public int FirstRow { get; } = firstRow;

    public double[] Entries { get; private set; } = entries;

    /// <summary>The schedule, shipments or number that the column stands for.</summary>
    public object? Meaning { get; } = meaning;

    /// <summary>Null for a variable that only has to be zero or more.</summary>
    public Block? Block { get; set; }

    /// <summary>A banned column never enters the basis, and is priced out of it.</summary>
    public bool Banned { get; set; }

    public double Weight { get; set; }

    /// <summary>Its place in the working basis.</summary>
    public int Position { get; set; } = Outside;

    /// <summary>The last solve that found it in the basis, or that it was added for.</summary>
    public int LastUsed { get; set; }

    public bool IsBasic => Position != Outside || Block?.Key == this;

    public void Leave()
    {
        Position = Outside;
        Weight = 0;
    }

    public double Dot(ReadOnlySpan<double> byRow) =>
        Entries.Length == 1 ? Entries[0] * byRow[FirstRow] : Sums.Dot(Entries, byRow.Slice(FirstRow, Entries.Length));

    public void AddTo(Span<double> byRow, double factor)
    {
        var band = byRow.Slice(FirstRow, Entries.Length);
        TensorPrimitives.MultiplyAdd(Entries, factor, band, band);
    }

    public void SetEntry(int row, double value)
    {
        var entries = Entries;
        Array.Resize(ref entries, Math.Max(entries.Length, row - FirstRow + 1));
        entries[row - FirstRow] = value;
        Entries = entries;
    }
}
