using JointPm.Planning.Scenarios;

namespace JointPm.Planning.Rolling;

internal enum CommitmentKind
{
    /// <summary>The machine has been ordered, and will come.</summary>
    Order,

    /// <summary>Notice has been given on it, and it will go.</summary>
    Notice,
}

/// <summary>A lease or a return that is arranged already, and so is no longer a plan's to decide.</summary>
/// <param name="Period">In which the machine comes or is gone, counted from 0 in the scenario that it binds.</param>
internal sealed record Commitment(string Machine, CommitmentKind Kind, int Period)
{
    /// <summary>Whether an event has told of it.</summary>
    public bool IsConfirmed { get; init; }

    /// <summary>
    /// The machine with only the rest of its wait to go. A notice that was accepted ends its term, unless the contract
    /// has a price for that.
    /// </summary>
    /// <param name="lease">Its terms, its type's included.</param>
    public Machine Shorten(Machine machine, LeaseTerms? lease)
    {
        if (Kind == CommitmentKind.Order)
        {
            return machine.WithLease(own => own with { LeadTime = Period });
        }

        var committed = machine.CommittedPeriods;
        return machine.WithLease(own => own with { Notice = Period }) with
        {
            CommittedPeriods = lease?.EarlyReturnShare is null ? Math.Min(committed, Period) : committed,
        };
    }

    /// <summary>
    /// A planner who has pinned a machine knows better than an assumption, and has the last word on its presence.
    /// </summary>
    public bool YieldsTo(Pin pin) => !IsConfirmed || pin.OnSite is not null;

    public Pin ToPin(PlanCalendar calendar) =>
        new()
        {
            Machine = Machine,
            Date = calendar.DateOf(Period),
            OnSite = Kind == CommitmentKind.Order,
        };
}
