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

    /// <summary>The machine with only the rest of its wait to go. A notice that was accepted ends its term.</summary>
    public Machine Shorten(Machine machine)
    {
        var own = machine.Lease ?? new LeaseOverrides();
        return Kind == CommitmentKind.Order
            ? machine with
            {
                Lease = own with { LeadTime = Period },
            }
            : machine with
            {
                Lease = own with { Notice = Period },
                CommittedPeriods = Math.Min(machine.CommittedPeriods, Period),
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
