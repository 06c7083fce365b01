using System.Text;
using System.Xml;
using JointPm.Twin.Files.Cells;

namespace JointPm.Twin.Files.Sources;

/// <summary>A cell of an OpenDocument sheet, which holds its value, its type and the text that it shows.</summary>
internal static class OdsCell
{
    // LibreOffice marks errors here, for which the standard has no type.
    private const string Extensions = "urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0";

    /// <summary>Stops on the cell's end.</summary>
    public static Cell Read(XmlReader xml)
    {
        var type = xml.GetAttribute("value-type", Extensions) ?? xml.Attribute("value-type");
        var value = xml.Attribute(type is "date" or "time" or "boolean" ? $"{type}-value" : "value");
        var formula = xml.Attribute("formula");
        var hasParts = !xml.IsEmptyElement;
        var shown = hasParts ? Shown(xml) : "";
        return type switch
        {
            null when formula is not null && !hasParts => Cell.OfFormula(formula.Split(':', 2)[^1]),
            "error" => new Cell(shown.Length > 0 ? shown : "#N/A", CellKind.Error),
            _ when value is null => Cell.Of(shown),
            "float" or "currency" => Number(XmlConvert.ToDouble(value), shown),
            "percentage" => new Cell($"{XmlConvert.ToDouble(value)}", CellKind.Percent),
            "boolean" => Cell.OfFlag(XmlConvert.ToBoolean(value)),
            "date" => CellFormat.OfIsoDate(value),
            "time" => Duration(XmlConvert.ToTimeSpan(value), shown),
            _ => Cell.Of(shown),
        };
    }

    private static Cell Duration(TimeSpan value, string shown)
    {
        var format = DurationText.HasTwoParts(shown) ? CellFormat.Clock : CellFormat.ClockWithSeconds;
        return format.Show(value.TotalDays, countsFrom1904: false);
    }

    /// <summary>With the leading zeros or the unit that it shows.</summary>
    private static Cell Number(double value, string shown)
    {
        var text = $"{value}";
        var unit = NumberText.Of(shown).Unit;
        return new(shown.TrimStart('0') == text ? shown : text, CellKind.Number)
        {
            Unit = UnitWords.Parse(unit) is null ? null : unit,
        };
    }

    /// <summary>Its paragraphs, without the notes and drawings that are pinned to it.</summary>
    private static string Shown(XmlReader xml)
    {
        var text = new StringBuilder();
        foreach (var name in xml.Inside())
        {
            if (name == "p")
            {
                xml.AddText(text.Append('\n', Math.Sign(text.Length)), AddSpace);
            }
            else
            {
                xml.PassOver();
            }
        }

        return text.ToString();

        void AddSpace() =>
            text.Append(
                xml.LocalName switch
                {
                    "s" => new string(' ', Math.Clamp(xml.Whole("c") ?? 1, 1, FileLimits.LongestCell)),
                    "tab" => "\t",
                    "line-break" => "\n",
                    _ => "",
                }
            );
    }
}
