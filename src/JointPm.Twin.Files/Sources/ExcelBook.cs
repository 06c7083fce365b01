using JointPm.Twin.Files.Cells;

namespace JointPm.Twin.Files.Sources;

/// <summary>What Excel's XML and binary workbooks share: a part for each sheet, shared texts, and styles.</summary>
internal abstract class ExcelBook(string path, List<Link> links) : Book(path)
{
    // Excel's own limit, with room to spare.
    private const int LongestFormat = 1000;

    private readonly ILookup<string, Link> _links = links.ToLookup(link => link.Id);
    private readonly List<string> _sheetParts = [];
    private readonly Dictionary<int, CellFormat> _formats = [];
    private readonly List<CellFormat> _styles = [];

    protected List<string> SharedTexts { get; } = [];

    /// <summary>Null if it has none of that kind.</summary>
    protected string? PartOfKind(string kind) => links.Find(link => link.Kind == kind)?.Target;

    protected string PartOfSheet(int sheet) => _sheetParts[sheet];

    /// <summary>A sheet that is only a chart is passed over.</summary>
    protected void AddSheet(string linkId, SheetName name)
    {
        if (_links[linkId].FirstOrDefault() is { Kind: "worksheet" } link)
        {
            Sheets.Add(name);
            _sheetParts.Add(link.Target);
        }
    }

    protected void AddFormat(int id, string code) =>
        _formats[id] = code.Length > LongestFormat ? CellFormat.General : new CellFormat(code);

    protected void AddStyle(int format)
    {
        _formats[format] = _formats.GetValueOrDefault(format) ?? CellFormat.BuiltIn(format);
        _styles.Add(_formats[format]);
    }

    protected Cell Number(double value, int style) =>
        (_styles.ElementAtOrDefault(style) ?? CellFormat.General).Show(value, CountsFrom1904);
}
