using System.Collections.Frozen;
using System.Globalization;

namespace JointPm.Twin.Files.Cells;

/// <summary>The codes and signs of money. A sign such as $ stands for several currencies.</summary>
internal static class Currencies
{
    private const string Codes =
        "AED ARS AUD BDT BGN BRL CAD CHF CLP CNY COP CZK DKK EGP EUR GBP HKD HUF IDR ILS INR ISK JPY KES KRW MAD MXN "
        + "MYR NGN NOK NZD PHP PKR PLN RON RSD RUB SAR SEK SGD THB TND TRY TWD UAH USD VND ZAR";

    private static readonly FrozenDictionary<string, string[]> Meanings = new Dictionary<string, string>
    {
        ["€ euro euros"] = "EUR",
        ["£"] = "GBP EGP",
        ["$ dollar dollars"] = "USD CAD AUD NZD SGD HKD MXN ARS CLP COP TWD",
        ["US$"] = "USD",
        ["A$"] = "AUD",
        ["C$"] = "CAD",
        ["R$"] = "BRL",
        ["¥ ￥"] = "JPY CNY",
        ["RMB"] = "CNY",
        ["₹ Rs"] = "INR PKR",
        ["₩"] = "KRW",
        ["₺"] = "TRY",
        ["₽"] = "RUB",
        ["zł"] = "PLN",
        ["Kč"] = "CZK",
        ["kr"] = "SEK NOK DKK ISK",
    }
        .SelectMany(entry => entry.Key.Split(' '), (entry, sign) => (Sign: sign, Codes: entry.Value.Split(' ')))
        .Concat(Codes.Split(' ').Select(code => (Sign: code, Codes: new[] { code })))
        .ToFrozenDictionary(entry => entry.Sign, entry => entry.Codes, StringComparer.OrdinalIgnoreCase);

    public static bool Is(string word) =>
        Meanings.ContainsKey(word)
        || (word is [var sign] && char.GetUnicodeCategory(sign) == UnicodeCategory.CurrencySymbol);

    /// <summary>Whether a code or sign certainly is not the fleet's, which may itself be any text.</summary>
    public static bool Differs(string written, string? fleets)
    {
        if (fleets is null || !Meanings.TryGetValue(written, out var meant))
        {
            return false;
        }

        var isCode = fleets is { Length: 3 } && fleets.All(char.IsAsciiLetterUpper);
        return Meanings.TryGetValue(fleets, out var own) ? !own.Intersect(meant).Any() : isCode && meant.Length == 1;
    }
}
