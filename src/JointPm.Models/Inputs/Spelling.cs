namespace JointPm.Models.Inputs;

/// <summary>Matches what people type against the names that are known.</summary>
internal static class Spelling
{
    private const int MostListed = 14;
    private const int MostCompared = 20_000;
    private const int LongestQuote = 60;
    private const int KeptOfQuote = 57;

    // A name is near if this many letters are wrong at most, or one in so many of a longer one.
    private const int SlipsInShortName = 2;
    private const int LettersPerSlip = 3;

    /// <summary>
    /// A name without its letter case, spaces and punctuation: <c>Age_Hours</c> and <c>ageHours</c> fold alike.
    /// </summary>
    public static string Fold(string name) => string.Concat(name.Where(char.IsLetterOrDigit)).ToLowerInvariant();

    public static bool Alike(string one, string other) => Fold(one) == Fold(other);

    /// <summary>The cause and the fix for an unknown name: 'P7' is not a machine; did you mean 'P1'?</summary>
    /// <param name="what">What it should have been, such as "a machine".</param>
    public static string IsNot(string what, string given, IEnumerable<string> known) =>
        $"'{Clip(given)}' is not {what}; {Suggest(given, known)}";

    /// <summary>The fix for an unknown name: the nearest known one, or else the choices.</summary>
    public static string Suggest(string given, IEnumerable<string> known)
    {
        var names = known.ToList();
        if (names.Count == 0)
        {
            return "none is defined";
        }

        if (Nearest(Fold(Clip(given)), names) is { } nearest)
        {
            return $"did you mean '{nearest}'?";
        }

        var listed = string.Join(", ", names.Take(MostListed));
        return names.Count > MostListed ? $"use one of: {listed}, …" : $"use one of: {listed}";
    }

    /// <summary>A user's text, short enough to quote in a message.</summary>
    public static string Clip(string text) => text.Length <= LongestQuote ? text : $"{text[..KeptOfQuote]}…";

    /// <summary>The first few names, and how many more there are.</summary>
    public static string Some(IReadOnlyCollection<string> names, int most = 8)
    {
        var listed = string.Join(", ", names.Take(most));
        return names.Count > most ? $"{listed} and {names.Count - most} more" : listed;
    }

    /// <summary>A name that is a slip or two away, or else one that holds the text.</summary>
    private static string? Nearest(string folded, List<string> names)
    {
        var nearest = names.Take(MostCompared).MinBy(name => Distance(folded, Fold(name)))!;
        if (Distance(folded, Fold(nearest)) <= Math.Max(SlipsInShortName, folded.Length / LettersPerSlip))
        {
            return nearest;
        }

        return folded.Length > SlipsInShortName
            ? names.Find(name => Fold(name).Contains(folded, StringComparison.Ordinal))
            : null;
    }

    // Levenshtein's distance, one row at a time.
    private static int Distance(string from, string to)
    {
        var row = Enumerable.Range(0, to.Length + 1).ToArray();
        foreach (var letter in from)
        {
            var diagonal = row[0]++;
            for (var j = 1; j <= to.Length; j++)
            {
                var replacing = diagonal + (letter == to[j - 1] ? 0 : 1);
                var addingOrDropping = Math.Min(row[j], row[j - 1]) + 1;
                diagonal = row[j];
                row[j] = Math.Min(addingOrDropping, replacing);
            }
        }

        return row[^1];
    }
}
