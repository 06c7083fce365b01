using JointPm.Planning.Precision;
using JointPm.Planning.Scenarios;
using JointPm.Twin.Contracts;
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

        // A plan that is made in mid-period rounds the rest to shifts, and may so come to more than a full load.
        var planned = Math.Min(work?.Hours ?? 0, Math.Max(machine.Type.FullLoadHours, work?.HoursReported ?? 0));
        var progress = new MachineProgress(state.Condition, Math.Round(planned, 2), Math.Round(reported, 2), since);
        if (work is null || !state.IsOnSite())
        {
            return progress;
        }

        var unseen = new Stretch(since, Stretch.Earlier(Until, state.FailedAt ?? Until));
        var unreported = Math.Max(0, planned - reported);
        var possible = Math.Min(unreported, Math.Floor(_time.HoursOnClock(unseen, machine.Type.FullLoadHours)));

        // The plan may be newer than the last report. What it had still to be run cannot have been run before that.
        var decided = Stretch.Later(since, decidedAt);
        var assumed = Math.Clamp(work.HoursReported + work.HoursAssumed - reported, 0, unreported);
        var due = assumed + HoursDue(machine.Type, unreported - assumed, new Stretch(decided, unseen.To));
        var isEarly = due < machine.Type.ShiftHours / 2 && due < unreported;
        var hours = isEarly ? HoursAheadOfPlan(machine.Type, possible, unseen, reported) : Math.Min(possible, due);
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

    /// <summary>
    /// The whole shifts that fall in a stretch, of some hours that lie evenly between its start and the period's end.
    /// In the period's last shift, all of them count as run.
    /// </summary>
    private double HoursDue(MachineType type, double hours, Stretch past)
    {
        if (past.IsEmpty)
        {
            return 0;
        }

        var rest = _time.Time.After(past.To);
        var isLastShift = _time.WorkingHoursIn(rest) < Math.Min(type.ShiftHours, _time.WorkingHoursIn(past));
        if (isLastShift || _time.IsOverAt(past.To))
        {
            return hours;
        }

        var share = _time.ShareOf(past) / _time.ShareOf(_time.Time.After(past.From));
        return Math.Min(hours, type.ShiftsIn(share * hours) * type.ShiftHours);
    }

    /// <summary>
    /// For a machine with nothing on record yet, the whole shifts that there has been working time for.
    /// </summary>
    private double HoursAheadOfPlan(MachineType type, double possible, Stretch unseen, double reported) =>
        reported > 0 || unseen.IsEmpty
            ? 0
            : Math.Min(possible, type.ShiftsWithin(_time.WorkingHoursIn(unseen)) * type.ShiftHours);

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
