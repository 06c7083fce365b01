namespace JointPm.Twin.Files.Cells;

/// <summary>
/// Finds the id that was meant when its letter case, spacing, accents' encoding or leading zeros differ, unless two
/// would fit.
/// </summary>
internal sealed class KnownIds
{
    private readonly Dictionary<string, string[]> _alike;
    private readonly ILookup<string?, string> _byNumber;
    private readonly Dictionary<string, string> _new = [];

    public KnownIds(IEnumerable<string> ids)
    {
        var distinct = ids.Distinct().ToList();
        _alike = distinct.GroupBy(Loose).ToDictionary(group => group.Key, group => group.ToArray());
        _byNumber = distinct.Where(id => NumberOf(id) is not null).ToLookup(NumberOf);
    }

    public static string Loose(string id) =>
        string.Concat(Accents.Decomposed(id).Where(letter => !char.IsWhiteSpace(letter))).ToUpperInvariant();

    /// <summary>Null if no known id fits, or if several do and none exactly.</summary>
    public string? Find(string given)
    {
        var fitting = _alike.GetValueOrDefault(Loose(given)) ?? [.. _byNumber[NumberOf(given)]];
        return fitting is [var only] ? only : Array.Find(fitting, id => id == given);
    }

    public bool Knows(string given) => Find(given) is not null;

    /// <summary>An id that is new keeps its first spelling.</summary>
    public string Match(string given)
    {
        if (Find(given) is { } known)
        {
            return known;
        }

        var loose = Loose(given);
        _new.TryAdd(loose, given);
        return _alike.ContainsKey(loose) ? given : _new[loose];
    }

    /// <summary>
    /// What is left of an id such as 0042 once a spreadsheet has taken it for a number. Null for others.
    /// </summary>
    private static string? NumberOf(string id)
    {
        var digits = id is [.. var whole, '.' or ',', '0'] ? whole : id.TrimStart('\'');
        return digits.Length > 0 && digits.All(char.IsAsciiDigit) ? digits.TrimStart('0') : null;
    }
}
