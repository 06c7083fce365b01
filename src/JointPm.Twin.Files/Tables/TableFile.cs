using JointPm.Models.Inputs;
using JointPm.Twin.Files.Cells;
using JointPm.Twin.Files.Mappings;

namespace JointPm.Twin.Files.Tables;

/// <summary>
/// A table as people save it, by its fields. Every reader of users' tables goes through this, and so none drops a
/// column or a row without a word.
/// </summary>
internal sealed class TableFile
{
    private const int MostHeadingsListed = 12;

    private readonly HeadingFinder _finder;
    private readonly Dictionary<string, Cell> _defaults;
    private readonly RowSieve _sieve;
    private readonly RowFilter _filter;

    /// <exception cref="InvalidInputException">
    /// No row holds the headings that are needed, or one is in doubt.
    /// </exception>
    public TableFile(Reading reading, TableShape shape)
    {
        Reading = reading;
        Shape = shape;
        _finder = new HeadingFinder(reading, shape);
        Headings = _finder.Find();
        RefuseMissingColumn();
        RefuseDoubledColumn();

        _defaults = _finder.Defaults.ToDictionary(
            entry => entry.Key,
            entry => new Cell(string.Join(' ', entry.Value), CellKind.Default)
        );
        _sieve = new RowSieve(reading, shape, Headings);
        _filter = new RowFilter(reading, Headings);
        Units = new ColumnUnits(reading, shape, _finder.Units);
        foreach (var pair in Headings.Fields.Values.Where(pair => pair.Field.IsAmount))
        {
            Units.Of(pair);
        }

        WarnOfUnusedColumns();
    }

    public Reading Reading { get; }

    public TableShape Shape { get; }

    public Headings Headings { get; }

    public ColumnUnits Units { get; }

    public string Description
    {
        get
        {
            var totals = _sieve.Totals > 0 ? $" {_sieve.Totals:N0} row(s) of totals are passed over." : "";
            return $"{Headings.Source.Description}, with headings on {Headings.Place}.{totals}";
        }
    }

    /// <summary>Whether the field has a column or a default.</summary>
    public bool Has(string field) => Headings.Fields.ContainsKey(field) || _defaults.ContainsKey(field);

    public bool IsMapped(string field) => _finder.Mapped.ContainsKey(field);

    /// <summary>Null if the field has no column.</summary>
    public Pairing? PairOf(string field) => Headings.Fields.GetValueOrDefault(field);

    /// <summary>Empty if the user has given none.</summary>
    public Cell DefaultOf(string field) => _defaults.GetValueOrDefault(field, Cell.Empty);

    /// <summary>The row's cell, or where that is blank the field's default.</summary>
    public Cell Get(Row row, string field) => PairOf(field) is { } pair ? Get(row, pair) : DefaultOf(field);

    /// <summary>An amount that is merged over several rows counts once, in the first.</summary>
    public Cell Get(Row row, Pairing pair)
    {
        var cell = row[pair.Column.Index];
        if (cell.IsCopy && pair.Field.AddsUp)
        {
            return Cell.Empty;
        }

        return cell.IsBlank ? DefaultOf(pair.Field.Name) : cell;
    }

    /// <summary>How a message names a field's column.</summary>
    public string Place(string field) => PairOf(field)?.Column.Place ?? field;

    /// <summary>The rows of data, with those that <see cref="Keeps"/> would leave out.</summary>
    public IEnumerable<Row> AllRows() => _sieve.Rows();

    /// <summary>Whether the mapping's <c>where</c> lets a row through.</summary>
    public bool Keeps(Row row) => _filter.Keeps(row);

    /// <summary>The rows of data that are kept.</summary>
    public IEnumerable<Row> Rows()
    {
        foreach (var row in AllRows().Where(Keeps))
        {
            yield return row;
        }

        _filter.WarnOfUnmet();
    }

    /// <summary>
    /// What is wrong with a row as a whole, or else the errors that it holds in place of some fields.
    /// </summary>
    public IEnumerable<InputProblem> Faults(Row row, IEnumerable<string> fields)
    {
        if (row.Fault is { } fault)
        {
            return [Problem(row.Line, fault)];
        }

        if (Array.TrueForAll(row.Filled, placed => placed.Cell.Kind < CellKind.Error))
        {
            return [];
        }

        var columns = fields.Select(field => PairOf(field)?.Column).OfType<Column>().Concat(_filter.Columns);
        return from column in columns.Concat(Headings.Periods).Distinct()
            let cause = row[column.Index].Fault
            where cause is not null
            select Problem(row.Line, cause, column);
    }

    /// <param name="field">Empty for the row or the table as a whole.</param>
    public InputProblem Problem(int? line, string cause, string field = "") =>
        new(Place(field), cause) { File = Reading.Path, Line = line };

    public InputProblem Problem(int? line, string cause, Column column) =>
        new(column.Place, cause) { File = Reading.Path, Line = line };

    /// <inheritdoc cref="Problem(int?, string, string)"/>
    public InvalidInputException Refusal(int? line, string cause, string field = "") =>
        new([Problem(line, cause, field)]);

    private void RefuseMissingColumn()
    {
        var unfound = _finder.Mapped.FirstOrDefault(entry => entry.Value.Length > 0 && PairOf(entry.Key) is null);
        if ((unfound.Key ?? _finder.Lacking(Headings)) is not { } field)
        {
            return;
        }

        var missing = unfound.Key is null ? field : $"'{string.Join("' or '", unfound.Value.Select(Spelling.Clip))}'";
        var present = Spelling.Some(
            Headings.Columns.ConvertAll(column => Spelling.Clip(column.Text)),
            MostHeadingsListed
        );
        throw Refusal(
            Headings.LastLine,
            $"has no column {missing}, only {present}; rename a heading, or "
                + $"{Reading.Entry("columns", field, "HEADING")}"
        );
    }

    private void RefuseDoubledColumn()
    {
        if (Headings.Doubled is { } doubled)
        {
            throw Refusal(
                Headings.LastLine,
                $"has two columns called '{Spelling.Clip(doubled)}'; rename or remove one"
            );
        }
    }

    private void WarnOfUnusedColumns()
    {
        var used = Headings.Fields.Values.Select(pair => pair.Column).Concat(Headings.Periods).Concat(_filter.Columns);
        var unused = Headings.Columns.ExceptBy(used.Select(column => column.Index), column => column.Index);
        if (unused.Select(column => Spelling.Clip(column.Text)).ToList() is { Count: > 0 } names)
        {
            Reading.Warn(
                $"Columns that are not used: {Spelling.Some(names, MostHeadingsListed)}. "
                    + $"To use one, {Reading.Entry("columns", "FIELD", "HEADING")}."
            );
        }
    }
}
