using System.Globalization;
using JointPm.Models.Inputs;

namespace JointPm.Planning.Documents;

/// <summary>Single values as people type them. Each parser returns null for text that it cannot be sure of.</summary>
internal static class Scalars
{
    private static readonly string[] DateFormats =
    [
        "yyyy-M-d",
        "yyyy/M/d",
        "yyyy.M.d",
        "yyyyMMdd",
        "d MMM yyyy",
        "d MMMM yyyy",
        "d-MMM-yyyy",
        "MMM d, yyyy",
        "MMMM d, yyyy",
        "yyyy-MM-dd'T00:00:00'",
        "yyyy-MM-dd' 00:00:00'",
    ];

    /// <summary>A date in any spelling that cannot be mistaken for another.</summary>
    public static DateOnly? Date(string text) =>
        DateOnly.TryParseExact(
            text,
            DateFormats,
            CultureInfo.InvariantCulture,
            DateTimeStyles.AllowWhiteSpaces,
            out var date
        )
            ? date
            : null;

    public static double? Number(string text) => PlainNumber(text.Replace("_", ""));

    /// <summary>95% as 0.95.</summary>
    public static double? PerCent(string text) =>
        text is [.. var number, '%'] ? PlainNumber($"{number.TrimEnd()}e-2") : null;

    /// <summary>A finite number with a decimal point and nothing between its digits.</summary>
    public static double? PlainNumber(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
        && double.IsFinite(number)
            ? number
            : null;

    public static int? Whole(string text) =>
        Number(text) is { } number && double.IsInteger(number) && Math.Abs(number) <= int.MaxValue ? (int)number : null;

    public static bool? Flag(string text) =>
        Spelling.Fold(text) switch
        {
            "true" or "yes" or "on" => true,
            "false" or "no" or "off" => false,
            _ => null,
        };
}
