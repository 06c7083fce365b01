using JointPm.Planning.Rules;
using JointPm.Planning.Scenarios;

namespace JointPm.Planning.Solver.Machines;

/// <summary>
/// Machines that cannot be told apart once each has been serviced or installed, and so share one table.
/// </summary>
internal sealed class MachineKind
{
    /// <param name="runCosts">Shared by the kinds that differ only in their failure terms.</param>
    public MachineKind(TypedMachine example, int horizon, double[][] runCosts)
    {
        Type = example.Type;
        Lease = example.Lease;
        Term = Lease is null ? 0 : Math.Clamp(Lease.HeldUntil(installedIn: 0), 1, horizon);
        MostShifts = Type.MostShifts(openShare: 1);
        Fresh = new AgeGrid(Type, firstAge: 0, horizon);
        RunCosts = runCosts;
    }

    public MachineType Type { get; }

    /// <summary>Null for owned machines.</summary>
    public LeaseTerms? Lease { get; }

    /// <summary>The periods that an installed machine stays, as far as the horizon can tell.</summary>
    public int Term { get; }

    public int MostShifts { get; }

    /// <summary>The ages after a service or an installation.</summary>
    public AgeGrid Fresh { get; }

    /// <summary>
    /// Rent and production cost by period and number of shifts, up to the most that the period holds for a machine that
    /// is always available.
    /// </summary>
    public double[][] RunCosts { get; }

    public static double[] TabulateRunCosts(TypedMachine machine, OpenHours open) =>
        [
            .. from shifts in Enumerable.Range(0, machine.Type.ShiftsWithin(open.Most) + 1)
            select Objective.OfHours(machine.Type, machine.Lease, shifts * machine.Type.ShiftHours, open).Total,
        ];

    public bool CanBeInstalledIn(int period) => Lease is not null && Lease.CanInstallIn(period);
}
