using JointPm.Planning.Plans;
using JointPm.Planning.Rules;
using JointPm.Planning.Scenarios;
using JointPm.Twin.Contracts;
using JointPm.Twin.Domain.Folds;
using JointPm.Twin.Domain.Machines;
using JointPm.Twin.Domain.Outlook;
using JointPm.Twin.Domain.Plans;
using JointPm.Twin.Domain.Snapshots;
using JointPm.Twin.Domain.Terms;

namespace JointPm.Twin.Domain.Work;

/// <summary>Takes what has been reported off what the plan says to do. It never waits for the solver.</summary>
/// <param name="planned">Null if no plan covers the period that holds now.</param>
/// <param name="decisions">Of the plan in force.</param>
internal sealed class WorkLeft(FleetSnapshot snapshot, PeriodWork? planned, IReadOnlyList<Decision> decisions)
{
    private const int Decimals = 6;

    private readonly FleetMoment _at = snapshot.At;
    private readonly int _period = snapshot.At.Period;
    private readonly WorkingPeriod _time = new(snapshot.At, snapshot.At.Period);
    private readonly List<Arrangement> _arranged = Arrangements.Of(snapshot, decisions, snapshot.At.Today);

    /// <summary>A deadline on the next boundary is near enough to be met in this period.</summary>
    private DateOnly LastDeadline => _at.Grid.DateOf(Math.Max(0, _period + 1));

    public WorkList List(int version)
    {
        var leases = Leases().ToList();

        // One that needs no lead time can be ordered and run on the same day.
        var coming = _arranged
            .Where(move => move is { Arrives: true, Binds: true } && move.PeriodIn(_at.Grid) <= _period)
            .Select(move => move.Machine)
            .Concat(leases.Where(task => task.From == _at.Today).Select(task => task.Machine))
            .ToHashSet();
        var toReport = new WorkToReport(snapshot);
        var machines =
            from machine in snapshot.Fleet
            let progress = toReport.Of(machine, planned?.Machines.GetValueOrDefault(machine.Id), planned?.DecidedAt)
            select Of(machine, coming.Contains(machine.Id)) with
            {
                Progress = progress,
            };
        return new WorkList(
            _time.Time.From,
            _time.Time.To,
            version,
            [.. machines],
            [.. _at.Stated.Warehouses.Select(Of)],
            leases,
            [.. Visits(IsDue)],
            [.. Warnings()]
        )
        {
            LaterLeases = [.. Leases(IsDueLater).OrderBy(task => task.DecideBy)],
            LaterVisits = [.. Visits(IsDueLater)],
            Moves = [.. _arranged.Select(MoveOf).OrderBy(task => task.From)],
            Arrivals = [.. toReport.Arrivals()],
            Sales = [.. toReport.Sales()],
            ReportUntil = toReport.Until,
        };
    }

    /// <summary>The advised orders and notices that are due, and that can still be given.</summary>
    public IEnumerable<LeaseTask> Leases() => Leases(IsDue);

    private static MoveTask MoveOf(Arrangement move) =>
        new(move.Machine, move.Arrives ? LeaseAction.Order : LeaseAction.Notice, move.From, move.IsOverdue);

    private IEnumerable<LeaseTask> Leases(Func<Decision, bool> isWanted)
    {
        var given = _arranged.Where(move => move.Binds).Select(move => (move.Machine, move.Kind)).ToHashSet();
        var leasable = snapshot
            .Fleet.Where(machine => machine.Stated.Lease is not null)
            .ToDictionary(machine => machine.Id, machine => machine.State);
        return from move in decisions
            where move is { Kind: not DecisionKind.Visit, Arranged: null } && isWanted(move)
            let id = move.Machines[0]
            let arrives = move.Kind == DecisionKind.Lease
            where leasable.GetValueOrDefault(id)?.IsOnSite() == !arrives && !given.Contains((id, move.Kind))
            select new LeaseTask(id, arrives ? LeaseAction.Order : LeaseAction.Notice, move.Date, move.DecideBy);
    }

    /// <summary>A plant makes and ships whole units, and a plan may not.</summary>
    private static double Left(double units, double done) =>
        Math.Round(units, Decimals) is var left && left < 1 && done > 0 ? 0 : Math.Max(0, left);

