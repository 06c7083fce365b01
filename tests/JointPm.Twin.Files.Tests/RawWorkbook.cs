using System.IO.Compression;

namespace JointPm.Twin.Files.Tests;

/// <summary>A workbook written as XML by hand, for what no library would save.</summary>
/// <param name="Rows">Each is its cells' XML. Styles 1 to 7 are those of <see cref="Formats"/>.</param>
internal sealed record RawWorkbook(params string[] Rows)
{
    private static readonly string[] Formats =
    [
        "yyyy\\-mm\\-dd\\ hh:mm",
        "h:mm",
        "[h]:mm:ss",
        "0%",
        "0000",
        "0\\ &quot;min&quot;",
        "[$$-409]#,##0.00;[Red]\\-0",
    ];

    public bool IsStrict { get; init; }

    /// <summary>Goes into the workbook's own part.</summary>
    public string Properties { get; init; } = "";

    /// <summary>Goes into the sheet, after its rows.</summary>
    public string Tail { get; init; } = "";

    public int HiddenRow { get; init; }

    public static string Texts(params string[] texts) =>
        string.Concat(texts.Select(text => $"<c t='inlineStr'><is><t>{text}</t></is></c>"));

    public static string Number(double value, int style = 0) => $"<c s='{style}'><v>{value}</v></c>";

    public string SaveAs(string path)
    {
        var root = IsStrict ? "http://purl.oclc.org/ooxml" : "http://schemas.openxmlformats.org";
        var main = IsStrict ? $"{root}/spreadsheetml/main" : $"{root}/spreadsheetml/2006/main";
        var links = IsStrict ? $"{root}/officeDocument/relationships" : $"{root}/officeDocument/2006/relationships";
        var formats = Formats.Select((code, i) => $"<numFmt numFmtId='{164 + i}' formatCode='{code}'/>");
        var styles = Formats.Select((_, i) => $"<xf numFmtId='{164 + i}'/>");
        var rows = Rows.Select((cells, i) => $"<row hidden='{(i + 1 == HiddenRow ? 1 : 0)}'>{cells}</row>");

        using var zip = ZipFile.Open(path, ZipArchiveMode.Create);
        Add("_rels/.rels", Links(("officeDocument", "/xl/workbook.xml")));
        Add("xl/_rels/workbook.xml.rels", Links(("worksheet", "worksheets/a.xml"), ("styles", "../xl/styles.xml")));
        Add(
            "xl/workbook.xml",
            $"<x:workbook xmlns:x='{main}' xmlns:r='{links}'>{Properties}<x:sheets><x:sheet "
                + "name='Log' r:id='worksheet'/></x:sheets></x:workbook>"
        );
        Add(
            "xl/styles.xml",
            $"<styleSheet xmlns='{main}'><numFmts>{string.Concat(formats)}</numFmts><cellXfs><xf/>"
                + $"{string.Concat(styles)}</cellXfs></styleSheet>"
        );
        Add(
            "xl/worksheets/a.xml",
            $"<worksheet xmlns='{main}'><sheetData>{string.Concat(rows)}</sheetData>{Tail}</worksheet>"
        );
        return path;

        string Links(params (string Kind, string Target)[] all) =>
            $"<Relationships>{string.Concat(all.Select(Link))}</Relationships>";

        string Link((string Kind, string Target) link) =>
            $"<Relationship Id='{link.Kind}' Type='{links}/{link.Kind}' Target='{link.Target}'/>";

        void Add(string part, string xml)
        {
            using var writer = new StreamWriter(zip.CreateEntry(part).Open());
            writer.Write(xml);
        }
    }
}
