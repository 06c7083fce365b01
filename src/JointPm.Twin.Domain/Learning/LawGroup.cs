using JointPm.Models.Reliability;
using JointPm.Planning.Scenarios;
using JointPm.Twin.Domain.Machines;

namespace JointPm.Twin.Domain.Learning;

/// <summary>The machines of one type and stated law, and what they have taught together.</summary>
/// <param name="Repairs">The hours of those whose length is known.</param>
internal sealed record LawGroup(
    MachineType Stated,
    IReadOnlyList<string> Machines,
    LearnedLaw Law,
    Tally Repairs,
    Tally Services
)
{
    // The stated duration counts as this many observed ones.
    private const double PriorOccasions = 3;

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
            Repairs: machines.Aggregate(default(Tally), (sum, machine) => sum + machine.State.RepairTimes),
            Services: machines.Aggregate(default(Tally), (sum, machine) => sum + machine.State.ServiceTimes)
        );
    }

    /// <summary>The stated type with some law, and the durations that have been learned.</summary>
    public MachineType With(Weibull law) =>
        Stated with
        {
            Failure = Stated.Failure with
            {
                Shape = law.Shape,
                ScaleHours = law.Scale,
                RepairHours = Blend(Stated.Failure.RepairHours, Repairs),
            },
            Pm = Stated.Pm with { Hours = Blend(Stated.Pm.Hours, Services) },
        };

    /// <summary>Under the additive law an idle machine fails too, and no event says how long it idled.</summary>
    private static bool CanLearn(MachineType type) => type.Failure.Law == WearLaw.Usage;

    private static double Blend(double stated, Tally seen) =>
        seen.Count == 0 ? stated : ((PriorOccasions * stated) + seen.Sum) / (PriorOccasions + seen.Count);
}
