using System.Globalization;
using JointPm.Planning.Scenarios;

namespace JointPm.Twin.Domain.Events;

/// <summary>Times on the wire, which must say their offset.</summary>
internal static class Rfc3339
{
    public const string Wanted = "an RFC 3339 time with its offset, like 2027-01-05T14:00:00+01:00";

    public static DateTimeOffset? Parse(string text)
    {
        var hasDateAndTime = text is [_, _, _, _, '-', _, _, '-', _, _, 'T' or 't' or ' ', _, _, ':', _, _, ..];
        var hasOffset = text is [.., 'Z' or 'z'] or [.., '+' or '-', _, _, ':', _, _];
        if (
            !hasDateAndTime
            || !hasOffset
            || !DateTimeOffset.TryParse(text.ToUpperInvariant(), CultureInfo.InvariantCulture, out var time)
        )
        {
            return null;
        }

        return ScenarioLimits.Admits(time.Year) ? time : null;
    }
}
