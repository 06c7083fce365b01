using System.Globalization;
using System.Text.RegularExpressions;

namespace JointPm.Twin.Files.Cells;

/// <summary>A length of time in several parts: 7:30, 71:45:00, 1h30, 2 d 4 h 10 min or PT7H30M.</summary>
internal static partial class DurationText
{
    private const string Decimal = "[0-9]{1,9}(?:[.,][0-9]{1,9})?";
    private const string Sixty = "[0-5][0-9]";

    /// <summary>Whether it has one colon, which could stand between minutes and seconds too.</summary>
    public static bool HasTwoParts(string text) => text.AsSpan().Count(':') == 1;

    /// <summary>Null if it is not such a text. One number with a unit is not.</summary>
    public static double? Hours(string text)
    {
        var match = Array.Find([Clock().Match(text), Spelled().Match(text)], found => found.Success);
        if (match is null)
        {
            return null;
        }

        var groups = match.Groups;
        var parts = ((string[])["d", "h", "m", "s"]).Count(name => groups[name].Success);
        if (parts < (groups["iso"].Success ? 1 : 2))
        {
            return null;
        }

        return (Number("d") * TimeSpan.HoursPerDay)
            + Number("h")
            + (Number("m") / TimeSpan.MinutesPerHour)
            + (Number("s") / TimeSpan.SecondsPerHour);

        double Number(string name) =>
            groups[name].Success ? double.Parse(groups[name].Value.Replace(',', '.'), CultureInfo.InvariantCulture) : 0;
    }

    /// <summary>
    /// As a workbook's cell is handed on. Seconds are left out where there are none, and none are shown.
    /// </summary>
    public static string Of(double days, bool showsSeconds)
    {
        var span = SerialTime.OfDays(Math.Abs(days));
        var sign = days < 0 ? "-" : "";
        var seconds = showsSeconds || span.Seconds > 0 ? $":{span.Seconds:00}" : "";
        return $"{sign}{Math.Floor(span.TotalHours):00}:{span.Minutes:00}{seconds}";
    }

    /// <summary>Programs put whole days in front as "1 day, " or "1.".</summary>
    [GeneratedRegex(
        @"^(?:(?<d>[0-9]{1,6})(?:\s*d(?:ays?)?,?\s*|\.(?=[0-9]{2}:[0-9]{2}:)))?"
            + $@"(?<h>[0-9]{{1,7}}):(?<m>{Sixty})(?::(?<s>{Sixty}(?:[.,][0-9]{{1,9}})?))?(?:\s*(?:h|hrs?|hours))?$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Clock();

    /// <summary>After hours, two digits with no unit are minutes. In ISO 8601, an M before the T is months.</summary>
    [GeneratedRegex(
        $@"^(?<iso>P(?![0-9.,]+M))?(?:(?<d>{Decimal})\s*d(?:ays?)?[\s,]*)?T?"
            + $@"(?:(?<h>{Decimal})\s*(?:h(?:(?:ou)?rs?)?|std\.?)[\s,]*(?:and\s+)?(?<m>{Sixty}$)?)?"
            + $@"(?:(?<m>{Decimal})\s*m(?:n|in(?:ute)?s?)?\.?[\s,]*)?"
            + $@"(?:(?<s>{Decimal})\s*s(?:ec(?:ond)?s?)?)?$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Spelled();
}
