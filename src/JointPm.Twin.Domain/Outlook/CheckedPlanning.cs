using JointPm.Planning.Plans;
using JointPm.Planning.Rules;
using JointPm.Planning.Scenarios;
using JointPm.Twin.Domain.Evidence;
using JointPm.Twin.Domain.Machines;
using JointPm.Twin.Domain.Plans;

namespace JointPm.Twin.Domain.Outlook;

/// <summary>Plans with what has been learned, unless that alone would change the plan drastically.</summary>
internal sealed class CheckedPlanning(FleetEstimate estimate, PlanVersion? latest, CheckedPlanning.Solver solve)
{
    // Learned values within this factor of the stated ones cannot change a plan drastically, and are not tried twice.
    private const double NearEnough = 1.25;

    /// <param name="rough">Whether the first good plan will do.</param>
    public delegate Plan Solver(Scenario scenario, Plan? previous, bool rough);

    /// <summary>The plan, and its exact input.</summary>
    public (Scenario Scenario, PlanVersion Plan) Run()
    {
        var learns = estimate.At.Stated.Planning.Learn;
        var learned = new PlanningTask(estimate, latest, learns);
        var plan = Solve(learned, rough: false);
        if (!learns || FarTypes() is not { Count: > 0 } types)
        {
            return learned.Conclude(plan, shock: null);
        }

        var stated = new PlanningTask(estimate, latest, learns: false);
        if (LearningShock.Between(Solve(stated, rough: true), plan, types) is null)
        {
            return learned.Conclude(plan, shock: null);
        }

        // A rough plan may be far off itself, so the verdict is left to a full one.
        var fallback = Solve(stated, rough: false);
        return LearningShock.Between(fallback, plan, types) is { } shock
            ? stated.Conclude(fallback, shock)
            : learned.Conclude(plan, shock: null);
    }

    /// <summary>
    /// The failures of a usual interval between services, and the hours that they and a service take.
    /// </summary>
    private static double[] Burden(MachineType type, MachineType stated)
    {
        var interval = Math.Min(stated.Pm.HoursAllowed, stated.Failure.ScaleHours);
        return
        [
            type.ExpectedFailures(0, interval / 2),
            type.ExpectedFailures(0, interval),
            stated.ShiftHours + type.Failure.RepairHours,
            stated.ShiftHours + type.Pm.Hours,
        ];
    }

    private Plan Solve(PlanningTask task, bool rough) => solve(task.Input, task.Previous(), rough);

    private List<string> FarTypes() =>
        [
            .. estimate
                .Snapshot.Fleet.Where(machine => machine.State.IsOnSite())
                .GroupBy(machine => machine.Type.Id)
                .Where(IsFar)
                .Select(type => type.Key),
        ];

    private bool IsFar(IEnumerable<FleetMachine> machines)
    {
        var learned = Sum(machines.Select(machine => Burden(estimate.Snapshot.Laws.Of(machine).Type, machine.Type)));
        var stated = Sum(machines.Select(machine => Burden(machine.Type, machine.Type)));
        return learned
            .Zip(stated)
            .Any(pair => pair.First > NearEnough * pair.Second || pair.Second > NearEnough * pair.First);

        static double[] Sum(IEnumerable<double[]> burdens) =>
            burdens.Aggregate((sum, next) => [.. sum.Zip(next, (one, other) => one + other)]);
    }
}
