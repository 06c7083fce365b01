using ClosedXML.Excel;

namespace JointPm.Twin.Files.Sheets;

/// <summary>Writes sheets as an Excel workbook.</summary>
internal static class Workbook
{
    /// <summary>Under a worksheet's headings.</summary>
    public const int MostRows = 1_048_575;

    private const int ColumnWidth = 16;

    // A large fleet's workbook takes hundreds of megabytes to build.
    private static readonly Lock OneAtATime = new();

    public static byte[] Of(IEnumerable<Sheet> sheets)
    {
        using var turn = OneAtATime.EnterScope();
        using var workbook = new XLWorkbook();
        foreach (var sheet in sheets)
        {
            Fill(workbook.AddWorksheet(sheet.Title), sheet);
        }

        using var stream = new MemoryStream();
        workbook.SaveAs(stream);
        return stream.ToArray();
    }

    private static void Fill(IXLWorksheet page, Sheet sheet)
    {
        foreach (var (r, row) in sheet.Rows.Prepend([.. sheet.Headings]).Index())
        {
            foreach (var (c, value) in row.Index())
            {
                var cell = page.Cell(r + 1, c + 1);
                cell.Value = ValueOf(value);
                if (FormatOf(value) is { } format)
                {
                    cell.Style.NumberFormat.Format = format;
                }
            }
        }

        page.Row(1).Style.Font.Bold = true;
        page.SheetView.FreezeRows(1);
        page.Columns(1, sheet.Headings.Count).Width = ColumnWidth;
    }

    /// <summary>Text is stored as a value, which a workbook never takes for a formula.</summary>
    private static XLCellValue ValueOf(object? value) =>
        value switch
        {
            // The library drops a leading apostrophe, taking it for Excel's own mark of text.
            string text => text.StartsWith('\'') ? $"'{text}" : text,
            bool flag => flag,
            DateOnly date => date.ToDateTime(TimeOnly.MinValue),
            _ => Sheet.NumberOf(value) is { } number ? number : Blank.Value,
        };

    private static string? FormatOf(object? value) =>
        value switch
        {
            DateOnly => "yyyy-mm-dd",
            Share => "0.00%",
            Precise => "0.000",
            double => "#,##0.0",
            _ => null,
        };
}
