using System.Text.Json.Nodes;
using JointPm.Planning.Changes;
using JointPm.Planning.Plans;

namespace JointPm.Planning.WhatIfs;

public enum WhatIfStatus
{
    Running,
    Done,
    Cancelled,
    Failed,
}

/// <summary>What a change of terms would save. Until it is done, it has only its question and its status.</summary>
public sealed record WhatIfReport(string Id, string? Name, WhatIfStatus Status)
{
    public DateTimeOffset? CreatedAt { get; init; }

    /// <summary>In a twin, the revision of the terms that it changes.</summary>
    public string? BasedOn { get; init; }

    /// <summary>In a twin, the merge patch that makes it of that revision.</summary>
    public JsonObject? Change { get; init; }

    /// <summary>The first of the terms that it changes, in a planner's words.</summary>
    public IReadOnlyList<TermChange>? Changes { get; init; }

    public string? Failure { get; init; }

    public string? Currency { get; init; }

    /// <summary>The first day of the periods that are costed. In a twin, the first of them may have begun.</summary>
    public DateOnly? From { get; init; }

    /// <summary>How many they are, the look-ahead included.</summary>
    public int? Periods { get; init; }

    public int? LookAhead { get; init; }

    public WhatIfSide? Base { get; init; }

    public WhatIfSide? Changed { get; init; }

    public ProvenSaving? Saving { get; init; }

    /// <summary>Within the horizon: leases and returns first.</summary>
    public IReadOnlyList<Difference>? Differences { get; init; }

    /// <summary>How many more there are than are listed.</summary>
    public int? DifferencesLeftOut { get; init; }

    public IReadOnlyList<string>? Warnings { get; init; }
}

public sealed record WhatIfSide(CostBreakdown Cost, CostBreakdown CostInHorizon, double LowerBound, double Gap)
{
    /// <summary>The plan's periods up to the horizon, in outline.</summary>
    public IReadOnlyList<PeriodOutline> Periods { get; init; } = [];

    internal static WhatIfSide Of(Plan plan) =>
        new(plan.Cost, plan.CostInHorizon, plan.LowerBound, plan.Gap)
        {
            Periods = [.. plan.Periods.Take(plan.Horizon).Select(PeriodOutline.Of)],
        };
}

public sealed record PeriodOutline(DateOnly Start, int OnSite, double Hours, int Services, double Shipped)
{
    internal static PeriodOutline Of(PlanPeriod period) =>
        new(period.Start, period.OnSite, period.Hours, period.Services, period.Shipped);
}

/// <summary>Each optimum lies between its bound and its plan, so their difference lies between the two ends.</summary>
/// <param name="Expected">The difference of the two plans. Below 0, the change costs more.</param>
public sealed record ProvenSaving(double Expected, double Low, double High)
{
    internal static ProvenSaving Between(Plan before, Plan after) =>
        new(
            Expected: before.Cost.Total - after.Cost.Total,
            Low: before.LowerBound - after.Cost.Total,
            High: before.Cost.Total - after.LowerBound
        );
}
