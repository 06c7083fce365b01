using JointPm.Twin.Files.Cells;
using JointPm.Twin.Files.Sources;

namespace JointPm.Twin.Files.Tables;

/// <summary>One row or two that may be a table's headings, and what they would mean.</summary>
internal sealed record Headings(RowSource Source, Row[] Rows, List<Column> Columns)
{
    /// <summary>By the field's name.</summary>
    public Dictionary<string, Pairing> Fields { get; } = [];

    /// <summary>The columns that each stand for a period.</summary>
    public List<Column> Periods { get; } = [];

    /// <summary>A heading that a field goes by and two columns have.</summary>
    public string? Doubled { get; set; }

    public int LastLine => Rows[^1].Line;

    public int Width => Rows.Max(row => row.Width);

    public int Understood => Fields.Count + Periods.Count;

    public string Place => Rows.Length == 1 ? $"row {LastLine}" : $"rows {Rows[0].Line} and {LastLine}";

    /// <summary>Null if none uses it.</summary>
    public Field? FieldIn(int column) => Fields.Values.FirstOrDefault(pair => pair.Column.Index == column)?.Field;

    /// <summary>The rows under them.</summary>
    public IEnumerable<Row> Body() => Source.Rows().SkipWhile(row => row.Line <= LastLine);
}
