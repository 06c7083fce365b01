using JointPm.Models.Inputs;
using JointPm.Twin.Domain.Terms;
using JointPm.Twin.Files.Cells;
using JointPm.Twin.Files.Events;
using JointPm.Twin.Files.Mappings;
using JointPm.Twin.Files.Tables;

namespace JointPm.Twin.Files.Imports;

/// <summary>
/// A table's columns and what they hold, which can be told even of one that cannot be read as events yet.
/// </summary>
internal sealed class TableSurvey
{
    private const int MostColumns = 200;
    private const int ValuesShown = 5;

    // A column with more is no column of words.
    private const int MostValues = 200;

    private readonly Dictionary<int, Dictionary<string, int>> _values = [];

    /// <exception cref="InvalidInputException">It has no headings, or several sheets would do.</exception>
    public TableSurvey(Reading reading, FleetTerms terms)
    {
        var shape = EventColumns.ShapeFor(terms);
        Headings = new HeadingFinder(reading, shape).Find();
        foreach (var (column, cell) in new RowSieve(reading, shape, Headings).Rows().SelectMany(row => row.Filled))
        {
            if (_values.Count < MostColumns)
            {
                _values.TryAdd(column, []);
            }

            if (
                _values.TryGetValue(column, out var counts)
                && (counts.Count < MostValues || counts.ContainsKey(cell.Text))
            )
            {
                counts[cell.Text] = counts.GetValueOrDefault(cell.Text) + 1;
            }
        }

        var unheaded = _values.Keys.Select(index => new Column(index, Own: ""));
        Columns =
        [
            .. Headings
                .Columns.UnionBy(unheaded, column => column.Index)
                .OrderBy(column => column.Index)
                .Take(MostColumns),
        ];
    }

    public Headings Headings { get; }

    public List<Column> Columns { get; }

    /// <summary>The first that differ, and how many rows have each.</summary>
    public Dictionary<string, int> ValuesOf(Column column) => _values.GetValueOrDefault(column.Index) ?? [];

    public bool HoldsWords(Column column) => ValuesOf(column).Count is > 0 and < MostValues;

    /// <summary>Its heading, unless that would not tell it from the others.</summary>
    public string KeyOf(Column column) =>
        Columns.Count(other => Accents.Fold(other.Text) == Accents.Fold(column.Text)) == 1
        && Accents.Fold(column.Text) != ""
            ? column.Text
            : column.Number;

    public ColumnPreview Describe(Column column)
    {
        var pairs = Headings.Fields.Values.Where(pair => pair.Column.Index == column.Index).ToList();
        var noted = pairs.Find(pair => pair.Heading.Note is { } note && note != column.Text && pair.Field.Suits(note));
        return new(
            column.Index + 1,
            Spelling.Clip(column.Text),
            KeyOf(column),
            [.. pairs.Select(pair => pair.Field.Name)],
            noted?.Heading.Note,
            [.. ValuesOf(column).Keys.Take(ValuesShown).Select(Spelling.Clip)]
        );
    }
}
