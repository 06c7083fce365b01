using JointPm.Models.Inputs;
using JointPm.Twin.Files.Cells;
using JointPm.Twin.Files.Mappings;

namespace JointPm.Twin.Files.Tables;

/// <summary>A mapping's <c>where</c>: a row is kept if it has one of the values under each of the headings.</summary>
internal sealed class RowFilter
{
    private readonly Reading _reading;
    private readonly Condition[] _conditions;

    /// <exception cref="InvalidInputException">The table lacks one of those headings.</exception>
    public RowFilter(Reading reading, Headings headings)
    {
        _reading = reading;
        _conditions = [.. reading.Mapping.Where.Select(entry => new Condition(ColumnOf(entry.Key), entry.Value))];

        Column ColumnOf(string name) =>
            headings.Columns.Find(column => column.IsCalled(name))
            ?? headings.Fields.Values.FirstOrDefault(pair => Spelling.Alike(pair.Field.Name, name))?.Column
            ?? throw InvalidInputException.InFile(
                reading.Path,
                Spelling.IsNot("a heading of the table", name, headings.Columns.Select(column => column.Text)),
                field: "where"
            );
    }

    public IEnumerable<Column> Columns => _conditions.Select(condition => condition.Column);

    /// <summary>A row that is broken is kept, since nobody knows what it would have said.</summary>
    public bool Keeps(Row row) =>
        row.Fault is not null || _conditions.Count(condition => condition.Holds(row)) == _conditions.Length;

    /// <summary>Once every row has been asked about. A value that none has may be misspelled.</summary>
    public void WarnOfUnmet()
    {
        foreach (var condition in _conditions.Where(condition => condition.Unmet.Count > 0))
        {
            var values = Spelling.Some([.. condition.Unmet.Values.Select(value => $"'{Spelling.Clip(value)}'")]);
            _reading.Warn($"No row has {values} in {condition.Column.Place}.");
        }
    }

    private sealed class Condition(Column column, string[] values)
    {
        // No value at all asks for the rows where it is empty.
        private readonly HashSet<string> _wanted = [.. values.DefaultIfEmpty("").Select(KnownIds.Loose)];

        public Column Column => column;

        public Dictionary<string, string> Unmet { get; } =
            values.DistinctBy(KnownIds.Loose).ToDictionary(KnownIds.Loose);

        public bool Holds(Row row)
        {
            var cell = row[column.Index];
            var value = KnownIds.Loose(cell.Text);
            Unmet.Remove(value);
            return _wanted.Contains(value) || cell.Fault is not null;
        }
    }
}
