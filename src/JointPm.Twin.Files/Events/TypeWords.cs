using JointPm.Models.Inputs;
using JointPm.Twin.Domain.Events;
using JointPm.Twin.Files.Cells;

namespace JointPm.Twin.Files.Events;

/// <summary>
/// The types of event that each word stands for: their own names, with or without the prefix, and the user's.
/// </summary>
internal sealed class TypeWords
{
    private static readonly Dictionary<string, EventKind> Own = (
        from kind in EventKind.Sent
        from name in new[] { kind.Name, kind.ShortName }
        select KeyValuePair.Create(Spelling.Fold(name), kind)
    ).ToDictionary();

    private readonly Dictionary<string, EventKind[]> _users = [];

    /// <param name="words">For each of the user's words, the names of the types.</param>
    /// <exception cref="InvalidInputException">One of those names is not a type.</exception>
    public TypeWords(Dictionary<string, string[]> words)
    {
        foreach (var (word, names) in words)
        {
            _users[Accents.Fold(word)] = Array.ConvertAll(names, name => Named(name, word));
        }
    }

    public static IEnumerable<string> ShortNames => EventKind.Sent.Select(kind => kind.ShortName);

    public bool IsUsers(string word) => _users.ContainsKey(Accents.Fold(word));

    /// <summary>Null for a word that is not known, and empty for one that stands for no event.</summary>
    public EventKind[]? Find(string word)
    {
        var folded = Accents.Fold(word);
        return _users.GetValueOrDefault(folded) ?? (Own.TryGetValue(folded, out var kind) ? [kind] : null);
    }

    private static EventKind Named(string name, string word) =>
        Own.GetValueOrDefault(Spelling.Fold(name))
        ?? throw new InvalidInputException(
            $"types.{Spelling.Clip(word)}",
            Spelling.IsNot("a type of event", name, ShortNames)
        );
}
