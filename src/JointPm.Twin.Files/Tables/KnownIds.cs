namespace JointPm.Twin.Files.Tables;

/// <summary>Finds the id that was meant when its letter case or spacing differs, unless two would fit.</summary>
internal sealed class KnownIds(IEnumerable<string> ids)
{
    private readonly Dictionary<string, string[]> _alike = ids.Distinct()
        .GroupBy(Loose)
        .ToDictionary(group => group.Key, group => group.ToArray());

    public static string Loose(string id) =>
        string.Concat(id.Where(letter => !char.IsWhiteSpace(letter))).ToUpperInvariant();

    /// <summary>An id that is new keeps its first spelling.</summary>
    public string Match(string given)
    {
        var loose = Loose(given);
        _alike.TryAdd(loose, [given]);
        return _alike[loose] is [var only] ? only : given;
    }
}
