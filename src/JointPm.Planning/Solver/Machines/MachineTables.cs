using JointPm.Planning.Scenarios;

namespace JointPm.Planning.Solver.Machines;

/// <summary>Compiles one scenario's machines for the solver, so that those that are alike share their tables.</summary>
internal sealed class MachineTables(PlanCalendar calendar)
{
    private readonly Dictionary<(MachineType Type, bool Owned), MachineKind> _kinds = [];

    // Kinds that differ only in their failure terms share these too.
    private readonly Dictionary<(string Type, LeaseTerms? Lease), double[][]> _usualCosts = [];
    private readonly Dictionary<(string Type, LeaseTerms? Lease, OpenHours Open), double[]> _costs = [];

    public MachineModel Compile(TypedMachine typed)
    {
        var (machine, type) = typed;
        var kind = KindOf(typed);
        var startsFresh = machine.AgeHours == 0 || !machine.IsOnSite;
        var ages = startsFresh ? kind.Fresh : new AgeGrid(type, machine.AgeHours, calendar.Horizon);
        var costs = machine is { AvailableShare: null, HoursLeft: null } ? kind.RunCosts : RunCosts(typed);
        var lastOwn = Enumerable.Range(0, costs.Length).LastOrDefault(k => costs[k] != kind.RunCosts[k], -1);
        return new MachineModel(machine, kind, ages) { RunCosts = costs, PeriodsOfOwnCosts = lastOwn + 1 };
    }

    private static TValue Kept<TKey, TValue>(Dictionary<TKey, TValue> known, TKey key, Func<TValue> make)
        where TKey : notnull
    {
        if (!known.TryGetValue(key, out var value))
        {
            value = make();
            known[key] = value;
        }

        return value;
    }

    private MachineKind KindOf(TypedMachine typed) =>
        Kept(_kinds, (typed.Type, typed.Machine.IsOwned), () =>
            new MachineKind(typed, calendar.Horizon, UsualCosts(typed))
        );

    private double[][] UsualCosts(TypedMachine typed)
    {
        var alwaysAvailable = typed with { Machine = typed.Machine with { AvailableShare = null, HoursLeft = null } };
        return Kept(_usualCosts, (typed.Type.Id, typed.Lease), () => RunCosts(alwaysAvailable));
    }

    private double[][] RunCosts(TypedMachine typed) =>
        [
            .. from k in Enumerable.Range(0, calendar.Horizon)
            let open = typed.HoursIn(calendar, k)
            select Kept(_costs, (typed.Type.Id, typed.Lease, open), () => MachineKind.TabulateRunCosts(typed, open)),
        ];
}
