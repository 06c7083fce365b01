using ExcelDataReader;
using JointPm.Twin.Files.Cells;

namespace JointPm.Twin.Files.Sources;

/// <summary>A workbook of Excel 2003 or before, .xls. Its 256 columns keep a whole row small.</summary>
internal sealed class XlsBook : Book
{
    private readonly Dictionary<string, CellFormat> _formats = [];
    private readonly XlsErrors _errors;

    public XlsBook(string path)
        : base(path)
    {
        using var reader = Open(sheet: 0);
        do
        {
            Sheets.Add(new SheetName(reader.Name, IsHidden: reader.VisibleState is not (null or "visible")));
        } while (reader.NextResult());
        _errors = new XlsErrors(path);
        CountsFrom1904 = _errors.CountsFrom1904;
    }

    protected override IEnumerable<Row> RowsOf(int sheet)
    {
        using var reader = Open(sheet);
        for (var line = 1; reader.Read(); line++)
        {
            var cells = Enumerable
                .Range(0, reader.FieldCount)
                .Select(column => new PlacedCell(column, _errors.At(sheet, line, column) ?? CellAt(reader, column)));
            yield return Row.Of(line, cells) with
            {
                IsHidden = reader.RowHeight == 0,
            };
        }
    }

    protected override IEnumerable<Merge> MergesOf(int sheet)
    {
        using var reader = Open(sheet);
        return Array.ConvertAll(reader.MergeCells ?? [], range => new Merge(
            range.FromColumn,
            range.FromRow + 1,
            range.ToRow + 1
        ));
    }

    private IExcelDataReader Open(int sheet)
    {
        var reader = ExcelReaderFactory.CreateBinaryReader(File.OpenRead(Path));
        for (var passed = 0; passed < sheet; passed++)
        {
            reader.NextResult();
        }

        return reader;
    }

    private Cell CellAt(IExcelDataReader reader, int column)
    {
        var code = reader.GetNumberFormatString(column) ?? "";
        var format = _formats[code] = _formats.GetValueOrDefault(code) ?? new CellFormat(code);
        return reader.GetValue(column) switch
        {
            null => Cell.Empty,
            string text => Cell.Of(text),
            bool flag => Cell.OfFlag(flag),
            DateTime time => format.Show(DaysOf(time), CountsFrom1904),
            TimeSpan span => format.Show(span.TotalDays, CountsFrom1904),
            var number => format.Show(Convert.ToDouble(number, null), CountsFrom1904),
        };
    }

    /// <summary>
    /// The number that the cell holds. Excel counts a 29 February 1900, and the library allows for it.
    /// </summary>
    private double DaysOf(DateTime time)
    {
        var days = (time - SerialTime.DayZero(CountsFrom1904)).TotalDays;
        return time is { Year: < 1900 } or { Year: 1900, Month: <= 2 } ? days - 1 : days;
    }
}
