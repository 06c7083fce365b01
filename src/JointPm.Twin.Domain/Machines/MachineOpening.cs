using JointPm.Twin.Contracts;
using JointPm.Twin.Domain.Terms;

namespace JointPm.Twin.Domain.Machines;

/// <summary>How the scenario that first lists a machine says that it stands.</summary>
/// <param name="Condition">Null for a machine that only events have introduced, and so is its age.</param>
internal sealed record MachineOpening(
    DateTimeOffset Time,
    MachineCondition? Condition,
    double? AgeHours,
    DateTimeOffset? DownUntil
)
{
    // Keeps the end of an opening stoppage within the calendar.
    private const int MostDownPeriods = 5000;

    public static MachineOpening Of(string id, FleetTerms terms)
    {
        // A scenario that lists a machine only after an event has leased it revises its terms, and leaves its state
        // alone.
        if (
            terms.Revisions.Find(revision => revision.Machines.ContainsKey(id)) is not { } first
            || first.Leased.Contains(id)
        )
        {
            return new(terms.Opening, Condition: null, AgeHours: null, DownUntil: null);
        }

        var machine = first.Machines[id];
        var condition = machine switch
        {
            { IsOnSite: false } => MachineCondition.OffSite,
            { DownPeriods: > 0 } => MachineCondition.Down,
            _ => MachineCondition.Running,
        };
        var downPeriods = Math.Min(machine.DownPeriods, MostDownPeriods);
        DateTimeOffset? downUntil = downPeriods > 0 ? first.Scenario.Calendar.StartOf(downPeriods) : null;
        return new(terms.OpeningOf(first), condition, machine.AgeHours, downUntil);
    }
}
