using JointPm.Models.Inputs;
using JointPm.Planning.Scenarios;
using JointPm.Twin.Files.Cells;
using NodaTime;

namespace JointPm.Twin.Files.Tables;

/// <summary>How one table writes its dates. Day and month are settled from all of them.</summary>
internal sealed class TimeStyle
{
    private readonly TableFile _table;
    private readonly DateOrder? _told;
    private int _dayFirst;
    private int _monthFirst;
    private Ambiguity? _ambiguity;

    /// <param name="usual">The zone of times that nothing places in another.</param>
    /// <exception cref="InvalidInputException">A zone is named that is not known.</exception>
    public TimeStyle(TableFile table, DateTimeZone usual)
    {
        _table = table;
        var timed = table.Headings.Fields.Values.Where(pair => pair.Field.Measure == Measure.Time).ToList();
        _told = table.Reading.Mapping.DateOrder ?? timed.Select(pair => pair.Heading.Order()).Max();
        Zone = table.Reading.Mapping.TimeZone is { } name ? ZoneNamed(name) : ZoneOfHeadings(timed, usual);
    }

    /// <summary>Of the times that give none.</summary>
    public DateTimeZone Zone { get; }

    public DateOrder Order => _told ?? (_monthFirst > _dayFirst ? DateOrder.MonthFirst : DateOrder.DayFirst);

    /// <summary>Whether any date had its year last, so that the order matters.</summary>
    public bool OrderMatters { get; private set; }

    /// <summary>Why a text that <see cref="Parse"/> cannot read is no time.</summary>
    public static string Objection(string text) =>
        ClockText.Split(text).Clock?.NameOfZone is { } zone
            ? $"'{Spelling.Clip(text)}' ends in '{zone}', which is no zone or could be several; "
                + "write its offset, like 2027-01-05 14:00 +05:30"
            : $"'{Spelling.Clip(text)}' is not a time; write it like 2027-01-05 14:00";

    /// <summary>Notes how a row writes its dates.</summary>
    public void Observe(Row row)
    {
        foreach (var pair in _table.Headings.Fields.Values.Where(pair => pair.Field.Measure == Measure.Time))
        {
            Observe(row.Line, pair.Column, row[pair.Column.Index].Text);
        }
    }

    public void Observe(int line, Column column, string text)
    {
        if (DateText.Numbers(ClockText.Split(text).Date) is not { IsYearFirst: false } date)
        {
            return;
        }

        OrderMatters = true;
        var firstIsDay = date.First > DateText.Months;
        var secondIsDay = date.Second > DateText.Months;
        _dayFirst += firstIsDay ? 1 : 0;
        _monthFirst += secondIsDay ? 1 : 0;

        // Those who write dates with dots put the day first.
        if (!firstIsDay && !secondIsDay && date.First != date.Second && date.Separator != ".")
        {
            _ambiguity ??= new Ambiguity(line, column, text);
        }
    }

    /// <exception cref="InvalidInputException">Some date reads both ways, and the others do not settle it.</exception>
    public void Settle()
    {
        var isShown = (_dayFirst, _monthFirst) is (0, > 0) or (> 0, 0);
        if (_told is null && !isShown && _ambiguity is var (line, column, text))
        {
            var others = _dayFirst > 0 ? "disagree" : "do not show which";
            var cause = $"'{text}' could have its day or its month first, and the other dates {others}";
            var fix = $"{_table.Reading.Setting("dateOrder", "dayFirst")}, or the same with monthFirst";
            throw new InvalidInputException([_table.Problem(line, $"{cause}; {fix}", column)]);
        }
    }

    /// <summary>Null if the text is no time.</summary>
    public WrittenTime? Parse(string text)
    {
        var (dateText, clock) = ClockText.Split(text);
        if (clock is null && SerialTime.NumberIn(text) is { } number && !SerialTime.LooksLikeCompactDate(number))
        {
            return SerialTime.Of(number, _table.Headings.Source.CountsFrom1904);
        }

        if (DateText.Parse(dateText, Order) is not { } date || !ScenarioLimits.Admits(date.Year))
        {
            return null;
        }

        return clock is null ? new WrittenTime(date, Offset: null) : clock.On(date, Zone);
    }

    private static DateTimeZone ZoneNamed(string name) =>
        ZoneNames.Named(name)
        ?? throw new InvalidInputException(
            "timeZone",
            Spelling.IsNot("an IANA time zone", name, DateTimeZoneProviders.Tzdb.Ids)
        );

    /// <summary>A zone in one heading holds for the whole table.</summary>
    private DateTimeZone ZoneOfHeadings(List<Pairing> timed, DateTimeZone usual)
    {
        DateTimeZone? found = null;
        var fix = _table.Reading.Setting("timeZone", "ZONE");
        foreach (var (field, _, heading) in timed)
        {
            if (ZoneIn(heading.Note) is not { } name)
            {
                continue;
            }

            var zone = ZoneNames.OfHeading(name, usual)
                ?? throw _table.Refusal(
                    null,
                    $"names '{name}', which is no zone or could be several; {fix}",
                    field.Name
                );
            found =
                found is null || found == zone
                    ? zone
                    : throw _table.Refusal(null, $"names another zone than the other headings; {fix}", field.Name);
        }

        return found ?? usual;

        // It may stand beside a pattern, as in (dd/mm/yyyy hh:mm UTC).
        static string? ZoneIn(string? note) =>
            note?.Split(' ', ',').Prepend(note).FirstOrDefault(ZoneNames.LooksLikeOne);
    }
}
