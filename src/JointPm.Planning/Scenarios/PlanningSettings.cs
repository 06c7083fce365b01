using System.ComponentModel;
using JointPm.Models.Inputs;
using JointPm.Planning.Vocabulary;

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
    [Term("Look-ahead", Measures.Periods, Example = "auto", Default = "none")]
    [Description(
        "Periods planned past the plan's end, so that a long lease is judged whole. With auto, the twin chooses."
    )]
    public LookAhead? LookAhead { get; init; }

    [Term("Rule for safety stock", Example = "economic")]
    [Description(
        "Rolling suits a plant that plans again each period, and openLoop one that never does. "
            + "Economic raises each service level to the one that costs least."
    )]
    public SafetyRule Safety { get; init; }

    [Term("Clock", Example = "events")]
    [Description(
        "With wall, now is the time of day. With events, it is the time of the latest report, which suits a history."
    )]
    public FleetClock Clock { get; init; }

    [Term("Orders count once", Example = "confirmed", Default = "assumed")]
    [Description(
        "With confirmed, plans count only on orders and notices that you report. "
            + "With assumed, they take their own advice as followed."
    )]
    public CommitmentRule? Commitments { get; init; }

    [Term("Way of planning", Example = "periodic")]
    [Description(
        "Joint decides everything together. "
            + "Periodic, gravity, individual and reactive are simpler rules for services, to compare with."
    )]
    public Policy Policy { get; init; }

    [Term("Longest search", Measures.Seconds, Example = "30")]
    [Description("The best plan so far is returned after this long.")]
    [Within(ScenarioLimits.ShortestTimeLimit, ScenarioLimits.LongestTimeLimit)]
    public double TimeLimitSeconds { get; init; } = 60;

    [Term("Near enough", Measures.Share, Example = "0.01")]
    [Description("The search stops once it has proven that no plan is cheaper by more than this share.")]
    [Within(0, 1)]
    public double Gap { get; init; } = 0.0001;

    [Term("Effort", Example = "2")]
    [Description("Multiplies the work spent on improving the first good plan and its proof.")]
    [Within(0, ScenarioLimits.MostEffort)]
    public double Effort { get; init; } = 1;

    [Term("Plan again every", Measures.Periods, Example = "2")]
    [Description("How often the twin plans again as time passes. With 0 it plans only on request.")]
    [Within(0, 100_000)]
    public int ReplanEvery { get; init; } = 1;

    [Term("Learn from reports", Example = "false")]
    [Description(
        "Whether plans use the breakdown figures and repair times that the twin has learned, or the stated ones."
    )]
    public bool Learn { get; init; } = true;

    [Term("Worth a change of plan", Measures.Money, Example = "500", Default = "half a service")]
    [Description("What a new plan must save before it moves a lease or a service in its first two periods.")]
    [Amount]
    public double? ChangeCost { get; init; }
}
