namespace JointPm.Planning.Plans;

/// <summary>Gives each decision an id that it keeps from plan to plan, so that a calendar moves its entry.</summary>
internal static class DecisionIds
{
    /// <summary>For a plan that follows no other: the second visit is the second visit, whenever it falls.</summary>
    public static Decision[] Numbered(IEnumerable<Decision> decisions) => Counted(decisions, SubjectOf);

    /// <summary>A plan of an earlier release has no ids, and gets those that its calendar entries had.</summary>
    public static Decision[] Complete(IEnumerable<Decision> decisions) =>
        Counted(decisions, decision => decision.Kind == DecisionKind.Visit ? Dated(decision) : SubjectOf(decision));

    /// <summary>Each takes the id of the nearest earlier decision about the same machines, or else a new one.</summary>
    /// <param name="earlier">With their ids, and without those that have been carried out.</param>
    public static Decision[] Carried(IReadOnlyList<Decision> decisions, IReadOnlyList<Decision> earlier)
    {
        var ofSubject = earlier.ToLookup(SubjectOf);
        var pairs =
            from entry in decisions.Index()
            let machines = entry.Item.Machines.ToHashSet()
            from old in ofSubject[SubjectOf(entry.Item)]
            where old.Date == entry.Item.Date || old.Machines.Any(machines.Contains)
            orderby Math.Abs(old.Date.DayNumber - entry.Item.Date.DayNumber)
            select (entry.Index, Id: old.Id!);

        var ids = new string?[decisions.Count];
        var taken = new HashSet<string>();
        foreach (var (index, id) in pairs)
        {
            if (ids[index] is null && taken.Add(id))
            {
                ids[index] = id;
            }
        }

        taken.UnionWith(earlier.Select(old => old.Id!));
        return
        [
            .. decisions.Select((decision, i) => decision with { Id = ids[i] ?? FirstFree(Dated(decision), taken) }),
        ];
    }

    private static string SubjectOf(Decision decision) =>
        decision.Kind == DecisionKind.Visit ? "visit" : $"{decision.Kind}/{decision.Machines[0]}";

    private static string Dated(Decision decision) => $"{SubjectOf(decision)}/{decision.Date:O}";

    private static Decision[] Counted(IEnumerable<Decision> decisions, Func<Decision, string> stemOf)
    {
        var taken = new HashSet<string>();
        return
        [
            .. decisions.Select(decision => decision with { Id = decision.Id ?? FirstFree(stemOf(decision), taken) }),
        ];
    }

    private static string FirstFree(string stem, HashSet<string> taken) =>
        Enumerable.Range(0, int.MaxValue).Select(n => $"{stem}/{n}").First(taken.Add);
}
