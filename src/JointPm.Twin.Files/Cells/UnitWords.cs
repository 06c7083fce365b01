using System.Collections.Frozen;
using System.Text.RegularExpressions;
using JointPm.Planning.Scenarios;

namespace JointPm.Twin.Files.Cells;

/// <summary>Reads a unit as people write it: min, EUR/month, in thousands, k€, hh:mm.</summary>
internal static partial class UnitWords
{
    private const int Longest = 40;
    private const double Thousand = 1e3;
    private const double Million = 1e6;

    private static readonly FrozenDictionary<string, Per> Bases = ByWord([
        (Per.Hour, "h hr hrs hour hours hourly std stunde stunden heure heures hora horas ore"),
        (Per.Day, "d day days daily tag tage jour jours"),
        (Per.Week, "w wk wks week weeks weekly woche wochen semaine semaines"),
        (Per.Month, "mo mth mths month months monthly monat monate mois"),
        (Per.Year, "y yr yrs year years yearly annual annum jahr jahre ans"),
        (Per.Item, "unit units pc pcs piece pieces ea each item items parts qty st stk stück"),
    ]);

    private static readonly FrozenDictionary<string, Unit> Others = ByWord<Unit>([
        (new(Measure.Duration, 1.0 / TimeSpan.MillisecondsPerHour), "ms millisecond milliseconds"),
        (new(Measure.Duration, 1.0 / TimeSpan.SecondsPerHour), "s sec secs second seconds sek sekunden"),
        (new(Measure.Duration, 1.0 / TimeSpan.MinutesPerHour), "m mn min mins minute minutes minuten minutos"),
        (new(Measure.Duration), "h:mm hh:mm h:mm:ss hh:mm:ss h:m h:min hrs:min"),
        (new(Measure.Duration) { Clock = ClockForm.MinutesAndSeconds }, "m:ss mm:ss min:sec min:s"),
        (new(Measure.Duration) { Clock = ClockForm.HoursPointMinutes }, "h.mm hh.mm"),
        (new(Measure.Periods), "period periods"),
        (new(Measure.Count, 12), "doz dozen dozens"),
        (new(Measure.Share, 0.01), "% pct percent"),
        (new(Measure.Number, Thousand), "k tsd thousand thousands 000 000s 1000 1000s 1,000 1,000s 1.000"),
        (new(Measure.Number, Million), "mio million millions"),
        (Unit.None, "in of x × decimal"),
    ]);

    /// <summary>Null if the text is not a unit.</summary>
    public static Unit? Parse(string text)
    {
        if (text.Length is 0 or > Longest)
        {
            return null;
        }

        var parts = Divider().Split(text, 2);
        var unit = Product(parts[0]);
        return parts switch
        {
            _ when unit is null => null,
            [_] => unit == Unit.None ? null : unit,
            [_, var period] when period.Trim().Equals("period", StringComparison.OrdinalIgnoreCase) => unit,
            _ => Bases.TryGetValue(parts[1].Trim(), out var per) ? unit with { Per = per } : null,
        };
    }

    public static double HoursIn(Per time) =>
        time switch
        {
            Per.Day => TimeSpan.HoursPerDay,
            Per.Week => PeriodGrid.DaysPerWeek * TimeSpan.HoursPerDay,
            Per.Month => HoursIn(Per.Year) / PeriodGrid.MonthsPerYear,
            Per.Year => PeriodGrid.DaysPerYear * TimeSpan.HoursPerDay,
            _ => 1,
        };

    /// <summary>One word with a measure at most, and any that only scale it.</summary>
    private static Unit? Product(string text)
    {
        var product = Unit.None;
        foreach (var word in Token().Matches(text).Select(match => match.Value))
        {
            if (Word(word) is not { } unit || (unit.Measure != Measure.Number && product.Measure != Measure.Number))
            {
                // $ m could be millions, and EUR € says one thing twice.
                return Currencies.Is(word) && product.Measure == Measure.Money ? product : null;
            }

            product = (unit.Measure == Measure.Number ? product : unit) with
            {
                Factor = product.Factor * unit.Factor,
                Per = product.Per ?? unit.Per,
            };
        }

        return product;
    }

    private static Unit? Word(string word) =>
        word switch
        {
            _ when Bases.TryGetValue(word, out var per) => OfBase(per, word),
            _ when Others.TryGetValue(word, out var unit) => unit,
            _ when Currencies.Is(word) => new(Measure.Money) { Currency = word },
            ['k' or 'K' or 'T', .. var rest] when Currencies.Is(rest) => new(Measure.Money, Thousand)
            {
                Currency = rest,
            },
            _ => null,
        };

    private static Unit OfBase(Per per, string word) =>
        per switch
        {
            Per.Item => new(Measure.Count),
            _ when Adjective().IsMatch(word) => Unit.None with { Per = per },
            _ => new(Measure.Duration, HoursIn(per)),
        };

    private static FrozenDictionary<string, T> ByWord<T>((T Meaning, string Words)[] groups) =>
        groups
            .SelectMany(group => group.Words.Split(' '), (group, word) => KeyValuePair.Create(word, group.Meaning))
            .ToFrozenDictionary(StringComparer.OrdinalIgnoreCase);

    [GeneratedRegex(@"/|\b(?:per|pro|par)\b", RegexOptions.IgnoreCase)]
    private static partial Regex Divider();

    [GeneratedRegex(@"(ly|annual)$", RegexOptions.IgnoreCase)]
    private static partial Regex Adjective();

    [GeneratedRegex(@"(?:US|[ACR])?\$|\p{L}+(?:[:.]\p{L}+)*|[0-9][0-9.,]*s?|[^\s'’.,]")]
    private static partial Regex Token();
}
