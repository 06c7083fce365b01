using JointPm.Models.Inputs;
using JointPm.Planning.Documents;
using JointPm.Planning.Scenarios;
using JointPm.Twin.Files.Cells;
using JointPm.Twin.Files.Mappings;
using JointPm.Twin.Files.Tables;

namespace JointPm.Twin.Files.Scenarios;

/// <summary>
/// A scenario's <c>machines</c> as a table: a row for each, with its own failure and lease terms in further columns.
/// </summary>
internal sealed class MachineTable
{
    private readonly SmallTable _table;
    private readonly List<string> _typeIds;
    private readonly KnownIds _types;

    public MachineTable(Reading reading, Surroundings scenario)
    {
        _typeIds = scenario.MachineTypes;
        _types = new KnownIds(_typeIds);
        var shape = new TableShape(MachineColumns.All(_types), ["id"], ["type"], ["status"])
        {
            Currency = scenario.Currency,
            HoursPerPeriod = scenario.Calendar.Grid.HoursPerPeriod,
        };
        _table = new SmallTable(reading, shape);
    }

    /// <param name="line">Of the scenario, which later problems are reported at.</param>
    public ListNode Read(int line)
    {
        var machines = _table.Rows.ConvertAll(NodeOf);
        _table.ThrowIfRefused();
        Check(machines);
        WarnOfMissingAges();
        return new ListNode(line, [.. machines.Select(machine => Moved(machine, line))]);
    }

    private static string StatusOf(string word) =>
        Accents.Fold(word) switch
        {
            "own" or "bought" or "purchased" => "owned",
            "lease" or "rented" or "rental" or "hired" or "onlease" or "onhire" => "leased",
            _ => word,
        };

    private static MapNode Moved(MapNode map, int line) =>
        new(line, map.Entries.ConvertAll(entry => Moved(entry, line)));

    private static MapEntry Moved(MapEntry entry, int line) =>
        new(line, entry.Key, entry.Value is MapNode map ? Moved(map, line) : entry.Value with { Line = line });

    private MapNode NodeOf(Row row)
    {
        var entries = EntriesOf(row, MachineColumns.Own);
        foreach (var (key, fields) in MachineColumns.Groups)
        {
            if (EntriesOf(row, fields) is { Count: > 0 } inner)
            {
                entries.Add(new MapEntry(row.Line, key, new MapNode(row.Line, inner)));
            }
        }

        return new MapNode(row.Line, entries);
    }

    private List<MapEntry> EntriesOf(Row row, Field[] fields) =>
        [
            .. from field in fields
            let text = TextOf(row, field)
            where text.Length > 0
            select new MapEntry(row.Line, field.Name, new ScalarNode(row.Line, text) { IsSettled = true }),
        ];

    /// <summary>As a scenario would have it. Empty for nothing.</summary>
    private string TextOf(Row row, Field field)
    {
        var text = _table.Text(row, field.Name);
        return field.Name switch
        {
            MachineColumns.FeePer when text.Length == 0 => FeePeriodOf(row),
            MachineColumns.FeePer => (UnitWords.Parse(text)?.Per ?? UnitWords.Parse($"per {text}")?.Per)?.ToString()
                ?? text,
            _ when text.Length == 0 => "",
            "type" => TypeOf(row, text),
            "status" => StatusOf(text),
            _ when field.IsAmount => $"{PerPeriod(_table.Amount(row, field.Name), field)}",
            _ => text,
        };
    }

    private string TypeOf(Row row, string text)
    {
        var type = _types.Find(text);
        if (type is null)
        {
            _table.Refuse(row.Line, Spelling.IsNot("a machine type", text, _typeIds), "type");
        }

        return type ?? text;
    }

    /// <summary>A machine with no age is planned as if it had just been serviced.</summary>
    private void WarnOfMissingAges()
    {
        var ageless = _table.Rows.FindAll(row =>
            _table.Text(row, MachineColumns.Age).Length == 0 && !Spelling.Alike(_table.Text(row, "status"), "available")
        );
        if (ageless.Count > 0)
        {
            var ids = Spelling.Some(ageless.ConvertAll(row => Spelling.Clip(_table.Text(row, "id"))));
            _table.File.Reading.Warn(
                $"It gives no {MachineColumns.Age} for {ids}, and so 0 is taken, as just after a service."
            );
        }
    }

    /// <summary>What the fee's own heading or cell says, as in "Monthly rent".</summary>
    private string FeePeriodOf(Row row) =>
        _table.Text(row, MachineColumns.Fee).Length > 0 ? $"{_table.Amount(row, MachineColumns.Fee).Unit.Per}" : "";

    /// <summary>Hours a month become hours a period. Money keeps its rate.</summary>
    private double? PerPeriod(Amount amount, Field field) =>
        field.Measure == Measure.Duration && amount.Unit.Per is { } per
            ? amount.Value * _table.File.Shape.HoursPerPeriod / UnitWords.HoursIn(per)
            : amount.Value;

    /// <summary>
    /// The scenario is checked again as a whole. This is so that a bad cell is named by its own file and row.
    /// </summary>
    private void Check(List<MapNode> machines)
    {
        var binder = new Binder();
        var outOfRange = new List<InputProblem>();
        foreach (var node in machines)
        {
            if (binder.Bind(node, typeof(Machine), path: "") is { } machine)
            {
                outOfRange.AddRange(
                    InputShape.OutOfRange(machine).Select(problem => problem with { Line = node.Line })
                );
            }
        }

        foreach (var problem in binder.Problems.Concat(outOfRange))
        {
            _table.Refuse(problem.Line, problem.Cause, problem.Field.Split('.')[^1]);
        }

        _table.ThrowIfRefused();
    }
}
