using System.Text.RegularExpressions;

namespace JointPm.Twin.Host;

/// <summary>A field that a table may hold, and other headings that it goes by.</summary>
internal sealed record Field(string Name, params string[] Aliases);

/// <summary>A table as people save it. It finds the separator or sheet and the row of headings, and passes over what is not data.</summary>
internal sealed partial class TableFile
{
    private const int MostTitleRows = 50;
    private static readonly string[] Separators = [",", ";", "\t", "|"];

    private readonly Func<IEnumerable<Row>> _rows;
    private readonly Row _headings;
    private readonly Dictionary<string, int> _columns;
    private readonly Dictionary<string, Cell> _defaults;

    /// <param name="needs">Which fields are missing, given the ones that there are. Null if none is.</param>
    /// <exception cref="InvalidInputException">No row holds the headings that are needed.</exception>
    public TableFile(string path, TableMapping mapping, IReadOnlyList<Field> fields, Func<IReadOnlySet<string>, string?> needs)
    {
        Path = path;
        var (headings, defaults) = (ByField(mapping.Columns, fields, "columns"), ByField(mapping.Defaults, fields, "defaults"));
        _defaults = defaults.ToDictionary(entry => entry.Key, entry => new Cell(string.Join(' ', entry.Value), IsTyped: true));
        var candidates = Sources(mapping).Select(source => source.Rows().Take(MostTitleRows).Where(row => Array.Exists(row.Cells, cell => !cell.IsEmpty))
            .Select(row => (Source: source, Row: row, Columns: Match(row, fields, headings))).DefaultIfEmpty().MaxBy(found => found.Columns?.Count)).Where(found => found.Row is not null).ToList();
        var usable = candidates.FindAll(found => needs(found.Columns.Keys.Concat(_defaults.Keys).ToHashSet()) is null);
        if (candidates.Count == 0 || (usable.Count > 1 && IsWorkbook(path)))
        {
            throw Refusal(null, candidates.Count == 0 ? "is empty; it needs a row of headings and rows of data"
                : $"has several sheets that would do ({string.Join(", ", usable.Select(found => found.Source.Name))}); choose one with --sheet");
        }

        (var source, _headings, _columns) = (usable.Count > 0 ? usable : candidates).MaxBy(found => (found.Columns.Count, found.Row.Cells.Length));
        (_rows, Source) = (source.Rows, source.Name);
        var absent = headings.Where(entry => entry.Value.Length > 0 && !_columns.ContainsKey(entry.Key)).Select(entry => $"'{string.Join("' or '", entry.Value)}'").FirstOrDefault();
        if ((absent ?? needs(_columns.Keys.Concat(_defaults.Keys).ToHashSet())) is { } missing)
        {
            throw Refusal(_headings.Line, $"has no column {missing}, only {Report.Some([.. Headings.Where(text => text.Length > 0).Select(Spelling.Clip)], 12)}; rename a heading, or give --column FIELD=HEADING");
        }

        foreach (var i in _columns.Values.Where(i => Headings.Count(text => Spelling.Fold(text) == Spelling.Fold(Headings[i])) > 1))
        {
            throw Refusal(_headings.Line, $"has two columns called '{Spelling.Clip(Headings[i])}'; rename or remove one");
        }
    }

    public string Path { get; }

    /// <summary>The separator, or the sheet's name.</summary>
    public string Source { get; }

    public string[] Headings => Array.ConvertAll(_headings.Cells, cell => cell.Text);

    public IEnumerable<string> UnusedHeadings => Headings.Where((text, i) => text.Length > 0 && !_columns.ContainsValue(i));

    public string Description =>
        $"{(IsWorkbook(Path) ? $"Sheet '{Source}'" : $"Separated by {(Source == "\t" ? "tabs" : $"'{Source}'")}")}, with headings on row {_headings.Line}: " +
        $"{string.Join(", ", _columns.Select(entry => $"{entry.Key} from '{Headings[entry.Value]}'"))}.";

    public static bool IsWorkbook(string path)
    {
        using var stream = File.OpenRead(path);
        Span<byte> start = stackalloc byte[4];
        return stream.CanSeek
            ? start[..stream.ReadAtLeast(start, 4, throwOnEndOfStream: false)] is [(byte)'P', (byte)'K', 3, 4] or [0xD0, 0xCF, 0x11, 0xE0]
            : throw new InvalidInputException([new InputProblem("", "is a pipe, and has to be read more than once; save it as a file") { File = path }]);
    }

    public bool Has(string field) => _columns.ContainsKey(field) || _defaults.ContainsKey(field);

    public Cell Get(Row row, string field) =>
        _columns.TryGetValue(field, out var i) && i < row.Cells.Length && !Blank().IsMatch(row.Cells[i].Text) ? row.Cells[i] : _defaults.GetValueOrDefault(field, new Cell(""));

