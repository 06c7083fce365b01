using System.Globalization;

namespace JointPm.Twin.Files.Cells;

/// <summary>A time that is written as one number. The ranges of the ways to do so do not overlap.</summary>
internal static class SerialTime
{
    /// <summary>Null if the text is not a bare number, with either decimal mark.</summary>
    public static double? NumberIn(string text) =>
        double.TryParse(
            text.Replace(',', '.'),
            NumberStyles.AllowDecimalPoint,
            CultureInfo.InvariantCulture,
            out var number
        )
            ? number
            : null;

    /// <summary>Such as 20270105.</summary>
    public static bool LooksLikeCompactDate(double number) => number is >= 1900_00_00 and <= 3000_00_00;

    /// <summary>
    /// The day from which a workbook counts. The 1900 system's is set right for dates from March 1900.
    /// </summary>
    public static DateTime DayZero(bool countsFrom1904) => countsFrom1904 ? new(1904, 1, 1) : new(1899, 12, 30);

    public static WrittenTime? Of(double number, bool countsFrom1904 = false) =>
        number switch
        {
            // A spreadsheet's days since 1900, from 1927 to 2201.
            >= 10_000 and < 110_000 => new(DayZero(countsFrom1904) + OfDays(number), Offset: null),

            // Unix seconds, and then milliseconds, from 1979 to 2286.
            >= 3e8 and < 1e10 => Unix(number * TimeSpan.MillisecondsPerSecond),
            >= 3e11 and < 1e13 => Unix(number),
            _ => null,
        };

    /// <summary>To the second.</summary>
    public static TimeSpan OfDays(double days) => TimeSpan.FromSeconds(Math.Round(days * TimeSpan.SecondsPerDay));

    private static WrittenTime Unix(double milliseconds) =>
        new(DateTime.UnixEpoch.AddMilliseconds(milliseconds), TimeSpan.Zero);
}
