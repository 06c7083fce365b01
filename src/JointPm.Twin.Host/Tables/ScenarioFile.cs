namespace JointPm.Twin.Host;

/// <summary>
/// A scenario on disk, whose <c>machines</c> and <c>demand</c> may name tables beside it. Only the command line reads these: a
/// scenario sent to the API can never make the twin open a file.
/// </summary>
internal static class ScenarioFile
{
    private static readonly string[] FailureKeys = ["shape", "scaleHours", "repairCost", "repairHours"];
    private static readonly string[] MachineNumbers = ["ageHours", "committedPeriods", "downPeriods", .. FailureKeys];

    /// <param name="warn">Is told of each file whose encoding had to be guessed.</param>
    public static Scenario Load(string path, Func<Scenario, IEnumerable<InputProblem>> check, Action<string> warn)
    {
        var files = new HashSet<string> { path };
        var scenario = Document.Read(Document.Load(path), path, check, rewrite: root => root is MapNode map ? WithTables(map, Beside) : root);
        foreach (var file in files.Where(file => TextFile.IsGuessed(file) && !TableFile.IsWorkbook(file)))
        {
            warn($"{file} is not UTF-8, so it is read as Windows-1252. If names look wrong, save it as UTF-8.");
        }

        return scenario;

        string Beside(string name)
        {
            var file = Path.Combine(Path.GetDirectoryName(path) ?? "", name);
            files.Add(file);
            return file;
        }
    }

    private static MapNode WithTables(MapNode scenario, Func<string, string> locate)
    {
        var binder = new Binder();
        var calendar = Entry(scenario, "calendar") is { } entry && binder.Bind(entry.Value, typeof(PlanCalendar), "") is PlanCalendar read && binder.Problems.Count == 0 ? read : null;
        var withMachines = Replace(scenario, "machines", node => node is ScalarNode { Text: { } file } ? Machines(locate(file), node.Line) : node);
        return Replace(withMachines, "warehouses", node => node is not ListNode list || calendar is null ? node : list with
        {
            Items = list.Items.ConvertAll(item => item is MapNode warehouse && Entry(warehouse, "id")?.Value is ScalarNode { Text: { } id }
                ? Replace(warehouse, "demand", demand => demand is ScalarNode { Text: { } file } ? Demand(locate(file), id, calendar, demand.Line) : demand) : item),
        });
    }

    private static MapEntry? Entry(MapNode map, string key) => map.Entries.Find(entry => Spelling.Fold(entry.Key) == key);

    private static MapNode Replace(MapNode map, string key, Func<Node, Node> change) =>
        map with { Entries = map.Entries.ConvertAll(entry => Spelling.Fold(entry.Key) == key ? entry with { Value = change(entry.Value) } : entry) };

    private static ListNode Machines(string path, int line)
    {
        var (table, rows, numbers) = Open(path, [new("id", "machine"), new("type", "machine type"), new("status"), .. MachineNumbers.Select(name => new Field(name))], ["id", "type", "status"], MachineNumbers);
        var machines = rows.ConvertAll(row =>
        {
            var entries = Entries(row, ["id", "type", "status", .. MachineNumbers.Except(FailureKeys)]);
            entries.AddRange(Entries(row, FailureKeys) is { Count: > 0 } failure ? [new MapEntry(row.Line, "failure", new MapNode(row.Line, failure))] : []);
            return new MapNode(row.Line, entries);
        });

        // Checked here as well, so that a bad cell is named by its own file and row.
        var binder = new Binder();
        var problems = machines.SelectMany(node => InputShape.OutOfRange(binder.Bind(node, typeof(Machine), "")!).Select(problem => problem with { Line = node.Line })).ToList();
        InvalidInputException.ThrowIfAny(binder.Problems.Concat(problems).Select(problem => problem with { File = path, Field = table.Place(problem.Field.Replace("failure.", "")) }));
        return new ListNode(line, machines.ConvertAll(machine => (Node)Moved(machine, line)));

        List<MapEntry> Entries(Row row, string[] fields) => [.. fields.Where(field => !table.Get(row, field).IsEmpty).Select(field =>
            new MapEntry(row.Line, field, new ScalarNode(row.Line, MachineNumbers.Contains(field) ? $"{Number(table, numbers, row, field)}" : table.Get(row, field).Text)))];
    }

    /// <summary>Rows are the periods in order, or with a <c>date</c> or <c>period</c> column, are placed by it.</summary>
    private static MapNode Demand(string path, string warehouse, PlanCalendar calendar, int line)
    {
        var (table, rows, numbers) = Open(path, [new("warehouse"), new("date", "start"), new("period"), new("mean", "demand"), new("stdDev", "sd")], ["mean", "stdDev"], ["mean", "stdDev"]);
        var times = new TimeStyle(table, null);
        rows.ForEach(row => times.Observe(row, "date", table.Get(row, "date").Text));
        times.Settle();
        var own = rows.Where(row => !table.Has("warehouse") || KnownIds.Loose(table.Get(row, "warehouse").Text) == KnownIds.Loose(warehouse))
            .Select((row, i) => (Row: row, Period: table.Has("date") ? PeriodOf(row) : table.Has("period") ? Number(table, numbers, row, "period") - 1 : i))
            .Where(entry => entry.Period >= 0).OrderBy(entry => entry.Period).ToList();
        var misplaced = own.Where((entry, k) => entry.Period != k).Select(entry => entry.Row).FirstOrDefault();
        return own.Count == 0 || misplaced is not null
            ? throw table.Refusal(misplaced?.Line, $"needs one row for each period of '{warehouse}' from {calendar.Start:O} on, with no gap and no repeat")
            : new MapNode(line, [Series("mean"), Series("stdDev")]);

        MapEntry Series(string field) => new(line, field, new ListNode(line, own.ConvertAll(entry => (Node)new ScalarNode(line, $"{Number(table, numbers, entry.Row, field)}"))));

        double PeriodOf(Row row) => times.Parse(table.Get(row, "date").Text) is { } time ? calendar.PeriodOf(DateOnly.FromDateTime(time.Local))
            : throw table.Refusal(row.Line, $"'{Spelling.Clip(table.Get(row, "date").Text)}' is not a date; write it like 2027-01-04", table.Place("date"));
    }

    private static (TableFile Table, List<Row> Rows, NumberStyle Numbers) Open(string path, Field[] fields, string[] needed, string[] numeric)
    {
        var table = new TableFile(path, new TableMapping(), fields, has => Array.Find(needed, name => !has.Contains(name)));
        var (rows, numbers) = (table.Rows().ToList(), new NumberStyle(table, null));
        InvalidInputException.ThrowIfAny(rows.Where(row => row.Fault is not null).Select(row => new InputProblem("", row.Fault!) { File = path, Line = row.Line }));
        rows.ForEach(row => Array.ForEach(numeric, field => numbers.Observe(row, field, table.Get(row, field))));
        numbers.Settle();
        return (table, rows, numbers);
    }

    private static double Number(TableFile table, NumberStyle numbers, Row row, string field) =>
        numbers.Parse(table.Get(row, field)) ?? throw table.Refusal(row.Line, numbers.Objection(table.Get(row, field)), table.Place(field));

    private static MapNode Moved(MapNode map, int line) =>
        new(line, map.Entries.ConvertAll(entry => new MapEntry(line, entry.Key, entry.Value is MapNode inner ? Moved(inner, line) : entry.Value with { Line = line })));
}
