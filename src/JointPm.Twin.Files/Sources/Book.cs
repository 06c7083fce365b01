using JointPm.Models.Inputs;
using JointPm.Twin.Files.Cells;

namespace JointPm.Twin.Files.Sources;

internal sealed record SheetName(string Name, bool IsHidden);

/// <summary>A workbook in one of its formats. It holds no file open, and reads a sheet a row at a time.</summary>
internal abstract class Book(string path)
{
    private readonly Dictionary<int, List<Merge>> _merges = [];

    public List<SheetName> Sheets { get; } = [];

    /// <summary>As old Macs do, where others count days from 1900.</summary>
    public bool CountsFrom1904 { get; protected set; }

    protected string Path => path;

    /// <summary>Whatever goes wrong inside a file is that file's fault.</summary>
    public static T Explained<T>(string path, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error)
            when (error is not (InvalidInputException or OutOfMemoryException or UnauthorizedAccessException))
        {
            throw InvalidInputException.InFile(
                path,
                $"cannot be read as a workbook ({error.Message}); save it again as XLSX or CSV, with no password"
            );
        }
    }

    /// <summary>The rows that hold something, with each merged cell repeated down its rows.</summary>
    public IEnumerable<Row> Read(int sheet)
    {
        _merges[sheet] = _merges.GetValueOrDefault(sheet) ?? Explained(path, () => MergesOf(sheet).ToList());
        var merged = new MergedCells(_merges[sheet]);
        var cells = 0L;
        using var rows = RowsOf(sheet).GetEnumerator();
        while (Explained(path, rows.MoveNext))
        {
            if (rows.Current.Width > 0)
            {
                var row = merged.FilledIn(rows.Current);
                cells += row.Filled.Length;
                CheckCells(cells);
                yield return row;
            }
        }
    }

    protected abstract IEnumerable<Row> RowsOf(int sheet);

    /// <summary>Some formats list them after the rows, so they take a reading of their own.</summary>
    protected abstract IEnumerable<Merge> MergesOf(int sheet);

    protected void CheckCells(long cells)
    {
        if (cells > FileLimits.MostCells)
        {
            throw InvalidInputException.InFile(
                path,
                $"has a sheet of more than {FileLimits.MostCells:N0} cells; split it, or save it as CSV"
            );
        }
    }

    protected static int Checked(int column) =>
        column is >= 0 and < FileLimits.MostColumns
            ? column
            : throw new InvalidDataException($"a row has more than {FileLimits.MostColumns:N0} columns");
}
