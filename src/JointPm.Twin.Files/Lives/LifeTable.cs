using JointPm.Models.Inputs;
using JointPm.Models.Reliability;
using JointPm.Twin.Files.Tables;

namespace JointPm.Twin.Files.Lives;

/// <summary>A table of lives, or with a <c>machine</c> column, of repairs.</summary>
internal sealed class LifeTable
{
    private static readonly Field[] Fields =
    [
        new("hours", "time", "age", "life", "duration", "age hours"),
        new("failed", "event", "failure"),
        new("entry", "entry age", "entry hours"),
        new("machine"),
    ];

    private readonly TableFile _table;
    private readonly List<Row> _rows;
    private readonly NumberStyle _numbers;
    private readonly List<InputProblem> _problems = [];

    private LifeTable(string path, TableMapping mapping)
    {
        _table = new TableFile(path, mapping, Fields, needed: [new("hours"), new("failed")]);
        _rows = [.. _table.Rows()];
        _numbers = NumberStyle.Of(_table, mapping.Decimal, _rows, ["hours", "entry"]);
    }

    /// <returns>One of the two.</returns>
    /// <exception cref="InvalidInputException">It names each bad row.</exception>
    public static (List<Life>? Lives, List<RepairHistory>? Repairs) Read(string path, TableMapping mapping) =>
        new LifeTable(path, mapping).Read();

    private (List<Life>? Lives, List<RepairHistory>? Repairs) Read()
    {
        var entries = _rows.Select(EntryOf).OfType<Entry>().ToList();
        InvalidInputException.ThrowIfAny(_problems);
        if (!_table.Has("machine"))
        {
            return (entries.ConvertAll(entry => entry.Life), null);
        }

        var machines = entries.GroupBy(entry => KnownIds.Loose(_table.Get(entry.Row, "machine").Text)).ToList();
        InvalidInputException.ThrowIfAny(machines.Select(ProblemOfMachine).OfType<InputProblem>());
        return (null, machines.ConvertAll(HistoryOf));
    }

    /// <summary>With no row to end it, a machine was watched until its last failure.</summary>
    private static RepairHistory HistoryOf(IEnumerable<Entry> machine) =>
        new(
            [.. machine.Where(entry => entry.Life.Failed).Select(entry => entry.Life.Age)],
            machine.Max(entry => entry.Life.Age)
        );

    /// <summary>Null once the row's problems have been noted.</summary>
    private Entry? EntryOf(Row row)
    {
        if (row.Fault is not null)
        {
            _problems.Add(_table.Problem(row.Line, row.Fault));
            return null;
        }

        var age = Number(row, "hours");
        var failed = Flag(row, "failed");
        var entryAge = _table.Get(row, "entry").IsEmpty ? 0 : Number(row, "entry");
        if (age is null || failed is null || entryAge is null)
        {
            return null;
        }

        var life = new Life(age.Value, failed.Value, entryAge.Value);
        if (Fitting.Objection(life) is { } objection)
        {
            _problems.Add(_table.Problem(row.Line, objection));
        }

        return new Entry(row, life);
    }

    private double? Number(Row row, string field)
    {
        var cell = _table.Get(row, field);
        return Noted(_numbers.Parse(cell), row, field, _numbers.Objection(cell));
    }

    private bool? Flag(Row row, string field)
    {
        var text = _table.Get(row, field).Text;
        return Noted(Flags.Parse(text), row, field, Flags.Objection(text));
    }

    /// <summary>The value, after noting the objection if there is none.</summary>
    private T? Noted<T>(T? value, Row row, string field, string objection)
        where T : struct
    {
        if (value is null)
        {
            _problems.Add(_table.Problem(row.Line, objection, field));
        }

        return value;
    }

    private InputProblem? ProblemOfMachine(IGrouping<string, Entry> machine)
    {
        var last = machine.MaxBy(entry => entry.Life.Age)!;
        if (machine.Key.Length == 0)
        {
            return _table.Problem(last.Row.Line, "is empty; name the machine", "machine");
        }

        if (machine.Any(entry => entry.Life.Entry > 0))
        {
            return _table.Problem(
                last.Row.Line,
                "belongs to lives, and a machine column means repairs; remove one of the two",
                "entry"
            );
        }

        var ends = machine.Where(entry => !entry.Life.Failed).ToList();
        if (ends.Count > 1 || ends.Exists(end => end.Life.Age < last.Life.Age))
        {
            return _table.Problem(
                ends[0].Row.Line,
                "ends this machine's observation, but it has a later row; give each machine one 0, at its highest age",
                "failed"
            );
        }

        return null;
    }

    private sealed record Entry(Row Row, Life Life);
}
