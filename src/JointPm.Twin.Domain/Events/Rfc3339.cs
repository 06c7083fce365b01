using System.Globalization;
using System.Text.RegularExpressions;
using JointPm.Planning.Scenarios;

namespace JointPm.Twin.Domain.Events;

/// <summary>Times on the wire, which must say their offset.</summary>
internal static partial class Rfc3339
{
    public const string Wanted = "an RFC 3339 time with its offset, like 2027-01-05T14:00:00+01:00";

    public static DateTimeOffset? Parse(string text)
    {
        var hasDateAndTime = text is [_, _, _, _, '-', _, _, '-', _, _, 'T' or 't' or ' ', _, _, ':', _, _, ..];
        var hasOffset = text is [.., 'Z' or 'z'] or [.., '+' or '-', _, _, ':', _, _];
        if (
            !hasDateAndTime
            || !hasOffset
            || !DateTimeOffset.TryParse(
                WithinItsSecond(text).ToUpperInvariant(),
                CultureInfo.InvariantCulture,
                out var time
            )
        )
        {
            return null;
        }

        return ScenarioLimits.Admits(time.Year) ? time : null;
    }

    /// <summary>
    /// .NET keeps seven digits of a fraction and rounds the rest, and it knows no leap second. Either could carry a
    /// time into the next period, so both become the last instant that .NET has of that minute or second.
    /// </summary>
    private static string WithinItsSecond(string text) =>
        FinerThanLastTick().Replace(LeapSecond().Replace(text, "59.9999999"), "");

    [GeneratedRegex(@"(?<=[.,]9{7})[0-9]+")]
    private static partial Regex FinerThanLastTick();

    [GeneratedRegex(@"(?<=^.{17})60([.,][0-9]+)?")]
    private static partial Regex LeapSecond();
}
