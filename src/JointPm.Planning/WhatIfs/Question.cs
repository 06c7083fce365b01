using JointPm.Models.Inputs;
using JointPm.Planning.Documents;
using JointPm.Planning.Scenarios;

namespace JointPm.Planning.WhatIfs;

/// <summary>A change of terms to be weighed: a merge patch, alone or as <c>{name, change}</c>.</summary>
/// <param name="Text">YAML or JSON.</param>
/// <param name="File">The name to give in messages.</param>
internal sealed record Question(string Text, string? File = null)
{
    private const string NameKey = "name";
    private const string ChangeKey = "change";
    private const int LongestName = 200;

    /// <summary>Null if it gives none. Ask only once it has been applied, which checks it.</summary>
    public string? Name =>
        Document.Parse(Text) is MapNode root && EntryOf(root, ChangeKey) is not null
            ? (EntryOf(root, NameKey)?.Value as ScalarNode)?.Text
            : null;

    /// <param name="check">What the changed scenario must pass.</param>
    /// <exception cref="InvalidInputException">
    /// It is not a valid change, or its costs could not be compared.
    /// </exception>
    public Scenario ApplyTo(Scenario terms, Func<Scenario, IEnumerable<InputProblem>> check) =>
        Document.Read<Scenario>(
            Text,
            File,
            changed => check(changed).ToList() is { Count: > 0 } problems ? problems : Incomparable(terms, changed),
            rewrite: root => MergePatch.Apply(terms, ChangeIn(root))
        );

    private static MapEntry? EntryOf(MapNode map, string key) =>
        map.Entries.Find(entry => Spelling.Alike(entry.Key, key));

    private static Node ChangeIn(Node root)
    {
        if (root is not MapNode map)
        {
            return root;
        }

        if (EntryOf(map, ChangeKey) is not { } change)
        {
            // A scenario has a name too, but nobody asks what another name would save.
            var isOnlyNamed = map.Entries.TrueForAll(entry => Spelling.Alike(entry.Key, NameKey));
            return isOnlyNamed
                ? throw new InvalidInputException(ChangeKey, "is missing; give the terms to change")
                : map;
        }

        InvalidInputException.ThrowIfAny(map.Entries.Select(ProblemOf).OfType<InputProblem>());
        return change.Value;
    }

    private static InputProblem? ProblemOf(MapEntry entry)
    {
        var cause = entry.Value switch
        {
            not MapNode when Spelling.Alike(entry.Key, ChangeKey) => "is not a set of keys; give the terms to change",
            _ when Spelling.Alike(entry.Key, ChangeKey) => null,
            _ when !Spelling.Alike(entry.Key, NameKey) => $"stands beside {ChangeKey}; move it inside, or remove it",
            ScalarNode { Text: null or { Length: <= LongestName } } => null,
            _ => $"is not a name; give a text of up to {LongestName} characters",
        };
        return cause is null ? null : new InputProblem(Spelling.Clip(entry.Key), cause) { Line = entry.Line };
    }

    private static IEnumerable<InputProblem> Incomparable(Scenario terms, Scenario changed)
    {
        var (was, now) = (terms.Calendar, changed.Calendar);
        (string Key, bool Differs)[] keys =
        [
            ("currency", changed.Currency != terms.Currency),
            ("calendar.start", now.Start != was.Start),
            ("calendar.period", now.Period != was.Period),
            ("calendar.dayOfMonth", now.DayOfMonth != was.DayOfMonth),
            ("calendar.horizon", now.Horizon != was.Horizon),
            ("calendar.timeZone", now.TimeZone != was.TimeZone),
            ("planning.clock", changed.Planning.Clock != terms.Planning.Clock),
        ];
        return from key in keys
            where key.Differs
            select new InputProblem(
                key.Key,
                "cannot change in a what-if, since the two costs would not be of the same time and money; leave it out"
            );
    }
}
