using System.Collections.Frozen;
using System.Text.RegularExpressions;
using NodaTime;

namespace JointPm.Twin.Files.Cells;

/// <summary>Time zones as they are named after a time, or in a heading.</summary>
internal static partial class ZoneNames
{
    // Only abbreviations with one meaning in common use. IST and CST have several, and mean what the table's zone says.
    private static readonly FrozenDictionary<string, (double Hours, string Zone)> Abbreviations = (
        from entry in (ValueTuple<string, double, string>[])
            [
                ("UTC GMT Z", 0, "UTC"),
                ("WET", 0, "Europe/Lisbon"),
                ("WEST", 1, "Europe/Lisbon"),
                ("BST", 1, "Europe/London"),
                ("CET MEZ", 1, "Europe/Berlin"),
                ("CEST MESZ", 2, "Europe/Berlin"),
                ("EET", 2, "Europe/Athens"),
                ("EEST", 3, "Europe/Athens"),
                ("MSK", 3, "Europe/Moscow"),
                ("SAST", 2, "Africa/Johannesburg"),
                ("SGT", 8, "Asia/Singapore"),
                ("HKT", 8, "Asia/Hong_Kong"),
                ("JST", 9, "Asia/Tokyo"),
                ("KST", 9, "Asia/Seoul"),
                ("AWST", 8, "Australia/Perth"),
                ("AEST", 10, "Australia/Sydney"),
                ("AEDT", 11, "Australia/Sydney"),
                ("NZST", 12, "Pacific/Auckland"),
                ("NZDT", 13, "Pacific/Auckland"),
                ("BRT", -3, "America/Sao_Paulo"),
                ("EST", -5, "America/New_York"),
                ("EDT", -4, "America/New_York"),
                ("CDT", -5, "America/Chicago"),
                ("MST", -7, "America/Denver"),
                ("MDT", -6, "America/Denver"),
                ("PST", -8, "America/Los_Angeles"),
                ("PDT", -7, "America/Los_Angeles"),
            ]
        from name in entry.Item1.Split(' ')
        select KeyValuePair.Create(name, (entry.Item2, entry.Item3))
    ).ToFrozenDictionary(StringComparer.OrdinalIgnoreCase);

    private static readonly FrozenDictionary<string, string> Ids = DateTimeZoneProviders.Tzdb.Ids.ToFrozenDictionary(
        id => id,
        StringComparer.OrdinalIgnoreCase
    );

    // A zone's summer and winter names are both in use within this time of any date.
    private static readonly Duration HalfYear = Duration.FromDays(183);

    // The names that zones go by in headings are those of this time.
    private static readonly Instant Nowadays = Instant.FromUtc(2025, 1, 15, 0, 0);

    /// <summary>Whether a word that stands in a heading without brackets can only be a zone.</summary>
    public static bool IsCertain(string text) =>
        text.ToUpperInvariant() is "UTC" or "GMT"
        || (text is ['U' or 'G', ..] && FixedOffset().IsMatch(text))
        || (text.Length > 1 && text.All(char.IsAsciiLetterUpper) && Abbreviations.ContainsKey(text));

    /// <summary>Whether a text has the form of a zone's name, known or not.</summary>
    public static bool LooksLikeOne(string text) => Abbreviations.ContainsKey(text) || Form().IsMatch(text);

    /// <summary>After a time, an abbreviation is a fixed offset: CET is +01:00 even in July.</summary>
    /// <param name="own">The table's zone, whose abbreviations come first.</param>
    /// <returns>Null for a name that is not known, or that could mean several zones.</returns>
    public static TimeSpan? OffsetAt(string name, DateTime local, DateTimeZone own)
    {
        var time = LocalDateTime.FromDateTime(local);
        if (IntervalCalled(name, own, time.InUtc().ToInstant()) is { } interval)
        {
            return interval.WallOffset.ToTimeSpan();
        }

        return Abbreviations.TryGetValue(name, out var known)
            ? TimeSpan.FromHours(known.Hours)
            : Named(name)?.AtLeniently(time).Offset.ToTimeSpan();
    }

    /// <summary>In a heading, an abbreviation stands for the region's clocks all year.</summary>
    /// <inheritdoc cref="OffsetAt"/>
    public static DateTimeZone? OfHeading(string name, DateTimeZone own)
    {
        if (FixedOffset().Match(name) is { Success: true, Groups: var groups })
        {
            var offset = new TimeSpan(DateText.Whole(groups["h"]), DateText.Whole(groups["m"]), 0);
            return DateTimeZone.ForOffset(Offset.FromTimeSpan(groups["sign"].Value == "+" ? offset : -offset));
        }

        var isKnown = Abbreviations.TryGetValue(name, out var known);
        if (known.Zone != "UTC" && IntervalCalled(name, own, Nowadays) is not null)
        {
            return own;
        }

        return Named(isKnown ? known.Zone : name);
    }

    /// <summary>An IANA zone, in any letter case.</summary>
    public static DateTimeZone? Named(string name) =>
        Ids.TryGetValue(name.Replace(' ', '_'), out var id) ? DateTimeZoneProviders.Tzdb[id] : null;

    private static NodaTime.TimeZones.ZoneInterval? IntervalCalled(string name, DateTimeZone zone, Instant near) =>
        zone.GetZoneIntervals(near - HalfYear, near + HalfYear)
            .FirstOrDefault(interval => interval.Name.Equals(name, StringComparison.OrdinalIgnoreCase));

    [GeneratedRegex(@"^([A-Z]{1,3}T|(UTC|GMT)?\s*[-+−][0-9:]{1,5}|[A-Z][a-z]{3,}/[A-Za-z_ /-]{3,})$")]
    private static partial Regex Form();

    [GeneratedRegex(@"^(UTC|GMT)?\s*(?<sign>[-+−])(?<h>0?[0-9]|1[0-4])(:?(?<m>[0-5][0-9]))?$", RegexOptions.IgnoreCase)]
    private static partial Regex FixedOffset();
}
