using JointPm.Planning.Plans;
using JointPm.Planning.Rules;
using JointPm.Planning.Scenarios;
using JointPm.Twin.Domain.Evidence;
using JointPm.Twin.Domain.Machines;
using JointPm.Twin.Domain.Snapshots;
using JointPm.Twin.Domain.Terms;

namespace JointPm.Twin.Domain.Outlook;

/// <summary>Finds the orders and notices that bind a fleet: those on record, and advice taken to be followed.</summary>
internal sealed class Arrangements
{
    private readonly FleetMoment _at;
    private readonly Reporting _reporting;
    private readonly ILookup<string, Decision> _advice;
    private readonly ILookup<string?, Pin> _pins;
    private readonly DateOnly _firstOpenDay;

    private Arrangements(FleetSnapshot snapshot, IEnumerable<Decision> advice, DateOnly firstOpenDay)
    {
        _at = snapshot.At;
        _reporting = new Reporting(snapshot);
        _firstOpenDay = firstOpenDay;

        // What an event confirmed stands or falls with that event.
        _advice = advice
            .Where(decision => decision is { Kind: not DecisionKind.Visit, Arranged: not CommitmentRule.Confirmed })
            .ToLookup(decision => decision.Machines[0]);
        _pins = _at
            .Stated.Pins.Select(pin => pin.Dated(_at.Stated.Calendar))
            .Concat(_at.Terms.Pins(_at.AsOf).Select(entry => entry.Pin))
            .ToLookup(pin => pin.Machine);
    }

    /// <summary>Each machine's, in the order in which it moves.</summary>
    /// <param name="advice">The decisions of the plan in force.</param>
    /// <param name="firstOpenDay">A deadline before this day has passed.</param>
    public static List<Arrangement> Of(FleetSnapshot snapshot, IEnumerable<Decision> advice, DateOnly firstOpenDay)
    {
        var arrangements = new Arrangements(snapshot, advice, firstOpenDay);
        return [.. snapshot.Fleet.Where(machine => machine.Stated.Lease is not null).SelectMany(arrangements.Of)];
    }

    /// <summary>The last day to order a machine or give notice on it, by its contract.</summary>
    public static DateOnly Deadline(LeaseTerms lease, DecisionKind kind, DateOnly from, PeriodGrid grid)
    {
        var periods = Math.Min(
            ScenarioLimits.LongestHorizon,
            lease.PeriodsToArrange(arriving: kind == DecisionKind.Lease)
        );
        return grid.DateOf(grid.PeriodOf(from) - periods);
    }

    private IEnumerable<Arrangement> Of(FleetMachine machine)
    {
        var paperwork = machine.State.Paperwork;
        var order = Confirmed(machine.Id, DecisionKind.Lease, paperwork.Order);
        var notice = Confirmed(machine.Id, DecisionKind.Return, paperwork.Notice);
        var (next, afterThat) = machine.State.IsOnSite() ? (notice, order) : (order, notice);
        if (next is null)
        {
            return Assumed(machine) is { } assumed ? [assumed] : [];
        }

        return next.Binds && afterThat?.From > next.From ? [next, afterThat] : [next];
    }

    private Arrangement? Confirmed(string machine, DecisionKind kind, DateOnly? from) =>
        from is { } day ? new(machine, kind, day, CommitmentRule.Confirmed, IsOverdue(day)) : null;

    /// <summary>
    /// The machine's next advised move, once its deadline has passed. A pin is a decision already taken.
    /// </summary>
    private Arrangement? Assumed(FleetMachine machine)
    {
        var kind = machine.State.IsOnSite() ? DecisionKind.Return : DecisionKind.Lease;
        if (_advice[machine.Id].FirstOrDefault(decision => decision.Kind == kind) is not { } move)
        {
            return null;
        }

        var isPinned = _pins[machine.Id].Any(pin => Demands(pin, move));
        var assumes = isPinned || _at.Stated.Planning.Commitments != CommitmentRule.Confirmed;

        // A wait that has been lengthened since cannot have had an order placed that was not yet due.
        var deadline = new[] { move.DecideBy, Deadline(machine.Stated.Lease!, kind, move.Date, _at.Grid) }.Max();
        if (!assumes || deadline >= _firstOpenDay || (!isPinned && WasNotFollowed(machine, move, deadline)))
        {
            return null;
        }

        var isOverdue = kind == DecisionKind.Lease && !isPinned && IsOverdue(move.Date);
        return new(machine.Id, kind, move.Date, CommitmentRule.Assumed, isOverdue);
    }

    private bool Demands(Pin pin, Decision move)
    {
        var calendar = _at.Stated.Calendar;
        var wantsIt = pin.OnSite ?? (pin.Pm is true || pin.Hours > 0 ? true : null);
        return wantsIt == (move.Kind == DecisionKind.Lease)
            && pin.FirstPeriod(calendar) <= calendar.PeriodOf(move.Date)
            && pin.LastPeriod(calendar) >= _at.Stated.Calendar.PeriodOf(_at.Now);
    }

    private bool WasNotFollowed(FleetMachine machine, Decision move, DateOnly deadline)
    {
        var state = machine.State;
        var advisedBy = _at.Grid.StartOf(deadline);
        if (state.Paperwork.CancelledAt >= advisedBy)
        {
            return true;
        }

        if (move.Kind == DecisionKind.Lease)
        {
            var hasComeAndGone = state.LeasedAt >= advisedBy;
            return hasComeAndGone;
        }

        var period = _at.Grid.PeriodOf(move.Date);
        var isStillHere = state.LastEventAt >= _at.Grid.StartOf(move.Date.AddDays(1)) || state.ReturnedAt >= advisedBy;
        return isStillHere || machine.Stated.Lease!.Binding(LeaseHold.PeriodsLeft(machine, _at, period)) > 0;
    }

    private bool IsOverdue(DateOnly from) => _reporting.WouldTellOf(_at.Grid.StartOf(from));
}
