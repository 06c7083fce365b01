using System.Globalization;
using JointPm.Models.Inputs;
using JointPm.Planning.Documents;
using JointPm.Planning.Scenarios;
using JointPm.Twin.Domain.Events;
using NodaTime;

namespace JointPm.Twin.Host.Input;

/// <summary>
/// Reads what users type on the command line or in a query as a scenario would read it. Null text gives null.
/// </summary>
internal static class Words
{
    private const string OffsetDigits = "01:00";
    private const string ShortestWithOffset = "2027-01-05T14:00:00+0";

    private static readonly string[] LocalFormats =
    [
        "yyyy-MM-dd",
        "yyyy-MM-dd'T'HH:mm",
        "yyyy-MM-dd'T'HH:mm:ss",
        "yyyy-MM-dd HH:mm",
    ];

    public static T? Choice<T>(string? text, string place)
        where T : struct, Enum => text is null ? null : Read<T>(text, place);

    public static double? Number(string? text, string place, double least, double most)
    {
        if (text is null)
        {
            return null;
        }

        var value = Read<double>(text, place);
        return new WithinAttribute(least, most).Objection(value) is { } objection
            ? throw new InvalidInputException(place, objection)
            : value;
    }

    public static int? Whole(string? text, string place, int least = int.MinValue, int most = int.MaxValue) =>
        Number(text, place, least, most) is null ? null : Read<int>(text!, place);

    /// <summary>An RFC 3339 time; or a date, or a time with no offset, in a zone.</summary>
    public static DateTimeOffset Time(string text, string place, DateTimeZone zone)
    {
        if (ExactTime(text) is { } exact)
        {
            return exact;
        }

        if (
            DateTime.TryParseExact(text, LocalFormats, CultureInfo.InvariantCulture, DateTimeStyles.None, out var local)
            && ScenarioLimits.Admits(local.Year)
        )
        {
            return zone.AtLeniently(LocalDateTime.FromDateTime(local)).ToDateTimeOffset();
        }

        throw new InvalidInputException(
            place,
            $"'{Spelling.Clip(text)}' is not a time; use a date like 2027-01-05, or {Rfc3339.Wanted}"
        );
    }

    /// <summary>In a query, the plus sign of an offset arrives as a space unless the sender escaped it.</summary>
    public static DateTimeOffset? ExactTime(string text)
    {
        var lostItsPlus = text.Length >= ShortestWithOffset.Length && text is [.., ' ', _, _, ':', _, _];
        var digits = OffsetDigits.Length;
        return Rfc3339.Parse(lostItsPlus ? $"{text[..^(digits + 1)]}+{text[^digits..]}" : text);
    }

    private static T Read<T>(string text, string place)
    {
        var binder = new Binder();
        var value = binder.Bind(new ScalarNode(Line: 0, text), typeof(T), place);
        InvalidInputException.ThrowIfAny(binder.Problems.Select(problem => problem with { Line = null }));
        return (T)value!;
    }
}