    private bool IsDue(Decision decision) => decision.DecideBy >= _at.Today && decision.DecideBy <= LastDeadline;

    private bool IsDueLater(Decision decision) => decision.DecideBy > LastDeadline;

    private IEnumerable<VisitTask> Visits(Func<Decision, bool> isWanted)
    {
        var calendar = _at.Stated.Calendar;
        var bookings = _at
            .Stated.Pins.Concat(_at.Terms.Pins(_at.AsOf).Select(entry => entry.Pin))
            .Where(pin => pin.Visit is true)
            .ToList();
        return from visit in decisions
            where visit.Kind == DecisionKind.Visit && isWanted(visit) && visit.Date > _at.Today
            let period = calendar.PeriodOf(visit.Date)
            select new VisitTask(visit.Date, visit.DecideBy, visit.Machines)
            {
                IsBooked = bookings.Exists(pin =>
                    pin.FirstPeriod(calendar) <= period && period <= pin.LastPeriod(calendar)
                ),
            };
    }

    private IEnumerable<string> Warnings()
    {
        if (planned is null)
        {
            yield return _period < 0
                ? $"The calendar starts on {_at.Grid.Start:O}, so there is no work until then."
                : "No plan covers this period. Ask for a new one.";
        }
    }

    private MachineTask Of(FleetMachine machine, bool isComing)
    {
        var state = machine.State;
        if (planned?.Machines.GetValueOrDefault(machine.Id) is not { } work || !(state.IsOnSite() || isComing))
        {
            return new(machine.Id, Hours: 0, Pm: false) { Make = LotsLeft(machine, work: null, hours: 0) };
        }

        var left = _time.Time.After(Stoppage.Of(machine, _at)?.BackAt ?? _at.Now);
        var fitting = _time.HoursOnClock(left, machine.Type.FullLoadHours);
        var hours = Math.Max(0, work.Rest.Hours - RunSinceDecided(state, work));
        if (hours > fitting)
        {
            hours = machine.Type.ShiftsWithin(fitting) * machine.Type.ShiftHours;
        }

        var awaitsService = work.Pm && !state.WasServicedSince(_time.Time.From) && !left.IsEmpty;
        return new(machine.Id, Math.Round(hours, Decimals), awaitsService) { Make = LotsLeft(machine, work, hours) };
    }

    /// <summary>Null in a fleet that lists no products.</summary>
    private Dictionary<string, double>? LotsLeft(FleetMachine machine, MachineWork? work, double hours)
    {
        if (snapshot.MadeIn(_period, machine.Id) is not { } made)
        {
            return null;
        }

        var left = work
            ?.LotsLeft(product => made.GetValueOrDefault(product))
            .Select(lot => KeyValuePair.Create(lot.Key, Left(lot.Value, made.GetValueOrDefault(lot.Key))));
        return machine
            .Type.RunsWithin(left ?? [], hours)
            .ToDictionary(lot => lot.Key, lot => Math.Round(lot.Value, Decimals));
    }

    /// <summary>
    /// A report may hold hours that the plan had already assumed. Those that fit into the time since the plan are its
    /// own, and so are all beyond what it assumed.
    /// </summary>
    private double RunSinceDecided(MachineState state, MachineWork work)
    {
        var reported = state.Books.HoursIn(_period) - work.HoursReported;
        var since = new Stretch(planned!.DecidedAt ?? _time.Time.From, state.LastEventAt ?? _at.Now);
        return Math.Max(0, Math.Max(reported - work.HoursAssumed, Math.Min(reported, _time.WorkingHoursIn(since))));
    }

    private ShippingTask Of(Warehouse warehouse)
    {
        var work = planned?.Warehouses.GetValueOrDefault(warehouse.Id);
        var left = WarehousePeriod.Sending(warehouse, UnitsLeft);
        return new(warehouse.Id, Math.Round(left.Ship, Decimals)) { Cargo = left.Cargo };

        double UnitsLeft(Warehouse line)
        {
            var dispatched = snapshot.StateOf(line).TallyOf(_period).Dispatched;
            return Left((work?.UnitsOf(line.Product) ?? 0) - dispatched, dispatched);
        }
    }
}
