namespace JointPm.Twin.Files.Tables;

/// <param name="IsTyped">
/// Whether a workbook held it as a number or date, so that its spelling is ours, not the user's.
/// </param>
internal readonly record struct Cell(string Text, bool IsTyped = false)
{
    public bool IsEmpty => string.IsNullOrEmpty(Text);

    /// <summary>
    /// A user's text, without the marks that editors leave round it and the ="…" that guards leading zeros.
    /// </summary>
    public static Cell Of(string text) =>
        text.Trim().Trim('\uFEFF', '\u200B', '\u001A') switch
        {
            ['=', '"', .. var quoted, '"'] => new(quoted),
            var plain => new(plain),
        };
}

/// <summary>A row of a file, before anything is known of its meaning.</summary>
/// <param name="Line">Where it starts, from 1.</param>
/// <param name="Fault">What is wrong with the row as a whole.</param>
internal sealed record Row(int Line, Cell[] Cells, string? Fault = null)
{
    /// <summary>Up to its last cell that holds something.</summary>
    public int Width => Array.FindLastIndex(Cells, cell => !cell.IsEmpty) + 1;
}
