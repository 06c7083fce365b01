using JointPm.Models.Inputs;
using JointPm.Twin.Files.Cells;
using JointPm.Twin.Files.Mappings;
using JointPm.Twin.Files.Sources;

namespace JointPm.Twin.Files.Tables;

/// <summary>Finds a file's separator or sheet, and the headings under its titles.</summary>
internal sealed class HeadingFinder
{
    private const int MostTitleRows = 50;
    private const int RowsToJudgeBy = 50;

    private readonly Reading _reading;
    private readonly TableShape _shape;
    private readonly HeadingMatcher _matcher;

    /// <exception cref="InvalidInputException">The mapping names a field that there is not.</exception>
    public HeadingFinder(Reading reading, TableShape shape)
    {
        _reading = reading;
        _shape = shape;
        Mapped = ByField(reading.Mapping.Columns, "columns");
        Defaults = ByField(reading.Mapping.Defaults, "defaults");
        Units = ByField(reading.Mapping.Units, "units");
        _matcher = new HeadingMatcher(shape.Fields, Mapped);
    }

    /// <summary>The mapping's entries by the fields' own names, however they were spelled.</summary>
    public Dictionary<string, string[]> Mapped { get; }

    /// <inheritdoc cref="Mapped"/>
    public Dictionary<string, string[]> Defaults { get; }

    /// <inheritdoc cref="Mapped"/>
    public Dictionary<string, string[]> Units { get; }

    /// <summary>If none has all that is needed, it is the best of the others, to complain about.</summary>
    /// <exception cref="InvalidInputException">The file is empty, or several sheets would do.</exception>
    public Headings Find()
    {
        var candidates = RowSource.AllOf(_reading).Select(BestIn).OfType<Headings>().ToList();
        if (candidates.Count == 0)
        {
            throw InvalidInputException.InFile(_reading.Path, "is empty; it needs a row of headings and rows of data");
        }

        var usable = candidates.FindAll(found => Lacking(found) is null);
        if (usable.Exists(found => !found.Source.IsHidden))
        {
            usable.RemoveAll(found => found.Source.IsHidden);
        }

        if (usable is [{ Source.IsSheet: true }, _, ..])
        {
            var sheets = Spelling.Some(usable.ConvertAll(found => found.Source.Name));
            throw InvalidInputException.InFile(
                _reading.Path,
                $"has several sheets that would do ({sheets}); to choose one, {_reading.Setting("sheet", "NAME")}"
            );
        }

        return (usable.Count > 0 ? usable : candidates).MaxBy(found => (found.Understood, found.Width))!;
    }

    /// <summary>The first needed field that is not there, if there is one.</summary>
    public string? Lacking(Headings headings) =>
        headings.Periods.Count > 0
            ? null
            : Array.Find(_shape.Needed, either => !either.Any(field => Has(headings, field)))?[0];

    private bool Has(Headings headings, string field) =>
        headings.Fields.ContainsKey(field) || Defaults.ContainsKey(field);

    private Dictionary<string, string[]> ByField(Dictionary<string, string[]> given, string place)
    {
        var byField = new Dictionary<string, string[]>();
        foreach (var (key, values) in given)
        {
            var field = _shape.Fields.FirstOrDefault(field => Spelling.Alike(field.Name, key))
                ?? throw new InvalidInputException(
                    place,
                    Spelling.IsNot("a field", key, _shape.Fields.Select(field => field.Name))
                );
            byField.TryAdd(field.Name, values);
        }

        return byField;
    }

    /// <summary>Null if the source is empty.</summary>
    private Headings? BestIn(RowSource source)
    {
        var rows = source.Rows().Take(MostTitleRows + RowsToJudgeBy).ToList();
        var singles = rows.Take(MostTitleRows).Select(row => Understand(new(source, [row], Column.Of(row)))).ToList();
        var pairs = singles.Zip(singles.Skip(1), Paired).OfType<Headings>();
        if (singles.Concat(pairs).MaxBy(Merit) is not { } best)
        {
            return null;
        }

        AddByNumber(best);
        AddByContent(best, rows.FindAll(row => row.Line > best.LastLine));
        return best;
    }

