using JointPm.Planning.Plans;
using JointPm.Planning.Precision;
using JointPm.Planning.Scenarios;

namespace JointPm.Planning.Rules;

/// <summary>A rule that a plan breaks, by the scenario's key for it.</summary>
/// <param name="Period">Counted from 0.</param>
internal sealed record Breach(string Rule, string Subject, int Period);

/// <summary>The rules that every plan obeys. Their names are the ones that users see in errors and reasons.</summary>
internal static class PlanRules
{
    public const string Owned = "status: owned";
    public const string Committed = "committedPeriods";
    public const string Notice = "lease.notice";
    public const string MinTerm = "lease.minTerm";
    public const string LeadTime = "lease.leadTime";
    public const string OffSite = "no work off site";
    public const string Down = "downPeriods";
    public const string Capacity = "regularHours + overtimeHours";
    public const string Makes = "makes";
    public const string MaxHours = "pm.maxHours";
    public const string ServiceBy = "serviceBy";
    public const string MaxVisits = "maintenance.maxVisits";
    public const string StoreStock = "store.stock";
    public const string Pinned = "pins";
    public const string OfPolicy = "planning.policy";

    public static IEnumerable<Breach> Check(Scenario scenario, Plan plan)
    {
        var ofMachines = scenario
            .TypedMachines()
            .Zip(plan.Machines, (machine, planned) => OfMachine(scenario.Calendar, machine, planned.Periods));
        return ofMachines.SelectMany(breaches => breaches).Concat(OfPlant(scenario, plan));
    }

    /// <summary>A fault of the solver's must never reach a user as a plan.</summary>
    public static void Verify(Scenario scenario, Plan plan, Policy policy)
    {
        if (Check(scenario, plan).FirstOrDefault() is { } breach)
        {
            throw new InvalidOperationException(
                $"The {policy} plan breaks {breach.Rule} for {breach.Subject} in period {breach.Period + 1}."
            );
        }
    }

    /// <summary>Reads the decisions alone, so it also judges a schedule that has not been costed.</summary>
    public static IEnumerable<Breach> OfMachine(
        PlanCalendar calendar,
        TypedMachine machine,
        IReadOnlyList<MachinePeriod> periods
    )
    {
        var heldPeriods = machine.HeldPeriods();
        var isByCommitment = machine.Lease?.Binding(machine.Machine.CommittedPeriods) >= heldPeriods;
        var hold = new Hold(heldPeriods, isByCommitment ? Committed : Notice);
        foreach (var (k, transition) in Transition.Through(machine, periods).Index())
        {
            if (transition.Installs && machine.Lease is { } lease)
            {
                hold = new Hold(k + lease.Binding(lease.MinTerm), MinTerm);
            }

            var broken = transition.Decided.OnSite
                ? BrokenOnSite(transition, k, machine.HoursIn(calendar, k))
                : BrokenOffSite(transition, k, hold);
            if (broken is not null)
            {
                yield return new Breach(broken, machine.Id, k);
            }
        }
    }

    private static string? BrokenOffSite(Transition transition, int period, Hold hold) =>
        transition switch
        {
            { Machine.Machine.IsOwned: true } => Owned,
            _ when period < hold.Until => hold.Rule,
            _ when Works(transition.Decided) => OffSite,
            _ => null,
        };

    private static string? BrokenOnSite(Transition transition, int period, OpenHours open)
    {
        var (machine, type) = transition.Machine;
        return transition.Decided switch
        {
            _ when transition.Installs && type.Lease?.CanInstallIn(period) is false => LeadTime,
            var decided when Works(decided) && period < machine.DownPeriods => Down,
            { Hours: var hours } when type.ShiftsIn(hours) > type.ShiftsWithin(open.Most) => Capacity,
            { Hours: > 0 } when !type.Pm.Allows(transition.EndAge) => MaxHours,
            { Hours: > 0 } when transition.IsOverdue => ServiceBy,
            { Make: { } make } when type.HoursToMake(make) > transition.UsefulHours + Tolerances.LotHours => Makes,
            _ => null,
        };
    }

    private static bool Works(MachinePeriod decided) => decided.Hours > 0 || decided.Pm || decided.Make?.Count > 0;

    private static IEnumerable<Breach> OfPlant(Scenario scenario, Plan plan)
    {
        foreach (var (k, period) in plan.Periods.Index())
        {
            if (period.Services > scenario.Maintenance.MostServices(k))
            {
                yield return new Breach(MaxVisits, "maintenance", k);
            }

            var rounding = Tolerances.StoreOverdraft + (Tolerances.StoreOverdraftShare * period.Shipped);
            if (period.StoreStock < -rounding || period.Products?.Values.Any(own => own.StoreStock < -rounding) is true)
            {
                yield return new Breach(StoreStock, Store.Id, k);
            }
        }
    }

    /// <summary>The first period in which a machine may leave, and the rule that keeps it until then.</summary>
    private readonly record struct Hold(int Until, string Rule);
}
