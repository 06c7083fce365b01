using System.ComponentModel;
using JointPm.Models.Inputs;
using JointPm.Planning.Vocabulary;

namespace JointPm.Planning.Scenarios;

public enum MachineStatus
{
    Owned,
    Leased,

    /// <summary>Off site, and open to lease.</summary>
    Available,
}

/// <summary>One machine as it stands at the calendar's start.</summary>
public sealed record Machine
{
    [Term("Name", Example = "P1")]
    [Description("What the machine is called here and in every report from the floor.")]
    public required string Id { get; init; }

    [Term("Type", Example = "press")]
    [Description("One of the machine types.")]
    public required string Type { get; init; }

    [Term("Status", Example = "leased")]
    [Description("Whether it is owned, leased and on site, or available to lease.")]
    public required MachineStatus Status { get; init; }

    [Term("Run since last service", Measures.Hours, Example = "420", IsOpening = true)]
    [Description("The machine's age on the first day.")]
    [Within(0, 1e9)]
    public double AgeHours { get; init; }

    [Term("Must still stay", Measures.Periods, Example = "3")]
    [Description("How long a leased machine cannot go back, counted from the first day.")]
    [Within(0, ScenarioLimits.LongestTerm)]
    public int CommittedPeriods { get; init; }

    [Term("Out of order for", Measures.Periods, Example = "1", IsOpening = true)]
    [Description("How long it can neither run nor be serviced, counted from the first day.")]
    [Within(0, ScenarioLimits.LongestTerm)]
    public int DownPeriods { get; init; }

    [Term("Share of time available", Measures.Share, Example = "[1, 0.5, 1]", Default = "all")]
    [Description("The share of each period's open hours in which it can run.")]
    [Within(0, 1)]
    public Series? AvailableShare { get; init; }

    [Term("Own breakdowns")]
    [Description("The breakdown figures in which it differs from its type.")]
    public FailureOverrides? Failure { get; init; }

    [Term("Own lease")]
    [Description("The lease terms in which it differs from its type.")]
    public LeaseOverrides? Lease { get; init; }

    [Term("Service due in period", Example = "6", Default = "none")]
    [Description("The period, counted from 1, from which it runs only once it has been serviced.")]
    [Within(1, ScenarioLimits.LongestTerm)]
    public int? ServiceBy { get; init; }

    [Term("Rest of its pool")]
    [Description("What is left of its pool of hours on the first day.")]
    public Allowance? Allowance { get; init; }

    /// <summary>What is left of the first period, in a scenario that <see cref="Scenario.HasBegun"/>.</summary>
    internal OpenHours? HoursLeft { get; init; }

    internal bool IsOwned => Status == MachineStatus.Owned;

    internal bool IsOnSite => Status != MachineStatus.Available;

    /// <summary>The same machine with some of its own lease terms changed.</summary>
    internal Machine WithLease(Func<LeaseOverrides, LeaseOverrides> change)
    {
        var none = new LeaseOverrides();
        var own = change(Lease ?? none);
        return this with { Lease = own == none ? null : own };
    }

    /// <summary>This machine as it stands, under the type and own terms of another listing of it.</summary>
    internal Machine UnderTermsOf(Machine listed) =>
        this with
        {
            Type = listed.Type,
            AvailableShare = listed.AvailableShare,
            Failure = listed.Failure,
            Lease = listed.Lease,
        };
}