    /// <summary>Of equals the first wins, so two rows are taken only where they say more than one.</summary>
    private (bool, int, bool, int, bool) Merit(Headings headings)
    {
        var units = headings.Fields.Values.Count(pair => pair.Heading.Note is { } note && pair.Field.Suits(note));
        var hasRowOfUnits =
            headings.Rows is [_, var lower]
            && lower.Cells.All(cell => cell.IsBlank || Heading.AsNote(cell.Text) is not null);
        return (Lacking(headings) is null, headings.Understood, headings.Doubled is null, units, hasRowOfUnits);
    }

    private Headings Understand(Headings headings)
    {
        headings.Periods.AddRange(_shape.PeriodsAmong?.Invoke(headings.Columns) ?? []);
        return _matcher.Match(headings);
    }

    /// <summary>Null unless the lower row can be more of the headings, and so is not the first row of data.</summary>
    private Headings? Paired(Headings upper, Headings lower)
    {
        var row = lower.Rows[0];
        if (row.Line != upper.LastLine + 1)
        {
            return null;
        }

        var pair = Understand(new(upper.Source, [upper.Rows[0], row], Column.Of(upper.Rows[0], row)));
        var periods = pair.Periods.Select(column => column.Index).ToHashSet();
        return Array.Exists(row.Filled, IsData) ? null : pair;

        bool IsData(PlacedCell placed)
        {
            var (column, cell) = placed;
            if (cell.IsCopy || cell.IsBlank || periods.Contains(column) || lower.FieldIn(column) is not null)
            {
                return false;
            }

            var isUnderText = upper.FieldIn(column) is { IsAmount: false } && pair.FieldIn(column) is null;
            return Heading.AsNote(cell.Text) is null && (isUnderText || char.IsAsciiDigit(cell.Text[0]));
        }
    }

    /// <summary>The user can name a column with no heading of its own as "column 5".</summary>
    private void AddByNumber(Headings headings)
    {
        var columns = Enumerable.Range(0, FileLimits.MostColumns).Select(index => new Column(index, Own: ""));
        foreach (var field in _shape.Fields.Where(field => !headings.Fields.ContainsKey(field.Name)))
        {
            if (
                Mapped.GetValueOrDefault(field.Name) is [var wanted]
                && columns.FirstOrDefault(column => Spelling.Alike(column.Number, wanted)) is { } numbered
            )
            {
                var column = headings.Columns.Find(column => column.Index == numbered.Index) ?? numbered;
                headings.Fields[field.Name] = new Pairing(field, column, column.Whole);
            }
        }
    }

    /// <summary>A column that holds the fleet's own ids is known by them, if only one does.</summary>
    private void AddByContent(Headings headings, List<Row> rows)
    {
        var periods = headings.Periods.Select(column => column.Index).ToHashSet();
        var open = _shape.Fields.Where(field => !Has(headings, field.Name) && !Mapped.ContainsKey(field.Name));
        foreach (var field in open.Where(field => field.Holds is not null))
        {
            var fitting =
                from placed in rows.SelectMany(row => row.Filled)
                group placed.Cell by placed.Column into cells
                where headings.FieldIn(cells.Key) is null && !periods.Contains(cells.Key)
                where 2 * cells.Count(cell => IsName(cell) && field.Holds!(cell.Text)) >= cells.Count()
                select headings.Columns.Find(column => column.Index == cells.Key) ?? new Column(cells.Key, Own: "");
            if (fitting.ToList() is [var only])
            {
                headings.Fields[field.Name] = new Pairing(field, only, only.Whole);
            }
        }

        // A column of small numbers may hold the ids 1, 2 and 3 by chance.
        static bool IsName(Cell cell) => cell.Text.Any(char.IsLetter);
    }
}
