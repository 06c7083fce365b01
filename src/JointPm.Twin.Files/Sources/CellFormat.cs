using System.Globalization;
using System.Text.RegularExpressions;
using JointPm.Twin.Files.Cells;

namespace JointPm.Twin.Files.Sources;

/// <summary>
/// A number format. In Excel's files it alone tells a date, a duration or a percentage from a number.
/// </summary>
internal sealed partial class CellFormat
{
    // A date with fewer days than this is a duration that a careless format shows as January 1900.
    private const double FirstDay = 366;
    private const double LastDay = 2_900_000;

    // A time of day with more days than this is a whole date, of which only the time is shown.
    private const double MostDaysOnClock = 10_000;

    // A date cell is a fraction of a day, which seldom lands exactly on its second.
    private const long Resolution = 10 * TimeSpan.TicksPerMillisecond;

    private readonly Shows _shows;
    private readonly bool _showsSeconds;
    private readonly int _leastDigits;
    private readonly string? _unit;

    public CellFormat(string code)
    {
        var positive = Section().Match(code).Value;
        var bare = Literal().Replace(positive, "").Replace("General", "", StringComparison.OrdinalIgnoreCase);
        _shows = bare switch
        {
            _ when Elapsed().IsMatch(positive) => Shows.Elapsed,
            _ when bare.AsSpan().ContainsAny("ydYD") => Shows.Date,
            _ when bare.AsSpan().ContainsAny("hsHS") => Shows.Clock,
            _ when bare.AsSpan().ContainsAny('m', 'M') => Shows.Date,
            _ when bare.Contains('%') => Shows.Percent,
            _ => Shows.Number,
        };
        _showsSeconds = bare.AsSpan().ContainsAny('s', 'S');
        _leastDigits = bare.AsSpan().ContainsAnyExcept('0') ? 0 : bare.Length;

        var words = string.Concat(Literal().Matches(positive).Select(literal => literal.Groups["shown"].Value)).Trim();
        _unit = UnitWords.Parse(words) is null ? null : words;
    }

    private enum Shows
    {
        Number,
        Percent,
        Date,
        Clock,
        Elapsed,
    }

    public static CellFormat General { get; } = new("General");

    public static CellFormat Dated { get; } = new("yyyy-mm-dd");

    public static CellFormat Clock { get; } = new("h:mm");

    public static CellFormat ClockWithSeconds { get; } = new("h:mm:ss");

    /// <summary>One of the formats that a file may use by its number alone, as ECMA-376 lists them.</summary>
    public static CellFormat BuiltIn(int id) =>
        id switch
        {
            9 or 10 => new("0%"),
            18 or 20 or 32 => Clock,
            19 or 21 or 33 or 45 or 47 => ClockWithSeconds,
            46 => new("[h]:mm:ss"),
            (>= 14 and <= 22) or (>= 27 and <= 36) or (>= 50 and <= 58) => Dated,
            _ => General,
        };

    /// <summary>
    /// A date that a workbook holds as text in ISO 8601. Any offset is dropped, as a sheet shows none.
    /// </summary>
    public static Cell OfIsoDate(string text)
    {
        var time = DateTimeOffset.Parse(text, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal).DateTime;
        var days = (time - SerialTime.DayZero(countsFrom1904: false)).TotalDays;
        return Dated.Show(days, countsFrom1904: false);
    }

    private static Cell OfDate(DateTime time)
    {
        var rounded = new DateTime((long)Math.Round(time.Ticks / (double)Resolution) * Resolution);
        var format = rounded.TimeOfDay == TimeSpan.Zero ? "yyyy-MM-dd" : "yyyy-MM-dd HH:mm:ss.FFF";
        return new(rounded.ToString(format, CultureInfo.InvariantCulture), CellKind.Date);
    }

    /// <summary>The errors by their numbers in the binary formats.</summary>
    public static Cell OfError(byte code) =>
        new(
            code switch
            {
                0x00 => "#NULL!",
                0x07 => "#DIV/0!",
                0x0F => "#VALUE!",
                0x17 => "#REF!",
                0x1D => "#NAME?",
                0x24 => "#NUM!",
                _ => "#N/A",
            },
            CellKind.Error
        );

    public Cell Show(double value, bool countsFrom1904) =>
        (_shows, value) switch
        {
            (Shows.Percent, _) => new($"{value}", CellKind.Percent),
            (Shows.Number, _) or (_, not (> -LastDay and < LastDay)) => Number(value),
            (Shows.Elapsed, _) or (Shows.Clock, < MostDaysOnClock) or (Shows.Date, < FirstDay) => new(
                DurationText.Of(value, _showsSeconds),
                CellKind.Duration
            ),
            _ => OfDate(SerialTime.DayZero(countsFrom1904).AddDays(value)),
        };

    /// <summary>The first of a format's sections, which is for numbers above 0.</summary>
    [GeneratedRegex(@"^(""[^""]*""|\\.|[^;])*")]
    private static partial Regex Section();

    /// <summary>Text, a currency, a colour, a condition or padding.</summary>
    [GeneratedRegex(
        @"""(?<shown>[^""]*)""|\\(?<shown>.)|\[\$(?<shown>[^-\]]*)[^\]]*\]|\[[^\]]*\]|[_*].|(?<shown>\p{Sc})"
    )]
    private static partial Regex Literal();

    [GeneratedRegex(@"\[(h+|m+|s+)\]", RegexOptions.IgnoreCase)]
    private static partial Regex Elapsed();

    /// <summary>An id keeps the leading zeros that its format shows.</summary>
    private Cell Number(double value)
    {
        var digits = value >= 0 && double.IsInteger(value) ? _leastDigits : 0;
        return new($"{value}".PadLeft(digits, '0'), CellKind.Number) { Unit = _unit };
    }
}