    /// <summary>How a message names a field's column.</summary>
    public string Place(string field) => _columns.TryGetValue(field, out var i) ? $"column {i + 1} ({Spelling.Clip(Headings[i])})" : field;

    /// <summary>The rows of data, without empty rows, comments, repeated headings and totals.</summary>
    public IEnumerable<Row> Rows()
    {
        var width = Array.FindLastIndex(_headings.Cells, cell => !cell.IsEmpty) + 1;
        foreach (var row in _rows().SkipWhile(row => row.Line <= _headings.Line))
        {
            var first = Array.Find(row.Cells, cell => !cell.IsEmpty).Text;
            if (first is null || Total().IsMatch(first) || (first[0] == '#' && row.Cells.Count(cell => !cell.IsEmpty) < _columns.Count)
                || row.Cells.Take(width).SequenceEqual(_headings.Cells.Take(width)))
            {
                continue;
            }

            var cells = Array.FindLastIndex(row.Cells, cell => !cell.IsEmpty) + 1;
            yield return cells <= width || IsWorkbookRow(row) ? row
                : row with { Fault = row.Fault ?? $"has {cells} cells under {width} headings, so they have shifted; put quotes round the cell that holds '{Source}'" };
        }

        bool IsWorkbookRow(Row row) => row.Fault is null && !Separators.Contains(Source);
    }

    public InvalidInputException Refusal(int? line, string cause, string field = "") => new([new InputProblem(field, cause) { File = Path, Line = line }]);

    private static Dictionary<string, string[]> ByField(Dictionary<string, string[]> given, IReadOnlyList<Field> fields, string place) => given.GroupBy(
        entry => fields.FirstOrDefault(field => Spelling.Fold(field.Name) == Spelling.Fold(entry.Key))?.Name
            ?? throw new InvalidInputException(place, $"'{Spelling.Clip(entry.Key)}' is not a field; {Spelling.Suggest(entry.Key, fields.Select(field => field.Name))}"))
        .ToDictionary(group => group.Key, group => group.First().Value);

    /// <summary>Mapped headings first, then the fields' own names, then their aliases. A unit in brackets is ignored only if nothing else fits.</summary>
    private static Dictionary<string, int> Match(Row row, IReadOnlyList<Field> fields, Dictionary<string, string[]> mapped)
    {
        var columns = new Dictionary<string, int>();
        var unmapped = fields.Where(field => !mapped.ContainsKey(field.Name)).ToList();
        (string Field, string Heading)[] wishes =
        [
            .. mapped.SelectMany(entry => entry.Value.Select(heading => (entry.Key, heading))),
            .. unmapped.Select(field => (field.Name, field.Name)),
            .. unmapped.SelectMany(field => field.Aliases.Select(alias => (field.Name, alias))),
        ];
        foreach (var folded in new Func<string, string>[] { text => text, text => Unit().Replace(text, "") }.Select(tidy => Array.ConvertAll(row.Cells, cell => Spelling.Fold(tidy(cell.Text)))))
        {
            foreach (var (field, heading) in wishes)
            {
                if (Array.IndexOf(folded, Spelling.Fold(heading)) is >= 0 and var i && (mapped.ContainsKey(field) || !columns.ContainsValue(i)))
                {
                    columns.TryAdd(field, i);
                }
            }
        }

        return columns;
    }

    private IEnumerable<(string Name, Func<IEnumerable<Row>> Rows)> Sources(TableMapping mapping)
    {
        if (!IsWorkbook(Path))
        {
            FileLimits.CheckLines(Path, FileLimits.LongestRow);
            return Separators.Select(separator => (separator, (Func<IEnumerable<Row>>)(() => RawRows.OfText(Path, separator, mapping.Encoding))));
        }

        var sheets = RawRows.SheetsOf(Path);
        var chosen = mapping.Sheet is null ? sheets : sheets.FindAll(sheet => Spelling.Fold(sheet) == Spelling.Fold(mapping.Sheet));
        return chosen.Count > 0 ? chosen.Select(sheet => (sheet, (Func<IEnumerable<Row>>)(() => RawRows.OfSheet(Path, sheet))))
            : throw Refusal(null, $"has no sheet '{Spelling.Clip(mapping.Sheet!)}'; {Spelling.Suggest(mapping.Sheet!, sheets)}");
    }

    [GeneratedRegex(@"^((grand|sub) ?)?(totals?|sum|summe|gesamt|totaal|totale|somme)\b[^0-9]{0,20}$", RegexOptions.IgnoreCase)]
    private static partial Regex Total();

    [GeneratedRegex(@"^(|-|–|n/?a|#n/a|null)$", RegexOptions.IgnoreCase)]
    private static partial Regex Blank();

    [GeneratedRegex(@"[(\[]\s*(h|hrs?|hours|pcs|units|[A-Z]{3}(?<!UTC|GMT|min|sec|day)|[€$£])\s*[)\]]\s*$", RegexOptions.IgnoreCase)]
    private static partial Regex Unit();
}
