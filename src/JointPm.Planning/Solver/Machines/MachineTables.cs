using JointPm.Planning.Scenarios;

namespace JointPm.Planning.Solver.Machines;

/// <summary>Compiles one scenario's machines for the solver, so that those that are alike share their tables.</summary>
internal sealed class MachineTables(PlanCalendar calendar)
{
    private readonly Dictionary<(MachineType Type, bool Owned), MachineKind> _kinds = [];

    // Kinds that differ only in their lease share these.
    private readonly Dictionary<(MachineType Type, double AgeHours), AgeGrid> _ages = [];

    // Kinds that differ only in their failure terms share these.
    private readonly Dictionary<(string Type, LeaseTerms? Lease), HourCosts[]> _usualCosts = [];
    private readonly Dictionary<(string Type, LeaseTerms? Lease, OpenHours Open), HourCosts> _costs = [];

    public MachineModel Compile(TypedMachine typed)
    {
        var machine = typed.Machine;
        var kind = KindOf(typed);
        var ages = AgesFrom(machine.IsOnSite ? machine.AgeHours : 0, typed.Type);
        var costs = machine == Usual(machine) ? kind.RunCosts : RunCosts(typed);
        var lastOwn = Enumerable.Range(0, costs.Length).LastOrDefault(k => costs[k] != kind.RunCosts[k], -1);
        return new MachineModel(machine, kind, ages) { RunCosts = costs, PeriodsOfOwnCosts = lastOwn + 1 };
    }

    private static Machine Usual(Machine machine) =>
        machine with
        {
            AvailableShare = null,
            HoursLeft = null,
            Allowance = null,
        };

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
            new MachineKind(typed, AgesFrom(0, typed.Type), UsualCosts(typed))
        );

    private AgeGrid AgesFrom(double ageHours, MachineType type) =>
        Kept(_ages, (type with { Lease = null }, ageHours), () => new AgeGrid(type, ageHours, calendar.Horizon));

    private HourCosts[] UsualCosts(TypedMachine typed) =>
        Kept(_usualCosts, (typed.Type.Id, typed.Lease), () => RunCosts(typed with { Machine = Usual(typed.Machine) }));

    private HourCosts[] RunCosts(TypedMachine typed)
    {
        var costs = new HourCosts[calendar.Horizon];
        OpenHours? before = null;
        for (var k = 0; k < costs.Length; k++)
        {
            // An allowance spans periods, so its excess is charged to the whole schedule.
            var stated = typed.HoursIn(calendar, k);
            var open = stated.Allowed is null ? stated : stated with { Allowed = double.PositiveInfinity };
            costs[k] =
                open == before
                    ? costs[k - 1]
                    : Kept(_costs, (typed.Type.Id, typed.Lease, open), () => new HourCosts(typed, open));
            before = open;
        }

        return costs;
    }
}
