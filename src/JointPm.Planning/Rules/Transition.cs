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
    /// <summary>Before any service or installation of this period.</summary>
    public Obligations Opening { get; private init; } = Obligations.Of(Machine.Machine);

    public bool Installs => Decided.OnSite && !WasOnSite;

    public bool Returns => WasOnSite && !Decided.OnSite;

    /// <summary>A service comes at the period's start, and the lessor delivers a serviced machine.</summary>
    public bool Renews => Installs || Decided.Pm;

    public double StartAge => Renews ? 0 : OpeningAge;

    /// <summary>Whether it must stand still until it is serviced.</summary>
    public bool IsOverdue => Opening.IsServiceDue && !Renews;

    public double EndAge => StartAge + Decided.Hours;

    public double Failures => Decided.OnSite ? Machine.Type.ExpectedFailures(StartAge, Decided.Hours) : 0;

    public double Output => OutputAfter(Failures);

    /// <summary>What is left for making things, after the service and the repairs.</summary>
    public double UsefulHours => Machine.Type.UsefulHours(Decided.Hours, Decided.Pm, Failures);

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
    public CostBreakdown MovingCost =>
        Objective.OfMoves(Machine.Lease, Installs ? 1 : 0, Returns ? 1 : 0, Opening.CommittedPeriods);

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

    /// <summary>Of being on site: rent, hours, set-ups, the service and repairs.</summary>
    public CostBreakdown RunningCost(OpenHours open)
    {
        if (!Decided.OnSite)
        {
            return default;
        }

        var upkeep = new CostBreakdown(
            Production: Machine.Type.CostOfSetups(Decided.Make),
            Preventive: Decided.Pm ? Machine.Type.Pm.Cost : 0,
            Corrective: Machine.Type.CostOfRepairs(Failures)
        );
        var withAllowance = open with { Allowed = Opening.Allowance?.HoursLeft };
        return Objective.OfHours(Machine.Type, Machine.Lease, Decided.Hours, withAllowance) + upkeep;
    }

    /// <summary>The machine as the next period's scenario lists it.</summary>
    public Machine Closing()
    {
        var machine = Machine.Machine;
        var closing = ClosingObligations();
        var statusIfLeasable = Decided.OnSite ? MachineStatus.Leased : MachineStatus.Available;
        return machine with
        {
            Status = machine.IsOwned ? MachineStatus.Owned : statusIfLeasable,
            AgeHours = EndAge,
            CommittedPeriods = closing.CommittedPeriods,
            ServiceBy = closing.ServiceBy,
            Allowance = closing.Allowance,
            DownPeriods = Math.Max(0, machine.DownPeriods - 1),
        };
    }

    private double OutputAfter(double failures) =>
        Machine.Type.Makes is null
            ? Machine.Type.Output(Decided.Hours, Decided.Pm, failures)
            : Decided.Make?.Values.Sum() ?? 0;

    private Transition Then(MachinePeriod next) =>
        new(Machine, Decided.OnSite, EndAge, next) { Opening = ClosingObligations() };

    private Obligations ClosingObligations()
    {
        var committed = Installs ? Machine.Type.Lease!.HeldUntil(installedIn: 0) : Opening.CommittedPeriods;
        var during = Opening with
        {
            CommittedPeriods = Decided.OnSite ? committed : 0,
            ServiceBy = Renews || !Decided.OnSite ? null : Opening.ServiceBy,
        };
        return during.After(Decided.Hours);
    }
}
