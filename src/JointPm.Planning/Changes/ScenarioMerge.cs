using System.Text.Json.Nodes;
using JointPm.Planning.Scenarios;
using JointPm.Planning.Vocabulary;

namespace JointPm.Planning.Changes;

internal enum MergeSide
{
    Mine,
    Theirs,
}

/// <summary>A term that two people have changed in different ways.</summary>
/// <param name="Mine">Null if I leave it out. For a whole thing, true if I keep it.</param>
/// <param name="Theirs">The same of theirs.</param>
internal sealed record Clash(string Path, IReadOnlyList<string> Of, string Term, JsonNode? Mine, JsonNode? Theirs)
{
    public string? Unit { get; init; }
}

/// <summary>Joins two edits of one scenario, so that neither undoes the other unseen.</summary>
/// <param name="preferred">Whose value stands where they clash.</param>
internal sealed class ScenarioMerge(MergeSide preferred)
{
    // Every other figure is read in the light of these, so an edit that was made under the old ones cannot be kept.
    private static readonly string[] Frame = ["currency", "calendar.start", "calendar.period"];

    // An amount and the time that it is quoted for mean something only together.
    private static readonly string[] Rent = ["fee", "feePer"];

    public List<Clash> Clashes { get; } = [];

    /// <summary>Whether it changes the currency or the periods, in which all other figures are given.</summary>
    public static bool IsOfFrame(TermChange change) => Frame.Contains(change.Path);

    /// <summary>
    /// Two valid edits may still make an invalid whole, so the result is JSON that has to be checked.
    /// </summary>
    public string Join(Scenario basis, Scenario mine, Scenario theirs)
    {
        var reframed = ScenarioDiff.Between(theirs, mine).Changes.FindAll(IsOfFrame);
        if (reframed.Count > 0 && IsEdited(mine) && IsEdited(theirs))
        {
            Clashes.AddRange(reframed.Select(change => ClashOf(change, mine: change.To, theirs: change.From)));
            return Prefer(mine, theirs).ToJson();
        }

        var sides = new Sides(TermsTree.JsonOf(basis), TermsTree.JsonOf(mine), TermsTree.JsonOf(theirs));
        return Join(TermsTree.Root, sides)!.ToJsonString();

        bool IsEdited(Scenario side) => ScenarioDiff.Between(basis, side).Changes.Count > 0;
    }

    private static Clash ClashOf(TermChange change, JsonNode? mine, JsonNode? theirs) =>
        new(change.Path, change.Of, change.Term, mine?.DeepClone(), theirs?.DeepClone()) { Unit = change.Unit };

    private T Prefer<T>(T mine, T theirs) => preferred == MergeSide.Mine ? mine : theirs;

    private JsonNode? Join(TermsTree place, Sides sides) =>
        sides switch
        {
            { Agree: true } => sides.Agreed?.DeepClone(),
            { AreBothThere: true } when place.IsGroup => JoinGroup(place, sides),
            { AreBothThere: true } when place.NameKey is not null => JoinThings(place, sides),
            _ => Decide(place, sides),
        };

    private JsonNode? Decide(TermsTree place, Sides sides)
    {
        var isWhole = place.IsGroup || place.NameKey is not null;
        Clashes.Add(
            isWhole
                ? new(place.Path, place.Things, Term.LabelOf(place.Keys), Kept(sides.Mine), Kept(sides.Theirs))
                : ClashOf(place.Change(from: null, to: null), sides.Mine, sides.Theirs)
        );
        return Prefer(sides.Mine, sides.Theirs)?.DeepClone();

        static JsonNode? Kept(JsonNode? thing) => thing is null ? null : true;
    }

    private JsonObject JoinGroup(TermsTree group, Sides sides)
    {
        var rentClashes = !sides.Each(side => new JsonArray([.. Rent.Select(key => side?[key]?.DeepClone())])).Agree;
        var joined = new JsonObject();
        foreach (var (key, place) in group.Members())
        {
            var own = sides.Each(side => side?[key]);
            var isTied = rentClashes && Rent.Contains(key) && !JsonNode.DeepEquals(own.Mine, own.Theirs);
            if ((isTied ? Decide(place, own) : Join(place, own)) is { } value)
            {
                joined[key] = value;
            }
        }

        return joined;
    }

    private JsonArray JoinThings(TermsTree list, Sides sides)
    {
        var (basis, mine, theirs) = (list.ItemsOf(sides.Basis), list.ItemsOf(sides.Mine), list.ItemsOf(sides.Theirs));
        var joined =
            from name in mine.Keys.Union(theirs.Keys)
            let own = new Sides(
                basis.GetValueOrDefault(name),
                mine.GetValueOrDefault(name),
                theirs.GetValueOrDefault(name)
            )
            select Join(list.Item(name), own);
        return [.. joined.OfType<JsonNode>()];
    }

    private sealed record Sides(JsonNode? Basis, JsonNode? Mine, JsonNode? Theirs)
    {
        /// <summary>Whether at most one has changed it, or both alike.</summary>
        public bool Agree =>
            JsonNode.DeepEquals(Basis, Mine) || JsonNode.DeepEquals(Basis, Theirs) || JsonNode.DeepEquals(Mine, Theirs);

        public JsonNode? Agreed => JsonNode.DeepEquals(Basis, Mine) ? Theirs : Mine;

        public bool AreBothThere => Mine is not null && Theirs is not null;

        public Sides Each(Func<JsonNode?, JsonNode?> part) => new(part(Basis), part(Mine), part(Theirs));
    }
}
