using System.Globalization;
using System.Text.RegularExpressions;

namespace JointPm.Twin.Files.Cells;

internal enum DateOrder
{
    DayFirst,
    MonthFirst,
}

/// <summary>A date as three numbers, in the order in which they were written.</summary>
/// <param name="IsYearShort">Whether the year has its century left out.</param>
internal sealed record DateNumbers(
    int First,
    int Second,
    int Third,
    string Separator,
    bool IsYearFirst,
    bool IsYearShort
);

/// <summary>A date in numbers, or with its month's name.</summary>
internal static partial class DateText
{
    public const int Months = 12;

    // A year of two digits lies in the hundred years from this one.
    private const int FirstShortYear = 1970;
    private const int Century = 100;

    private static readonly string[] WordFormats =
    [
        "d MMM yyyy",
        "MMM d yyyy",
        "d MMM yy",
        "MMM d yy",
        "yyyy MMM d",
        "yyyyMMdd",
    ];

    /// <summary>Null if it is not three numbers.</summary>
    public static DateNumbers? Numbers(string text)
    {
        if (
            Numeric().Match(text) is not { Success: true, Groups: [_, var first, var separator, var second, var third] }
        )
        {
            return null;
        }

        var isYearFirst = first.Length > 2;
        return new DateNumbers(
            Whole(first),
            Whole(second),
            Whole(third),
            separator.Value,
            isYearFirst,
            IsYearShort: !isYearFirst && third.Length <= 2
        );
    }

    public static DateTime? Parse(string text, DateOrder order)
    {
        if (Numbers(text) is { } numbers)
        {
            return Of(numbers, order);
        }

        // Each space must be there, or "Jan 2027" would be the 20th of January in '27.
        var spaced = Punctuation().Replace(Word().Replace(text, InEnglish), " ");
        var words = string.Join(' ', spaced.Split([' ', '\u00A0'], StringSplitOptions.RemoveEmptyEntries));
        return DateTime.TryParseExact(
            words,
            WordFormats,
            CultureInfo.InvariantCulture,
            DateTimeStyles.None,
            out var date
        )
            ? date
            : null;
    }

    /// <summary>0 for a group that did not take part in the match.</summary>
    public static int Whole(Group digits) =>
        digits.Success ? int.Parse(digits.ValueSpan, CultureInfo.InvariantCulture) : 0;

    /// <summary>A year of two digits, or of four.</summary>
    public static int FullYear(int year) =>
        year switch
        {
            >= Century => year,
            < FirstShortYear % Century => year + 2000,
            _ => year + 1900,
        };

    private static string InEnglish(Match word) =>
        MonthNames.Find(word.Value) is { } month
            ? $" {CultureInfo.InvariantCulture.DateTimeFormat.GetAbbreviatedMonthName(month)} "
            : word.Value;

    private static DateTime? Of(DateNumbers date, DateOrder order)
    {
        var (year, month, day) = date switch
        {
            { IsYearFirst: true } => (date.First, date.Second, date.Third),
            _ when order == DateOrder.DayFirst => (date.Third, date.Second, date.First),
            _ => (date.Third, date.First, date.Second),
        };
        year = date.IsYearShort ? FullYear(year) : year;
        var exists = year > 0 && month is >= 1 and <= Months && day >= 1 && day <= DateTime.DaysInMonth(year, month);
        return exists ? new DateTime(year, month, day) : null;
    }

    [GeneratedRegex(@"^([0-9]{1,4})([-/.])\s?([0-9]{1,2})\2\s?([0-9]{1,4})\.?$")]
    private static partial Regex Numeric();

    [GeneratedRegex(@"[\p{L}\p{M}]{3,}")]
    private static partial Regex Word();

    /// <summary>A weekday, the ending of an ordinal, or a separator.</summary>
    [GeneratedRegex(@"^(mon|tue|wed|thu|fri|sat|sun)[a-z]*|(?<=[0-9])(st|nd|rd|th)\b|[-/.,]", RegexOptions.IgnoreCase)]
    private static partial Regex Punctuation();
}
