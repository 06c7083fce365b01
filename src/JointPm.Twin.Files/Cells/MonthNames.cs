using System.Collections.Frozen;

namespace JointPm.Twin.Files.Cells;

/// <summary>The months in English, German, French, Spanish, Italian, Portuguese and Dutch.</summary>
internal static class MonthNames
{
    private const int ShortestAbbreviation = 3;

    private static readonly string[] Names =
    [
        "january januar janner janvier enero gennaio janeiro januari",
        "february februar fevrier febrero febbraio fevereiro februari",
        "march marz mrz mars marzo marco maart mrt",
        "april avril abril aprile",
        "may mai mayo maggio maio mei",
        "june juni juin junio giugno junho",
        "july juli juillet julio luglio julho",
        "august aout agosto augustus",
        "september septembre septiembre settembre setembro",
        "october oktober octobre octubre ottobre outubro",
        "november novembre noviembre novembro",
        "december dezember decembre diciembre dicembre dezembro",
    ];

    // Each start of a name that only one month has.
    private static readonly FrozenDictionary<string, int> ByStart = (
        from month in Names.Index()
        from name in month.Item.Split(' ')
        from length in Enumerable.Range(ShortestAbbreviation, name.Length - ShortestAbbreviation + 1)
        group month.Index + 1 by name[..length] into months
        where months.Distinct().Count() == 1
        select KeyValuePair.Create(months.Key, months.First())
    ).ToFrozenDictionary();

    /// <summary>From 1. Null if the word is no month.</summary>
    public static int? Find(string word) => ByStart.TryGetValue(Accents.Fold(word), out var month) ? month : null;
}
