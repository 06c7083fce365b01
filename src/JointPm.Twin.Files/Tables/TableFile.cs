using System.Text.RegularExpressions;
using JointPm.Models.Inputs;

namespace JointPm.Twin.Files.Tables;

/// <summary>
/// A table as people save it. It finds the separator or sheet and the headings, and passes over what is not data.
/// </summary>
internal sealed partial class TableFile
{
    private const int MostHeadingsListed = 12;

    private readonly string _path;
    private readonly Field[] _needed;
    private readonly Headings _headings;
    private readonly Dictionary<string, Cell> _defaults;

    /// <param name="needed">The fields that it must have. Here an alias is another field that will do as well.</param>
    /// <exception cref="InvalidInputException">No row holds the headings that are needed.</exception>
    public TableFile(string path, TableMapping mapping, IReadOnlyList<Field> fields, Field[] needed)
    {
        _path = path;
        _needed = needed;
        var mapped = ByField(mapping.Columns, fields, "columns");
        _defaults = ByField(mapping.Defaults, fields, "defaults")
            .ToDictionary(entry => entry.Key, entry => new Cell(string.Join(' ', entry.Value), IsTyped: true));

        var finder = new HeadingFinder(fields, mapped);
        _headings = Choose([.. RowSource.AllOf(path, mapping).Select(finder.BestIn).OfType<Headings>()]);
        RefuseMissingColumn(mapped);
        RefuseDoubledColumn();
    }

    public RowSource Source => _headings.Source;

    public IEnumerable<string> UnusedHeadings =>
        HeadingTexts.Where((text, i) => text.Length > 0 && !_headings.Columns.ContainsValue(i));

    public string Description
    {
        get
        {
            var columns = _headings.Columns.Select(entry => $"{entry.Key} from '{HeadingAt(entry.Value)}'");
            return $"{Source.Description}, with headings on row {_headings.Row.Line}: {string.Join(", ", columns)}.";
        }
    }

    private IEnumerable<string> HeadingTexts => _headings.Row.Cells.Select(cell => cell.Text);

    /// <summary>Whether the field has a column or a default.</summary>
    public bool Has(string field) => Has(_headings, field);

    /// <summary>The row's cell, or where that is blank the field's default.</summary>
    public Cell Get(Row row, string field)
    {
        var isGiven =
            _headings.Columns.TryGetValue(field, out var i)
            && i < row.Cells.Length
            && !Blank().IsMatch(row.Cells[i].Text);
        return isGiven ? row.Cells[i] : _defaults.GetValueOrDefault(field, new Cell(""));
    }

    /// <summary>How a message names a field's column.</summary>
    public string Place(string field) =>
        _headings.Columns.TryGetValue(field, out var i) ? $"column {i + 1} ({Spelling.Clip(HeadingAt(i))})" : field;

    /// <summary>The rows of data, without empty rows, comments, repeated headings and totals.</summary>
    public IEnumerable<Row> Rows() =>
        Source.Rows().SkipWhile(row => row.Line <= _headings.Row.Line).Where(IsData).Select(FaultedIfShifted);

    /// <param name="field">Empty for the row or the table as a whole.</param>
    public InputProblem Problem(int? line, string cause, string field = "") =>
        new(Place(field), cause) { File = _path, Line = line };

    /// <inheritdoc cref="Problem"/>
    public InvalidInputException Refusal(int? line, string cause, string field = "") =>
        new([Problem(line, cause, field)]);

    /// <summary>The user's entries by the fields' own names, however they were spelled.</summary>
    private static Dictionary<string, string[]> ByField(
        Dictionary<string, string[]> given,
        IReadOnlyList<Field> fields,
        string place
    )
    {
        var byField = new Dictionary<string, string[]>();
        foreach (var (key, values) in given)
        {
            var field = fields.FirstOrDefault(field => Spelling.Alike(field.Name, key))
                ?? throw new InvalidInputException(
                    place,
                    Spelling.IsNot("a field", key, fields.Select(field => field.Name))
                );
            byField.TryAdd(field.Name, values);
        }

        return byField;
    }

