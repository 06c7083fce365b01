using System.Globalization;
using ExcelDataReader;
using JointPm.Models.Inputs;
using JointPm.Planning.Scenarios;

namespace JointPm.Twin.Files.Tables;

/// <summary>The sheets of a workbook, and their rows.</summary>
internal static class WorkbookRows
{
    // A date cell is a fraction of a day, which seldom lands exactly on its second.
    private const long Resolution = 10 * TimeSpan.TicksPerMillisecond;

    private static ReadOnlySpan<byte> StartOfZip => [(byte)'P', (byte)'K', 3, 4];

    private static ReadOnlySpan<byte> StartOfXls => [0xD0, 0xCF, 0x11, 0xE0];

    /// <summary>Judged by its first bytes, whatever its name says.</summary>
    /// <exception cref="InvalidInputException">It is a pipe.</exception>
    public static bool IsWorkbook(string path)
    {
        using var stream = File.OpenRead(path);
        if (!stream.CanSeek)
        {
            throw InvalidInputException.InFile(path, "is a pipe, and has to be read more than once; save it as a file");
        }

        Span<byte> start = stackalloc byte[StartOfZip.Length];
        stream.ReadAtLeast(start, start.Length, throwOnEndOfStream: false);
        return start.SequenceEqual(StartOfZip) || start.SequenceEqual(StartOfXls);
    }

    public static List<string> SheetsOf(string path)
    {
        using var workbook = Open(path);
        var names = new List<string>();
        do
        {
            names.Add(workbook.Name);
        } while (Explained(path, workbook.NextResult));
        return names;
    }

    public static IEnumerable<Row> Read(string path, string sheet)
    {
        using var workbook = Open(path);
        while (workbook.Name != sheet && Explained(path, workbook.NextResult))
        {
            // Sheets come in order.
        }

        for (var line = 1; Explained(path, workbook.Read); line++)
        {
            if ((long)line * workbook.FieldCount > FileLimits.MostCells)
            {
                throw InvalidInputException.InFile(
                    path,
                    $"sheet '{Spelling.Clip(sheet)}' spans more than {FileLimits.MostCells:N0} cells; "
                        + "delete what lies far from the table, or save it as CSV"
                );
            }

            yield return new Row(
                line,
                [.. Enumerable.Range(0, workbook.FieldCount).Select(workbook.GetValue).Select(CellOf)]
            );
        }
    }

    private static Cell CellOf(object? value) =>
        value switch
        {
            string text => Cell.Of(text),
            DateTime time => new(Written(time), IsTyped: true),
            TimeSpan span => new($"{TimeSpan.FromSeconds(Math.Round(span.TotalSeconds)):c}", IsTyped: true),
            _ => new($"{value}", IsTyped: true),
        };

    private static string Written(DateTime time)
    {
        var rounded = new DateTime((long)Math.Round(time.Ticks / (double)Resolution) * Resolution);
        var format = time switch
        {
            // A time of day on its own comes on the day before the workbook's first.
            { Year: < ScenarioLimits.FirstYear } => "HH:mm:ss",
            _ when rounded.TimeOfDay == TimeSpan.Zero => "yyyy-MM-dd",
            _ => "yyyy-MM-dd HH:mm:ss.FFF",
        };
        return rounded.ToString(format, CultureInfo.InvariantCulture);
    }

    private static IExcelDataReader Open(string path)
    {
        FileLimits.CheckPacking(path);
        return Explained(path, () => ExcelReaderFactory.CreateReader(File.OpenRead(path)));
    }

    private static T Explained<T>(string path, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is not (OutOfMemoryException or UnauthorizedAccessException))
        {
            throw InvalidInputException.InFile(
                path,
                $"cannot be read as a workbook ({error.Message}); save it again as XLSX or CSV"
            );
        }
    }
}
