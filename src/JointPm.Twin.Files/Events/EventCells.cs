using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using JointPm.Models.Inputs;
using JointPm.Planning.Documents;
using JointPm.Twin.Domain.Events;
using JointPm.Twin.Domain.Terms;
using JointPm.Twin.Files.Cells;
using JointPm.Twin.Files.Tables;

namespace JointPm.Twin.Files.Events;

/// <summary>Reads the cells of a table of events, in the styles that the table as a whole shows.</summary>
internal sealed partial class EventCells(TableFile table, TimeStyle times, FleetTerms terms)
{
    private readonly Amounts _amounts = new(table);
    private readonly Dictionary<string, Field> _fields = table.Shape.Fields.ToDictionary(field => field.Name);
    private readonly KnownIds _subjects = EventColumns.SubjectsOf(terms);
    private readonly Dictionary<string, KnownIds> _idsByField = new()
    {
        ["tool"] = new(terms.ToolIds),
        ["machineType"] = new(terms.MachineTypeIds),
        [EventKind.ProductField] = new(terms.Products.Ids),
        ["toolType"] = new(terms.ToolTypeIds),
    };

    public string Description
    {
        get
        {
            var dates = times.OrderMatters ? $"Dates are {JsonFormat.NameOf(times.Order)}. " : "";
            return $"Numbers have a decimal {JsonFormat.NameOf(_amounts.Style.Mark)}. "
                + $"{dates}Times with no offset are in {times.Zone.Id}.";
        }
    }

    /// <summary>Null unless a spreadsheet has taken a long id for a number, and rounded it.</summary>
    public static string? ObjectionToId(Cell cell) =>
        Rounded().IsMatch(cell.Text)
            ? $"'{cell.Text}' is an id that a spreadsheet has rounded; export it again with that column as text"
            : null;

    /// <summary>Notes how a row writes its numbers and dates.</summary>
    public void Observe(Row row)
    {
        _amounts.Observe(row);
        times.Observe(row);
    }

    /// <exception cref="InvalidInputException">Some number or date reads both ways.</exception>
    public void Settle()
    {
        _amounts.Style.Settle();
        times.Settle();
    }

    public string Subject(Row row)
    {
        var subject = table.Get(row, EventColumns.Subject);
        return _subjects.Match(subject.IsEmpty ? table.Get(row, EventColumns.Warehouse).Text : subject.Text);
    }

    /// <summary>A cell that is not empty, as a value of an event's data.</summary>
    /// <param name="column">The table's field that holds it.</param>
    /// <returns>The value, or null and why there is none.</returns>
    public (JsonNode? Value, string Objection) Read(Row row, EventField field, string column, Cell cell) =>
        field.Form switch
        {
            FieldForm.Amount or FieldForm.Counter => ValueOf(_amounts.Read(row, _fields[column])),
            FieldForm.Flag => (Flags.Parse(cell.Text), Flags.Objection(cell.Text)),
            FieldForm.Date or FieldForm.Time or FieldForm.DateOrTime => (
                Date(field.Form, cell),
                $"'{Spelling.Clip(cell.Text)}' is not a date; write it like 2027-01-05"
            ),
            FieldForm.Series => Series(row, column, cell),
            FieldForm.Text when ObjectionToId(cell) is { } objection => (null, objection),
            _ => (_idsByField.GetValueOrDefault(field.Name)?.Match(cell.Text) ?? cell.Text, ""),
        };

    private static (JsonNode? Value, string Objection) ValueOf(Amount amount) => (amount.Value, amount.Objection);

    [GeneratedRegex(@"^[1-9](?:[.,][0-9]+)?E\+[0-9]{2}$")]
    private static partial Regex Rounded();

    private string? Date(FieldForm form, Cell cell)
    {
        if (times.Parse(cell.Text) is not { } time)
        {
            return null;
        }

        return form == FieldForm.Date
            ? $"{time.Local:yyyy-MM-dd}"
            : $"{new LocalClock(times.Zone, newestFirst: false).Place(time, series: ""):O}";
    }

    /// <summary>A JSON list, or the table's own numbers between bars or semicolons.</summary>
    private (JsonNode? Value, string Objection) Series(Row row, string column, Cell cell)
    {
        var objection = $"'{Spelling.Clip(cell.Text)}' is not a series; write a number, or several like 10|12|9";
        var isList = cell.Text is ['[', .., ']'];
        if (isList && MixedCommas().IsMatch(cell.Text) && cell.Text.Contains(", ", StringComparison.Ordinal))
        {
            return (null, $"{objection}, with no commas inside them");
        }

        var items = isList
            ? cell.Text[1..^1]
                .Split(',', StringSplitOptions.TrimEntries)
                .Select(text => new Cell(text, CellKind.Number))
            : cell.Text.Split(['|', ';'], StringSplitOptions.TrimEntries).Select(text => cell with { Text = text });
        var pair = table.PairOf(column) ?? new(_fields[column], new Column(-1, column), Heading.Of(column));
        var numbers = items.Select(item => _amounts.Read(row, pair, item).Value).ToList();
        return (
            numbers.Contains(null) ? null : new JsonArray([.. numbers.Select(number => (JsonNode?)number)]),
            objection
        );
    }

    [GeneratedRegex("[0-9],[0-9]")]
    private static partial Regex MixedCommas();
}
