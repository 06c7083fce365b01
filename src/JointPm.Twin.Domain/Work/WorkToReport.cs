using JointPm.Planning.Precision;
using JointPm.Planning.Scenarios;
using JointPm.Twin.Domain.Evidence;
using JointPm.Twin.Domain.Folds;
using JointPm.Twin.Domain.Machines;
using JointPm.Twin.Domain.Outlook;
using JointPm.Twin.Domain.Plans;
using JointPm.Twin.Domain.Snapshots;
using JointPm.Twin.Domain.Terms;

namespace JointPm.Twin.Domain.Work;

/// <summary>
/// What a planner can tick off: the work that the plan had, that there has been time for, and that is not on record.
/// </summary>
internal sealed class WorkToReport(FleetSnapshot snapshot)
{
    // Leaves room in the period for the entries that follow.
    private static readonly TimeSpan BeforeEnd = TimeSpan.FromMinutes(10);

    private readonly FleetMoment _at = snapshot.At;
    private readonly WorkingPeriod _time = new(snapshot.At, snapshot.At.Period);

    /// <summary>
    /// Now. Under the events clock no time passes until it is reported, so there it is the period's end.
    /// </summary>
    public DateTimeOffset Until =>
        _at.Stated.Planning.Clock == FleetClock.Wall ? _at.Now : Stretch.Later(_at.Now, _time.Time.To - BeforeEnd);

    /// <param name="work">Null if no plan has it in this period.</param>
    /// <param name="decidedAt">When that work was planned, if the period had begun by then.</param>
    public MachineProgress Of(FleetMachine machine, MachineWork? work, DateTimeOffset? decidedAt)
    {
        var state = machine.State;
        var reported = state.Books.HoursIn(_at.Period);
        var since = Stretch.Later(Stretch.Later(_time.Time.From, state.Books.SeenUntil), state.LeasedAt);
        var progress = new MachineProgress(
            state.Condition,
            Math.Round(work?.Hours ?? 0, 2),
            Math.Round(reported, 2),
            since
        );
        if (work is null || !state.IsOnSite())
        {
            return progress;
        }

        // The plan may have been made since then. What it had still to be run cannot have been run before that.
        var decided = Stretch.Later(since, decidedAt);
        var until = Stretch.Earlier(Until, state.FailedAt ?? Until);
        var unreported = Math.Max(0, work.Hours - reported);
        var assumed = Math.Max(0, work.HoursReported + work.HoursAssumed - reported);
        var possible = Math.Min(unreported, HoursThatFit(machine.Type, new Stretch(since, until)));
        var likely = Math.Min(possible, assumed + HoursThatFit(machine.Type, new Stretch(decided, until)));
        var isEarly = likely < Tolerances.Hours && reported == 0;
        var hours = isEarly ? possible : likely;
        if (hours < Tolerances.Hours)
        {
            return progress;
        }

        return progress with
        {
            ToReport = [.. Runs(machine, work, hours, hours / unreported)],
            PlannedFrom = assumed > 0 ? since : decided,
            IsEarly = isEarly,
        };
    }

    /// <summary>
    /// The loads that are on the road, or overdue. One that a count has taken in is not to be booked again.
    /// </summary>
    public IEnumerable<ArrivalTask> Arrivals() =>
        from line in _at.Stated.Lines()
        let state = snapshot.StateOf(line)
        where !state.InTransit.IsEmpty
        from sent in new TransitEvidence(_at, line, state, state.InTransit).Awaited
        let due = _at.Grid.DateOf(sent.DuePeriod(line.LeadTime, _at.Grid))
        select new ArrivalTask(line.Id, line.Product, sent.Id, sent.Units, due);

    public IEnumerable<SalesTask> Sales() =>
        from line in _at.Stated.Lines()
        let state = snapshot.StateOf(line)
        select new SalesTask(line.Id, line.Product, state.TallyOf(_at.Period).Sales?.Sold, state.LastSale?.Time);

    /// <summary>The shift that is under way counts as run, as far as the clock allows.</summary>
    private double HoursThatFit(MachineType type, Stretch unseen)
    {
        if (unseen.IsEmpty)
        {
            return 0;
        }

        var onClock = Math.Floor(_time.HoursOnClock(unseen, type.FullLoadHours) + Tolerances.Hours);
        if (_time.IsOverAt(unseen.To))
        {
            return onClock;
        }

        var shifts = Math.Ceiling((_time.HoursWithin(unseen, type.RegularHours) / type.ShiftHours) - Tolerances.Hours);
        var overtime = type.OvertimeHours * _time.ShareOf(unseen);
        return Math.Min(onClock, Math.Floor((shifts * type.ShiftHours) + overtime + Tolerances.Hours));
    }

    /// <param name="share">Of the planned work that is not on record.</param>
    private IEnumerable<RunToReport> Runs(FleetMachine machine, MachineWork work, double hours, double share)
    {
        if (snapshot.MadeIn(_at.Period, machine.Id) is not { } made)
        {
            var plannedHours = work.HoursAssumed + work.Rest.Hours;
            var rate = plannedHours > 0 ? (work.UnitsAssumed + work.Rest.Output) / plannedHours : 0;
            return [new(Product: null, Math.Round(hours, 2), Math.Round(hours * rate))];
        }

        var lots = (
            from making in machine.Type.Makes ?? []
            let units = work.UnitsOf(making.Product) - made.GetValueOrDefault(making.Product)
            where units >= 1
            select (making.Product, Units: units, Hours: making.HoursFor(units))
        ).ToList();
        var needed = lots.Sum(lot => lot.Hours);
        return lots.Select(lot => new RunToReport(
            lot.Product,
            Math.Round(hours * lot.Hours / needed, 2, MidpointRounding.ToZero),
            Math.Round(share * lot.Units)
        ));
    }
}
