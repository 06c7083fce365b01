using JointPm.Twin.Files.Cells;
using JointPm.Twin.Files.Tables;

namespace JointPm.Twin.Files.Events;

/// <summary>One of a row's times, or why it has none.</summary>
/// <param name="Text">Empty if its cells are.</param>
/// <param name="Field">The one that a message names.</param>
internal readonly record struct RowTime(WrittenTime? Time, string Text, string Field);

/// <summary>When a row starts and ends, whether each has one column or a date beside a time of day.</summary>
internal sealed class RowTimes(TableFile table, TimeStyle style)
{
    public bool HasEnds { get; } = table.Has(EventColumns.EndTime) || table.Has(EventColumns.EndDate);

    public RowTime StartOf(Row row)
    {
        var text = Joined(table.Get(row, EventColumns.Date).Text, table.Get(row, EventColumns.Time).Text);
        return new(style.Parse(text), text, table.Has(EventColumns.Date) ? EventColumns.Date : EventColumns.Time);
    }

    /// <summary>A time of day alone is on the start's day, or on the next if it comes before the start's.</summary>
    public RowTime EndOf(Row row, WrittenTime? start)
    {
        var field = table.Has(EventColumns.EndDate) ? EventColumns.EndDate : EventColumns.EndTime;
        var date = table.Get(row, EventColumns.EndDate).Text;
        var time = table.Get(row, EventColumns.EndTime).Text;
        var text = Joined(date, time);
        var end = style.Parse(text);
        if (end is not null || start is not { Local: var began } || date.Length > 0 || time.Length == 0)
        {
            return new(end, text, field);
        }

        end = style.Parse(Joined($"{began:yyyy-MM-dd}", time));
        return new(end?.Local < began ? end.Value with { Local = end.Value.Local.AddDays(1) } : end, text, field);
    }

    private string Joined(string date, string time)
    {
        if (date.Length == 0 || time.Length == 0 || (style.Parse(time) is not null && !IsCompactClock(time)))
        {
            return time.Length > 0 ? time : date;
        }

        // A spreadsheet may leave midnight on the date, a day's number for it, or a fraction of a day for the time.
        var isDayNumber = SerialTime.NumberIn(date) is not null;
        date = isDayNumber && style.Parse(date) is { } day ? $"{day.Local:yyyy-MM-dd}" : WithoutMidnight(date);
        time = time switch
        {
            _ when IsCompactClock(time) => time.PadLeft(6, '0').Insert(4, ":").Insert(2, ":"),
            _ when SerialTime.NumberIn(time) is < 1 and var fraction => $"{SerialTime.OfDays(fraction):c}",
            _ => time,
        };
        return $"{date} {time}";
    }

    /// <summary>Beside a date, 63000 is half past six, and no day's number.</summary>
    private static bool IsCompactClock(string time) => time.Length is 5 or 6 && time.All(char.IsAsciiDigit);

    private string WithoutMidnight(string date) =>
        style.Parse(date) is { Offset: null, Local.TimeOfDay.Ticks: 0 } ? ClockText.Split(date).Date : date;
}
