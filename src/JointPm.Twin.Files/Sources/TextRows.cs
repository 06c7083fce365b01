using System.Globalization;
using System.Text;
using CsvHelper;
using CsvHelper.Configuration;
using JointPm.Models.Inputs;
using JointPm.Planning.Documents;
using JointPm.Twin.Files.Cells;
using JointPm.Twin.Files.Mappings;

namespace JointPm.Twin.Files.Sources;

/// <summary>The rows of a text file with some separator.</summary>
internal static class TextRows
{
    public static IEnumerable<Row> Read(Reading reading, string separator)
    {
        var path = reading.Path;
        var configuration = new CsvConfiguration(CultureInfo.InvariantCulture)
        {
            Delimiter = separator,
            BadDataFound = null,
            IgnoreBlankLines = false,
            MaxFieldSize = FileLimits.LongestCell,
            TrimOptions = TrimOptions.Trim,
            WhiteSpaceChars = [' '],
        };
        using var reader = reading.Mapping.Encoding is { } encoding
            ? new StreamReader(path, Named(encoding))
            : TextFile.Open(File.OpenRead(path), () => reading.WarnOfCodePage(takesEncoding: true));
        using var parser = new CsvParser(reader, configuration);
        for (var line = 1; Advance(parser, path); line = parser.RawRow + 1)
        {
            var isUnclosed = parser.RawRow > line && int.IsOddInteger(parser.RawRecord.AsSpan().Count('"'));
            var fault = isUnclosed ? $"a quote opens here and swallows the rows up to {parser.RawRow}; close it" : null;
            var row = Row.Of(line, parser.Record!.Select((text, column) => new PlacedCell(column, Cell.Of(text))));
            if (line == 1)
            {
                RefuseOtherFormat(path, row[0].Text);
            }

            if (row.Width > 0)
            {
                yield return row with
                {
                    Fault = fault,
                };
            }
        }
    }

    /// <summary>Many systems' "Excel export" is a web page or XML under a workbook's name.</summary>
    private static void RefuseOtherFormat(string path, string start)
    {
        string[] marks = ["<?xml", "<html", "<!doctype", "<table", "%PDF"];
        if (Array.Exists(marks, mark => start.StartsWith(mark, StringComparison.OrdinalIgnoreCase)))
        {
            throw InvalidInputException.InFile(
                path,
                "is a web page, XML or PDF, and not a table; open it in a spreadsheet, and save it as XLSX or CSV"
            );
        }
    }

    private static bool Advance(CsvParser parser, string path)
    {
        try
        {
            if (!parser.Read())
            {
                return false;
            }
        }
        catch (CsvHelperException)
        {
            throw InvalidInputException.InFile(path, "a cell is longer than 1 MiB; close its quote", parser.RawRow);
        }

        if (parser.Count > FileLimits.MostColumns)
        {
            throw InvalidInputException.InFile(
                path,
                $"has more than {FileLimits.MostColumns:N0} columns; give each row a line of its own",
                parser.RawRow
            );
        }

        return true;
    }

    private static Encoding Named(string name)
    {
        try
        {
            return Encoding.GetEncoding(name);
        }
        catch (Exception error) when (error is ArgumentException or NotSupportedException)
        {
            throw new InvalidInputException(
                "encoding",
                $"'{Spelling.Clip(name)}' is not known; use a name like windows-1250 or shift_jis"
            );
        }
    }
}
