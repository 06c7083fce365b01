using JointPm.Planning.Plans;
using JointPm.Planning.Scenarios;

namespace JointPm.Twin.Domain.Outlook;

/// <summary>An order or a notice that has been given, or is taken to have been.</summary>
/// <param name="Kind">A lease or a return.</param>
/// <param name="From">The day on which the machine comes, or is gone.</param>
/// <param name="IsOverdue">Whether its move would be on record by now, and is not.</param>
internal sealed record Arrangement(string Machine, DecisionKind Kind, DateOnly From, CommitmentRule How, bool IsOverdue)
{
    public bool Arrives => Kind == DecisionKind.Lease;

    /// <summary>Neither a machine that has not come nor one that should have gone is counted on.</summary>
    public bool Binds => !(Arrives && IsOverdue);

    /// <summary>A machine is on site for every period that it spends a day of there.</summary>
    public int PeriodIn(PeriodGrid grid) => Arrives ? grid.PeriodOf(From) : grid.PeriodOf(From.AddDays(-1)) + 1;

    public bool Is(Decision decision) => decision.Kind == Kind && decision.Machines[0] == Machine;

    /// <summary>For one that is overdue.</summary>
    public string InWords() =>
        Arrives
            ? $"{Machine} was to come on {From:O}, and is not on record, so plans do not count on it. "
                + "Record that it has come (machine.leased), a new date (lease.ordered) or a cancellation."
            : $"{Machine} was to go back on {From:O}, and its return is not on record. Plans take it to be gone. "
                + "Record its return (machine.returned), a new date (lease.noticeGiven) or a cancellation.";
}
