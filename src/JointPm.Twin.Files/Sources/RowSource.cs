using JointPm.Models.Inputs;
using JointPm.Twin.Files.Cells;
using JointPm.Twin.Files.Mappings;

namespace JointPm.Twin.Files.Sources;

/// <summary>
/// One way to read a file as rows: a sheet of a workbook, or a text with one of the usual separators.
/// </summary>
/// <param name="Name">The sheet's, or the separator.</param>
/// <param name="Rows">Those that hold something. It reads the file again each time.</param>
internal sealed record RowSource(string Name, bool IsSheet, Func<IEnumerable<Row>> Rows)
{
    private static readonly string[] Separators = [",", ";", "\t", "|"];

    public bool IsHidden { get; init; }

    public bool CountsFrom1904 { get; init; }

    public string Description =>
        this switch
        {
            { IsSheet: true } => $"Sheet '{Name}'",
            { Name: "\t" } => "Separated by tabs",
            _ => $"Separated by '{Name}'",
        };

    /// <summary>Each sheet, or only the one that the mapping names. For a text, each separator.</summary>
    public static List<RowSource> AllOf(Reading reading)
    {
        if (Books.Open(reading.Path) is not { } book)
        {
            FileLimits.CheckLines(reading.Path, FileLimits.LongestRow);
            return
            [
                .. Separators.Select(separator => new RowSource(separator, IsSheet: false, () =>
                    TextRows.Read(reading, separator)
                )),
            ];
        }

        var sheets = Of(book);
        if (reading.Mapping.Sheet is not { } wanted)
        {
            return sheets;
        }

        var names = sheets.Select(sheet => sheet.Name);
        var chosen = sheets.Find(sheet => sheet.Name == wanted)
            ?? sheets.Find(sheet => Accents.Fold(sheet.Name) == Accents.Fold(wanted))
            ?? throw InvalidInputException.InFile(
                reading.Path,
                $"has no sheet '{Spelling.Clip(wanted)}'; {Spelling.Suggest(wanted, names)}"
            );
        return [chosen];
    }

    public static List<RowSource> Of(Book book) =>
        [
            .. book.Sheets.Select(
                (sheet, i) =>
                    new RowSource(sheet.Name, IsSheet: true, () => book.Read(i))
                    {
                        IsHidden = sheet.IsHidden,
                        CountsFrom1904 = book.CountsFrom1904,
                    }
            ),
        ];
}
