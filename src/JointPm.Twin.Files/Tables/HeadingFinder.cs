using System.Text.RegularExpressions;
using JointPm.Models.Inputs;

namespace JointPm.Twin.Files.Tables;

/// <summary>A field that a table may hold, and other headings that it goes by.</summary>
internal sealed record Field(string Name, params string[] Aliases);

/// <summary>A row that may be a table's headings.</summary>
/// <param name="Columns">The place in the row of each field that it names.</param>
internal sealed record Headings(RowSource Source, Row Row, Dictionary<string, int> Columns);

/// <summary>Finds the row of headings under a table's titles, and which field each heading means.</summary>
/// <param name="mapped">The headings that the user has given for fields.</param>
internal sealed partial class HeadingFinder(IReadOnlyList<Field> fields, Dictionary<string, string[]> mapped)
{
    private const int MostTitleRows = 50;

    // In order of precedence: the user's headings, then the other fields' own names, then their aliases.
    private readonly (string Field, string Heading)[] _wishes =
    [
        .. from entry in mapped from heading in entry.Value select (entry.Key, heading),
        .. from field in fields where !mapped.ContainsKey(field.Name) select (field.Name, field.Name),
        .. from field in fields
        where !mapped.ContainsKey(field.Name)
        from alias in field.Aliases
        select (field.Name, alias),
    ];

    /// <summary>Of the first rows, the one that names most fields. Null if they are all empty.</summary>
    public Headings? BestIn(RowSource source) =>
        source
            .Rows()
            .Take(MostTitleRows)
            .Where(row => row.Width > 0)
            .Select(row => new Headings(source, row, Match(row)))
            .MaxBy(found => found.Columns.Count);

    [GeneratedRegex(
        @"[(\[]\s*(h|hrs?|hours|pcs|units|[A-Z]{3}(?<!UTC|GMT|min|sec|day)|[€$£])\s*[)\]]\s*$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Unit();

    /// <summary>A unit in brackets is ignored only if nothing else fits.</summary>
    private Dictionary<string, int> Match(Row row)
    {
        var columns = new Dictionary<string, int>();
        AddMatches(row.Cells.Select(cell => cell.Text), columns);
        AddMatches(row.Cells.Select(cell => Unit().Replace(cell.Text, "")), columns);
        return columns;
    }

    private void AddMatches(IEnumerable<string> headings, Dictionary<string, int> columns)
    {
        var folded = headings.Select(Spelling.Fold).ToList();
        foreach (var (field, heading) in _wishes)
        {
            // Only the user may have one column serve two fields.
            var column = folded.IndexOf(Spelling.Fold(heading));
            if (column >= 0 && (mapped.ContainsKey(field) || !columns.ContainsValue(column)))
            {
                columns.TryAdd(field, column);
            }
        }
    }
}
