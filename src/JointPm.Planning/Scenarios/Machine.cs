using System.ComponentModel;
using JointPm.Models.Inputs;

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
    public required string Id { get; init; }

    [Description("The id of one of machineTypes.")]
    public required string Type { get; init; }

    public required MachineStatus Status { get; init; }

    [Within(0, 1e9), Description("Hours run since the last service.")]
    public double AgeHours { get; init; }

    [Within(0, ScenarioLimits.LongestTerm), Description("Periods for which a leased machine must still stay.")]
    public int CommittedPeriods { get; init; }

    [Within(0, ScenarioLimits.LongestTerm), Description("Periods in which it can neither run nor be serviced.")]
    public int DownPeriods { get; init; }

    [Within(0, 1), Description("The share of each period's open hours in which it can run. All if left out.")]
    public Series? AvailableShare { get; init; }

    public FailureOverrides? Failure { get; init; }

    [Description("The lease terms in which it differs from its type.")]
    public LeaseOverrides? Lease { get; init; }

    [
        Within(1, ScenarioLimits.LongestTerm),
        Description("The period, counted from 1, from which it runs only once it has been serviced.")
    ]
    public int? ServiceBy { get; init; }

    [Description("The hours that its fee still covers, and the periods in which they can be used.")]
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
