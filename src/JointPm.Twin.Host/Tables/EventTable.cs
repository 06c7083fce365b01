using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json.Nodes;
using NodaTime;

namespace JointPm.Twin.Host;

/// <summary>A table of events: <c>time</c>, <c>type</c>, <c>subject</c>, and a column for each field of data.</summary>
internal sealed class EventTable
{
    private const string DefaultSource = "/import";

    private static readonly Field[] Fields =
    [
        new("time", "timestamp", "datetime", "event time"), new("date", "day"), new("type", "event", "event type"), new("subject"), new("id", "event id"), new("source"),
        .. EventTypes.Sent.Where(type => type != EventTypes.EventVoided).SelectMany(type => EventData.FieldsOf(type)!).Distinct().Select(name => new Field(name, $"data.{name}")),
        new("voidedSource", "data.source"), new("voidedId", "data.id"),
    ];

    private readonly TableFile _table;
    private readonly NumberStyle _numbers;
    private readonly TimeStyle _times;
    private readonly DateTimeZone _zone;
    private readonly bool _newestFirst;
    private readonly Dictionary<string, string[]> _types;
    private readonly Dictionary<string, KnownIds> _ids;
    private int _awkward;

    /// <exception cref="InvalidInputException">The table as a whole cannot be understood.</exception>
    public EventTable(string path, TableMapping mapping, FleetTerms terms)
    {
        _table = new TableFile(path, mapping, Fields, has => !has.Contains("time") && !has.Contains("date") ? "time" : Array.Find(["type", "subject"], name => !has.Contains(name)));
        (_numbers, _times) = (new NumberStyle(_table, mapping.Decimal), new TimeStyle(_table, mapping.DateOrder));
        _zone = mapping.TimeZone is not { } zone ? terms.Current.Calendar.Grid.Zone : DateTimeZoneProviders.Tzdb.GetZoneOrNull(zone)
            ?? throw new InvalidInputException("--time-zone", $"'{Spelling.Clip(zone)}' is not an IANA time zone; {Spelling.Suggest(zone, DateTimeZoneProviders.Tzdb.Ids)}");
        _types = TypeWords.From(mapping.Types);
        _ids = new()
        {
            ["subject"] = new([.. terms.MachineIds, .. terms.WarehouseIds, .. terms.ToolIds, Store.Id]),
            ["tool"] = new(terms.ToolIds),
            ["machineType"] = new(terms.MachineTypeIds),
            ["toolType"] = new(terms.ToolTypeIds),
        };

        var (rises, falls, last) = (0, 0, default(DateTime?));
        foreach (var row in _table.Rows().Where(row => row.Fault is null))
        {
            Array.ForEach([.. EventData.Amounts, "mean", "stdDev"], field => _numbers.Observe(row, field, _table.Get(row, field)));
            Array.ForEach(["expectedUntil", "from"], field => _times.Observe(row, field, _table.Get(row, field).Text));
            _times.Observe(row, TimeField, When(row));
            var time = _times.Parse(When(row))?.Local;
            (rises, falls, last) = (rises + (time > last ? 1 : 0), falls + (time < last ? 1 : 0), time);
        }

        _numbers.Settle();
        _times.Settle();
        _newestFirst = falls > rises;
    }

    public IEnumerable<string> Notes =>
    [
        _table.Description,
        $"Numbers have a decimal {Report.Name(_numbers.Mark)}. {(_times.OrderMatters ? $"Dates are {Report.Name(_times.Order)}. " : "")}Times with no offset are in {_zone.Id}.",
    ];

    public IEnumerable<string> Warnings => new[]
    {
        _table.UnusedHeadings.Any() ? $"Columns that are not used: {Report.Some([.. _table.UnusedHeadings.Select(Spelling.Clip)])}. --column FIELD=HEADING maps one." : null,
        _awkward > 0 ? $"{_awkward} times fall in an hour that daylight saving repeats or skips. The first are placed by the order of the rows, and the second moved forward." : null,
    }.OfType<string>();

    private string TimeField => _table.Has("date") ? "date" : "time";

    public IEnumerable<ReadEvent> Read()
    {
        var (clock, repeats) = (new LocalClock(_zone, _newestFirst), new Dictionary<Guid, int>());
        foreach (var row in _table.Rows())
        {
            var problems = new List<InputProblem>(row.Fault is null ? [] : [new InputProblem("", row.Fault)]);
            var events = row.Fault is null ? Events(row, clock, repeats, problems) : [];
            foreach (var read in problems.Count > 0 ? [new ReadEvent(null, [.. problems.Distinct()])] : events.Select(e => new ReadEvent(e, [])))
            {
                yield return read with { Line = row.Line };
            }
        }

        _awkward = clock.Awkward;
    }

