using JointPm.Planning.Scenarios;

namespace JointPm.Planning.Rules;

/// <summary>When a leased machine may come and go.</summary>
internal static class Leasing
{
    /// <summary>How many periods pass before a machine that is leased now may leave.</summary>
    public static int HeldPeriods(this TypedMachine typed) =>
        typed.Machine.Status == MachineStatus.Leased
            ? Math.Max(typed.Lease!.Binding(typed.Machine.CommittedPeriods), typed.Lease!.Notice)
            : 0;

    /// <summary>
    /// How many of some committed periods a machine must stay for: none, if it can be bought out of them.
    /// </summary>
    public static int Binding(this LeaseTerms lease, int committedPeriods) =>
        lease.EarlyReturnShare is null ? committedPeriods : 0;

    /// <summary>The first period in which a machine is no longer committed.</summary>
    public static int HeldUntil(this LeaseTerms lease, int installedIn) => installedIn + lease.MinTerm;

    public static bool CanInstallIn(this LeaseTerms lease, int period) => period >= lease.LeadTime;

    /// <summary>How many periods ahead a machine has to be ordered, or given notice on.</summary>
    public static int PeriodsToArrange(this LeaseTerms lease, bool arriving) =>
        arriving ? lease.LeadTime : lease.Notice;
}
