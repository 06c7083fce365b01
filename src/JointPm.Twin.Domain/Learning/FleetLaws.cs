using JointPm.Planning.Scenarios;
using JointPm.Twin.Domain.Machines;

namespace JointPm.Twin.Domain.Learning;

/// <summary>
/// What the events have taught about each machine type. Machines with a stated law of their own are apart.
/// </summary>
internal sealed class FleetLaws(IEnumerable<FleetMachine> fleet)
{
    // A machine this near its type is planned with the type's law, which lets the solver share their tables.
    private const double SameRate = 0.05;

    private readonly OrderedDictionary<(string Type, FailureTerms Failure), LawGroup> _groups = new(
        fleet
            .GroupBy(machine => KeyOf(machine.Type))
            .Select(group => KeyValuePair.Create(group.Key, LawGroup.Of([.. group])))
    );

    public IEnumerable<LawGroup> Groups => _groups.Values;

    public LawGroup? GroupOf(MachineType stated) => _groups.GetValueOrDefault(KeyOf(stated));

    /// <summary>A stated type with what has been learned of its usual machine.</summary>
    public MachineType Of(MachineType stated) => GroupOf(stated)?.Learned ?? stated;

    /// <summary>
    /// A machine's stated type with what has been learned in it, and its failure rate over its group's.
    /// </summary>
    public (MachineType Type, double RelativeRate) Of(FleetMachine machine)
    {
        if (GroupOf(machine.Type) is not { } group)
        {
            return (machine.Type, 1);
        }

        var evidence = machine.State.Evidence();
        var rate = group.IsLearned ? group.Law.RelativeRate(evidence) : 1;
        return (Math.Abs(rate - 1) < SameRate ? group.Learned : group.With(group.Law.LawOf(evidence)), rate);
    }

    private static (string, FailureTerms) KeyOf(MachineType stated) => (stated.Id, stated.Failure);
}
