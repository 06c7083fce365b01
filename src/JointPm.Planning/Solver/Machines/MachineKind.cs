using JointPm.Planning.Rules;
using JointPm.Planning.Scenarios;

namespace JointPm.Planning.Solver.Machines;

/// <summary>
/// Machines that cannot be told apart once each has been serviced or installed, and so share one table.
/// </summary>
internal sealed class MachineKind
{
    /// <param name="fresh">Shared by the kinds that differ only in their lease.</param>
    /// <param name="runCosts">Shared by the kinds that differ only in their failure terms.</param>
    public MachineKind(TypedMachine example, AgeGrid fresh, HourCosts[] runCosts)
    {
        Type = example.Type;
        Lease = example.Lease;
        Term = Lease is null ? 0 : Math.Max(1, Lease.HeldUntil(installedIn: 0));
        MostShifts = Type.MostShifts;
        Fresh = fresh;
        RunCosts = runCosts;
    }

    public MachineType Type { get; }

    /// <summary>Null for owned machines.</summary>
    public LeaseTerms? Lease { get; }

    /// <summary>The periods that an installed machine is committed for.</summary>
    public int Term { get; }

    public int MostShifts { get; }

    /// <summary>The ages after a service or an installation.</summary>
    public AgeGrid Fresh { get; }

    /// <summary>By period, for a machine that is always available and has no allowance.</summary>
    public HourCosts[] RunCosts { get; }

    /// <summary>Whether an older machine fails at least as often as a younger one.</summary>
    public bool Wears => Type.Failure is { Law: WearLaw.Additive } or { Shape: >= 1 };

    /// <summary>Whether its age makes no difference at all.</summary>
    public bool IsAgeless => Type is { Failure: { Law: WearLaw.Usage, Shape: 1 }, Pm.MaxHours: null };

    public bool CanBeInstalledIn(int period) => Lease is not null && Lease.CanInstallIn(period);

    /// <summary>Infinite if the machine must stay.</summary>
    public double CostToReturn(int committedPeriods) =>
        Lease is { } lease && lease.Binding(committedPeriods) <= 0
            ? lease.CostOfMoves(returns: 1) + lease.CostOfLeavingEarly(committedPeriods)
            : double.PositiveInfinity;

    /// <summary>How many ages a machine can have, so many periods after it was new.</summary>
    public int AgesAfter(int periods) => Math.Min(Fresh.Count, (periods * MostShifts) + 1);
}
