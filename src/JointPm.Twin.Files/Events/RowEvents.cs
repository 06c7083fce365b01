using System.Text.Json.Nodes;
using JointPm.Models.Inputs;
using JointPm.Planning.Documents;
using JointPm.Twin.Contracts;
using JointPm.Twin.Domain.Events;
using JointPm.Twin.Domain.Imports;
using JointPm.Twin.Files.Cells;
using JointPm.Twin.Files.Tables;

namespace JointPm.Twin.Files.Events;

/// <summary>Turns the rows of a table into events, in one pass from top to bottom.</summary>
internal sealed class RowEvents(EventTable table)
{
    private readonly TableFile _file = table.File;
    private readonly LocalClock _clock = new(table.Style.Zone, table.IsNewestFirst);
    private readonly StableIds _ids = new();
    private readonly List<InputProblem> _problems = [];

    private readonly bool _timesAreStarts = AreTimesStarts(table.File);

    public TableFindings Findings { get; } = new(table.File);

    public FileRow Read(Row row)
    {
        _problems.Clear();
        var kinds = _file.Keeps(row) ? KindsOf(row) : [];
        if (kinds.Length > 0 && _problems.Count == 0)
        {
            var data = kinds.SelectMany(kind => kind.Fields.Select(field => EventColumns.Of(kind, field)));
            _problems.AddRange(_file.Faults(row, data.Concat(EventColumns.OfEveryRow)));
        }

        var events = kinds.Length > 0 && _problems.Count == 0 ? EventsOf(row, kinds) : [];
        Findings.AwkwardTimes = _clock.Awkward;
        return _problems.Count > 0 ? new(row.Line, [], [.. _problems.Distinct()]) : new(row.Line, events, []);
    }

    /// <summary>A column called time says when things happened, and one called Start when some work began.</summary>
    private static bool AreTimesStarts(TableFile file)
    {
        var times = file.PairOf(EventColumns.Time) ?? file.PairOf(EventColumns.Date);
        var heading = times?.Column.Text ?? "";
        return file.IsMapped(EventColumns.EndTime) || heading.Contains("start", StringComparison.OrdinalIgnoreCase);
    }

    /// <summary>None for a row that stands for no event, or whose problem has been noted.</summary>
    private EventKind[] KindsOf(Row row)
    {
        _problems.AddRange(_file.Faults(row, [EventColumns.Type]));
        var word = _file.Get(row, EventColumns.Type).Text;
        var kinds = _problems.Count > 0 ? [] : table.Types.Find(word);
        if (kinds is null)
        {
            var fix =
                word.Length > 0
                    ? _file.Reading.Entry("types", Spelling.Clip(word), "TYPE")
                    : _file.Reading.Entry("defaults", EventColumns.Type, "TYPE");
            var suggestion = Spelling.Suggest(word, TypeWords.ShortNames);
            Refuse(EventColumns.Type, $"'{Spelling.Clip(word)}' is not a type of event; {fix}, or {suggestion}");
        }

        return kinds ?? [];
    }

    private FleetEvent[] EventsOf(Row row, EventKind[] kinds)
    {
        var status = _file.Get(row, EventColumns.Status).Text;
        var start = table.Times.StartOf(row);
        var end = table.Times.EndOf(row, start.Time);
        var isUnfinished = table.Times.HasEnds && end.Text.Length == 0;
        if (kinds is [{ Name: EventTypes.MachineServiced }] && isUnfinished && OrderStatus.IsOpen(status))
        {
            Findings.OpenServices++;
            return [];
        }

        Findings.Observe(row, kinds, status, isUnfinished);
        var subject = table.Cells.Subject(row);
        var product = table.Terms.Products.Exist ? _file.Get(row, EventKind.ProductField).Text : "";
        var series = $"{subject}\n{_file.Get(row, EventColumns.Type).Text}\n{product}";
        var began = Place(start, series);
        var usesEnd = end.Text.Length > 0 && (kinds.Length > 1 || IsStretch(kinds[0]));
        var ended = usesEnd ? NotBefore(began, Place(end, $"{series}\nend"), end) : began;
        if (kinds.Length == 1)
        {
            return [EventOf(row, kinds[0], subject, ended, isShared: false, from: usesEnd ? began : null)];
        }

        var happened = isUnfinished ? kinds[..1] : kinds;
        return [.. happened.Select((kind, i) => EventOf(row, kind, subject, i == 0 ? began : ended, isShared: true))];
    }

    /// <summary>Whether it reports what happened over some time, and so belongs at that time's end.</summary>
    private bool IsStretch(EventKind kind) =>
        _timesAreStarts && Array.Exists(kind.Fields, field => field is { Name: "from", Form: FieldForm.DateOrTime });

    private DateTimeOffset Place(RowTime time, string series)
    {
        if (time.Time is { } written)
        {
            return _clock.Place(written, series);
        }

        Refuse(time.Field, TimeStyle.Objection(time.Text));
        return default;
    }

    /// <summary>An end that is only a date is on that day, whenever on it the start was.</summary>
    private DateTimeOffset NotBefore(DateTimeOffset began, DateTimeOffset ended, RowTime end)
    {
        var isSameDay = end.Time?.Local == began.Date;
        if (ended < began && !isSameDay && end.Time is not null)
        {
            Refuse(end.Field, $"'{Spelling.Clip(end.Text)}' is before the row's start; correct one of them");
        }

        return ended < began ? began : ended;
    }

    /// <param name="isShared">Whether the row's id serves two events.</param>
    /// <param name="from">The start of the time that it covers, unless the row has a column for that.</param>
    private FleetEvent EventOf(
        Row row,
        EventKind kind,
        string subject,
        DateTimeOffset time,
        bool isShared,
        DateTimeOffset? from = null
    )
    {
        var data = DataOf(row, kind);
        if (from < time)
        {
            data["from"] ??= $"{from:O}";
        }

        var source = _file.Get(row, "source") is { IsEmpty: false } given ? given.Text : ImportSources.Tables;
        var own = _file.Get(row, "id");
        if (EventCells.ObjectionToId(own) is { } objection)
        {
            Refuse("id", objection);
        }

        var id = own switch
        {
            { IsEmpty: true } => _ids.Next(kind, subject, time, data, table.Terms.Products.AreListedAt(time)),
            _ when isShared => $"{own.Text}-{kind.Rank}",
            _ => own.Text,
        };
        return new FleetEvent(source, id, kind.Name, subject, time, data.ToJsonString(JsonFormat.Options));
    }

    private JsonObject DataOf(Row row, EventKind kind)
    {
        var data = new JsonObject();
        foreach (var field in kind.Fields)
        {
            var column = EventColumns.Of(kind, field);
            var cell = _file.Get(row, column);
            if (cell.IsEmpty && column == EventColumns.VoidedSource)
            {
                cell = new Cell(ImportSources.Tables);
            }

            if (cell.IsEmpty)
            {
                continue;
            }

            var (value, objection) = table.Cells.Read(row, field, column, cell);
            if (value is null)
            {
                Refuse(column, objection);
            }
            else
            {
                data[field.Name] = value;
            }
        }

        return data;
    }

    private void Refuse(string field, string cause) => _problems.Add(_file.Problem(line: null, cause, field));
}
