using JointPm.Models.Inputs;

namespace JointPm.Planning.Documents;

/// <summary>
/// A JSON merge patch (RFC 7396), in which lists of things with an <c>id</c> or a <c>product</c> are merged by it, and
/// <c>{id, remove: true}</c> takes one out. What does not fit the record is passed on, for the binder to refuse.
/// </summary>
internal sealed class MergePatch
{
    public const string Remove = "remove";

    private const string Id = "id";
    private const string Product = "product";

    private readonly List<InputProblem> _problems = [];

    /// <summary>The record as a document, with the patch applied. Only what the patch gives has a line.</summary>
    /// <exception cref="InvalidInputException">An entry of a list does not say what it changes.</exception>
    public static Node Apply<T>(T record, Node patch)
    {
        var merging = new MergePatch();
        var merged = merging.Merge(WithoutLines(Document.Parse(JsonFormat.Write(record))), patch, typeof(T), path: "");
        InvalidInputException.ThrowIfAny(merging._problems);
        return merged;
    }

    private static Node WithoutLines(Node node) =>
        node switch
        {
            MapNode map => new MapNode(
                Node.NoLine,
                map.Entries.ConvertAll(entry => new MapEntry(Node.NoLine, entry.Key, WithoutLines(entry.Value)))
            ),
            ListNode list => new ListNode(Node.NoLine, list.Items.ConvertAll(WithoutLines)),
            _ => node with { Line = Node.NoLine },
        };

    private static MapEntry? EntryOf(Node? node, string key) =>
        (node as MapNode)?.Entries.Find(entry => Spelling.Alike(entry.Key, key));

    private static string? TextOf(Node node, string key) => (EntryOf(node, key)?.Value as ScalarNode)?.Text?.Trim();

    /// <summary>The type of a list's items, if each has a name.</summary>
    private static Type? NamedItemsOf(Type type) =>
        type.GenericTypeArguments is [var item] && NameKeyOf(item) is not null ? item : null;

    public static string? NameKeyOf(Type item) =>
        Array.Find(InputShape.KeysOf(item), key => key is { Required: true, Name: Id or Product })?.Name;

    private Node Merge(Node? target, Node patch, Type type, string path) =>
        (target, patch) switch
        {
            (ListNode old, ListNode changes) when NamedItemsOf(type) is { } item => MergeById(old, changes, item, path),
            (MapNode old, MapNode changes) => MergeKeys(old, changes, type, path),
            _ => patch,
        };

    /// <summary>A null stays in, since the binder reads it as a key that is left out.</summary>
    private MapNode MergeKeys(MapNode target, MapNode patch, Type type, string path)
    {
        var kept = target.Entries.Where(entry => EntryOf(patch, entry.Key) is null);
        return new MapNode(patch.Line, [.. kept, .. patch.Entries.Select(Merged)]);

        MapEntry Merged(MapEntry entry)
        {
            if (Array.Find(InputShape.KeysOf(type), known => Spelling.Alike(known.Name, entry.Key)) is not { } key)
            {
                return entry;
            }

            var old = EntryOf(target, key.Name)?.Value;
            return entry with
            {
                Value = Merge(old, entry.Value, key.Property.PropertyType, InputShape.Join(path, key.Name)),
            };
        }
    }

    private ListNode MergeById(ListNode target, ListNode patch, Type type, string path)
    {
        var nameKey = NameKeyOf(type)!;
        var items = new OrderedDictionary<string, Node?>(
            target.Items.Select(item => KeyValuePair.Create(TextOf(item, nameKey)!, (Node?)item))
        );
        var named = new HashSet<string>();
        foreach (var (index, change) in patch.Items.Index().TakeWhile(_ => _problems.Count < Binder.MostProblems))
        {
            var place = $"{path}[{index}]";
            if (TextOf(change, nameKey) is not { } id)
            {
                Refuse(
                    change,
                    $"{place}.{nameKey}",
                    $"is missing; give the {nameKey} of the one to change, add or remove"
                );
            }
            else if (!named.Add(id))
            {
                Refuse(
                    change,
                    $"{place}.{nameKey}",
                    $"'{Spelling.Clip(id)}' comes twice in this change; join the two entries"
                );
            }
            else
            {
                items[id] = Changed(items, id, (MapNode)change, type, place);
            }
        }

        return new ListNode(Node.NoLine, [.. items.Values.OfType<Node>()]);
    }

    /// <summary>Null for an item that is taken out.</summary>
    private Node? Changed(OrderedDictionary<string, Node?> items, string id, MapNode change, Type type, string place)
    {
        var removal = EntryOf(change, Remove);
        var removes = removal is null ? false : Scalars.Flag(TextOf(change, Remove) ?? "");
        var keys = change with { Entries = change.Entries.FindAll(entry => !ReferenceEquals(entry, removal)) };
        if (removes is null)
        {
            Refuse(change, $"{place}.{Remove}", "is neither true nor false; write remove: true, or leave it out");
            return null;
        }

        if (items.GetValueOrDefault(id) is { } old)
        {
            return removes.Value ? null : Merge(old, keys, type, place);
        }

        var missing = InputShape
            .KeysOf(type)
            .Where(key => key.IsNeeded(name => EntryOf(change, name) is not null) && EntryOf(change, key.Name) is null)
            .Select(key => key.Name)
            .ToList();
        if (removes.Value || missing.Count > 0)
        {
            var toAdd = removes.Value ? "" : $" (a new one needs {string.Join(", ", missing)} too)";
            Refuse(change, $"{place}.{NameKeyOf(type)}", Spelling.IsNot($"in the scenario{toAdd}", id, items.Keys));
        }

        return keys;
    }

    private void Refuse(Node node, string path, string cause) =>
        _problems.Add(new InputProblem(path, cause) { Line = node.Line });
}
