using JointPm.Models.Inputs;
using JointPm.Planning.Documents;
using JointPm.Planning.Scenarios;
using JointPm.Twin.Files.Tables;

namespace JointPm.Twin.Files.Scenarios;

/// <summary>
/// A warehouse's <c>demand</c> as a table. Rows are the periods in order, or with a <c>date</c> or <c>period</c>
/// column, are placed by it.
/// </summary>
internal sealed class DemandTable
{
    private static readonly string[] Numbers = ["mean", "stdDev"];
    private static readonly Field[] Fields =
    [
        new("warehouse"),
        new("product"),
        new("date", "start"),
        new("period"),
        new("mean", "demand"),
        new("stdDev", "sd"),
    ];

    private readonly SideTable _table;
    private readonly TimeStyle _times;
    private readonly PlanCalendar _calendar;
    private ILookup<LineId, Row>? _rows;

    public DemandTable(string path, PlanCalendar calendar)
    {
        _calendar = calendar;
        _table = new SideTable(path, Fields, needed: Numbers, Numbers);
        _times = new TimeStyle(_table.File, told: null);
        _table.Rows.ForEach(row => _times.Observe(row, "date", _table.Text(row, "date")));
        _times.Settle();
    }

    /// <param name="line">Of the scenario, which later problems are reported at.</param>
    public MapNode Of(LineId stocked, int line)
    {
        var rows = RowsByPeriod(stocked);
        return new MapNode(line, [.. Numbers.Select(field => new MapEntry(line, field, SeriesOf(field)))]);

        ListNode SeriesOf(string field) =>
            new(line, [.. rows.Select(row => new ScalarNode(line, $"{_table.Number(row, field)}"))]);
    }

    /// <summary>A column that the table lacks holds for all.</summary>
    private LineId KeyOf(string warehouse, string? product) =>
        new(
            _table.File.Has("warehouse") ? KnownIds.Loose(warehouse) : "",
            _table.File.Has("product") && product is not null ? KnownIds.Loose(product) : null
        );

    private List<Row> RowsByPeriod(LineId line)
    {
        _rows ??= _table.Rows.ToLookup(row =>
            KeyOf(_table.Text(row, "warehouse"), line.Product is null ? null : _table.Text(row, "product"))
        );
        var own = _rows[KeyOf(line.Place, line.Product)];
        var placed = own.Select((row, i) => (Row: row, Period: PeriodOf(row) ?? i))
            .Where(entry => entry.Period >= 0)
            .OrderBy(entry => entry.Period)
            .ToList();
        var misplaced = placed.Where((entry, k) => entry.Period != k).Select(entry => entry.Row).FirstOrDefault();
        if (placed.Count == 0 || misplaced is not null)
        {
            throw _table.File.Refusal(
                misplaced?.Line,
                $"needs one row for each period of '{line}' from {_calendar.Start:O} on, with no gap and no repeat"
            );
        }

        return placed.ConvertAll(entry => entry.Row);
    }

    /// <summary>Counted from 0. Null if the table does not say.</summary>
    private double? PeriodOf(Row row)
    {
        if (!_table.File.Has("date"))
        {
            return _table.File.Has("period") ? _table.Number(row, "period") - 1 : null;
        }

        var text = _table.Text(row, "date");
        var time = _times.Parse(text)
            ?? throw _table.File.Refusal(
                row.Line,
                $"'{Spelling.Clip(text)}' is not a date; write it like 2027-01-04",
                "date"
            );
        return _calendar.PeriodOf(DateOnly.FromDateTime(time.Local));
    }
}
