using System.Drawing;
using System.Text.RegularExpressions;
using SpreadCheetah;
using SpreadCheetah.Styling;
using SpreadCheetah.Validations;
using SpreadCheetah.Worksheets;

namespace JointPm.Twin.Files.Sheets;

/// <summary>Writes sheets as an Excel workbook, a row at a time.</summary>
internal sealed partial class Workbook(Spreadsheet spreadsheet)
{
    /// <summary>Under a worksheet's headings.</summary>
    public const int MostRows = 1_048_575;

    private const int ColumnWidth = 16;

    private const int NoteHeight = 92;

    private static readonly Style AsText = new() { Format = NumberFormat.Standard(StandardNumberFormat.Text) };

    private readonly StyleId _note = spreadsheet.AddStyle(
        new Style
        {
            Font = { Color = Color.DimGray, Size = 9 },
            Alignment = { WrapText = true, Vertical = VerticalAlignment.Top },
        }
    );

    private readonly StyleId _label = spreadsheet.AddStyle(
        new Style
        {
            Font = { Bold = true },
            Fill = { Color = Color.Gainsboro },
            Alignment = { WrapText = true },
        }
    );

    private readonly StyleId _heading = spreadsheet.AddStyle(new Style { Font = { Bold = true } });
    private readonly StyleId _date = Formatted(spreadsheet, "yyyy-mm-dd");
    private readonly StyleId _share = Formatted(spreadsheet, "0.00%");
    private readonly StyleId _precise = Formatted(spreadsheet, "0.000");
    private readonly StyleId _amount = Formatted(spreadsheet, "#,##0.0");

    /// <summary>The library is asynchronous, and on a stream in memory it never has to wait.</summary>
    public static byte[] Of(IEnumerable<Sheet> sheets) => Write(sheets).GetAwaiter().GetResult();

    private static async Task<byte[]> Write(IEnumerable<Sheet> sheets)
    {
        using var stream = new MemoryStream();

        // Some readers cannot place a cell that does not give its address.
        var options = new SpreadCheetahOptions { WriteCellReferenceAttributes = true };
        await using (var spreadsheet = await Spreadsheet.CreateNewAsync(stream, options))
        {
            var workbook = new Workbook(spreadsheet);
            foreach (var sheet in sheets)
            {
                await (sheet.Form is { } form ? workbook.Add(sheet, form) : workbook.Add(sheet));
            }

            await spreadsheet.FinishAsync();
        }

        return stream.ToArray();
    }

    private static StyleId Formatted(Spreadsheet spreadsheet, string format) =>
        spreadsheet.AddStyle(new Style { Format = NumberFormat.Custom(format) });

    /// <summary>Readers take _x0041_ for the letter A, unless its underscore is escaped in the same way.</summary>
    [GeneratedRegex("_(?=x[0-9A-Fa-f]{4}_)")]
    private static partial Regex StartOfEscape();

    private async Task Add(Sheet sheet)
    {
        await spreadsheet.StartWorksheetAsync(
            sheet.Title,
            new WorksheetOptions { FrozenRows = 1, DefaultColumnWidth = ColumnWidth }
        );
        await spreadsheet.AddHeaderRowAsync(sheet.Headings.ToArray(), _heading);
        foreach (var row in sheet.Rows)
        {
            await spreadsheet.AddRowAsync(Array.ConvertAll(row, CellOf));
        }
    }

    private async Task Add(Sheet sheet, Form form)
    {
        var options = new WorksheetOptions
        {
            FrozenRows = Form.FirstRow - 1,
            FrozenColumns = 1,
            DefaultColumnWidth = form.ColumnWidth,
        };
        foreach (var column in form.TextColumns)
        {
            options.Column(column + 1).DefaultStyle = AsText;
            options.Column(column + 1).Width = form.ColumnWidth;
        }

        await spreadsheet.StartWorksheetAsync(sheet.Title, options);
        await spreadsheet.AddRowAsync(
            Array.ConvertAll(form.Notes, note => new Cell(note, _note)),
            new RowOptions { Height = NoteHeight }
        );
        await spreadsheet.AddHeaderRowAsync(sheet.Headings.ToArray(), _label);
        foreach (var row in sheet.Rows)
        {
            await spreadsheet.AddRowAsync(
                Array.ConvertAll(row, value => value is double number ? new Cell(number) : CellOf(value))
            );
        }

        foreach (var (cells, words, source) in form.DropDowns)
        {
            spreadsheet.AddDataValidation(
                cells,
                source is null
                    ? DataValidation.ListValues(words)
                    : DataValidation.ListValuesFromCells(source, $"A{Form.FirstRow}:A{MostRows}")
            );
        }
    }

    /// <summary>Text is stored as a value, which a workbook never takes for a formula.</summary>
    private Cell CellOf(object? value) =>
        value switch
        {
            string text => new(StartOfEscape().Replace(text, "_x005F_")),
            bool flag => new(flag),
            DateOnly date => new(date.ToDateTime(TimeOnly.MinValue), _date),
            Share share => new(share.Value, _share),
            Precise precise => new(precise.Value, _precise),
            double amount => new(amount, _amount),
            _ => new(Sheet.NumberOf(value)),
        };
}
