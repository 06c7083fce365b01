using System.ComponentModel;
using JointPm.Models.Inputs;

namespace JointPm.Planning.Scenarios;

/// <summary>The length of time that a fee is quoted for.</summary>
public enum FeePeriod
{
    Day,
    Week,

    /// <summary>A twelfth of a year.</summary>
    Month,

    /// <summary>365.25 days.</summary>
    Year,
}

public sealed record LeaseTerms
{
    [Amount, Description("The fee for each period on site, or for the time that feePer names.")]
    public required double Fee { get; init; }

    [Description("The time that the fee is quoted for. One period if left out.")]
    public FeePeriod? FeePer { get; init; }

    [Amount]
    public required double InstallCost { get; init; }

    [Amount]
    public required double ReturnCost { get; init; }

    [Within(0, ScenarioLimits.LongestTerm), Description("Periods that a machine stays once it is installed.")]
    public int MinTerm { get; init; } = 1;

    [Within(0, ScenarioLimits.LongestTerm), Description("Periods from ordering a machine to its installation.")]
    public int LeadTime { get; init; }

    [Within(0, ScenarioLimits.LongestTerm), Description("Periods from giving notice to the return.")]
    public int Notice { get; init; }

    [Amount, Description("Hours a period that the fee covers. No limit if left out.")]
    public double? IncludedHours { get; init; }

    [Amount, Description("The charge for each hour beyond includedHours, the pool or the allowance.")]
    public double ExcessHourCost { get; init; }

    [Within(0, 1), Description("The share of the fees still committed that ends a lease early. Never, if left out.")]
    public double? EarlyReturnShare { get; init; }

    [Description("Hours that the fee covers over several periods together. The twin turns it into an allowance.")]
    public HourPool? Pool { get; init; }

    /// <summary>The same terms, with the fee for one of a calendar's periods.</summary>
    internal LeaseTerms PerPeriodOf(PeriodGrid grid) =>
        FeePer is { } quoted ? this with { Fee = Fee * grid.DaysPerPeriod / DaysIn(quoted), FeePer = null } : this;

    private static double DaysIn(FeePeriod time) =>
        time switch
        {
            FeePeriod.Day => 1,
            FeePeriod.Week => PeriodGrid.DaysPerWeek,
            FeePeriod.Month => PeriodGrid.DaysPerYear / PeriodGrid.MonthsPerYear,
            _ => PeriodGrid.DaysPerYear,
        };
}

/// <summary>So many hours in each run of so many periods, counted from the lease's start.</summary>
public sealed record HourPool
{
    [Amount]
    public required double Hours { get; init; }

    [Within(1, ScenarioLimits.LongestTerm)]
    public required int Periods { get; init; }
}

/// <summary>What is left of a pool: the hours of the first periods count against it together.</summary>
public sealed record Allowance
{
    [Amount]
    public required double HoursLeft { get; init; }

    [Within(0, ScenarioLimits.LongestTerm)]
    public required int PeriodsLeft { get; init; }
}
