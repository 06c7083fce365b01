using JointPm.Models.Inputs;
using JointPm.Twin.Files.Cells;

namespace JointPm.Twin.Files.Tables;

/// <summary>How one table writes its numbers, settled from all of them.</summary>
internal sealed class NumberStyle(TableFile table)
{
    private readonly DecimalMark? _told = table.Reading.Mapping.Decimal;

    // How many numbers read in only one of the two ways.
    private int _points;
    private int _commas;
    private Ambiguity? _ambiguity;

    public DecimalMark Mark => _told ?? (_commas > _points ? DecimalMark.Comma : DecimalMark.Point);

    public void Observe(Row row, Pairing pair)
    {
        var cell = row[pair.Column.Index];
        if (cell.IsTyped || !cell.Text.AsSpan().ContainsAny('.', ','))
        {
            return;
        }

        var number = NumberText.Of(cell.Text);
        var readsWithPoint = number.With(DecimalMark.Point) is not null;
        var readsWithComma = number.With(DecimalMark.Comma) is not null;
        _points += readsWithPoint && !readsWithComma ? 1 : 0;
        _commas += readsWithComma && !readsWithPoint ? 1 : 0;
        if (readsWithPoint && readsWithComma && IsInDoubt(number.Digits, pair.Field))
        {
            _ambiguity ??= new Ambiguity(row.Line, pair.Column, cell.Text);
        }
    }

    /// <exception cref="InvalidInputException">Some number reads both ways, and no other settles it.</exception>
    public void Settle()
    {
        if (_told is null && _points == _commas && _ambiguity is var (line, column, text))
        {
            var cause = $"'{text}' could have a decimal mark or a thousands separator, and no other number shows which";
            var fix = table.Reading.Setting("decimal", "point");
            throw new InvalidInputException([table.Problem(line, $"{cause}; {fix}, or the same with comma", column)]);
        }
    }

    /// <summary>A number that a workbook held has our decimal point, whatever the table's text has.</summary>
    public double? Parse(NumberText number, CellKind kind) =>
        kind switch
        {
            CellKind.Text => number.With(Mark),
            CellKind.Number or CellKind.Percent or CellKind.Default => number.With(DecimalMark.Point),
            _ => null,
        };

    public string Objection(Cell cell)
    {
        var example = Mark == DecimalMark.Comma ? "1234,5" : "1234.5";
        return cell switch
        {
            { IsEmpty: true } => "has no value; fill in a number, or remove the row",
            { Kind: CellKind.Date or CellKind.Duration } =>
                $"holds the date or time {cell.Text}, which the spreadsheet may have made of a number; type it again",
            _ =>
                $"'{Spelling.Clip(cell.Text)}' is not a number; write it like {example}, as the rest of the table does",
        };
    }

    /// <summary>
    /// 1,250 always is. 1.250 is where semicolons show that points may group thousands, and wherever units or money
    /// seem to have a needless zero.
    /// </summary>
    private bool IsInDoubt(string digits, Field field) =>
        digits.Contains(',')
        || (digits.Contains('.') && table.Headings.Source.Name == ";")
        || (digits is [.., '.', _, _, '0'] && field.Measure is Measure.Count or Measure.Money);
}
