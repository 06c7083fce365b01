using System.ComponentModel;
using JointPm.Models.Inputs;

namespace JointPm.Planning.Scenarios;

/// <summary>Which periods' uncertainty a safety stock covers.</summary>
public enum SafetyRule
{
    /// <summary>The lead time and one period, which is right when each period is planned again.</summary>
    Rolling,

    /// <summary>Every period since the plan's start.</summary>
    OpenLoop,

    /// <summary>As <see cref="Rolling"/>, with each service level raised to the one that costs least.</summary>
    Economic,
}

/// <summary>What a fleet takes for now.</summary>
public enum FleetClock
{
    Wall,

    /// <summary>The time of the latest event: for histories, demos and tests.</summary>
    Events,
}

/// <summary>What binds the twin's plans to a lease or a return.</summary>
public enum CommitmentRule
{
    /// <summary>Advice does too, once its deadline has passed, until events show that it was not followed.</summary>
    Assumed,

    /// <summary>Only an order or a notice that has been reported. Advice that nobody acted on lapses.</summary>
    Confirmed,
}

public enum Policy
{
    /// <summary>All decisions together.</summary>
    Joint,

    /// <summary>Visits at the best fixed interval.</summary>
    Periodic,

    /// <summary>Leases and production first, then one interval at the centre of gravity of the machines' own.</summary>
    Gravity,

    /// <summary>Leases and production first, then each machine at its own best interval.</summary>
    Individual,

    /// <summary>Leases and production first, and no service until <c>pm.maxHours</c> forces one.</summary>
    Reactive,
}

public sealed record PlanningSettings
{
    [Description("Periods planned past the horizon, so that a long lease is judged whole, or auto. None if left out.")]
    public LookAhead? LookAhead { get; init; }

    public SafetyRule Safety { get; init; }

    public FleetClock Clock { get; init; }

    [Description("Whether the twin takes its own advice for orders placed. It does if this is left out.")]
    public CommitmentRule? Commitments { get; init; }

    public Policy Policy { get; init; }

    [
        Within(ScenarioLimits.ShortestTimeLimit, ScenarioLimits.LongestTimeLimit),
        Description("The best plan so far is returned after this long.")
    ]
    public double TimeLimitSeconds { get; init; } = 60;

    [Within(0, 1), Description("The search stops once the proven gap is this small: 0.01 is 1%.")]
    public double Gap { get; init; } = 0.0001;

    [
        Within(0, ScenarioLimits.MostEffort),
        Description("Scales the work spent on improving the first good plan and its bound.")
    ]
    public double Effort { get; init; } = 1;

    [
        Within(0, 100_000),
        Description("The twin re-plans after this many period boundaries. With 0 it re-plans only on request.")
    ]
    public int ReplanEvery { get; init; } = 1;

    [Description(
        "Whether the twin plans with the failure laws and durations that it has learned, or with the stated ones."
    )]
    public bool Learn { get; init; } = true;

    [
        Amount,
        Description(
            "What a re-plan must save to change a lease or service in its first two periods. "
                + "Half a service's cost if left out."
        )
    ]
    public double? ChangeCost { get; init; }
}
