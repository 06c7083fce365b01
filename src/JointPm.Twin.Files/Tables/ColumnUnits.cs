using System.Text.RegularExpressions;
using JointPm.Models.Inputs;
using JointPm.Planning.Documents;
using JointPm.Twin.Files.Cells;
using JointPm.Twin.Files.Mappings;

namespace JointPm.Twin.Files.Tables;

/// <summary>
/// The unit of each column of amounts. What a heading says is honoured or questioned, and never ignored.
/// </summary>
internal sealed partial class ColumnUnits(Reading reading, TableShape shape, Dictionary<string, string[]> told)
{
    private readonly Dictionary<(string Field, int? Column), Unit> _units = [];

    /// <summary>What a field is counted in, as a user would write it.</summary>
    public string OwnUnitOf(Field field) =>
        field.Measure switch
        {
            Measure.Duration => "hours",
            Measure.Periods => "periods",
            Measure.Count => "units",
            Measure.Money => shape.Currency ?? "money",
            Measure.Share => "parts of 1",
            _ => "plain numbers",
        };

    public bool IsTold(Field field) => told.ContainsKey(field.Name);

    /// <exception cref="InvalidInputException">The heading, or the user, gives a unit that will not do.</exception>
    public Unit Of(Pairing pair)
    {
        var key = (pair.Field.Name, pair.Column.Index);
        return _units[key] = _units.GetValueOrDefault(key) ?? (IsTold(pair.Field) ? Told(pair.Field) : OfHeading(pair));
    }

    /// <summary>Null if the field can be read in that unit.</summary>
    /// <param name="written">The unit as the user wrote it.</param>
    public string? Objection(Field field, Unit unit, string written)
    {
        if (unit.Currency is { } currency && field.Measure == Measure.Money && IsForeign(unit))
        {
            var rate = reading.Entry("units", field.Name, $"RATE {shape.Currency}");
            return $"is in {currency}, and the fleet's costs are in {shape.Currency}; "
                + $"convert it, or {rate} with what one {currency} is worth";
        }

        return field.Suits(unit)
            ? null
            : $"is in '{Spelling.Clip(written)}', and {field.Name} is in {OwnUnitOf(field)}; "
                + $"convert it, or {reading.Entry("units", field.Name, "UNIT")} with the unit that it is really in";
    }

    public bool IsForeign(Unit unit) => unit.Currency is { } currency && Currencies.Differs(currency, shape.Currency);

    [GeneratedRegex(@"^(?<factor>[0-9]*\.?[0-9]+)(?![0-9,.])\s*(?<unit>.*)$")]
    private static partial Regex WithFactor();

    /// <summary>Such as min, 12 units for boxes of twelve, or 0.92 EUR.</summary>
    private Unit Told(Field field)
    {
        var text = string.Join(' ', told[field.Name]);
        var parts = WithFactor().Match(text).Groups;
        var name = parts["factor"].Success ? parts["unit"].Value : text;
        var unit = name.Length == 0 || name == shape.Currency ? Unit.None : UnitWords.Parse(name);
        if (unit is null || !field.Suits(unit) || IsForeign(unit))
        {
            throw new InvalidInputException(
                $"units.{field.Name}",
                $"'{Spelling.Clip(text)}' is not a unit of {field.Name}; "
                    + $"say what 1 in the table stands for, such as 2.5 {OwnUnitOf(field)}"
            );
        }

        return unit with
        {
            Factor = unit.Factor * (Scalars.PlainNumber(parts["factor"].Value) ?? 1),
        };
    }

    private Unit OfHeading(Pairing pair)
    {
        var (field, column, heading) = pair;
        if (heading.Note is not { } note || !(heading.IsExplicit || field.Suits(note)))
        {
            return Unit.None;
        }

        if (UnitWords.Parse(note) is not { } unit)
        {
            reading.Warn(
                $"'{Spelling.Clip(note)}' in {column.Place} is not a unit that is known, so the column is read in "
                    + $"{OwnUnitOf(field)}. If that is wrong, {reading.Entry("units", field.Name, "UNIT")}."
            );
            return Unit.None;
        }

        return Objection(field, unit, note) is { } objection
            ? throw InvalidInputException.InFile(reading.Path, objection, field: column.Place)
            : unit;
    }
}
