using JointPm.Planning.Precision;
using JointPm.Planning.Rules;
using JointPm.Planning.Scenarios;
using static JointPm.Planning.Solver.SolverTuning.Pricing;

namespace JointPm.Planning.Solver.Machines;

/// <summary>Rent and production cost of one period, for each number of shifts that it holds.</summary>
internal sealed class HourCosts
{
    public HourCosts(TypedMachine machine, OpenHours open)
    {
        var type = machine.Type;
        var all = Enumerable.Range(0, type.ShiftsWithin(open.Most) + 1);
        ByShifts =
        [
            .. all.Select(shifts => Objective.OfHours(type, machine.Lease, shifts * type.ShiftHours, open).Total),
        ];
        AllShifts = [.. all];

        var stride = MostShifts <= MostShiftsTried ? 1 : 1 + (MostShifts / MostShiftsTried);
        var toServiceLimit = type.ShiftsWithin(type.Pm.HoursAllowed);
        RoughShifts = [.. all.Where(shifts => shifts % stride == 0 || shifts == toServiceLimit || IsKink(shifts))];
        Kinks = [.. all.Skip(1).Where(IsKink)];
    }

    public double[] ByShifts { get; }

    public int MostShifts => ByShifts.Length - 1;

    /// <summary>From 0 to the most.</summary>
    public int[] AllShifts { get; }

    /// <summary>
    /// Where shifts are many: every so many, and those at which a rate changes or a limit is reached.
    /// </summary>
    public int[] RoughShifts { get; }

    /// <summary>The numbers of shifts after which a shift costs another amount, and the most.</summary>
    public int[] Kinks { get; }

    private bool IsKink(int shifts) =>
        shifts == MostShifts
        || Math.Abs(ByShifts[shifts + 1] - (2 * ByShifts[shifts]) + ByShifts[shifts - 1]) > Tolerances.Money;
}
