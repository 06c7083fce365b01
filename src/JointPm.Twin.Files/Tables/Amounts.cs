using JointPm.Models.Inputs;
using JointPm.Twin.Files.Cells;

namespace JointPm.Twin.Files.Tables;

/// <summary>A cell's amount in its field's own unit, or why it has none.</summary>
/// <param name="Unit">That which it was written in.</param>
internal readonly record struct Amount(double? Value, Unit Unit, string Objection = "")
{
    public static Amount None(string objection) => new(null, Unit.None, objection);
}

/// <summary>Reads a table's amounts in the units that their cells, rows and headings give.</summary>
internal sealed class Amounts(TableFile table)
{
    // A conversion must not leave 7.499999999999999 where the user wrote 450 minutes.
    private const string Digits = "G15";

    private const int LastMinute = 59;

    private static readonly Unit PerCent = new(Measure.Share);

    public NumberStyle Style { get; } = new(table);

    /// <summary>Notes how a row writes its numbers.</summary>
    public void Observe(Row row)
    {
        foreach (var pair in table.Headings.Fields.Values.Where(pair => pair.Field.IsAmount))
        {
            Style.Observe(row, pair);
        }
    }

    public Amount Read(Row row, Field field) =>
        table.PairOf(field.Name) is { } pair ? Read(row, pair) : Read(table.DefaultOf(field.Name), field, Unit.None);

    public Amount Read(Row row, Pairing pair) => Read(row, pair, table.Get(row, pair));

    /// <param name="cell">The row's own, or a part of it.</param>
    public Amount Read(Row row, Pairing pair, Cell cell)
    {
        if (cell.Kind == CellKind.Default)
        {
            return Read(cell, pair.Field, Unit.None);
        }

        var ofRow = table.Get(
            row,
            pair.Field.Measure == Measure.Money ? Field.CurrencyOfRow.Name : Field.UnitOfRow.Name
        );
        var unit = UnitWords.Parse(ofRow.Text);
        if (unit is null && !ofRow.IsEmpty)
        {
            table.Reading.Warn("Some rows give a unit or a currency that is not known, and are read as they stand.");
        }

        var isForField = unit is not null && pair.Field.Suits(unit);
        return Read(isForField ? cell with { Unit = ofRow.Text } : cell, pair.Field, table.Units.Of(pair));
    }

    private static double Tidy(double value) => double.Parse(value.ToString(Digits, null), null);

    /// <summary>Null if the cell is not a duration in several parts.</summary>
    private static Amount? InParts(Cell cell, Unit ofColumn)
    {
        var text = ofColumn.Clock == ClockForm.HoursPointMinutes ? WithColon(cell) : cell.Text;
        if (cell.Kind == CellKind.Date || DurationText.Hours(text) is not { } hours)
        {
            return ofColumn.Clock == ClockForm.HoursPointMinutes
                ? Amount.None(
                    $"'{Spelling.Clip(cell.Text)}' is not hours and minutes; write up to {LastMinute} of them"
                )
                : null;
        }

        return (DurationText.HasTwoParts(text), ofColumn) switch
        {
            (true, { Clock: ClockForm.MinutesAndSeconds }) => new(Tidy(hours / TimeSpan.MinutesPerHour), Unit.None),
            (true, { Factor: < 1 }) => Amount.None(
                $"'{text}' could be hours and minutes or minutes and seconds; write it like 0:07:30, or as one number"
            ),
            _ => new(Tidy(hours), Unit.None),
        };
    }

    /// <summary>A spreadsheet drops the zero of 7.30.</summary>
    private static string WithColon(Cell cell) =>
        cell.Text.Split('.', ',') switch
        {
            [var hours] when hours.All(char.IsAsciiDigit) => $"{hours}:00",
            [var hours, var minutes] => $"{hours}:{minutes.PadRight(2, '0')}",
            _ => cell.Text,
        };

    private Amount Read(Cell cell, Field field, Unit ofColumn)
    {
        if (cell.Fault is { } fault)
        {
            return Amount.None(fault);
        }

        if (field.Measure == Measure.Duration && !cell.IsEmpty && InParts(cell, ofColumn) is { } duration)
        {
            return duration;
        }

        var text = NumberText.Of(cell.Text);
        var written = text.Unit.Length > 0 ? text.Unit : cell.Unit;
        var own = cell.Kind == CellKind.Percent ? PerCent : UnitWords.Parse(written ?? "");
        if (Style.Parse(text, cell.Kind) is not { } number || (own is null && written is not null))
        {
            return Amount.None(Style.Objection(cell));
        }

        var unit = own is null ? ofColumn : Together(own, ofColumn, field);
        return table.Units.Objection(field, unit, written ?? "%") is { } objection
            ? Amount.None($"'{Spelling.Clip(cell.Text)}' {objection}")
            : new Amount(Convert(number, unit, field), unit);
    }

    /// <summary>
    /// A cell's own unit of time stands alone. Its sign of money leaves a heading's thousands as they are.
    /// </summary>
    private Unit Together(Unit own, Unit ofColumn, Field field)
    {
        if (table.Units.IsTold(field) && own.Measure == Measure.Money)
        {
            return table.Units.IsForeign(own) ? ofColumn with { Factor = ofColumn.Factor * own.Factor } : own;
        }

        var keepsScale = own is { Measure: Measure.Money or Measure.Count, Factor: 1 };
        return own with { Factor = keepsScale ? ofColumn.Factor : own.Factor, Per = own.Per ?? ofColumn.Per };
    }

    private double Convert(double number, Unit unit, Field field)
    {
        var value = unit.Factor == 1 ? number : Tidy(number * unit.Factor);
        if (field.Measure == Measure.Periods && unit.Measure == Measure.Duration)
        {
            return WholePeriods(value / table.Shape.HoursPerPeriod, field);
        }

        if (field.Measure == Measure.Duration && unit.IsCalendarTime && !table.Units.IsTold(field))
        {
            table.Reading.Warn(
                $"{table.Place(field.Name)} counts days or longer, and each day is read as 24 hours. If that is wrong, "
                    + $"{table.Reading.Entry("units", field.Name, "16 h")}, or however many hours 1 stands for there."
            );
        }

        return value;
    }

    private double WholePeriods(double periods, Field field)
    {
        var whole = Math.Round(periods, MidpointRounding.AwayFromZero);
        if (whole != Tidy(periods))
        {
            table.Reading.Warn($"{table.Place(field.Name)} is rounded to whole periods of the calendar.");
        }

        return whole;
    }
}
