using JointPm.Planning.Rules;
using JointPm.Planning.Scenarios;

namespace JointPm.Planning.Solver.Machines;

/// <summary>The ages that a machine can reach from a first one, a shift apart, and its wear at each.</summary>
internal sealed class AgeGrid
{
    /// <summary>Room for a vector to run past the last age.</summary>
    public const int Padding = 16;

    public AgeGrid(MachineType type, double firstAge, int horizon)
    {
        var mostShifts = type.MostShifts(openShare: 1);
        Count = 1;
        while (Count <= mostShifts * horizon && type.Pm.Allows(AgeAt(Count)))
        {
            Count++;
        }

        // Under the usage law the two are the same, and one table serves.
        var sharesTable = type.Failure.Law == WearLaw.Usage;
        AtEnd = new double[Count + mostShifts + Padding];
        AtStart = sharesTable ? AtEnd : new double[AtEnd.Length];
        for (var n = 0; n < Count; n++)
        {
            AtEnd[n] = type.WearAtEnd(AgeAt(n));
            AtStart[n] = sharesTable ? AtEnd[n] : type.WearAtStart(AgeAt(n));
        }

        // Failures are the idle ones plus those of each shift, so if one shift always outlasts its repairs, any number
        // does.
        RepairsCanTakeAllHours = Enumerable
            .Range(0, Count - 1)
            .Any(n => type.Failure.RepairHours * Failures(n, shifts: 1) > type.ShiftHours);

        double AgeAt(int shifts) => firstAge + (shifts * type.ShiftHours);
    }

    /// <summary>How many ages there are. No machine runs past the last.</summary>
    public int Count { get; }

    /// <summary><see cref="Ageing.WearAtEnd"/> of each age.</summary>
    public double[] AtEnd { get; }

    /// <summary><see cref="Ageing.WearAtStart"/> of each age.</summary>
    public double[] AtStart { get; }

    /// <summary>Whether output can be cut off at zero, which makes it non-linear in the failures.</summary>
    public bool RepairsCanTakeAllHours { get; }

    public double Failures(int age, int shifts) => AtEnd[age + shifts] - AtStart[age];
}
