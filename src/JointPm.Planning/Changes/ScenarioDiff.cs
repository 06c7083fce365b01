using System.Text.Json.Nodes;
using JointPm.Planning.Documents;
using JointPm.Planning.Scenarios;

namespace JointPm.Planning.Changes;

/// <summary>
/// How one scenario differs from another, for a person and for a program. The order of things is no difference.
/// </summary>
internal sealed class ScenarioDiff
{
    private ScenarioDiff() { }

    public List<TermChange> Changes { get; } = [];

    /// <summary>The <see cref="MergePatch"/> that makes the changes.</summary>
    public JsonObject Patch { get; private set; } = [];

    public static ScenarioDiff Between(Scenario before, Scenario after)
    {
        var diff = new ScenarioDiff();
        diff.Patch = diff.OfGroup(TermsTree.Root, TermsTree.JsonOf(before), TermsTree.JsonOf(after));
        return diff;
    }

    private JsonObject OfGroup(TermsTree group, JsonNode? before, JsonNode? after)
    {
        var patch = new JsonObject();
        foreach (var (key, place) in group.Members())
        {
            var found = Changes.Count;
            var (was, now) = (before?[key], after?[key]);
            var own = JsonNode.DeepEquals(was, now) ? null : Of(place, was, now);
            if (Changes.Count > found)
            {
                // A patch merges only into what is there, and takes a key out by null.
                patch[key] = was is null || now is null ? now?.DeepClone() : own;
            }
        }

        return patch;
    }

    private JsonNode? Of(TermsTree place, JsonNode? before, JsonNode? after)
    {
        if (place.IsGroup)
        {
            return OfGroup(place, before, after);
        }

        if (place.NameKey is not null)
        {
            return OfThings(place, before, after);
        }

        Changes.Add(place.Change(before, after));
        return after?.DeepClone();
    }

    private JsonArray OfThings(TermsTree list, JsonNode? before, JsonNode? after)
    {
        var (was, now) = (list.ItemsOf(before), list.ItemsOf(after));
        var patch = new JsonArray();
        foreach (var name in was.Keys.Where(name => !now.ContainsKey(name)))
        {
            Changes.Add(list.Change(ChangeKind.Removed, name));
            patch.Add(new JsonObject { [list.NameKey!] = name, [MergePatch.Remove] = true });
        }

        foreach (var (name, item) in now)
        {
            if (!was.TryGetValue(name, out var old))
            {
                Changes.Add(list.Change(ChangeKind.Added, name));
                patch.Add(item.DeepClone());
            }
            else if (!JsonNode.DeepEquals(old, item) && OfGroup(list.Item(name), old, item) is { Count: > 0 } own)
            {
                own.Insert(0, list.NameKey!, name);
                patch.Add(own);
            }
        }

        return patch;
    }
}
