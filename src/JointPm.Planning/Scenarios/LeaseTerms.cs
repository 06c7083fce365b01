using System.ComponentModel;
using JointPm.Models.Inputs;
using JointPm.Planning.Vocabulary;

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
    [Term("Rent", Measures.Money, Example = "1700")]
    [Description("What one machine costs for each period on site, or for the time that the rent is quoted for.")]
    [Amount]
    public required double Fee { get; init; }

    [Term("Rent is for one", Example = "month", Default = "period")]
    [Description("The time that the rent is quoted for.")]
    public FeePeriod? FeePer { get; init; }

    [Term("Cost of installing", Measures.Money, Example = "2000")]
    [Description("Paid once, when a machine comes.")]
    [Amount]
    public required double InstallCost { get; init; }

    [Term("Cost of returning", Measures.Money, Example = "900")]
    [Description("Paid once, when a machine goes back.")]
    [Amount]
    public required double ReturnCost { get; init; }

    [Term("Shortest lease", Measures.Periods, Example = "4")]
    [Description("How long a machine must stay once it has come.")]
    [Within(0, ScenarioLimits.LongestTerm)]
    public int MinTerm { get; init; } = 1;

    [Term("Delivery time", Measures.Periods, Example = "2")]
    [Description("From ordering a machine until it is installed.")]
    [Within(0, ScenarioLimits.LongestTerm)]
    public int LeadTime { get; init; }

    [Term("Notice", Measures.Periods, Example = "1")]
    [Description("From giving notice until the machine goes back.")]
    [Within(0, ScenarioLimits.LongestTerm)]
    public int Notice { get; init; }

    [Term("Hours in the rent", Measures.HoursPerPeriod, Example = "96", Default = "no limit")]
    [Description("The running hours that the rent covers.")]
    [Amount]
    public double? IncludedHours { get; init; }

    [Term("Cost of further hours", Measures.MoneyPerHour, Example = "12")]
    [Description("The lessor's charge for each hour that the rent does not cover.")]
    [Amount]
    public double ExcessHourCost { get; init; }

    [Term("Cost of leaving early", Measures.Share, Example = "0.5", Default = "no early return")]
    [Description("The share of the rent still owed for which the lessor takes a machine back early.")]
    [Within(0, 1)]
    public double? EarlyReturnShare { get; init; }

    [Term("Pool of hours")]
    [Description("Hours that the rent covers over several periods together, counted from the lease's start.")]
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
    [Term("Size", Measures.Hours, Example = "1250")]
    [Description("The running hours that the rent covers in each such stretch of time.")]
    [Amount]
    public required double Hours { get; init; }

    [Term("Lasts", Measures.Periods, Example = "13")]
    [Description("The length of that stretch.")]
    [Within(1, ScenarioLimits.LongestTerm)]
    public required int Periods { get; init; }
}

/// <summary>What is left of a pool: the hours of the first periods count against it together.</summary>
public sealed record Allowance
{
    [Term("Hours left", Measures.Hours, Example = "400")]
    [Description("The running hours that the rent still covers.")]
    [Amount]
    public required double HoursLeft { get; init; }

    [Term("To use within", Measures.Periods, Example = "5")]
    [Description("The time in which they can be used.")]
    [Within(0, ScenarioLimits.LongestTerm)]
    public required int PeriodsLeft { get; init; }
}
