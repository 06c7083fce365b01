using System.Text.Json;
using System.Text.Json.Nodes;
using JointPm.Models.Inputs;
using JointPm.Planning.Documents;
using JointPm.Planning.Scenarios;
using JointPm.Planning.Vocabulary;

namespace JointPm.Planning.Changes;

/// <summary>
/// A place in a scenario's JSON, from which several scenarios are walked side by side. It is a group of keys, a list
/// of named things, or a value that changes as a whole, as a <see cref="MergePatch"/> has it.
/// </summary>
/// <param name="Path">With names in place of positions, such as <c>machines[P1].lease.fee</c>.</param>
/// <param name="Things">The names of the things that it lies within, the outermost first.</param>
/// <param name="Keys">Those since the innermost of the things.</param>
internal sealed record TermsTree(Type Type, string Path, string[] Things, InputKey[] Keys)
{
    public static TermsTree Root { get; } = new(typeof(Scenario), Path: "", Things: [], Keys: []);

    /// <summary>The key that names each item, if this is a list of named things.</summary>
    public string? NameKey => Type.GenericTypeArguments is [var item] ? MergePatch.NameKeyOf(item) : null;

    public bool IsGroup => IsRecord(Type);

    /// <summary>Whether a type of the scenario is a group of keys.</summary>
    public static bool IsRecord(Type type) => type.IsClass && type != typeof(string) && type != typeof(Series);

    public static JsonNode JsonOf(Scenario scenario) => JsonSerializer.SerializeToNode(scenario, JsonFormat.Options)!;

    /// <summary>Of a group.</summary>
    public IEnumerable<(string Key, TermsTree Place)> Members() =>
        from key in InputShape.KeysOf(Type)
        let path = InputShape.Join(Path, key.Name)
        select (key.Name, new TermsTree(key.Property.PropertyType, path, Things, [.. Keys, key]));

    /// <summary>Of a list of named things, which may be left out.</summary>
    public OrderedDictionary<string, JsonNode> ItemsOf(JsonNode? list)
    {
        var nameKey = NameKey!;
        return new((list?.AsArray() ?? []).Select(item => KeyValuePair.Create((string)item![nameKey]!, item)));
    }

    public TermsTree Item(string name) => new(Type.GenericTypeArguments[0], $"{Path}[{name}]", [.. Things, name], []);

    public TermChange Change(JsonNode? from, JsonNode? to) =>
        new(ChangeKind.Changed, Path, Things, Term.LabelOf(Keys))
        {
            Unit = Term.Of(Keys[^1]).Unit,
            From = from?.DeepClone(),
            To = to?.DeepClone(),
            IsOpening = Term.Of(Keys[^1]).IsOpening,
        };

    /// <summary>Of one item of this list.</summary>
    public TermChange Change(ChangeKind kind, string name) =>
        new(kind, Item(name).Path, [.. Things, name], Term.LabelOf(Keys));
}
