namespace JointPm.Planning.Scenarios;

/// <summary>
/// Users state a horizon and a look-ahead. The rules and the solver work on one calendar that holds both.
/// </summary>
internal static class Horizons
{
    /// <summary>The scenario with its look-ahead as the last periods of its calendar.</summary>
    public static Scenario Extended(this Scenario scenario)
    {
        if (scenario.Planning.LookAhead is null)
        {
            return scenario;
        }

        var ahead = scenario.PeriodsToLookAhead();
        return scenario with
        {
            Calendar = scenario.Calendar with { Horizon = scenario.Calendar.Horizon + ahead },
            Planning = scenario.Planning with { LookAhead = null },
            PeriodsAhead = ahead,
        };
    }

    /// <summary>An extended scenario as users would write it, with its look-ahead as a number.</summary>
    public static Scenario AsStated(this Scenario scenario) =>
        scenario.PeriodsAhead == 0
            ? scenario
            : scenario with
            {
                Calendar = scenario.Calendar with { Horizon = scenario.PeriodsInHorizon },
                Planning = scenario.Planning with { LookAhead = scenario.PeriodsAhead },
                PeriodsAhead = 0,
            };

    /// <summary>The stated number, or for auto as many as its leases need and the limit allows.</summary>
    public static int PeriodsToLookAhead(this Scenario scenario)
    {
        if (scenario.Planning.LookAhead is not { IsAuto: true })
        {
            return scenario.Planning.LookAhead?.Periods ?? 0;
        }

        var horizon = scenario.Calendar.Horizon - scenario.PeriodsBegun;
        var needed = scenario.TypedMachines().Max(typed => LongestCommitment(typed, horizon));
        return Math.Min(needed, ScenarioLimits.MostPeriodsPlanned - horizon);
    }

    /// <summary>How far past the horizon a decision in its last period can bind a machine.</summary>
    private static int LongestCommitment(TypedMachine typed, int horizon)
    {
        if (typed.Lease is not { } lease)
        {
            return 0;
        }

        // An early return is paid for in full, so the fees that it saves must be in sight too.
        var ofEarlyReturn = lease.EarlyReturnShare is null ? 0 : typed.Machine.CommittedPeriods - horizon;
        return Math.Max(Math.Max(lease.LeadTime + lease.MinTerm, lease.Notice), ofEarlyReturn);
    }
}
