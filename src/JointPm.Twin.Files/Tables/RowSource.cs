using JointPm.Models.Inputs;

namespace JointPm.Twin.Files.Tables;

/// <summary>
/// One way to read a file as rows: a sheet of a workbook, or a text with one of the usual separators.
/// </summary>
/// <param name="Name">The sheet's, or the separator.</param>
/// <param name="Rows">Reads the file again each time.</param>
internal sealed record RowSource(string Name, bool IsSheet, Func<IEnumerable<Row>> Rows)
{
    private static readonly string[] Separators = [",", ";", "\t", "|"];

    public string Description =>
        this switch
        {
            { IsSheet: true } => $"Sheet '{Name}'",
            { Name: "\t" } => "Separated by tabs",
            _ => $"Separated by '{Name}'",
        };

    public static IEnumerable<RowSource> AllOf(string path, TableMapping mapping)
    {
        if (!WorkbookRows.IsWorkbook(path))
        {
            FileLimits.CheckLines(path, FileLimits.LongestRow);
            return Separators.Select(separator => new RowSource(separator, IsSheet: false, () =>
                TextRows.Read(path, separator, mapping.Encoding)
            ));
        }

        var sheets = WorkbookRows.SheetsOf(path);
        var chosen = sheets.FindAll(sheet => mapping.Sheet is null || Spelling.Alike(sheet, mapping.Sheet));
        if (chosen.Count == 0)
        {
            throw InvalidInputException.InFile(
                path,
                $"has no sheet '{Spelling.Clip(mapping.Sheet!)}'; {Spelling.Suggest(mapping.Sheet!, sheets)}"
            );
        }

        return chosen.Select(sheet => new RowSource(sheet, IsSheet: true, () => WorkbookRows.Read(path, sheet)));
    }
}
