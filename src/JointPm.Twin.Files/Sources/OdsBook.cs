using System.Xml;
using JointPm.Twin.Files.Cells;

namespace JointPm.Twin.Files.Sources;

/// <summary>An OpenDocument spreadsheet, .ods, as LibreOffice saves it.</summary>
internal sealed class OdsBook : Book
{
    public const string Content = "content.xml";

    // All sheets lie in one part. So their first rows are kept, or a look at each would read all those before it.
    private const int RowsKept = 128;
    private const int MostCellsKept = 1 << 20;

    private readonly List<List<Row>> _firstRows = [];
    private readonly List<List<Merge>> _merges = [];
    private readonly HashSet<int> _keptWhole = [];

    public OdsBook(string path)
        : base(path)
    {
        using var package = new Package(path);
        using var xml = package.OpenXml(Content);
        var hiddenStyles = new HashSet<string?>();
        string? style = null;
        foreach (var name in xml.Elements())
        {
            style = name == "style" ? xml.Attribute("name") : style;
            if (name == "table-properties" && xml.Attribute("display") == "false")
            {
                hiddenStyles.Add(style);
            }
            else if (name == "table")
            {
                Sheets.Add(new(xml.Attribute("name") ?? "", hiddenStyles.Contains(xml.Attribute("style-name"))));
                Survey(xml);
            }
        }
    }

    protected override IEnumerable<Row> RowsOf(int sheet) =>
        _firstRows[sheet].Concat(_keptWhole.Contains(sheet) ? [] : AllRowsOf(sheet).Skip(_firstRows[sheet].Count));

    protected override IEnumerable<Merge> MergesOf(int sheet) => _merges[sheet];

    /// <summary>Empty rows and cells are often repeated to the sheet's end, and cost nothing here.</summary>
    private static IEnumerable<(Row Row, int Repeats)> RunsOf(XmlReader xml, List<Merge> merges)
    {
        var line = 1;
        foreach (var _ in xml.Inside().Where(name => name == "table-row"))
        {
            var repeats = Math.Max(1, xml.Whole("number-rows-repeated") ?? 1);
            var isHidden = xml.Attribute("visibility") is "collapse" or "filter";
            var row = Row.Of(line, CellsOf(xml, line, merges)) with { IsHidden = isHidden };
            line = checked(line + repeats);
            if (row.Width > 0)
            {
                yield return (row, repeats);
            }
        }
    }

    private static IEnumerable<PlacedCell> CellsOf(XmlReader xml, int line, List<Merge> merges)
    {
        var column = 0;
        foreach (var name in xml.Inside().Where(name => name is "table-cell" or "covered-table-cell"))
        {
            var repeats = Math.Max(1, xml.Whole("number-columns-repeated") ?? 1);
            if (xml.Whole("number-rows-spanned") is > 1 and var rows)
            {
                merges.Add(new Merge(column, line, line + rows - 1));
            }

            var cell = OdsCell.Read(xml);
            for (var i = 0; i < repeats && !cell.IsEmpty && name == "table-cell"; i++)
            {
                yield return new PlacedCell(Checked(column + i), cell);
            }

            column = checked(column + repeats);
        }
    }

    private static IEnumerable<Row> Repeated(Row row, int repeats) =>
        Enumerable.Range(row.Line, repeats).Select(line => row with { Line = line });

    private void Survey(XmlReader xml)
    {
        var room = MostCellsKept / Sheets.Count;
        List<Row> first = [];
        List<Merge> merges = [];
        var cells = 0L;
        foreach (var (row, repeats) in RunsOf(xml, merges))
        {
            cells += (long)row.Filled.Length * repeats;
            CheckCells(cells);
            first.AddRange(Repeated(row, repeats).Take(cells <= room ? RowsKept - first.Count : 0));
        }

        if (first.Sum(row => row.Filled.Length) == cells)
        {
            _keptWhole.Add(_firstRows.Count);
        }

        _firstRows.Add(first);
        _merges.Add(merges);
    }

    private IEnumerable<Row> AllRowsOf(int sheet)
    {
        using var package = new Package(Path);
        using var xml = package.OpenXml(Content);
        foreach (var (place, _) in xml.Elements().Where(name => name == "table").Index())
        {
            if (place < sheet)
            {
                xml.PassOver();
                continue;
            }

            foreach (var row in RunsOf(xml, merges: []).SelectMany(run => Repeated(run.Row, run.Repeats)))
            {
                yield return row;
            }

            yield break;
        }
    }
}
