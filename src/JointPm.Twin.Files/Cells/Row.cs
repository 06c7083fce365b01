namespace JointPm.Twin.Files.Cells;

/// <param name="Column">From 0.</param>
internal readonly record struct PlacedCell(int Column, Cell Cell);

/// <summary>A row of a file, before anything is known of its meaning.</summary>
/// <param name="Line">Where it starts, from 1.</param>
/// <param name="Filled">Only the cells that hold something, from left to right, however far apart they lie.</param>
internal sealed record Row(int Line, PlacedCell[] Filled)
{
    /// <summary>What is wrong with the row as a whole.</summary>
    public string? Fault { get; init; }

    /// <summary>By a filter, or by hand.</summary>
    public bool IsHidden { get; init; }

    /// <summary>Up to its last cell that holds something.</summary>
    public int Width => Filled.Length > 0 ? Filled[^1].Column + 1 : 0;

    public IEnumerable<Cell> Cells => Filled.Select(placed => placed.Cell);

    public Cell this[int column] =>
        Filled.AsSpan().BinarySearch(new AtColumn(column)) is >= 0 and var place ? Filled[place].Cell : Cell.Empty;

    /// <param name="cells">In any order, and some may be empty.</param>
    public static Row Of(int line, IEnumerable<PlacedCell> cells)
    {
        var filled = cells.Where(placed => !placed.Cell.IsEmpty).ToArray();
        filled.AsSpan().Sort((left, right) => left.Column - right.Column);
        return new Row(line, filled);
    }

    private readonly record struct AtColumn(int Column) : IComparable<PlacedCell>
    {
        public int CompareTo(PlacedCell other) => Column - other.Column;
    }
}
