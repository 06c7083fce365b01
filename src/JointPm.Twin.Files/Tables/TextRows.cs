using System.Globalization;
using System.Text;
using CsvHelper;
using CsvHelper.Configuration;
using JointPm.Models.Inputs;
using JointPm.Planning.Documents;

namespace JointPm.Twin.Files.Tables;

/// <summary>The rows of a text file with some separator.</summary>
internal static class TextRows
{
    private const int LongestCell = 1 << 20;

    /// <param name="encoding">Null to tell it from the bytes.</param>
    public static IEnumerable<Row> Read(string path, string separator, string? encoding)
    {
        var configuration = new CsvConfiguration(CultureInfo.InvariantCulture)
        {
            Delimiter = separator,
            BadDataFound = null,
            IgnoreBlankLines = false,
            MaxFieldSize = LongestCell,
            TrimOptions = TrimOptions.Trim,
            WhiteSpaceChars = [' '],
        };
        using var reader = encoding is null
            ? TextFile.Open(File.OpenRead(path))
            : new StreamReader(path, Named(encoding));
        using var parser = new CsvParser(reader, configuration);
        for (var line = 1; Advance(parser, path); line = parser.RawRow + 1)
        {
            var isUnclosed = parser.RawRow > line && int.IsOddInteger(parser.RawRecord.AsSpan().Count('"'));
            var fault = isUnclosed ? $"a quote opens here and swallows the rows up to {parser.RawRow}; close it" : null;
            yield return new Row(line, Array.ConvertAll(parser.Record!, Cell.Of), fault);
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
        catch (ArgumentException)
        {
            throw new InvalidInputException(
                "--encoding",
                $"'{Spelling.Clip(name)}' is not known; use a name like windows-1250 or shift_jis"
            );
        }
    }
}
