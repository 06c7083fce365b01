using JointPm.Planning.Scenarios;

namespace JointPm.Twin.Domain.Terms;

/// <summary>A fleet's terms at one time, which is the setting of every view, outlook and alert.</summary>
/// <param name="Now">The time to which states are carried.</param>
/// <param name="AsOf">If set, later events and revisions are left out.</param>
internal sealed record FleetMoment(FleetTerms Terms, DateTimeOffset Now, DateTimeOffset? AsOf = null)
{
    public Revision Revision => Terms.At(AsOf is null ? null : Now);

    /// <summary>As it was put, with no event and nothing learned in it.</summary>
    public Scenario Stated => Revision.Scenario;

    /// <inheritdoc cref="FleetTerms.Grid"/>
    public PeriodGrid Grid => Terms.Grid;

    /// <summary>The period that holds now. It is negative before the calendar's start.</summary>
    public int Period => Grid.PeriodOf(Now);

    /// <summary>
    /// The first period of a plan that is made now. It is negative in a past whose calendar has since been moved on.
    /// </summary>
    public int NextPeriod => Math.Max(Grid.PeriodOf(Stated.Calendar.Start), Grid.BoundaryFrom(Now));

    public DateOnly Today => Grid.DayOf(Now);

    /// <summary>
    /// A machine's entry in the scenario, or one made from its lease. Null if it is not part of the fleet now.
    /// </summary>
    /// <param name="leasedType">The type that its last lease named.</param>
    public TypedMachine? Describe(string id, string? leasedType)
    {
        var revision = Revision;
        var machine = revision.Machines.GetValueOrDefault(id);
        if (machine is null && leasedType is not null && Terms.Includes(revision, id))
        {
            machine = new Machine
            {
                Id = id,
                Type = leasedType,
                Status = MachineStatus.Leased,
            };
        }

        return machine is null
            ? null
            : new TypedMachine(machine, Terms.TypeOf(revision, machine.Type).For(machine, revision.Grid));
    }
}
