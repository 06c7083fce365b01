using JointPm.Twin.Files.Cells;

namespace JointPm.Twin.Files.Mappings;

/// <summary>What a table cannot say about itself. It comes from a small file, from flags, or both.</summary>
internal record TableMapping
{
    /// <summary>
    /// For each of our fields, the table's heading. None leaves the field out, whatever the table holds.
    /// </summary>
    public Dictionary<string, string[]> Columns { get; init; } = [];

    /// <summary>
    /// For each of the table's words, the types of event that a row with it stands for. None skips the row.
    /// </summary>
    public Dictionary<string, string[]> Types { get; init; } = [];

    /// <summary>Values for fields that have no column, or an empty cell.</summary>
    public Dictionary<string, string[]> Defaults { get; init; } = [];

    /// <summary>For some headings, the values that a row must have there to be read.</summary>
    public Dictionary<string, string[]> Where { get; init; } = [];

    /// <summary>For some fields, the unit of their columns, whatever the headings say: min, or 0.92 EUR.</summary>
    public Dictionary<string, string[]> Units { get; init; } = [];

    public DateOrder? DateOrder { get; init; }

    public DecimalMark? Decimal { get; init; }

    public string? Sheet { get; init; }

    public string? Encoding { get; init; }

    public string? TimeZone { get; init; }
}
