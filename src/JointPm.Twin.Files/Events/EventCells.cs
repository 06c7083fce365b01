using System.Globalization;
using System.Text.Json.Nodes;
using JointPm.Models.Inputs;
using JointPm.Planning.Documents;
using JointPm.Planning.Scenarios;
using JointPm.Twin.Domain.Events;
using JointPm.Twin.Domain.Terms;
using JointPm.Twin.Files.Tables;
using NodaTime;

namespace JointPm.Twin.Files.Events;

/// <summary>Reads the cells of a table of events, in the styles that the table as a whole shows.</summary>
internal sealed class EventCells(TableFile table, TableMapping mapping, DateTimeZone zone, FleetTerms terms)
{
    private readonly NumberStyle _numbers = new(table, mapping.Decimal);
    private readonly TimeStyle _times = new(table, mapping.DateOrder);
    private readonly KnownIds _subjects = new([.. terms.MachineIds, .. terms.WarehouseIds, .. terms.ToolIds, Store.Id]);
    private readonly Dictionary<string, KnownIds> _idsByField = new()
    {
        ["tool"] = new(terms.ToolIds),
        ["machineType"] = new(terms.MachineTypeIds),
        [EventKind.ProductField] = new(terms.Products.Ids),
        ["toolType"] = new(terms.ToolTypeIds),
    };

    /// <summary>The field that messages about a row's time name.</summary>
    public string TimeField => table.Has("date") ? "date" : "time";

    public string Description
    {
        get
        {
            var dates = _times.OrderMatters ? $"Dates are {JsonFormat.NameOf(_times.Order)}. " : "";
            return $"Numbers have a decimal {JsonFormat.NameOf(_numbers.Mark)}. "
                + $"{dates}Times with no offset are in {zone.Id}.";
        }
    }

    /// <summary>Notes how a row writes its numbers and dates.</summary>
    public void Observe(Row row)
    {
        foreach (var field in EventColumns.Data)
        {
            if (field.IsNumber || field.Form == FieldForm.Series)
            {
                _numbers.Observe(row, field.Name);
            }
            else if (field.Form is FieldForm.Time or FieldForm.Date or FieldForm.DateOrTime)
            {
                _times.Observe(row, field.Name, table.Get(row, field.Name).Text);
            }
        }

        _times.Observe(row, TimeField, TimeText(row));
    }

    /// <exception cref="InvalidInputException">Some number or date reads both ways.</exception>
    public void Settle()
    {
        _numbers.Settle();
        _times.Settle();
    }

    public string Subject(Row row) => _subjects.Match(table.Get(row, "subject").Text);

    public WrittenTime? Time(Row row) => _times.Parse(TimeText(row));

    /// <summary>
    /// The row's time as one text, whether it has one column for that or a date beside a time of day.
    /// </summary>
    public string TimeText(Row row)
    {
        var date = table.Get(row, "date").Text;
        var time = table.Get(row, "time").Text;
        if (date.Length == 0 || time.Length == 0 || _times.Parse(time) is not null)
        {
            return time.Length > 0 ? time : date;
        }

        // A spreadsheet may leave midnight on the date, a day's number for it, or a fraction of a day for the time.
        var isDayNumber = double.TryParse(date, CultureInfo.InvariantCulture, out _);
        date = isDayNumber && _times.Parse(date) is { } day ? $"{day.Local:yyyy-MM-dd}" : date.Replace(" 00:00:00", "");
        time = SerialTime.NumberIn(time) is < 1 and var fraction ? $"{SerialTime.OfDays(fraction):c}" : time;
        return $"{date} {time}";
    }

    /// <summary>A cell that is not empty, as a value of an event's data.</summary>
    /// <returns>The value, or null and why there is none.</returns>
    public (JsonNode? Value, string Objection) Read(EventField field, Cell cell) =>
        field.Form switch
        {
            FieldForm.Amount or FieldForm.Counter => (_numbers.Parse(cell), _numbers.Objection(cell)),
            FieldForm.Flag => (Flags.Parse(cell.Text), Flags.Objection(cell.Text)),
            FieldForm.Date or FieldForm.Time or FieldForm.DateOrTime => (
                Date(field.Form, cell),
                $"'{Spelling.Clip(cell.Text)}' is not a date; write it like 2027-01-05"
            ),
            FieldForm.Series => (
                Series(cell),
                $"'{Spelling.Clip(cell.Text)}' is not a series; write a number, or several like 10|12|9"
            ),
            _ => (_idsByField.GetValueOrDefault(field.Name)?.Match(cell.Text) ?? cell.Text, ""),
        };

    private string? Date(FieldForm form, Cell cell)
    {
        if (_times.Parse(cell.Text) is not { } time)
        {
            return null;
        }

        return form == FieldForm.Date
            ? $"{time.Local:yyyy-MM-dd}"
            : $"{new LocalClock(zone, newestFirst: false).Place(time, series: ""):O}";
    }

    /// <summary>A JSON list, or the table's own numbers between bars or semicolons.</summary>
    private JsonArray? Series(Cell cell)
    {
        var items = cell.Text is ['[', .. var list, ']']
            ? list.Split(',', StringSplitOptions.TrimEntries).Select(text => new Cell(text, IsTyped: true))
            : cell.Text.Split(['|', ';'], StringSplitOptions.TrimEntries).Select(text => cell with { Text = text });
        var numbers = items.Select(_numbers.Parse).ToList();
        return numbers.Contains(null) ? null : [.. numbers.Select(number => (JsonNode?)number)];
    }
}
