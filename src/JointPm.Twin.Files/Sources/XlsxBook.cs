using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using System.Xml;
using JointPm.Twin.Files.Cells;
using SpreadsheetUtility = SpreadCheetah.SpreadsheetUtility;

namespace JointPm.Twin.Files.Sources;

/// <summary>An .xlsx or .xlsm workbook, Transitional or Strict, as ECMA-376 describes it.</summary>
internal sealed partial class XlsxBook : ExcelBook
{
    private readonly StringBuilder _text = new();

    // Libraries that cannot calculate save 0 for each formula, and ask Excel to calculate when it opens the file.
    private bool _awaitsCalculation;

    public XlsxBook(string path, Package package, string main)
        : base(path, package.LinksOf(main))
    {
        Read(main, ReadWorkbook);
        Read(PartOfKind("styles"), ReadStyles);
        Read(PartOfKind("sharedStrings"), ReadSharedTexts);

        void Read(string? part, Action<XmlReader> read)
        {
            if (part is not null && package.Has(part))
            {
                using var xml = package.OpenXml(part);
                read(xml);
            }
        }
    }

    protected override IEnumerable<Row> RowsOf(int sheet)
    {
        using var package = new Package(Path);
        using var xml = package.OpenXml(PartOfSheet(sheet));
        var line = 0;
        foreach (var _ in xml.Elements().Where(name => name == "row"))
        {
            line = xml.Whole("r") ?? line + 1;
            var isHidden = xml.IsSet("hidden");
            yield return Row.Of(line, CellsOf(xml)) with
            {
                IsHidden = isHidden,
            };
        }
    }

    protected override IEnumerable<Merge> MergesOf(int sheet)
    {
        using var package = new Package(Path);
        using var xml = package.OpenXml(PartOfSheet(sheet));
        foreach (var _ in xml.Elements().Where(name => name == "mergeCell"))
        {
            if (xml.Attribute("ref")?.Split(':') is [var first, var last])
            {
                yield return new Merge(ColumnOf(first), RowOf(first), RowOf(last));
            }
        }
    }

    private static int ColumnOf(string address) =>
        SpreadsheetUtility.TryParseColumnName(address.AsSpan().TrimEnd("0123456789"), out var number)
            ? number - 1
            : throw new InvalidDataException($"a cell lies outside the {FileLimits.MostColumns:N0} columns");

    private static int RowOf(string address) =>
        int.Parse(address.AsSpan(address.AsSpan().IndexOfAnyInRange('0', '9')), CultureInfo.InvariantCulture);

    /// <summary>Strict files hold dates and times as text.</summary>
    private static Cell OfIsoDate(string text)
    {
        if (DurationText.Hours(text.TrimStart('T').TrimEnd('Z')) is { } hours)
        {
            return new(DurationText.Of(hours / TimeSpan.HoursPerDay, showsSeconds: true), CellKind.Duration);
        }

        return CellFormat.OfIsoDate(text);
    }

    /// <summary>Characters that XML cannot hold are written as _x000D_.</summary>
    private static string Unescaped(string text) =>
        Escape().Replace(text, escape => $"{(char)Convert.ToInt32(escape.Groups[1].Value, 16)}");

    [GeneratedRegex("_x([0-9A-Fa-f]{4})_")]
    private static partial Regex Escape();

    private void ReadWorkbook(XmlReader xml)
    {
        foreach (var name in xml.Elements())
        {
            if (name == "sheet")
            {
                var isHidden = xml.Attribute("state") is "hidden" or "veryHidden";
                AddSheet(xml.Attribute("id")!, new SheetName(Unescaped(xml.Attribute("name")!), isHidden));
            }

            CountsFrom1904 |= name == "workbookPr" && xml.IsSet("date1904");
            _awaitsCalculation |= name == "calcPr" && xml.IsSet("fullCalcOnLoad");
        }
    }

    private void ReadStyles(XmlReader xml)
    {
        foreach (var list in xml.Elements().Where(name => name is "numFmts" or "cellXfs"))
        {
            foreach (var _ in xml.Inside().Where(name => name is "numFmt" or "xf"))
            {
                var id = xml.Whole("numFmtId") ?? 0;
                if (list == "numFmts")
                {
                    AddFormat(id, xml.Attribute("formatCode") ?? "");
                }
                else
                {
                    AddStyle(id);
                }
            }
        }
    }

    private void ReadSharedTexts(XmlReader xml) =>
        SharedTexts.AddRange(xml.Elements().Where(name => name == "si").Select(_ => RichText(xml)));

    /// <summary>Its runs together, without their phonetic guides.</summary>
    private string RichText(XmlReader xml)
    {
        _text.Clear();
        foreach (var name in xml.Inside())
        {
            if (name == "t")
            {
                xml.AddText(_text);
            }
            else if (name == "rPh")
            {
                xml.PassOver();
            }
        }

        return Unescaped(_text.ToString());
    }

    private IEnumerable<PlacedCell> CellsOf(XmlReader xml)
    {
        var column = -1;
        foreach (var (count, _) in xml.Inside().Where(name => name == "c").Index())
        {
            Checked(count);
            column = xml.Attribute("r") is { } address ? ColumnOf(address) : Checked(column + 1);
            if (!xml.IsEmptyElement)
            {
                yield return new PlacedCell(column, CellAt(xml));
            }
        }
    }

    private Cell CellAt(XmlReader xml)
    {
        var type = xml.Attribute("t");
        var style = xml.Whole("s") ?? 0;
        string? value = null;
        string? formula = null;
        foreach (var name in xml.Inside())
        {
            value = name switch
            {
                "v" => xml.AddText(_text.Clear()).ToString(),
                "is" => RichText(xml),
                _ => value,
            };
            formula = name == "f" ? xml.AddText(_text.Clear()).ToString() : formula;
        }

        var hasResult = value switch
        {
            null => false,
            "" => type is "str" or "inlineStr",
            "0" => !_awaitsCalculation || type == "s",
            _ => true,
        };
        return formula is null || hasResult ? CellOf(value, type, style) : Cell.OfFormula(formula);
    }

    private Cell CellOf(string? value, string? type, int style) =>
        type switch
        {
            _ when string.IsNullOrEmpty(value) => Cell.Empty,
            "s" => Cell.Of(SharedTexts[int.Parse(value, CultureInfo.InvariantCulture)]),
            "str" or "inlineStr" => Cell.Of(value),
            "b" => Cell.OfFlag(value is "1" or "true"),
            "e" => new Cell(value, CellKind.Error),
            "d" => OfIsoDate(value),
            _ when double.TryParse(value, NumberStyles.Float, null, out var number) => Number(number, style),
            _ => Cell.Of(value),
        };
}
