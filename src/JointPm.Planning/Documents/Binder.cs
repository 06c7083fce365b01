using System.Collections;
using System.Collections.Concurrent;
using System.Reflection;
using JointPm.Models.Inputs;
using JointPm.Models.Reliability;

namespace JointPm.Planning.Documents;

/// <summary>Fills input records from nodes, and collects everything that does not fit.</summary>
internal sealed class Binder
{
    public const int MostProblems = 200;

    // A large scenario binds millions of values, and looking an attribute up is slow.
    private static readonly ConcurrentDictionary<Type, BindingAttribute?> OwnBindings = new();

    private readonly Dictionary<string, int> _lines = [];

    // The key whose value is being bound.
    private InputKey? _key;

    public List<InputProblem> Problems { get; } = [];

    public PointWatch Points { get; } = new();

    /// <summary>The line of a key, or of the nearest value that holds it.</summary>
    public int? LineOf(string path)
    {
        while (path.Length > 0)
        {
            if (_lines.TryGetValue(path, out var line) && line != Node.NoLine)
            {
                return line;
            }

            path = path[..Math.Max(0, path.LastIndexOfAny(['.', '[']))];
        }

        return null;
    }

    /// <param name="basis">A record that supplies the keys that the node leaves out.</param>
    public object? Bind(Node node, Type type, string path, object? basis = null)
    {
        if (Problems.Count >= MostProblems)
        {
            return null;
        }

        type = Nullable.GetUnderlyingType(type) ?? type;
        return type switch
        {
            _ when OwnBindingOf(type) is { } binding => binding.Bind(this, node, path),
            _ when type == typeof(Dictionary<string, string[]>) => BindWords(node, path),
            { IsGenericType: true } => BindList(node, type.GenericTypeArguments[0], path),
            { IsEnum: true } => BindChoice(node, type, path),
            _ when type.IsValueType || type == typeof(string) => BindPlain(node, type, path),
            _ => BindRecord(node, type, path, basis),
        };
    }

    /// <summary>A single value, which a parser reads from its text.</summary>
    /// <param name="wanted">Completes "'…' is not" where the parser returns null.</param>
    public object? BindScalar(Node node, string path, Func<string, object?> parse, string wanted)
    {
        if (TextOf(node, path) is not { } text)
        {
            return null;
        }

        Points.Observe((ScalarNode)node, path, _key);
        return parse(text) ?? Refuse(node, path, $"'{Spelling.Clip(text)}' is not {wanted}");
    }

    /// <summary>A list, or one value as a list of one.</summary>
    public List<T> BindOneOrMany<T>(Node node, string path) =>
        (List<T>)BindItems(AsList(node, node.Line), typeof(T), path, indexed: node is ListNode);

    /// <summary>Notes a problem, and returns null to stand for the value.</summary>
    public object? Refuse(Node node, string path, string cause) => Refuse(node.Line, path, cause);

    private static BindingAttribute? OwnBindingOf(Type type) =>
        OwnBindings.GetOrAdd(type, static type => type.GetCustomAttribute<BindingAttribute>());

    private static ListNode AsList(Node node, int line) => node as ListNode ?? new ListNode(line, [node]);

    private static Node ValueOf(MapEntry entry, InputKey key)
    {
        var isLoneItem =
            entry.Value is not ListNode
            && key.Property.PropertyType.IsInterface
            && key.Property.IsDefined(typeof(OneOrManyAttribute));
        return isLoneItem ? AsList(entry.Value, entry.Line) : entry.Value;
    }

    /// <summary>One family's parameters mean nothing to another.</summary>
    private static bool ChangesFamily(MapNode map, object? basis) =>
        basis is TimeLaw inherited
        && map.Entries.Exists(entry =>
            Spelling.Alike(entry.Key, "law")
            && !Spelling.Alike((entry.Value as ScalarNode)?.Text ?? "", $"{inherited.Law}")
        );

    private string? TextOf(Node node, string path)
    {
        if (node is ScalarNode { Text: { } text })
        {
            return text.Trim();
        }

        Refuse(
            node,
            path,
            node is ScalarNode ? "has no value; give one" : "must be a single value, not a list or a group of keys"
        );
        return null;
    }

    private object? BindPlain(Node node, Type type, string path) =>
        type.Name switch
        {
            nameof(String) => TextOf(node, path),
            nameof(Double) => BindScalar(
                node,
                path,
                text => Scalars.Number(text) ?? (_key is { Limits.Most: <= 1 } ? Scalars.PerCent(text) : null),
                "a number; write it like 1234.5, with no unit or thousands separator"
            ),
            nameof(Int32) => BindScalar(node, path, text => Scalars.Whole(text), "a whole number; write it like 12"),
            nameof(Boolean) => BindScalar(node, path, text => Scalars.Flag(text), "true or false"),
            nameof(DateOnly) => BindScalar(
                node,
                path,
                text => Scalars.Date(text),
                "a date with a certain day and month; write it like 2027-01-04"
            ),
            _ => throw new NotSupportedException($"{type} cannot be read from a document."),
        };

