using JointPm.Planning.Scenarios;
using JointPm.Twin.Contracts;
using JointPm.Twin.Domain.Machines;
using JointPm.Twin.Domain.Terms;

namespace JointPm.Twin.Domain.Outlook;

/// <summary>When a machine that is down can be counted on again.</summary>
internal static class Stoppage
{
    // Keeps the end of a repair within the calendar.
    private const double MostRepairHours = 1e6;

    /// <summary>Now, if it is not down. Otherwise on the promised date, or after a usual repair from now.</summary>
    public static DateTimeOffset BackAt(MachineState state, MachineType type, DateTimeOffset now) =>
        state switch
        {
            { Condition: not MachineCondition.Down } => now,
            { ExpectedUntil: { } promised } when promised > now => promised,
            _ => now.AddHours(Math.Min(type.Failure.RepairHours, MostRepairHours)),
        };

    /// <summary>The first period in which it is up.</summary>
    public static int UpFrom(MachineState state, MachineType type, FleetMoment at)
    {
        if (state.Condition != MachineCondition.Down)
        {
            return 0;
        }

        // A promised date rules out every period that it reaches into. A guess is rounded to the nearest boundary.
        var back = BackAt(state, type, at.Now);
        return state.ExpectedUntil > at.Now
            ? at.Grid.FirstPeriodFrom(back)
            : at.Grid.PeriodOf(back.AddDays(at.Grid.DaysPerPeriod / 2));
    }
}
