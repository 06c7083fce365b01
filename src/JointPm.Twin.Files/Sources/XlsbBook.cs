using JointPm.Twin.Files.Cells;

namespace JointPm.Twin.Files.Sources;

/// <summary>Excel's binary workbook, .xlsb.</summary>
internal sealed class XlsbBook : ExcelBook
{
    private const int RowFlagsAt = 11;
    private const int RowIsHidden = 0x10;
    private const int SheetLinkAt = 8;
    private const int StyleBits = 0xFFFFFF;

    public XlsbBook(string path, Package package, string main)
        : base(path, package.LinksOf(main))
    {
        ReadWorkbook(XlsbRecord.AllOf(package, main));
        ReadStyles(XlsbRecord.AllOf(package, PartOfKind("styles")));
        SharedTexts.AddRange(
            from record in XlsbRecord.AllOf(package, PartOfKind("sharedStrings"))
            where record.Kind == XlsbKind.SharedTextItem
            select record.Text(1)
        );
    }

    protected override IEnumerable<Row> RowsOf(int sheet)
    {
        using var package = new Package(Path);
        var cells = new List<PlacedCell>();
        var row = new Row(Line: 0, []);
        var column = -1;
        foreach (var record in XlsbRecord.AllOf(package, PartOfSheet(sheet)))
        {
            switch (record.Kind)
            {
                case XlsbKind.Row:
                    yield return Finished();
                    row = new(record.Whole(0) + 1, []) { IsHidden = (record.Byte(RowFlagsAt) & RowIsHidden) != 0 };
                    column = -1;
                    break;
                case <= XlsbKind.FormulaError or XlsbKind.RichText:
                    column = record.Whole(0);
                    Add(CellOf(record, record.Kind, styleAt: sizeof(int)));
                    break;
                case <= XlsbKind.NextSharedText:
                    column++;
                    Add(CellOf(record, XlsbKind.Blank + (record.Kind - XlsbKind.NextBlank), styleAt: 0));
                    break;
            }
        }

        yield return Finished();

        void Add(Cell cell)
        {
            Checked(cells.Count);
            cells.Add(new PlacedCell(Checked(column), cell));
        }

        Row Finished()
        {
            var finished = row with { Filled = Row.Of(row.Line, cells).Filled };
            cells.Clear();
            return finished;
        }
    }

    /// <summary>A record gives the first and last row, from 0, and then the first and last column.</summary>
    protected override IEnumerable<Merge> MergesOf(int sheet)
    {
        using var package = new Package(Path);
        foreach (var record in XlsbRecord.AllOf(package, PartOfSheet(sheet)).Where(it => it.Kind == XlsbKind.Merge))
        {
            yield return new Merge(
                Column: record.Whole(8),
                FirstRow: record.Whole(0) + 1,
                LastRow: record.Whole(4) + 1
            );
        }
    }

    private void ReadWorkbook(IEnumerable<XlsbRecord> records)
    {
        foreach (var record in records)
        {
            if (record.Kind == XlsbKind.Sheet)
            {
                var link = record.Text(SheetLinkAt);
                var name = record.Text(SheetLinkAt + sizeof(int) + (link.Length * sizeof(char)));
                AddSheet(link, new SheetName(name, IsHidden: record.Whole(0) != 0));
            }

            CountsFrom1904 |= record.Kind == XlsbKind.WorkbookProperties && int.IsOddInteger(record.Byte(0));
        }
    }

    private void ReadStyles(IEnumerable<XlsbRecord> records)
    {
        var areOfCells = false;
        foreach (var record in records)
        {
            switch (record.Kind)
            {
                case XlsbKind.Format:
                    AddFormat(record.Short(0), record.Text(sizeof(short)));
                    break;
                case XlsbKind.BeginCellStyles or XlsbKind.EndCellStyles:
                    areOfCells = record.Kind == XlsbKind.BeginCellStyles;
                    break;
                case XlsbKind.Style when areOfCells:
                    AddStyle(format: record.Short(sizeof(short)));
                    break;
            }
        }
    }

    private Cell CellOf(XlsbRecord record, XlsbKind kind, int styleAt)
    {
        var style = record.Whole(styleAt) & StyleBits;
        var at = styleAt + sizeof(int);
        return kind switch
        {
            XlsbKind.PackedNumber => Number(record.PackedNumber(at), style),
            XlsbKind.Number or XlsbKind.FormulaNumber => Number(record.Number(at), style),
            XlsbKind.Error or XlsbKind.FormulaError => CellFormat.OfError(record.Byte(at)),
            XlsbKind.Flag or XlsbKind.FormulaFlag => Cell.OfFlag(record.Byte(at) != 0),
            XlsbKind.Text or XlsbKind.FormulaText => Cell.Of(record.Text(at)),
            XlsbKind.RichText => Cell.Of(record.Text(at + 1)),
            XlsbKind.SharedText => Cell.Of(SharedTexts[record.Whole(at)]),
            _ => Cell.Empty,
        };
    }
}
