using System.ComponentModel;
using JointPm.Models.Inputs;

namespace JointPm.Planning.Scenarios;

public sealed record LeaseTerms
{
    [Amount, Description("The fee for each period on site.")]
    public required double Fee { get; init; }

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

    [Amount, Description("The charge for each hour beyond includedHours.")]
    public double ExcessHourCost { get; init; }
}

/// <summary>The lease terms in which one machine differs from its type.</summary>
public sealed record LeaseOverrides
{
    [Within(0, ScenarioLimits.LongestTerm), Description("Periods until it can be installed: fewer if it is on order.")]
    public int? LeadTime { get; init; }

    [Within(0, ScenarioLimits.LongestTerm), Description("Periods until it can go back: fewer if notice was given.")]
    public int? Notice { get; init; }

    internal LeaseTerms Over(LeaseTerms type) =>
        type with
        {
            LeadTime = LeadTime ?? type.LeadTime,
            Notice = Notice ?? type.Notice,
        };
}
