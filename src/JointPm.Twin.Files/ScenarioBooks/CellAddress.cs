using SpreadCheetah;

namespace JointPm.Twin.Files.ScenarioBooks;

/// <summary>A cell, or a whole row, as a person would look for it.</summary>
/// <param name="Column">From 0. Null for the row.</param>
internal sealed record CellAddress(string Sheet, int Line, int? Column = null)
{
    public static string Letters(int column) => SpreadsheetUtility.GetColumnName(column + 1);

    public override string ToString() =>
        Column is { } column ? $"sheet {Sheet}, cell {Letters(column)}{Line}" : $"sheet {Sheet}, row {Line}";
}
