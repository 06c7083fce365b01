using System.ComponentModel;
using JointPm.Models.Inputs;
using JointPm.Planning.Vocabulary;

namespace JointPm.Planning.Scenarios;

/// <summary>The lease terms in which one machine differs from its type.</summary>
[Overrides(typeof(LeaseTerms), "as its type")]
public sealed record LeaseOverrides
{
    [Amount]
    public double? Fee { get; init; }

    public FeePeriod? FeePer { get; init; }

    [Amount]
    public double? InstallCost { get; init; }

    [Amount]
    public double? ReturnCost { get; init; }

    [Within(0, ScenarioLimits.LongestTerm)]
    public int? MinTerm { get; init; }

    [Within(0, ScenarioLimits.LongestTerm), Description("Periods until it can be installed: fewer if it is on order.")]
    public int? LeadTime { get; init; }

    [Within(0, ScenarioLimits.LongestTerm), Description("Periods until it can go back: fewer if notice was given.")]
    public int? Notice { get; init; }

    [Amount]
    public double? IncludedHours { get; init; }

    [Amount]
    public double? ExcessHourCost { get; init; }

    [Within(0, 1)]
    public double? EarlyReturnShare { get; init; }

    public HourPool? Pool { get; init; }

    /// <summary>Whether it says anything but how long the machine takes to come or go.</summary>
    internal bool StatesContract => this with { LeadTime = null, Notice = null } != new LeaseOverrides();

    /// <summary>
    /// Under a type with no lease, a fee makes these a contract of their own. Otherwise there is none.
    /// </summary>
    internal LeaseTerms? Over(LeaseTerms? type)
    {
        if ((Fee ?? type?.Fee) is not { } fee)
        {
            return null;
        }

        return new LeaseTerms
        {
            Fee = fee,
            FeePer = FeePer ?? type?.FeePer,
            InstallCost = InstallCost ?? type?.InstallCost ?? 0,
            ReturnCost = ReturnCost ?? type?.ReturnCost ?? 0,
            MinTerm = MinTerm ?? type?.MinTerm ?? 1,
            LeadTime = LeadTime ?? type?.LeadTime ?? 0,
            Notice = Notice ?? type?.Notice ?? 0,
            IncludedHours = IncludedHours ?? type?.IncludedHours,
            ExcessHourCost = ExcessHourCost ?? type?.ExcessHourCost ?? 0,
            EarlyReturnShare = EarlyReturnShare ?? type?.EarlyReturnShare,
            Pool = Pool ?? type?.Pool,
        };
    }
}
