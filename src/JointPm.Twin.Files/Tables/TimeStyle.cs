using JointPm.Planning.Scenarios;

namespace JointPm.Twin.Files.Tables;

/// <summary>A time as it was written: with an offset, or on some wall clock.</summary>
internal readonly record struct WrittenTime(DateTime Local, TimeSpan? Offset);

/// <summary>How one table writes its dates. Day and month are settled from all of them.</summary>
internal sealed class TimeStyle(TableFile table, DateOrder? told)
{
    private int _dayFirst;
    private int _monthFirst;
    private Ambiguity? _ambiguity;

    public DateOrder Order => told ?? (_monthFirst > _dayFirst ? DateOrder.MonthFirst : DateOrder.DayFirst);

    /// <summary>Whether any date had its year last, so that the order matters.</summary>
    public bool OrderMatters { get; private set; }

    public void Observe(Row row, string field, string text)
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
            _ambiguity ??= new Ambiguity(row, field, text);
        }
    }

    /// <exception cref="Models.Inputs.InvalidInputException">
    /// Some date reads both ways, and the others do not settle it.
    /// </exception>
    public void Settle()
    {
        var isShown = (_dayFirst, _monthFirst) is (0, > 0) or (> 0, 0);
        if (told is null && !isShown && _ambiguity is var (row, field, text))
        {
            var others = _dayFirst > 0 ? "disagree" : "do not show which";
            var cause = $"'{text}' could have its day or its month first, and the other dates {others}";
            throw table.Refusal(row.Line, $"{cause}; give --date-order dayFirst or --date-order monthFirst", field);
        }
    }

    /// <summary>Null if the text is no time.</summary>
    public WrittenTime? Parse(string text)
    {
        var (dateText, clock) = ClockText.Split(text);
        if (clock is null && SerialTime.NumberIn(text) is { } number && !SerialTime.LooksLikeCompactDate(number))
        {
            return SerialTime.Of(number);
        }

        if (DateText.Parse(dateText, Order) is not { } date || !ScenarioLimits.Admits(date.Year))
        {
            return null;
        }

        return clock is null ? new WrittenTime(date, Offset: null) : clock.On(date);
    }
}
