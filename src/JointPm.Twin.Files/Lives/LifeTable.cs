using JointPm.Models.Inputs;
using JointPm.Models.Reliability;
using JointPm.Twin.Files.Cells;
using JointPm.Twin.Files.Mappings;
using JointPm.Twin.Files.Tables;

namespace JointPm.Twin.Files.Lives;

/// <summary>A table of lives, or with a <c>machine</c> column, of repairs.</summary>
internal sealed class LifeTable
{
    private const string Hours = "hours";
    private const string Failed = "failed";
    private const string Censored = "censored";
    private const string Quantity = "quantity";

    // A life that many units share is held once. A repair is held each time.
    private const int MostUnitsInRow = 10_000_000;
    private const int MostRepairsInRow = 1000;
    private const int MostUnits = 1_000_000_000;

    private static readonly TableShape Shape = new(
        [
            new(
                Hours,
                Measure.Duration,
                "time|age|life|duration|lifetime|time to failure|ttf|failure time|state end time|hours run|"
                    + "running hours|operating hours|run time|minutes|days"
            ),
            new(Failed, Measure.Text, "event|failure|status|state|f or s|state f or s|f/s|outcome"),
            new(Censored, Measure.Text, "right censored|is censored|suspended|suspension|survived"),
            new(Quantity, Measure.Count, "qty|count|number in state|number of units|frequency|freq|n"),
            new("entry", Measure.Duration, "entry age", "entry time", "age at entry"),
            new("machine"),
            Field.UnitOfRow,
        ],
        [Hours],
        [Failed, Censored]
    );

    private readonly SmallTable _table;

    private LifeTable(Reading reading) => _table = new SmallTable(reading, Shape);

    private bool IsOfRepairs => _table.File.Has("machine");

    /// <returns>One of the two.</returns>
    /// <exception cref="InvalidInputException">It names each bad row.</exception>
    public static (List<Life>? Lives, List<RepairHistory>? Repairs) Read(Reading reading) =>
        new LifeTable(reading).Read();

    /// <summary>With no row to end it, a machine was watched until its last failure.</summary>
    private static RepairHistory HistoryOf(IEnumerable<Entry> machine)
    {
        var failures = machine.Select(entry => entry.Life).Where(life => life.Failed);
        return new(
            [.. failures.SelectMany(life => Enumerable.Repeat(life.Age, life.Count))],
            machine.Max(entry => entry.Life.Age)
        );
    }

    /// <summary>Words that say how a life ended, whichever column holds them.</summary>
    private static bool? HasFailedBy(string word) =>
        Accents.Fold(word) switch
        {
            "f" or "fail" or "failed" or "failure" or "broken" or "ausfall" => true,
            "s" or "c" or "rc" or "censored" or "rightcensored" or "suspended" or "suspension" => false,
            "survived" or "running" or "working" or "inservice" => false,
            _ => null,
        };

    private (List<Life>? Lives, List<RepairHistory>? Repairs) Read()
    {
        var entries = _table.Rows.Select(EntryOf).OfType<Entry>().Where(entry => entry.Life.Count > 0).ToList();
        if (entries.Sum(entry => (long)entry.Life.Count) > MostUnits)
        {
            _table.Refuse(line: null, $"adds up to more than {MostUnits:N0}; check that it counts units", Quantity);
        }

        _table.ThrowIfRefused();
        if (!IsOfRepairs)
        {
            return (entries.ConvertAll(entry => entry.Life), null);
        }

        var machines = entries.GroupBy(entry => KnownIds.Loose(_table.Text(entry.Row, "machine"))).ToList();
        machines.ForEach(CheckMachine);
        _table.ThrowIfRefused();
        return (null, machines.ConvertAll(HistoryOf));
    }

    /// <summary>Null once the row's problems have been noted.</summary>
    private Entry? EntryOf(Row row)
    {
        var age = _table.Amount(row, Hours).Value;
        var failed = HasFailed(row);
        var entryAge = _table.Text(row, "entry").Length == 0 ? 0 : _table.Amount(row, "entry").Value;
        var count = _table.File.Has(Quantity) ? CountOf(row) : 1;
        if (age is null || failed is null || entryAge is null || count is null)
        {
            return null;
        }

        var life = new Life(age.Value, failed.Value, entryAge.Value) { Count = count.Value };
        if (count > 0 && Fitting.Objection(life) is { } objection)
        {
            _table.Refuse(row.Line, objection);
        }

        return new Entry(row, life);
    }

    private int? CountOf(Row row)
    {
        var count = _table.Amount(row, Quantity).Value;
        var most = IsOfRepairs ? MostRepairsInRow : MostUnitsInRow;
        if (count is null || (count >= 0 && count <= most && double.IsInteger(count.Value)))
        {
            return (int?)count;
        }

        _table.Refuse(row.Line, $"is {count}; use a whole number of units up to {most:N0}", Quantity);
        return null;
    }

    /// <summary>A table may have both columns, and mark each row in one of them.</summary>
    private bool? HasFailed(Row row)
    {
        var filled = ((string[])[Failed, Censored]).Where(field => _table.Text(row, field).Length > 0).ToList();
        var answers = filled.DefaultIfEmpty(_table.File.Has(Failed) ? Failed : Censored).Select(AnswerIn).ToList();
        if (answers is [{ } byFailed, { } byCensored] && byFailed != byCensored)
        {
            _table.Refuse(row.Line, "says both that the unit failed and that it did not; correct one", Censored);
        }

        return answers.Contains(null) ? null : answers[0];

        bool? AnswerIn(string field)
        {
            var text = _table.Text(row, field);
            var answer = HasFailedBy(text) ?? (Flags.Parse(text) ^ (field == Censored));
            if (answer is null)
            {
                var fix = "write F for a failure and S for a unit that still works, or 1 and 0";
                _table.Refuse(row.Line, $"'{Spelling.Clip(text)}' is neither yes nor no; {fix}", field);
            }

            return answer;
        }
    }

    private void CheckMachine(IGrouping<string, Entry> machine)
    {
        var last = machine.MaxBy(entry => entry.Life.Age)!;
        var ends = machine.Where(entry => !entry.Life.Failed).ToList();
        if (machine.Key.Length == 0)
        {
            _table.Refuse(last.Row.Line, "is empty; name the machine", "machine");
        }
        else if (machine.Any(entry => entry.Life.Entry > 0))
        {
            _table.Refuse(
                last.Row.Line,
                "belongs to lives, and a machine column means repairs; remove one of the two",
                "entry"
            );
        }
        else if (ends.Sum(end => end.Life.Count) > 1 || ends.Exists(end => end.Life.Age < last.Life.Age))
        {
            _table.Refuse(
                ends[0].Row.Line,
                "ends this machine's observation, but it has a later row; give each machine one 0, at its highest age",
                Failed
            );
        }
    }

    private sealed record Entry(Row Row, Life Life);
}
