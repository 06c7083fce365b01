using JointPm.Twin.Files.Cells;

namespace JointPm.Twin.Files.Sources;

/// <summary>Cells that are merged, by the column of the first. Rows count from 1.</summary>
internal readonly record struct Merge(int Column, int FirstRow, int LastRow);

/// <summary>
/// Repeats a merged cell down its rows, as a reader sees it. Merges across columns matter only in headings, where they
/// are told from the gaps, as they must be in a text file.
/// </summary>
internal sealed class MergedCells(List<Merge> merges)
{
    private readonly ILookup<int, Merge> _byFirstRow = merges
        .Where(merge => merge.LastRow > merge.FirstRow)
        .ToLookup(merge => merge.FirstRow);

    private readonly Dictionary<int, (Cell Cell, int LastRow)> _open = [];

    /// <param name="row">The sheet's rows come in order.</param>
    public Row FilledIn(Row row)
    {
        if (_byFirstRow.Count == 0)
        {
            return row;
        }

        foreach (var (column, _) in _open.Where(entry => entry.Value.LastRow < row.Line))
        {
            _open.Remove(column);
        }

        var copies = _open
            .Where(entry => row[entry.Key].IsEmpty)
            .Select(entry => new PlacedCell(entry.Key, entry.Value.Cell));
        var filled = row with { Filled = Row.Of(row.Line, row.Filled.Concat(copies)).Filled };
        foreach (var merge in _byFirstRow[row.Line])
        {
            _open[merge.Column] = (row[merge.Column] with { IsCopy = true }, merge.LastRow);
        }

        return filled;
    }
}
