using System.Text.RegularExpressions;
using JointPm.Models.Inputs;
using JointPm.Planning.Documents;

namespace JointPm.Twin.Files.Tables;

/// <summary>How one table writes its numbers, settled from all of them.</summary>
internal sealed partial class NumberStyle(TableFile table, DecimalMark? told)
{
    // 1,234,567 and 12,34,567.
    private const string InThousands = "[1-9][0-9]{0,2}(,[0-9]{3})+";
    private const string InLakhs = "[1-9][0-9]?(,[0-9]{2})+,[0-9]{3}";

    // How many numbers read in only one of the two ways.
    private int _points;
    private int _commas;
    private Ambiguity? _ambiguity;

    public DecimalMark Mark => told ?? (_commas > _points ? DecimalMark.Comma : DecimalMark.Point);

    /// <summary>The style that some fields of some rows show.</summary>
    /// <inheritdoc cref="Settle" path="/exception"/>
    public static NumberStyle Of(TableFile table, DecimalMark? told, List<Row> rows, string[] fields)
    {
        var style = new NumberStyle(table, told);
        foreach (var row in rows)
        {
            Array.ForEach(fields, field => style.Observe(row, field));
        }

        style.Settle();
        return style;
    }

    public void Observe(Row row, string field)
    {
        var cell = table.Get(row, field);
        var text = cell.IsTyped || cell.IsEmpty ? "" : Bare(cell.Text);
        if (!text.AsSpan().ContainsAny('.', ','))
        {
            return;
        }

        var readsWithPoint = WithPoint().IsMatch(text);
        var readsWithComma = WithPoint().IsMatch(Swapped(text));
        _points += readsWithPoint && !readsWithComma ? 1 : 0;
        _commas += readsWithComma && !readsWithPoint ? 1 : 0;

        // Only a file with semicolons comes from a place where 1.234 can be a thousand.
        if (readsWithPoint && readsWithComma && (text.Contains(',') || table.Source.Name == ";"))
        {
            _ambiguity ??= new Ambiguity(row, field, cell.Text);
        }
    }

    /// <exception cref="InvalidInputException">Some number reads both ways, and no other settles it.</exception>
    public void Settle()
    {
        if (told is null && _points == _commas && _ambiguity is var (row, field, text))
        {
            var cause = $"'{text}' could have a decimal mark or a thousands separator, and no other number shows which";
            throw table.Refusal(row.Line, $"{cause}; give --decimal point or --decimal comma", field);
        }
    }

    public double? Parse(Cell cell)
    {
        var text = cell switch
        {
            { IsTyped: true } => cell.Text,
            _ when Mark == DecimalMark.Comma => Swapped(Bare(cell.Text)),
            _ => Bare(cell.Text),
        };
        return WithPoint().IsMatch(text) ? Scalars.PlainNumber(text.Replace(",", "")) : null;
    }

    public string Objection(Cell cell)
    {
        var example = Mark == DecimalMark.Comma ? "1234,5" : "1234.5";
        return cell.IsEmpty
            ? "has no value; fill in a number, or remove the row"
            : $"'{Spelling.Clip(cell.Text)}' is not a number; write it like {example}, as the rest of the table does";
    }

    /// <summary>Without currency signs, and without the spaces and apostrophes that group thousands.</summary>
    private static string Bare(string text) => Decoration().Replace(text, "").Replace('−', '-');

    private static string Swapped(string text) => text.Replace('.', '\0').Replace(',', '.').Replace('\0', ',');

    [GeneratedRegex($@"^[-+]?(([0-9]+|{InThousands}|{InLakhs})(\.[0-9]*)?|\.[0-9]+)([eE][-+]?[0-9]+)?$")]
    private static partial Regex WithPoint();

    [GeneratedRegex(@"^'|\s*\p{Sc}\s*|(?<=[0-9])[\s'’](?=[0-9]{3}(?![0-9]))")]
    private static partial Regex Decoration();
}
