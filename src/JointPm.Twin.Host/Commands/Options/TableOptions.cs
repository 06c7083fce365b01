using System.CommandLine;
using JointPm.Models.Inputs;
using JointPm.Planning.Documents;
using JointPm.Twin.Files.Cells;
using JointPm.Twin.Files.Mappings;

namespace JointPm.Twin.Host.Commands.Options;

/// <summary>The options that say what a table cannot say about itself.</summary>
internal sealed class TableOptions
{
    private readonly Option<string> _file = Declare.Text(
        "--mapping",
        "FILE",
        "A YAML file with columns, types, defaults, units, where and the settings below."
    );
    private readonly Option<string[]> _column = Declare.Repeated(
        "--column",
        "FIELD=HEADING",
        "The heading that holds a field."
    );
    private readonly Option<string[]> _type = Declare.Repeated(
        "--type",
        "WORD=TYPE",
        "The event type that a word stands for."
    );
    private readonly Option<string[]> _default = Declare.Repeated(
        "--default",
        "FIELD=VALUE",
        "A value for a field with no column."
    );
    private readonly Option<string[]> _unit = Declare.Repeated(
        "--unit",
        "FIELD=UNIT",
        "The unit of a field's column, such as hours=min or \"cost=0.92 EUR\"."
    );
    private readonly Option<string[]> _where = Declare.Repeated(
        "--where",
        "HEADING=VALUE",
        "Read only the rows with this value there."
    );
    private readonly Option<string> _dateOrder = Declare.Choice<DateOrder>(
        "--date-order",
        "How to read 01/02/2027, if the column does not show it."
    );
    private readonly Option<string> _timeZone = Declare.Text(
        "--time-zone",
        "ZONE",
        "The zone of times with no offset. The fleet's by default."
    );
    private readonly Option<string> _decimal = Declare.Choice<DecimalMark>(
        "--decimal",
        "How to read 1,234, if the table does not show it."
    );
    private readonly Option<string> _sheet = Declare.Text("--sheet", "NAME", "The worksheet, if several would do.");
    private readonly Option<string> _encoding = Declare.Text(
        "--encoding",
        "NAME",
        "A code page other than Windows-1252, such as windows-1250."
    );

    /// <param name="events">Whether the table has types and times.</param>
    public TableOptions(Command command, bool events)
    {
        command.AddOptions(_file, _column, _default, _unit, _where);
        if (events)
        {
            command.AddOptions(_type, _dateOrder, _timeZone);
        }

        command.AddOptions(_decimal, _sheet, _encoding);
    }

    /// <summary>A table under the mapping file, with the other options over that.</summary>
    /// <param name="isQuiet">Whether the table's own warnings are only kept, for a result that holds them.</param>
    public Reading Read(ParseResult parsed, string table, Action<string> warn, bool isQuiet = false) =>
        new(table, MappingOf(parsed, warn), Venue.Command, isQuiet ? _ => { } : warn);

    private TableMapping MappingOf(ParseResult parsed, Action<string> warn)
    {
        var mapping = parsed.GetValue(_file) is { } path
            ? Document.Read<TableMapping>(Document.Load(path, warn), path, check: _ => [])
            : new TableMapping();
        return new TableMapping
        {
            Columns = Over(mapping.Columns, parsed, _column),
            Types = Over(mapping.Types, parsed, _type),
            Defaults = Over(mapping.Defaults, parsed, _default),
            Units = Over(mapping.Units, parsed, _unit),
            Where = Over(mapping.Where, parsed, _where),
            DateOrder = parsed.Choice<DateOrder>(_dateOrder) ?? mapping.DateOrder,
            Decimal = parsed.Choice<DecimalMark>(_decimal) ?? mapping.Decimal,
            Sheet = parsed.GetValue(_sheet) ?? mapping.Sheet,
            Encoding = parsed.GetValue(_encoding) ?? mapping.Encoding,
            TimeZone = parsed.GetValue(_timeZone) ?? mapping.TimeZone,
        };
    }

    /// <summary>A key that is repeated has several values, and one with nothing after its = has none.</summary>
    private static Dictionary<string, string[]> Over(
        Dictionary<string, string[]> fromFile,
        ParseResult parsed,
        Option<string[]> option
    )
    {
        var given = new Dictionary<string, string[]>();
        foreach (var pair in parsed.GetValue(option) ?? [])
        {
            if (pair.Split('=', 2, StringSplitOptions.TrimEntries) is not [var key, var value])
            {
                throw new InvalidInputException(
                    option.Name,
                    $"'{Spelling.Clip(pair)}' has no =; write it like {option.HelpName}"
                );
            }

            var earlier = given.GetValueOrDefault(key, []);
            given[key] = value.Length > 0 ? [.. earlier, value] : earlier;
        }

        return given.UnionBy(fromFile, entry => entry.Key).ToDictionary();
    }
}
