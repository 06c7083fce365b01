using JointPm.Planning.Plans;
using JointPm.Planning.Scenarios;

namespace JointPm.Planning.Rules;

/// <summary>One machine's passage through one period: what its decisions do to it, and what they cost.</summary>
/// <param name="WasOnSite">In the period before.</param>
/// <param name="OpeningAge">Before any service or installation of this period.</param>
internal readonly record struct Transition(
    TypedMachine Machine,
    bool WasOnSite,
    double OpeningAge,
    MachinePeriod Decided
)
{
    public bool Installs => Decided.OnSite && !WasOnSite;

    public bool Returns => WasOnSite && !Decided.OnSite;

    /// <summary>A service comes at the period's start, and the lessor delivers a serviced machine.</summary>
    public double StartAge => Installs || Decided.Pm ? 0 : OpeningAge;

    public double EndAge => StartAge + Decided.Hours;

    public double Failures => Decided.OnSite ? Machine.Type.ExpectedFailures(StartAge, Decided.Hours) : 0;

    public double Output => OutputAfter(Failures);

    /// <summary>The decisions with what follows from them, as a plan shows it.</summary>
    public MachinePeriod Outcome
    {
        get
        {
            if (!Decided.OnSite)
            {
                return Decided;
            }

            var failures = Failures;
            return Decided with { AgeHours = EndAge, ExpectedFailures = failures, Output = OutputAfter(failures) };
        }
    }

    /// <summary>Of installing or returning the machine.</summary>
    public CostBreakdown MovingCost => Objective.OfMoves(Machine.Lease, Installs ? 1 : 0, Returns ? 1 : 0);

    /// <summary>The first period of a machine, from how it stands now.</summary>
    public static Transition Of(TypedMachine machine, MachinePeriod decided) =>
        new(machine, machine.Machine.IsOnSite, machine.Machine.AgeHours, decided);

    /// <summary>Each period in turn, each from where the last one left the machine.</summary>
    public static IEnumerable<Transition> Through(TypedMachine machine, IEnumerable<MachinePeriod> decisions)
    {
        Transition? last = null;
        foreach (var decided in decisions)
        {
            last = last?.Then(decided) ?? Of(machine, decided);
            yield return last.Value;
        }
    }

    /// <summary>Of being on site: rent, hours, the service and repairs.</summary>
    public CostBreakdown RunningCost(OpenHours open)
    {
        if (!Decided.OnSite)
        {
            return default;
        }

        var upkeep = new CostBreakdown(
            Preventive: Decided.Pm ? Machine.Type.Pm.Cost : 0,
            Corrective: Machine.Type.CostOfRepairs(Failures)
        );
        return Objective.OfHours(Machine.Type, Machine.Lease, Decided.Hours, open) + upkeep;
    }

    /// <summary>The machine as the next period's scenario lists it.</summary>
    public Machine Closing()
    {
        var machine = Machine.Machine;
        var committed = Installs ? Machine.Type.Lease!.HeldUntil(installedIn: 0) : machine.CommittedPeriods;
        var statusIfLeasable = Decided.OnSite ? MachineStatus.Leased : MachineStatus.Available;
        return machine with
        {
            Status = machine.IsOwned ? MachineStatus.Owned : statusIfLeasable,
            AgeHours = EndAge,
            CommittedPeriods = Math.Max(0, committed - 1),
            DownPeriods = Math.Max(0, machine.DownPeriods - 1),
        };
    }

    private double OutputAfter(double failures) => Machine.Type.Output(Decided.Hours, Decided.Pm, failures);

    private Transition Then(MachinePeriod next) => new(Machine, Decided.OnSite, EndAge, next);
}
