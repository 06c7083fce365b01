using System.Globalization;
using System.Text;
using CsvHelper;
using CsvHelper.Configuration;
using ExcelDataReader;

namespace JointPm.Twin.Host;

/// <param name="IsTyped">Whether a workbook held it as a number or date, so that its spelling here is ours and not the user's.</param>
internal readonly record struct Cell(string Text, bool IsTyped = false)
{
    public bool IsEmpty => string.IsNullOrEmpty(Text);
}

/// <param name="Line">Where it starts, from 1.</param>
/// <param name="Fault">What is wrong with the row as a whole.</param>
internal sealed record Row(int Line, Cell[] Cells, string? Fault = null);

/// <summary>A file's rows, before anything is known of their meaning.</summary>
internal static class RawRows
{
    private const int LongestCell = 1 << 20;

    public static IEnumerable<Row> OfText(string path, string separator, string? encoding)
    {
        using var reader = encoding is null ? TextFile.Open(File.OpenRead(path)) : new StreamReader(path, Named(encoding));
        using var parser = new CsvParser(reader, new CsvConfiguration(CultureInfo.InvariantCulture)
        {
            Delimiter = separator,
            BadDataFound = null,
            IgnoreBlankLines = false,
            MaxFieldSize = LongestCell,
            TrimOptions = TrimOptions.Trim,
            WhiteSpaceChars = [' '],
        });
        for (var line = 1; Next(); line = parser.RawRow + 1)
        {
            var unclosed = parser.RawRow > line && parser.RawRecord.AsSpan().Count('"') % 2 == 1;
            yield return new Row(line, Array.ConvertAll(parser.Record!, text => new Cell(Tidy(text))), unclosed ? $"a quote opens here and swallows the rows up to {parser.RawRow}; close it" : null);
        }

        bool Next()
        {
            try
            {
                return parser.Read() && (parser.Count <= FileLimits.MostColumns
                    ? true : throw FileLimits.Refusal(path, $"has more than {FileLimits.MostColumns:N0} columns; give each row a line of its own", parser.RawRow));
            }
            catch (CsvHelperException)
            {
                throw FileLimits.Refusal(path, "a cell is longer than 1 MiB; close its quote", parser.RawRow);
            }
        }
    }

    public static List<string> SheetsOf(string path)
    {
        using var workbook = OpenWorkbook(path);
        var names = new List<string>();
        do
        {
            names.Add(workbook.Name);
        }
        while (Guarded(path, workbook.NextResult));
        return names;
    }

    public static IEnumerable<Row> OfSheet(string path, string sheet)
    {
        using var workbook = OpenWorkbook(path);
        while (workbook.Name != sheet && Guarded(path, workbook.NextResult))
        {
            // Sheets come in order.
        }

        for (var line = 1; Guarded(path, workbook.Read); line++)
        {
            if ((long)line * workbook.FieldCount > FileLimits.MostCells)
            {
                throw FileLimits.Refusal(path, $"sheet '{Spelling.Clip(sheet)}' spans more than {FileLimits.MostCells:N0} cells; delete what lies far from the table, or save it as CSV");
            }

            yield return new Row(line, [.. Enumerable.Range(0, workbook.FieldCount).Select(i => workbook.GetValue(i) switch
            {
                DateTime { Year: < 1900 } time => new Cell($"{Rounded(time):HH:mm:ss}", IsTyped: true),
                DateTime time => new Cell(Rounded(time).ToString(Rounded(time).TimeOfDay == default ? "yyyy-MM-dd" : "yyyy-MM-dd HH:mm:ss.FFF", CultureInfo.InvariantCulture), IsTyped: true),
                TimeSpan span => new Cell($"{TimeSpan.FromSeconds(Math.Round(span.TotalSeconds)):c}", IsTyped: true),
                null => new Cell("", IsTyped: true),
                string text => new Cell(Tidy(text)),
                var value => new Cell($"{value}", IsTyped: true),
            })]);
        }

        // A date cell is a fraction of a day, which seldom lands exactly on its second.
        static DateTime Rounded(DateTime time) => new((long)Math.Round(time.Ticks / 1e5) * 100_000);
    }

    private static string Tidy(string text) => text.Trim().Trim('\uFEFF', '\u200B', '\u001A') switch
    {
        ['=', '"', .. var quoted, '"'] => quoted,
        var plain => plain,
    };

    private static Encoding Named(string name)
    {
        try
        {
            return Encoding.GetEncoding(name);
        }
        catch (ArgumentException)
        {
            throw new InvalidInputException("--encoding", $"'{Spelling.Clip(name)}' is not known; use a name like windows-1250 or shift_jis");
        }
    }

    private static IExcelDataReader OpenWorkbook(string path)
    {
        FileLimits.CheckPacking(path);
        return Guarded(path, () => ExcelReaderFactory.CreateReader(File.OpenRead(path)));
    }

    private static T Guarded<T>(string path, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is not (OutOfMemoryException or UnauthorizedAccessException))
        {
            throw FileLimits.Refusal(path, $"cannot be read as a workbook ({error.Message}); save it again as XLSX or CSV");
        }
    }
}
