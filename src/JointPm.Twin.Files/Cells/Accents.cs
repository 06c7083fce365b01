using System.Collections.Frozen;
using System.Text;
using JointPm.Models.Inputs;

namespace JointPm.Twin.Files.Cells;

/// <summary>
/// One system saves ç as one character, and another as c and a cedilla. The runtime can equate them only with the
/// system's ICU library, which this program does without.
/// </summary>
internal static class Accents
{
    private const char FirstWide = '\uFF01';
    private const char LastWide = '\uFF5E';

    // Korean syllables are numbered by their first consonant, their vowel and their last consonant.
    private const char FirstSyllable = '\uAC00';
    private const char LastSyllable = '\uD7A3';
    private const char FirstConsonant = '\u1100';
    private const char FirstVowel = '\u1161';
    private const char BeforeFirstEnding = '\u11A7';
    private const int Vowels = 21;
    private const int Endings = 28;

    private static readonly FrozenDictionary<char, (char Letter, char Mark)> Parts = Load();

    /// <summary>The text with each mark as a character of its own, and with no full-width letters.</summary>
    public static string Decomposed(string text)
    {
        if (Ascii.IsValid(text))
        {
            return text;
        }

        var parts = new StringBuilder();
        foreach (var letter in Narrowed(text))
        {
            Append(parts, letter);
        }

        return parts.ToString();
    }

    /// <summary>East Asian keyboards type ASCII's letters, digits and brackets in a wide form.</summary>
    public static string Narrowed(string text) =>
        text.AsSpan().ContainsAnyInRange(FirstWide, LastWide)
            ? string.Concat(
                text.Select(letter =>
                    letter is >= FirstWide and <= LastWide ? (char)(letter - FirstWide + '!') : letter
                )
            )
            : text;

    /// <summary>A word without its marks, letter case, spaces and punctuation.</summary>
    public static string Fold(string text) => Spelling.Fold(Decomposed(text));

    private static void Append(StringBuilder text, char letter)
    {
        if (Parts.TryGetValue(letter, out var parts))
        {
            Append(text, parts.Letter);
            text.Append(parts.Mark);
        }
        else if (letter is >= FirstSyllable and <= LastSyllable)
        {
            var (start, ending) = Math.DivRem(letter - FirstSyllable, Endings);
            text.Append((char)(FirstConsonant + (start / Vowels))).Append((char)(FirstVowel + (start % Vowels)));
            text.Append((char)(BeforeFirstEnding + ending), repeatCount: Math.Sign(ending));
        }
        else
        {
            text.Append(letter);
        }
    }

    private static FrozenDictionary<char, (char Letter, char Mark)> Load()
    {
        using var table = new StreamReader(typeof(Accents).Assembly.GetManifestResourceStream("accents.txt")!);
        var entries =
            from line in table.ReadToEnd().Split('\n', StringSplitOptions.TrimEntries)
            where line is not ([] or ['#', ..])
            let words = line.Split(' ')
            let mark = (char)Convert.ToInt32(words[0], 16)
            from pair in words.Skip(1)
            select KeyValuePair.Create(pair[0], (pair[1], mark));
        return entries.ToFrozenDictionary();
    }
}
