using JointPm.Models.Inputs;
using JointPm.Planning.Scenarios;
using JointPm.Twin.Files.Cells;
using JointPm.Twin.Files.Tables;

namespace JointPm.Twin.Files.Scenarios;

/// <summary>Reads some rows of a table of demand as sales, whether its periods run down or across.</summary>
internal sealed class SalesReader
{
    /// <summary>The standard deviation as a share of the mean, where a table gives none.</summary>
    public const double UsualShare = 0.2;

    private readonly SmallTable _table;
    private readonly PlanCalendar _calendar;
    private readonly TimeStyle _times;
    private readonly PeriodSpans _spans;
    private readonly List<PeriodColumn> _across;
    private readonly (Field Field, LabelKind? Bare) _time;

    public SalesReader(SmallTable table, PlanCalendar calendar)
    {
        _table = table;
        _calendar = calendar;
        _times = new TimeStyle(table.File, calendar.Grid.Zone);
        _spans = new PeriodSpans(calendar, table.File.Reading, label => DateOnly.FromDateTime(TimeOf(label)!.Value));
        _time = Array.Find(DemandColumns.Times, time => table.File.Has(time.Field.Name));
        _across = DemandColumns.Across(table.File.Headings.Periods);

        _across.ForEach(period => _times.Observe(table.File.Headings.LastLine, period.Column, period.Label.Date));
        table.Rows.ForEach(_times.Observe);
        _times.Settle();

        // Months that nobody has planned yet are not months of no sales.
        var planned = _across.FindLastIndex(period => table.Rows.Exists(row => !row[period.Column.Index].IsEmpty));
        _across = _across[..(planned + 1)];
    }

    /// <param name="mean">The field that holds the demand, where the periods run down.</param>
    /// <exception cref="InvalidInputException">It names each cell that cannot be read.</exception>
    public List<Sales> Read(List<Row> rows, string mean)
    {
        var sales = _table.File.Headings.Periods.Count > 0 ? [.. rows.SelectMany(Across)] : Down(rows, mean);
        _table.ThrowIfRefused();
        return sales;
    }

    private static double Total(Amount mean, DaySpan span) =>
        (mean.Value ?? 0) * (mean.Unit.Per is { } per ? span.Days * TimeSpan.HoursPerDay / UnitWords.HoursIn(per) : 1);

    private DateTime? TimeOf(PeriodLabel label) => _times.Parse(label.Date)?.Local;

    private List<Sales> Down(List<Row> rows, string mean)
    {
        var labels = rows.Select(LabelOf).ToArray();
        if (labels.Index().FirstOrDefault(entry => entry.Item?.Kind != labels[0]?.Kind) is { Item: not null } odd)
        {
            _table.Refuse(
                rows[odd.Index].Line,
                "is another kind of period than the rows above; keep to one",
                _time.Field.Name
            );
        }

        _table.ThrowIfRefused();
        return [.. rows.Zip(_spans.Of(labels!), (row, span) => Of(row, span, _table.Amount(row, mean), SpreadOf(row)))];
    }

    /// <summary>With no column to say when, the rows are the calendar's periods in order.</summary>
    private PeriodLabel? LabelOf(Row row, int place)
    {
        if (_time.Field is not { Name: var field })
        {
            return new PeriodLabel(LabelKind.Period, place + 1, Year: null);
        }

        var text = _table.Text(row, field);

        // A date that lost its format is the number of its day.
        var label = PeriodLabel.Parse(text, _time.Bare) ?? PeriodLabel.Parse($"{_times.Parse(text)?.Local:yyyy-MM-dd}");
        if (label is null || (label.Kind == LabelKind.Date && TimeOf(label) is null))
        {
            var fix = "write it like 2027-01-04, Jan 2027 or 2027-W01";
            _table.Refuse(row.Line, $"'{Spelling.Clip(text)}' is not a date or a period; {fix}", field);
            return null;
        }

        return label with
        {
            Year = label.Year ?? YearOf(row),
            IsLastDay = label.IsLastDay || PeriodLabel.SpeaksOfEnd(_table.File.PairOf(field)?.Column.Text ?? ""),
        };
    }

    private int? YearOf(Row row)
    {
        var text = _table.Text(row, "year");
        var isYear = int.TryParse(text, null, out var year) && ScenarioLimits.Admits(DateText.FullYear(year));
        if (!isYear && text.Length > 0)
        {
            _table.Refuse(row.Line, $"'{Spelling.Clip(text)}' is not a year; write it like 2027", "year");
        }

        return isYear ? DateText.FullYear(year) : null;
    }

    private IEnumerable<Sales> Across(Row row)
    {
        var means = _across.FindAll(period => !period.IsSpread);
        var spreads = _across.Where(period => period.IsSpread).ToLookup(period => period.Label);
        var year = YearOf(row);
        if (means.Exists(period => period.Label.Kind == LabelKind.Date && TimeOf(period.Label) is null))
        {
            throw _table.File.Refusal(
                _table.File.Headings.LastLine,
                "has dates in two orders; write them like 2027-01-04"
            );
        }

        var labels = means.Select(period => period.Label with { Year = period.Label.Year ?? year }).ToArray();
        foreach (var (period, span) in means.Zip(labels.Length > 0 ? _spans.Of(labels) : []))
        {
            var own = spreads[period.Label].FirstOrDefault(spread => !row[spread.Column.Index].IsBlank);
            var spread = own is null ? SpreadOf(row) : _table.Amount(row, PairOf(own, DemandColumns.StdDev));
            yield return Of(row, span, MeanIn(row, PairOf(period, DemandColumns.Mean)), spread);
        }

        static Pairing PairOf(PeriodColumn period, Field field) =>
            new(field, period.Column, period.Column.Lower ?? period.Column.Whole);
    }

    private Amount MeanIn(Row row, Pairing pair)
    {
        if (!_table.File.Get(row, pair).IsEmpty)
        {
            return _table.Amount(row, pair);
        }

        _table.File.Reading.Warn("Some periods' cells are empty, and are read as no demand.");
        return new Amount(0, Unit.None);
    }

    /// <summary>Null if the row gives none.</summary>
    private Amount? SpreadOf(Row row)
    {
        var field = DemandColumns.StdDev.Name;
        return _table.Text(row, field).Length > 0 ? _table.Amount(row, field) : null;
    }

    private Sales Of(Row row, DaySpan span, Amount mean, Amount? spread)
    {
        if (spread is null && span.To > _calendar.Start)
        {
            var reading = _table.File.Reading;
            reading.Warn(
                $"Where it gives no stdDev, each period's is taken as {UsualShare:0%} of its mean. To change that, "
                    + $"add the column, or {reading.Entry("defaults", "stdDev", "10%")}."
            );
        }

        if (mean.Value < 0 || spread?.Value < 0)
        {
            _table.Refuse(row.Line, "has a demand or a stdDev below 0; use 0 or more");
        }

        return spread is { Unit.Measure: not Measure.Share } inUnits
            ? new(span, Total(mean, span), inUnits.Value, Share: 0, row.Line)
            : new(span, Total(mean, span), StdDev: null, spread?.Value ?? UsualShare, row.Line);
    }
}