    [GeneratedRegex(
        @"^((grand|sub) ?)?(totals?|sum|summe|gesamt|totaal|totale|somme)\b[^0-9]{0,20}$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Total();

    [GeneratedRegex(@"^(|-|–|n/?a|#n/a|null)$", RegexOptions.IgnoreCase)]
    private static partial Regex Blank();

    private string HeadingAt(int column) => _headings.Row.Cells[column].Text;

    private bool Has(Headings headings, string field) =>
        headings.Columns.ContainsKey(field) || _defaults.ContainsKey(field);

    /// <summary>The first needed field that is not there, if there is one.</summary>
    private string? Lacking(Headings headings) =>
        Array.Find(_needed, need => !need.Aliases.Prepend(need.Name).Any(field => Has(headings, field)))?.Name;

    /// <summary>If none has all that is needed, the best of the others is the one to complain about.</summary>
    private Headings Choose(List<Headings> candidates)
    {
        if (candidates.Count == 0)
        {
            throw InvalidInputException.InFile(_path, "is empty; it needs a row of headings and rows of data");
        }

        var usable = candidates.FindAll(found => Lacking(found) is null);
        if (usable is [{ Source.IsSheet: true }, _, ..])
        {
            var sheets = string.Join(", ", usable.Select(found => found.Source.Name));
            throw InvalidInputException.InFile(
                _path,
                $"has several sheets that would do ({sheets}); choose one with --sheet"
            );
        }

        return (usable.Count > 0 ? usable : candidates).MaxBy(found => (found.Columns.Count, found.Row.Cells.Length))!;
    }

    private void RefuseMissingColumn(Dictionary<string, string[]> mapped)
    {
        var unfound =
            from entry in mapped
            where entry.Value.Length > 0 && !_headings.Columns.ContainsKey(entry.Key)
            select $"'{string.Join("' or '", entry.Value)}'";
        if ((unfound.FirstOrDefault() ?? Lacking(_headings)) is { } missing)
        {
            var present = Spelling.Some(
                [.. HeadingTexts.Where(text => text.Length > 0).Select(Spelling.Clip)],
                MostHeadingsListed
            );
            throw Refusal(
                _headings.Row.Line,
                $"has no column {missing}, only {present}; rename a heading, or give --column FIELD=HEADING"
            );
        }
    }

    private void RefuseDoubledColumn()
    {
        var used = _headings.Columns.Values.Select(HeadingAt);
        if (
            used.FirstOrDefault(heading => HeadingTexts.Count(text => Spelling.Alike(text, heading)) > 1) is { } doubled
        )
        {
            throw Refusal(
                _headings.Row.Line,
                $"has two columns called '{Spelling.Clip(doubled)}'; rename or remove one"
            );
        }
    }

    private bool IsData(Row row)
    {
        if (Array.Find(row.Cells, cell => !cell.IsEmpty).Text is not { } first)
        {
            return false;
        }

        // An id may begin with # too, but its row is then a full one.
        var isComment = first[0] == '#' && row.Cells.Count(cell => !cell.IsEmpty) < _headings.Columns.Count;
        var width = _headings.Row.Width;
        var repeatsHeadings = row.Cells.Take(width).SequenceEqual(_headings.Row.Cells.Take(width));
        return !isComment && !repeatsHeadings && !Total().IsMatch(first);
    }

    /// <summary>
    /// In a text file, a row wider than its headings has a separator inside a cell. In a sheet it is only a note.
    /// </summary>
    private Row FaultedIfShifted(Row row)
    {
        var width = _headings.Row.Width;
        if (row.Width <= width || Source.IsSheet || row.Fault is not null)
        {
            return row;
        }

        return row with
        {
            Fault =
                $"has {row.Width} cells under {width} headings, so they have shifted; "
                + $"put quotes round the cell that holds '{Source.Name}'",
        };
    }
}
