namespace JointPm.Twin.Files.Sheets;

/// <summary>What helps a person to fill a sheet in. Its numbers are shown as they are, and never rounded.</summary>
/// <param name="Notes">One for each column, in a row above the headings.</param>
/// <param name="TextColumns">From 0. What is typed into these stays text, with any leading zeros.</param>
internal sealed record Form(string[] Notes, int[] TextColumns, List<DropDown> DropDowns)
{
    /// <summary>Under the notes and the headings.</summary>
    public const int FirstRow = 3;

    public int ColumnWidth { get; init; } = 24;
}

/// <summary>The choices for some cells: either fixed words, or the first column of another sheet.</summary>
/// <param name="Cells">Such as B3:B9.</param>
internal sealed record DropDown(string Cells, string[] Words, string? Sheet = null);
