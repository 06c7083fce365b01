using System.Globalization;
using JointPm.Models.Inputs;

namespace JointPm.Twin.Files.Cells;

/// <summary>Yes and no, as tables in several languages write them.</summary>
internal static class Flags
{
    public static bool? Parse(string text)
    {
        if (double.TryParse(text.Replace(',', '.'), CultureInfo.InvariantCulture, out var number))
        {
            return number is 0 or 1 ? number == 1 : null;
        }

        return text.ToUpperInvariant() switch
        {
            "TRUE" or "YES" or "Y" or "X" or "WAHR" or "JA" or "VRAI" or "OUI" => true,
            "FALSE" or "NO" or "N" or "FALSCH" or "NEIN" or "FAUX" or "NON" => false,
            _ => null,
        };
    }

    public static string Objection(string text) => $"'{Spelling.Clip(text)}' is neither yes nor no; write 1 or 0";
}
