using JointPm.Planning.Precision;
using JointPm.Planning.Solver.Bounds;
using JointPm.Planning.Solver.Instances;
using JointPm.Planning.Solver.Machines;

namespace JointPm.Planning.Solver.Search;

/// <summary>The whole decisions nearest to the master's mix.</summary>
internal static class Rounding
{
    /// <summary>Each warehouse's mean. Fitting it to whole vehicles is the polisher's job.</summary>
    public static IEnumerable<double[]> Shipments(Instance instance, Master master) =>
        instance.Warehouses.Select((_, w) => master.MixOfWarehouse(w).MeanUnits(instance.Horizon));

    /// <summary>
    /// Each machine's heaviest pattern with its mean shifts rounded. The error is carried on to the next machine and
    /// period, so that the fleet's total output stays true.
    /// </summary>
    public static Schedule[] Schedules(Instance instance, Master master)
    {
        var mixes = instance.Machines.Select((_, m) => master.MixOfMachine(m)).ToList();
        var schedules = mixes.Select(mix => mix[0].Choice).ToArray();
        var mixed = Enumerable
            .Range(0, mixes.Count)
            .Where(m => mixes[m].Count > 1)
            .Select(m => (Machine: m, Steps: schedules[m].Steps.ToArray()))
            .ToList();

        var unitsOwed = 0.0;
        for (var k = 0; k < instance.Horizon; k++)
        {
            foreach (var (m, steps) in mixed.Where(entry => entry.Steps[k].OnSite))
            {
                var type = instance.Machines[m].Type;
                var unitsPerShift = type.UnitsPerShift;
                var mean = mixes[m].WeightedSum(schedule => schedule.Steps[k].Shifts);
                var shifts = WholeShifts(mean, owed: unitsOwed / unitsPerShift);
                steps[k] = steps[k] with { Shifts = shifts };
                unitsOwed += (mean - shifts) * unitsPerShift;
            }
        }

        foreach (var (m, steps) in mixed)
        {
            schedules[m] = instance.Machines[m].Evaluate(steps) ?? schedules[m];
        }

        return schedules;
    }

    /// <summary>One of the two whole numbers next to the mean: whichever better makes up for the shifts owed.</summary>
    private static short WholeShifts(double mean, double owed)
    {
        var below = Math.Floor(mean + Tolerances.Mix.Shifts);
        var above = Math.Ceiling(mean - Tolerances.Mix.Shifts);
        return (short)Math.Clamp(Math.Round(mean + owed + SolverTuning.Diving.ShiftBias), below, above);
    }
}
