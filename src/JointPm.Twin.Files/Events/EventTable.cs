using System.Text.Json.Nodes;
using JointPm.Models.Inputs;
using JointPm.Planning.Documents;
using JointPm.Twin.Contracts;
using JointPm.Twin.Domain.Events;
using JointPm.Twin.Domain.Terms;
using JointPm.Twin.Files.Tables;
using NodaTime;

namespace JointPm.Twin.Files.Events;

/// <summary>A table of events: <c>time</c>, <c>type</c>, <c>subject</c>, and a column for each field of data.</summary>
internal sealed class EventTable
{
    private const string DefaultSource = "/import";

    private readonly TableFile _table;
    private readonly DateTimeZone _zone;
    private readonly TypeWords _types;
    private readonly EventCells _cells;
    private readonly FleetProducts _products;
    private readonly bool _newestFirst;
    private int _awkwardTimes;

    /// <summary>Reads the table once, to learn its styles and which way it runs.</summary>
    /// <exception cref="InvalidInputException">The table as a whole cannot be understood.</exception>
    public EventTable(string path, TableMapping mapping, FleetTerms terms)
    {
        _table = new TableFile(path, mapping, EventColumns.All, EventColumns.Needed);
        _zone = mapping.TimeZone is { } zone ? ZoneNamed(zone) : terms.Grid.Zone;
        _products = terms.Products;
        _types = new TypeWords(mapping.Types);
        _cells = new EventCells(_table, mapping, _zone, terms);

        var rises = 0;
        var falls = 0;
        DateTime? last = null;
        foreach (var row in _table.Rows().Where(row => row.Fault is null))
        {
            _cells.Observe(row);
            var time = _cells.Time(row)?.Local;
            rises += time > last ? 1 : 0;
            falls += time < last ? 1 : 0;
            last = time;
        }

        _cells.Settle();
        _newestFirst = falls > rises;
    }

    /// <summary>How the table was understood.</summary>
    public IEnumerable<string> Notes => [_table.Description, _cells.Description];

    /// <summary>Complete once the table has been read.</summary>
    public IEnumerable<string> Warnings()
    {
        if (_table.UnusedHeadings.Select(Spelling.Clip).ToList() is { Count: > 0 } unused)
        {
            yield return $"Columns that are not used: {Spelling.Some(unused)}. --column FIELD=HEADING maps one.";
        }

        if (_awkwardTimes > 0)
        {
            yield return $"{_awkwardTimes} times fall in an hour that daylight saving repeats or skips. "
                + "The first are placed by the order of the rows, and the second moved forward.";
        }
    }

    /// <summary>Each row's events, or one entry with the row's problems.</summary>
    public IEnumerable<ReadEvent> Read()
    {
        var clock = new LocalClock(_zone, _newestFirst);
        var ids = new StableIds();
        foreach (var row in _table.Rows())
        {
            List<InputProblem> problems = row.Fault is null ? [] : [new InputProblem("", row.Fault)];
            var events = row.Fault is null ? EventsOf(row, clock, ids, problems) : [];
            if (problems.Count > 0)
            {
                yield return new ReadEvent(null, [.. problems.Distinct()]) { Line = row.Line };
                continue;
            }

            foreach (var e in events)
            {
                yield return new ReadEvent(e, []) { Line = row.Line };
            }
        }

        _awkwardTimes = clock.Awkward;
    }

    private static DateTimeZone ZoneNamed(string name) =>
        DateTimeZoneProviders.Tzdb.GetZoneOrNull(name)
        ?? throw new InvalidInputException(
            "--time-zone",
            Spelling.IsNot("an IANA time zone", name, DateTimeZoneProviders.Tzdb.Ids)
        );

    private List<FleetEvent> EventsOf(Row row, LocalClock clock, StableIds ids, List<InputProblem> problems)
    {
        var word = _table.Get(row, "type").Text;
        var kinds = _types.Find(word);
        if (kinds is null)
        {
            var suggestion = Spelling.Suggest(word, TypeWords.ShortNames);
            problems.Add(
                new(
                    _table.Place("type"),
                    $"'{Spelling.Clip(word)}' is not a type of event; map it with --type WORD=TYPE, or {suggestion}"
                )
            );
        }

        // A row that stands for no event needs no time.
        var written = _cells.Time(row);
        if (written is null && kinds is not [])
        {
            problems.Add(
                new(
                    _table.Place(_cells.TimeField),
                    $"'{Spelling.Clip(_cells.TimeText(row))}' is not a time; write it like 2027-01-05 14:00"
                )
            );
        }

        var subject = _cells.Subject(row);
        var product = _products.Exist ? _table.Get(row, EventKind.ProductField).Text : "";
        var time = written is null ? default : clock.Place(written.Value, series: $"{subject}\n{word}\n{product}");
        var source = _table.Get(row, "source") is { IsEmpty: false } given ? given.Text : DefaultSource;
        return [.. (kinds ?? []).Select(EventOf)];

        FleetEvent EventOf(EventKind kind)
        {
            var data = DataOf(row, kind, problems);
            var id = _table.Get(row, "id") switch
            {
                { IsEmpty: true } => ids.Next(kind, subject, time, data, _products.AreListedAt(time)),
                var shared when kinds!.Length > 1 => $"{shared.Text}-{kind.Rank}",
                var own => own.Text,
            };
            return new FleetEvent(source, id, kind.Name, subject, time, data.ToJsonString(JsonFormat.Options));
        }
    }

    private JsonObject DataOf(Row row, EventKind kind, List<InputProblem> problems)
    {
        var data = new JsonObject();
        foreach (var field in kind.Fields)
        {
            var column = EventColumns.Of(kind, field);
            var cell = _table.Get(row, column);
            if (cell.IsEmpty && column == EventColumns.VoidedSource)
            {
                cell = new Cell(DefaultSource);
            }

            if (cell.IsEmpty)
            {
                continue;
            }

            var (value, objection) = _cells.Read(field, cell);
            if (value is null)
            {
                problems.Add(new InputProblem(_table.Place(column), objection));
            }
            else
            {
                data[field.Name] = value;
            }
        }

        return data;
    }
}
