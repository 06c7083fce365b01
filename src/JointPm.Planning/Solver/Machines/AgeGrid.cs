using JointPm.Planning.Rules;
using JointPm.Planning.Scenarios;

namespace JointPm.Planning.Solver.Machines;

/// <summary>
/// The ages that a machine can reach from a first one, a shift apart. Their wear is tabulated only as far as it is
/// asked for, since a machine with no limit on its hours could reach far more ages than any good schedule does.
/// </summary>
internal sealed class AgeGrid
{
    /// <summary>Room for a vector to run past the last age.</summary>
    public const int Padding = 16;

    private readonly MachineType _type;
    private readonly double _firstAge;

    // Threads may both extend it, and get the same numbers.
    private volatile WearTable _wear = new([], [], Ages: 0, LinearUntil: 0);

    public AgeGrid(MachineType type, double firstAge, int horizon)
    {
        _type = type;
        _firstAge = firstAge;
        var allowed = Math.Max(0, type.Pm.HoursAllowed - firstAge);
        Count = 1 + Math.Min(type.MostShifts * horizon, type.ShiftsWithin(allowed));
    }

    /// <summary>How many ages there are. No machine runs past the last.</summary>
    public int Count { get; }

    public double Failures(int age, int shifts)
    {
        var wear = WearOfFirst(age + shifts + 1);
        return wear.AtEnd[age + shifts] - wear.AtStart[age];
    }

    /// <summary>A table that holds at least so many ages, or all that there are.</summary>
    public WearTable WearOfFirst(int ages)
    {
        var wear = _wear;
        if (wear.Ages < Math.Min(ages, Count))
        {
            wear = Tabulate(Math.Min(Count, 2 * ages));
            _wear = wear;
        }

        return wear;
    }

    private WearTable Tabulate(int ages)
    {
        // Under the usage law the two are the same, and one table serves.
        var sharesTable = _type.Failure.Law == WearLaw.Usage;
        var atEnd = new double[ages + _type.MostShifts + Padding];
        var atStart = sharesTable ? atEnd : new double[atEnd.Length];
        for (var n = 0; n < ages; n++)
        {
            var age = _firstAge + (n * _type.ShiftHours);
            atEnd[n] = _type.WearAtEnd(age);
            atStart[n] = sharesTable ? atEnd[n] : _type.WearAtStart(age);
        }

        // Failures are the idle ones plus those of each shift, so while one shift outlasts its repairs, any number
        // does.
        var linear = 1;
        while (linear < ages && _type.Failure.RepairHours * (atEnd[linear] - atStart[linear - 1]) <= _type.ShiftHours)
        {
            linear++;
        }

        return new WearTable(atStart, atEnd, ages, linear);
    }
}

/// <param name="AtStart"><see cref="Ageing.WearAtStart"/> of each age.</param>
/// <param name="AtEnd"><see cref="Ageing.WearAtEnd"/> of each age.</param>
/// <param name="LinearUntil">Among so many first ages, repairs never cut output off at zero.</param>
internal sealed record WearTable(double[] AtStart, double[] AtEnd, int Ages, int LinearUntil);