    /// <summary>An id from the row's meaning, so that any spelling of it in any export has the same one; equal rows are numbered.</summary>
    private static string StableId(FleetEvent e, JsonObject data, Dictionary<Guid, int> repeats)
    {
        var amounts = data.Select(field => $"{field.Key}={(field.Value is JsonValue value && value.TryGetValue(out double number) ? $"{number:G12}" : field.Value!.ToJsonString())}");
        var digest = new Guid(SHA256.HashData(Encoding.UTF8.GetBytes($"{e.Type}\n{e.Subject}\n{e.Time.UtcTicks}\n{string.Join('\n', amounts)}")).AsSpan(0, 16));
        return $"{TypeWords.Rank(e.Type)}{digest:N}-{repeats[digest] = repeats.GetValueOrDefault(digest) + 1}";
    }

    private string When(Row row)
    {
        var (date, time) = (_table.Get(row, "date").Text, _table.Get(row, "time").Text);
        if (date.Length == 0 || time.Length == 0 || _times.Parse(time) is not null)
        {
            return time.Length > 0 ? time : date;
        }

        // A spreadsheet may leave midnight on the date, a day number in place of it, or a fraction of a day in place of the time.
        date = double.TryParse(date, CultureInfo.InvariantCulture, out _) && _times.Parse(date) is { } day ? $"{day.Local:yyyy-MM-dd}" : date.Replace(" 00:00:00", "");
        var isFraction = double.TryParse(time.Replace(',', '.'), NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out var fraction) && fraction < 1;
        return $"{date} {(isFraction ? $"{TimeSpan.FromSeconds(Math.Round(fraction * 86_400)):c}" : time)}";
    }

    private List<FleetEvent> Events(Row row, LocalClock clock, Dictionary<Guid, int> repeats, List<InputProblem> problems)
    {
        var (word, subject, written) = (_table.Get(row, "type").Text, _ids["subject"].Match(_table.Get(row, "subject").Text), _times.Parse(When(row)));
        if (!_types.TryGetValue(Spelling.Fold(word), out var types))
        {
            problems.Add(new(_table.Place("type"), $"'{Spelling.Clip(word)}' is not a type of event; map it with --type WORD=TYPE, or {Spelling.Suggest(word, TypeWords.Short)}"));
        }

        if (written is null && types is not [])
        {
            problems.Add(new(_table.Place(TimeField), $"'{Spelling.Clip(When(row))}' is not a time; write it like 2027-01-05 14:00"));
        }

        var (time, id, source) = (written is null ? default : clock.Place(written.Value, $"{subject}\n{word}"), _table.Get(row, "id"), _table.Get(row, "source"));
        return [.. (types ?? []).Select(type =>
        {
            var data = new JsonObject(EventData.FieldsOf(type)!.Select(name => KeyValuePair.Create(name, Value(row, type, name, problems))).Where(field => field.Value is not null));
            var e = new FleetEvent(source.IsEmpty ? DefaultSource : source.Text, "", type, subject, time, data.ToJsonString(JsonFormat.Options));
            return e with { Id = id.IsEmpty ? StableId(e, data, repeats) : types!.Length > 1 ? $"{id.Text}-{TypeWords.Rank(type)}" : id.Text };
        })];
    }

    private JsonNode? Value(Row row, string type, string name, List<InputProblem> problems)
    {
        var field = type == EventTypes.EventVoided ? $"voided{char.ToUpperInvariant(name[0])}{name[1..]}" : name;
        var cell = _table.Get(row, field);
        if (cell.IsEmpty)
        {
            return field == "voidedSource" ? DefaultSource : null;
        }

        (JsonNode? Value, string Objection) read = name switch
        {
            "renewed" => (Flags.Parse(cell.Text), Flags.Objection(cell.Text)),
            "from" or "expectedUntil" => (_times.Parse(cell.Text) is not { } time ? null : name == "from" ? $"{time.Local:yyyy-MM-dd}" : $"{new LocalClock(_zone, false).Place(time, ""):O}",
                $"'{Spelling.Clip(cell.Text)}' is not a date; write it like 2027-01-05"),
            "mean" or "stdDev" => (Series(cell), $"'{Spelling.Clip(cell.Text)}' is not a series; write a number, or several like 10|12|9"),
            _ when EventData.Amounts.Contains(name) => (_numbers.Parse(cell), _numbers.Objection(cell)),
            _ => (_ids.TryGetValue(name, out var known) ? known.Match(cell.Text) : cell.Text, ""),
        };
        problems.AddRange(read.Value is null ? [new InputProblem(_table.Place(field), read.Objection)] : []);
        return read.Value;
    }

    private JsonArray? Series(Cell cell)
    {
        var numbers = cell.Text is ['[', .. var list, ']']
            ? Array.ConvertAll(list.Split(',', StringSplitOptions.TrimEntries), text => _numbers.Parse(new Cell(text, IsTyped: true)))
            : Array.ConvertAll(cell.Text.Split(['|', ';'], StringSplitOptions.TrimEntries), text => _numbers.Parse(cell with { Text = text }));
        return numbers.Contains(null) ? null : [.. numbers.Select(number => (JsonNode?)number)];
    }
}
