using JointPm.Planning.Scenarios;

namespace JointPm.Planning.Rules;

/// <summary>What a machine's contract holds it to at a period's start, besides its hours between services.</summary>
/// <param name="CommittedPeriods">This one included.</param>
/// <param name="ServiceBy">Counted from 1 at this period. Null once it has been serviced or installed.</param>
internal readonly record struct Obligations(int CommittedPeriods, int? ServiceBy, Allowance? Allowance)
{
    public bool IsServiceDue => ServiceBy == 1;

    public static Obligations Of(Machine machine) =>
        new(
            machine.CommittedPeriods,
            machine.ServiceBy,
            machine.Allowance is { PeriodsLeft: > 0 } allowance ? allowance : null
        );

    /// <summary>A period later, in which the machine ran so many hours.</summary>
    public Obligations After(double hours) =>
        new(
            Math.Max(0, CommittedPeriods - 1),
            ServiceBy > 1 ? ServiceBy - 1 : ServiceBy,
            Allowance is { PeriodsLeft: > 1 } left
                ? new() { HoursLeft = Math.Max(0, left.HoursLeft - hours), PeriodsLeft = left.PeriodsLeft - 1 }
                : null
        );
}
