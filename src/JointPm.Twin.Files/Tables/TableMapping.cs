namespace JointPm.Twin.Files.Tables;

internal enum DateOrder
{
    DayFirst,
    MonthFirst,
}

internal enum DecimalMark
{
    Point,
    Comma,
}

/// <summary>What a table cannot say about itself. It comes from a small file, from flags, or both.</summary>
internal sealed record TableMapping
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

    public DateOrder? DateOrder { get; init; }

    public DecimalMark? Decimal { get; init; }

    public string? Sheet { get; init; }

    public string? Encoding { get; init; }

    public string? TimeZone { get; init; }
}
