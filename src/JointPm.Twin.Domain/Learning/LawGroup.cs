using JointPm.Models.Reliability;
using JointPm.Planning.Scenarios;
using JointPm.Twin.Domain.Machines;

namespace JointPm.Twin.Domain.Learning;

/// <summary>The machines of one type and stated law, and what they have taught together.</summary>
internal sealed record LawGroup(
    MachineType Stated,
    IReadOnlyList<string> Machines,
    LearnedLaw Law,
    LearnedDuration Repairs,
    LearnedDuration Services
)
{
    public bool IsLearned => CanLearn(Stated);

    /// <summary>The type of a usual machine of the group.</summary>
    public MachineType Learned => With(Law.Law);

    public static LawGroup Of(List<FleetMachine> machines)
    {
        var stated = machines[0].Type;
        var evidence = CanLearn(stated) ? machines.ConvertAll(machine => machine.State.Evidence()) : [];
        return new LawGroup(
            stated,
            machines.ConvertAll(machine => machine.Id),
            LearnedLaw.From(stated.Failure.Weibull, evidence),
            Repairs: LearnedDuration.Of(
                stated.Failure.RepairHours,
                [.. machines.SelectMany(machine => machine.State.RecentRepairs)],
                timed: machines.Sum(machine => machine.State.RepairTimes.Count)
            ),
            Services: LearnedDuration.Of(
                stated.Pm.Hours,
                [.. machines.SelectMany(machine => machine.State.RecentServices)],
                timed: machines.Sum(machine => machine.State.ServiceTimes.Count)
            )
        );
    }

    /// <summary>The stated type with some law, and the durations that have been learned.</summary>
    public MachineType With(Weibull law) =>
        Stated with
        {
            Failure = Stated.Failure with { Shape = law.Shape, ScaleHours = law.Scale, RepairHours = Repairs.Hours },
            Pm = Stated.Pm with { Hours = Services.Hours },
        };

    /// <summary>Under the additive law an idle machine fails too, and no event says how long it idled.</summary>
    private static bool CanLearn(MachineType type) => type.Failure.Law == WearLaw.Usage;
}
