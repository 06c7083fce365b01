using System.Globalization;
using System.Text.RegularExpressions;
using NodaTime;

namespace JointPm.Twin.Files.Cells;

/// <summary>A time as it was written: with an offset, or on some wall clock.</summary>
internal readonly record struct WrittenTime(DateTime Local, TimeSpan? Offset);

/// <summary>The time of day that follows a date: 14:00, 2:00 pm or 14h00, with or without seconds and a zone.</summary>
internal sealed partial class ClockText(Match match)
{
    private const int HoursPerHalfDay = 12;
    private const int LastMinute = 59;

    // A minute may have a leap second.
    private const int SecondsInLongestMinute = 61;

    private const string AfterDate = @"(?:T|,?\s+(?:at\s+)?)";
    private const string Digits = @"(?<h>[0-9]{1,2})[:h](?<m>[0-9]{2})(?::(?<s>[0-9]{2}(?:[.,][0-9]{1,12})?))?";
    private const string HalfOfDay = @"(?:(?<half>[ap])\.?m\b\.?)?";
    private const string Zone = @"(?<zone>(?:(?:Z|UTC|GMT)\b)?(?:(?<sign>[-+])(?<oh>[0-9]{1,2}):?(?<om>[0-9]{2})?)?)";

    private const string OClock = @"(?:(?:uhr|hrs|h)\b\s*)?";
    private const string ZoneName = @"(?:\s*[(\[]?(?<name>[A-Z][A-Z_/ -]{1,40})[)\]]?)??";

    private static readonly TimeSpan LargestOffset = TimeSpan.FromHours(14);

    /// <summary>Null if it names none, or gives its offset too.</summary>
    public string? NameOfZone =>
        match.Groups["name"].Success && match.Groups["zone"].Length == 0 ? match.Groups["name"].Value : null;

    private int Minute => Number("m");

    private decimal Seconds =>
        match.Groups["s"] is { Success: true } seconds
            ? decimal.Parse(seconds.Value.Replace(',', '.'), CultureInfo.InvariantCulture)
            : 0;

    private TimeSpan Offset =>
        new TimeSpan(Number("oh"), Number("om"), 0) * (match.Groups["sign"].Value == "-" ? -1 : 1);

    /// <summary>The text before the time of day, and that time if there is one.</summary>
    public static (string Date, ClockText? Clock) Split(string text)
    {
        // Java and Unix write the year last, behind the time.
        text = YearLast().Replace(text, "${day} ${year} ${time}");
        var found = Pattern().Match(text);
        return found.Success ? (text[..found.Index], new ClockText(found)) : (text, null);
    }

    /// <summary>Whether a text is a date with its day or its month first, with or without a time of day.</summary>
    public static bool HoldsDate(string text)
    {
        var date = Split(text).Date;
        return Enum.GetValues<DateOrder>().Any(order => DateText.Parse(date, order) is not null);
    }

    /// <summary>Null if no clock shows such a time, or its zone is not known.</summary>
    /// <param name="own">The table's zone.</param>
    public WrittenTime? On(DateTime date, DateTimeZone own)
    {
        if (
            HourOfDay() is not { } hour
            || Minute > LastMinute
            || Seconds >= SecondsInLongestMinute
            || Offset.Duration() > LargestOffset
        )
        {
            return null;
        }

        var local = date.AddHours(hour).AddMinutes(Minute).AddTicks((long)(Seconds * TimeSpan.TicksPerSecond));
        if (NameOfZone is { } name)
        {
            return ZoneNames.OffsetAt(name, local, own) is { } offset ? new WrittenTime(local, offset) : null;
        }

        return new WrittenTime(local, match.Groups["zone"].Length > 0 ? Offset : null);
    }

    [GeneratedRegex($@"{AfterDate}{Digits}\s*{HalfOfDay}\s*{OClock}{Zone}{ZoneName}$", RegexOptions.IgnoreCase)]
    private static partial Regex Pattern();

    [GeneratedRegex(@"^(?<day>[A-Za-z]{3} [A-Za-z]{3} +[0-9]{1,2}) (?<time>[0-9:]{8}( \S+)?) (?<year>[0-9]{4})$")]
    private static partial Regex YearLast();

    private int Number(string group) => DateText.Whole(match.Groups[group]);

    /// <summary>24:00 is the end of the day, and 12 am its start.</summary>
    private int? HourOfDay() =>
        (match.Groups["half"].Value.ToUpperInvariant(), Number("h")) switch
        {
            ("", < TimeSpan.HoursPerDay and var hour) => hour,
            ("", TimeSpan.HoursPerDay) when Minute == 0 => TimeSpan.HoursPerDay,
            ("A", >= 1 and <= HoursPerHalfDay and var hour) => hour % HoursPerHalfDay,
            ("P", >= 1 and <= HoursPerHalfDay and var hour) => (hour % HoursPerHalfDay) + HoursPerHalfDay,
            _ => null,
        };
}
