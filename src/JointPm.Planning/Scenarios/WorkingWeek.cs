using System.Globalization;
using JointPm.Models.Inputs;
using JointPm.Planning.Precision;
using NodaTime;

namespace JointPm.Planning.Scenarios;

/// <summary>Counts the working hours between two instants. With no working time stated, every hour is one.</summary>
internal sealed class WorkingWeek
{
    private const int HoursPerDay = 24;
    private const int DaysPerWeek = 7;
    private const int HoursPerWeek = HoursPerDay * DaysPerWeek;
    private const int MostSpans = 100;
    private const int LettersOfDay = 3;

    // Beyond any horizon, and within the calendar.
    private static readonly TimeSpan FarAhead = TimeSpan.FromDays(40 * 365);

    private static readonly string[] DayNames =
    [
        "monday",
        "tuesday",
        "wednesday",
        "thursday",
        "friday",
        "saturday",
        "sunday",
    ];

    private static readonly string[] TimeFormats =
    [
        "%H",
        "H:mm",
        "H:mm:ss",
        "H.mm",
        "h:mm tt",
        "h:mmtt",
        "h tt",
        "htt",
    ];

    private readonly DateTimeZone _zone;

    // In hours from Monday 00:00, in order and apart.
    private readonly List<(double From, double To)> _spans = [];

    /// <param name="calendar">A valid one.</param>
    public WorkingWeek(PlanCalendar calendar)
    {
        _zone = calendar.Grid.Zone;
        foreach (var (from, to) in (calendar.WorkingTime ?? []).SelectMany(SpansOf).Order())
        {
            if (_spans is [.., var last] && from <= last.To)
            {
                _spans[^1] = (last.From, Math.Max(last.To, to));
            }
            else
            {
                _spans.Add((from, to));
            }
        }
    }

    public bool IsStated => _spans.Count > 0;

    /// <summary>The same for any spelling of the same hours.</summary>
    public string Pattern => string.Join(' ', _spans);

    public static IEnumerable<InputProblem> Check(PlanCalendar calendar) =>
        calendar.WorkingTime is { Count: 0 or > MostSpans } given
            ? [new("calendar.workingTime", $"has {given.Count} entries; give from 1 to {MostSpans}, or leave it out")]
            : (calendar.WorkingTime ?? []).SelectMany((hours, i) => Check(hours, $"calendar.workingTime[{i}]"));

    /// <summary>Stated hours are counted by the clock on the wall, whatever daylight saving does to it.</summary>
    public double HoursBetween(DateTimeOffset from, DateTimeOffset to)
    {
        if (!IsStated)
        {
            return Math.Max(0, (to - from).TotalHours);
        }

        var (firstWeek, start) = PlaceOf(from);
        var (lastWeek, end) = PlaceOf(to);
        return Math.Max(0, ((lastWeek - firstWeek) * WorkedBy(HoursPerWeek)) + WorkedBy(end) - WorkedBy(start));
    }

    /// <summary>When so many working hours have passed, to the second.</summary>
    public DateTimeOffset After(DateTimeOffset from, double hours)
    {
        var early = 0L;
        var late = (long)FarAhead.TotalSeconds;
        while (early < late)
        {
            var middle = (early + late) / 2;
            if (HoursBetween(from, from.AddSeconds(middle)) >= hours - Tolerances.Hours)
            {
                late = middle;
            }
            else
            {
                early = middle + 1;
            }
        }

        return from.AddSeconds(late);
    }

    private static IEnumerable<InputProblem> Check(WorkingHours hours, string place)
    {
        if (hours.Days.Count == 0)
        {
            yield return new($"{place}.days", "is empty; list the days, like [mon, tue] or mon-fri");
        }

        foreach (var text in hours.Days.Where(text => DaysIn(text) is null))
        {
            yield return new(
                $"{place}.days",
                $"'{Spelling.Clip(text)}' is not a day; write it like mon or monday, or a range like mon-fri"
            );
        }

        foreach (var (key, text) in new[] { ("from", hours.From), ("to", hours.To) })
        {
            if (HourOf(text) is null)
            {
                yield return new(
                    $"{place}.{key}",
                    $"'{Spelling.Clip(text)}' is not a time of day; write it like 06:00"
                );
            }
        }
    }

    private static IEnumerable<(double From, double To)> SpansOf(WorkingHours hours)
    {
        var from = HourOf(hours.From)!.Value;
        var to = HourOf(hours.To)!.Value;
        var length = to > from ? to - from : to + HoursPerDay - from;
        foreach (var day in hours.Days.SelectMany(text => DaysIn(text)!).Distinct())
        {
            var start = (day * HoursPerDay) + from;
            yield return (start, Math.Min(HoursPerWeek, start + length));
            if (start + length > HoursPerWeek)
            {
                // Sunday's night shift ends in the next week.
                yield return (0, start + length - HoursPerWeek);
            }
        }
    }

    /// <summary>Counted from Monday as 0. Null if the text is neither a day nor a range of them.</summary>
    private static IEnumerable<int>? DaysIn(string text) =>
        Array.ConvertAll(text.Split('-', '–'), DayOf) switch
        {
            [>= 0 and var only] => [only],
            [>= 0 and var first, >= 0 and var last] => Enumerable
                .Range(first, ((last - first + DaysPerWeek) % DaysPerWeek) + 1)
                .Select(day => day % DaysPerWeek),
            _ => null,
        };

    private static int DayOf(string text) =>
        Spelling.Fold(text) is { Length: >= LettersOfDay } start
            ? Array.FindIndex(DayNames, name => name.StartsWith(start, StringComparison.Ordinal))
            : -1;

    private static double? HourOf(string text)
    {
        if (text is "24" or "24:00" or "24:00:00")
        {
            return 0;
        }

        return TimeOnly.TryParseExact(text, TimeFormats, CultureInfo.InvariantCulture, default, out var time)
            ? time.ToTimeSpan().TotalHours
            : null;
    }

    /// <summary>Weeks are counted from the first day of the year 1, which was a Monday.</summary>
    private (long Week, double Hour) PlaceOf(DateTimeOffset time)
    {
        var local = time.UtcTicks + _zone.GetUtcOffset(Instant.FromDateTimeOffset(time)).Ticks;
        var (week, ticks) = Math.DivRem(local, HoursPerWeek * TimeSpan.TicksPerHour);
        return (week, (double)ticks / TimeSpan.TicksPerHour);
    }

    private double WorkedBy(double hourOfWeek)
    {
        var hours = 0.0;
        foreach (var (from, to) in _spans)
        {
            hours += Math.Clamp(hourOfWeek, from, to) - from;
        }

        return hours;
    }
}