    private object? BindChoice(Node node, Type type, string path)
    {
        if (TextOf(node, path) is not { } text)
        {
            return null;
        }

        return Array.Find(Enum.GetNames(type), name => Spelling.Alike(name, text)) is { } match
            ? Enum.Parse(type, match)
            : Refuse(node, path, Spelling.IsNot("known", text, JsonFormat.NamesOf(type)));
    }

    private object? BindList(Node node, Type itemType, string path) =>
        node is ListNode list
            ? BindItems(list, itemType, path, indexed: true)
            : Refuse(node, path, "must be a list; write [a, b], or one '- item' to a line");

    private IList BindItems(ListNode list, Type itemType, string path, bool indexed)
    {
        var items = (IList)Activator.CreateInstance(typeof(List<>).MakeGenericType(itemType))!;
        var placeholder = itemType.IsValueType ? Activator.CreateInstance(itemType) : null;
        foreach (var (index, node) in list.Items.Index())
        {
            var itemPath = indexed ? $"{path}[{index}]" : path;
            if (node.Line != list.Line || node is MapNode)
            {
                _lines[itemPath] = node.Line;
            }

            items.Add(Bind(node, itemType, itemPath) ?? placeholder);
        }

        return items;
    }

    /// <summary>Keys of the user's own choosing, each with one text or a list of them.</summary>
    private object? BindWords(Node node, string path)
    {
        if (node is not MapNode map)
        {
            return Refuse(node, path, "must be a group of keys; write word: meaning");
        }

        var words = new Dictionary<string, string[]>();
        foreach (var entry in map.Entries.TakeWhile(_ => Problems.Count < MostProblems))
        {
            var place = InputShape.Join(path, Spelling.Clip(entry.Key));
            if (words.ContainsKey(entry.Key))
            {
                Refuse(entry.Line, place, "is given twice; remove one of them");
            }

            _lines[place] = entry.Line;
            words[entry.Key] =
            [
                .. BindItems(AsList(entry.Value, entry.Line), typeof(string), place, indexed: false).OfType<string>(),
            ];
        }

        return words;
    }

    private object? BindRecord(Node node, Type type, string path, object? basis)
    {
        var keys = InputShape.KeysOf(type);
        if (node is not MapNode map)
        {
            return Refuse(node, path, $"must be a group of keys: {string.Join(", ", keys.Select(key => key.Name))}");
        }

        basis = ChangesFamily(map, basis) ? null : basis;
        var record = Activator.CreateInstance(type, nonPublic: true)!;
        var given = MatchKeys(map, keys, path);
        foreach (var key in keys)
        {
            var place = InputShape.Join(path, key.Name);
            var inherited = basis is null ? null : key.Property.GetValue(basis);
            if (given.TryGetValue(key, out var entry) && entry.Value is not ScalarNode { Text: null })
            {
                _lines[place] = entry.Line;
                _key = key;
                key.Property.SetValue(record, Bind(ValueOf(entry, key), key.Property.PropertyType, place, inherited));
            }
            else if (basis is not null)
            {
                key.Property.SetValue(record, inherited);
            }
            else if (key.IsNeeded(IsGiven))
            {
                Refuse(entry?.Line ?? map.Line, place, entry is null ? "is missing; add it" : "has no value; give one");
            }
        }

        return record;

        bool IsGiven(string name) =>
            given.Any(other => other.Key.Name == name && other.Value.Value is not ScalarNode { Text: null });
    }

    /// <summary>The entry for each key that is given. Unknown and repeated keys are refused.</summary>
    private Dictionary<InputKey, MapEntry> MatchKeys(MapNode map, InputKey[] keys, string path)
    {
        var given = new Dictionary<InputKey, MapEntry>(ReferenceEqualityComparer.Instance);
        foreach (
            var entry in map
                .Entries.Where(entry => entry.Key != "$schema")
                .TakeWhile(_ => Problems.Count < MostProblems)
        )
        {
            var key = Array.Find(keys, key => key.Name == entry.Key)
                ?? Array.Find(keys, key => Spelling.Alike(key.Name, entry.Key));
            var place = InputShape.Join(path, Spelling.Clip(entry.Key));
            if (key is null && entry is { Value: ScalarNode { Text: null }, Key: [>= '0' and <= '9', ..] })
            {
                Refuse(
                    entry.Line,
                    path,
                    $"has a comma inside a number, before {Spelling.Clip(entry.Key)}; write it like 6500 or 7.5"
                );
            }
            else if (key is null)
            {
                Refuse(
                    entry.Line,
                    place,
                    $"is not a known key; {Spelling.Suggest(entry.Key, keys.Select(known => known.Name))}"
                );
            }
            else if (!given.TryAdd(key, entry))
            {
                Refuse(entry.Line, place, $"is also given on line {given[key].Line}; remove one of them");
            }
        }

        return given;
    }

    private object? Refuse(int line, string path, string cause)
    {
        Problems.Add(new InputProblem(path, cause) { Line = line == Node.NoLine ? null : line });
        return null;
    }
}
