using System.Globalization;
using System.Text.RegularExpressions;
using JointPm.Planning.Scenarios;
using JointPm.Twin.Files.Cells;

namespace JointPm.Twin.Files.Scenarios;

/// <summary>From the finest to the coarsest.</summary>
internal enum LabelKind
{
    /// <summary>Its length shows only from the next one.</summary>
    Date,

    /// <summary>One of the plan's own, counted from 1.</summary>
    Period,
    Week,
    Month,
    Quarter,
}

/// <summary>A period as a sales plan names it: Jan 2027, 2027-W05, KW 5, Q1, Period 3, or a date.</summary>
/// <param name="Number">Within its year, from 1.</param>
/// <param name="Year">Null if it gives none.</param>
internal sealed partial record PeriodLabel(LabelKind Kind, int Number, int? Year)
{
    private const int Longest = 60;
    private const int MonthsPerQuarter = 3;
    private const int MostWeeks = 53;

    private const string AnyYear = @"(?<year>(?:19|20|21)[0-9]{2})";
    private const string Gap = @"[-\s/.,'’_]*";
    private const string YearAfter = $@"(?:{Gap}(?:{AnyYear}|(?<![0-9])(?<year>[0-9]{{2}})))?";

    /// <summary>Of a <see cref="LabelKind.Date"/>, whose order of day and month the table settles.</summary>
    public string Date { get; private init; } = "";

    /// <summary>Whether that date is its period's last day, as in "w/e 10 Jan 2027".</summary>
    public bool IsLastDay { get; init; }

    /// <summary>Null if the text names no period.</summary>
    /// <param name="bare">What a number by itself counts, if anything.</param>
    public static PeriodLabel? Parse(string text, LabelKind? bare = null)
    {
        if (text.Length is 0 or > Longest)
        {
            return null;
        }

        if (bare is { } kind && Bare().Match(text) is { Success: true } number)
        {
            return Of(kind, number);
        }

        return OfDate(text)
            ?? Of(LabelKind.Week, Week().Match(text))
            ?? Of(LabelKind.Quarter, Quarter().Match(text))
            ?? Of(LabelKind.Month, NumberedMonth().Match(text))
            ?? Of(LabelKind.Period, Period().Match(text))
            ?? OfNamedMonth(NamedMonth().Match(text));
    }

    /// <summary>Whether a heading says that its dates end their periods.</summary>
    public static bool SpeaksOfEnd(string text) => Ending().IsMatch(text);

    /// <summary>Its first day and the one after its last. Weeks are ISO 8601's.</summary>
    public DaySpan In(int year)
    {
        if (Kind == LabelKind.Week)
        {
            var monday = DateOnly.FromDateTime(ISOWeek.ToDateTime(year, Number, DayOfWeek.Monday));
            return new(monday, monday.AddDays(PeriodGrid.DaysPerWeek));
        }

        var months = Kind == LabelKind.Quarter ? MonthsPerQuarter : 1;
        var first = new DateOnly(year, ((Number - 1) * months) + 1, 1);
        return new(first, first.AddMonths(months));
    }

    private static PeriodLabel? OfDate(string text)
    {
        var date = Lead().Replace(text, "");
        return ClockText.HoldsDate(date)
            ? new(LabelKind.Date, 0, null) { Date = date, IsLastDay = SpeaksOfEnd(text) }
            : null;
    }

    private static PeriodLabel? OfNamedMonth(Match match) =>
        match.Success && MonthNames.Find(match.Groups["name"].Value) is { } month
            ? new(LabelKind.Month, month, YearOf(match))
            : null;

    private static PeriodLabel? Of(LabelKind kind, Match match)
    {
        var number = DateText.Whole(match.Groups["number"]);
        var most = kind switch
        {
            LabelKind.Week => MostWeeks,
            LabelKind.Month => DateText.Months,
            LabelKind.Quarter => DateText.Months / MonthsPerQuarter,
            _ => int.MaxValue,
        };
        var least = kind == LabelKind.Period ? 0 : 1;
        return match.Success && number >= least && number <= most ? new(kind, number, YearOf(match)) : null;
    }

    private static int? YearOf(Match match) =>
        match.Groups["year"] is { Success: true } year ? DateText.FullYear(DateText.Whole(year)) : null;

    [GeneratedRegex($@"^(?:{AnyYear}{Gap})?(?<number>[0-9]{{1,2}})$|^(?<number>[0-9]{{1,4}})(?:\.0+)?$")]
    private static partial Regex Bare();

    [GeneratedRegex(
        $@"^(?:{AnyYear}{Gap})?(?:w|wk|week|cw|kw|s|sem|semaine){Gap}(?<number>[0-9]{{1,2}}){YearAfter}$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Week();

    [GeneratedRegex($@"^(?:{AnyYear}{Gap})?(?:q|quarter){Gap}(?<number>[1-4]){YearAfter}$", RegexOptions.IgnoreCase)]
    private static partial Regex Quarter();

    [GeneratedRegex(
        $@"^{AnyYear}(?:[-/. ]|-?M)(?<number>[0-9]{{1,2}})$|^(?<number>[0-9]{{1,2}})[-/.]{AnyYear}$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex NumberedMonth();

    [GeneratedRegex($@"^(?:{AnyYear}{Gap})?(?<name>[\p{{L}}\p{{M}}]{{3,}})\.?{YearAfter}$")]
    private static partial Regex NamedMonth();

    [GeneratedRegex(@"^period\s*(?<number>[0-9]{1,4})$", RegexOptions.IgnoreCase)]
    private static partial Regex Period();

    [GeneratedRegex(@"^(w/?[ce]\b|week (of|commencing|starting|beginning|ending))[\s:.]*", RegexOptions.IgnoreCase)]
    private static partial Regex Lead();

    [GeneratedRegex(@"^w/?e\b|(\b|_)end(ing)?(\b|_)|(?-i:End)", RegexOptions.IgnoreCase)]
    private static partial Regex Ending();
}

/// <summary>The days from one up to, but not including, another.</summary>
internal readonly record struct DaySpan(DateOnly From, DateOnly To)
{
    public int Days => To.DayNumber - From.DayNumber;

    public int DaysWithin(DaySpan other) =>
        Math.Max(0, Math.Min(To.DayNumber, other.To.DayNumber) - Math.Max(From.DayNumber, other.From.DayNumber));
}
