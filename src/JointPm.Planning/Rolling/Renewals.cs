using JointPm.Planning.Scenarios;

namespace JointPm.Planning.Rolling;

/// <summary>
/// Turns the terms that come round again into the keys that one plan can keep to: <c>pm.maxDays</c> into
/// <c>serviceBy</c>, and <c>lease.pool</c> into <c>allowance</c>.
/// </summary>
internal static class Renewals
{
    /// <summary>
    /// A machine on site with no due date was serviced a period ago, and one with no allowance begins a pool.
    /// </summary>
    public static Scenario Renewed(this Scenario scenario) =>
        scenario with
        {
            Machines = [.. scenario.TypedMachines().Select(typed => Renewed(typed, scenario.Calendar.Grid))],
        };

    /// <summary>
    /// The period, counted from 0, by whose start the next service must come. It is never that of the last one.
    /// </summary>
    public static int? ServiceDueAfter(this ServiceTerms pm, DateOnly serviced, PeriodGrid grid) =>
        pm.MaxDays is { } days ? Math.Max(grid.PeriodOf(serviced.AddDays(days)), grid.PeriodOf(serviced) + 1) : null;

    public static Allowance Whole(this HourPool pool) => new() { HoursLeft = pool.Hours, PeriodsLeft = pool.Periods };

    /// <summary>A machine as it stands in the period in which it arrives, which begins its first pool.</summary>
    public static TypedMachine OnArrival(this TypedMachine typed) =>
        typed.Lease?.Pool is { } pool
            ? typed with
            {
                Machine = typed.Machine with { Allowance = pool.Whole() },
            }
            : typed;

    /// <summary>
    /// A plan holds one allowance. The pools after it count as their mean in each period, not as free hours.
    /// </summary>
    public static Machine WithLaterPools(this Machine machine, LeaseTerms? lease) =>
        lease is { Pool: { } pool, IncludedHours: null }
            ? machine.WithLease(own => own with { IncludedHours = pool.Hours / pool.Periods })
            : machine;

    private static Machine Renewed(TypedMachine typed, PeriodGrid grid)
    {
        var machine = typed.Machine.WithLaterPools(typed.Lease);
        if (!machine.IsOnSite)
        {
            return typed.Lease?.Pool is null ? machine : machine with { Allowance = null };
        }

        return machine with
        {
            ServiceBy = machine.ServiceBy ?? (1 + typed.Type.Pm.ServiceDueAfter(grid.DateOf(-1), grid)),
            Allowance = machine.Allowance is { PeriodsLeft: > 0 } left ? left : typed.Lease?.Pool?.Whole(),
        };
    }
}
