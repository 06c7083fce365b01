using System.Collections.Immutable;
using JointPm.Planning.Scenarios;
using JointPm.Twin.Contracts;
using JointPm.Twin.Domain.Doubts;
using JointPm.Twin.Domain.Events;
using JointPm.Twin.Domain.Folds;
using JointPm.Twin.Domain.Production;
using JointPm.Twin.Domain.Terms;

namespace JointPm.Twin.Domain.Machines;

/// <summary>What each event does to a machine. Its hours and units are left to its ledger.</summary>
internal sealed class MachineFold(string id, FleetTerms terms) : IFold<MachineState>
{
    private const int DurationsKept = 24;

    // The books of so many products take about the room of the rest of a state.
    private const int ProductsPerBulk = 20;

    // A failure this soon after a repair is the same fault again, and says nothing new about wear.
    private static readonly TimeSpan Relapse = TimeSpan.FromMinutes(30);

    private readonly MachineOpening _opening = MachineOpening.Of(id, terms);
    private readonly Workplace _workplace = new(id, terms);
    private readonly Purchase[] _purchases = Purchase.AllOf(id, terms);

    /// <summary>The store's too, since a count takes in all that the machine has made until then.</summary>
    public IReadOnlyList<string> Streams => [id, Store.Id];

    public object Basis =>
        new
        {
            _opening,
            _workplace,
            _purchases,
        };

    public DateTimeOffset Earliest { get; } = WrongClocks.Earliest(terms);

    public MachineState Initial =>
        AsOpened(
            new MachineState { Condition = MachineCondition.OffSite, Ledger = Ledger.New(_opening.AgeHours ?? 0) }
        );

    public int Bulk { get; } = 1 + (terms.Products.Ids.Count / ProductsPerBulk);

    public MachineState At(MachineState state, DateTimeOffset time) =>
        Passed(Restated(state, isDue: time >= terms.Products.Succession?.Time), time);

    public MachineState Before(MachineState state, DateTimeOffset time) =>
        Passed(Restated(state, isDue: time > terms.Products.Succession?.Time), time);

    public MachineState Apply(MachineState state, DomainEvent e)
    {
        if (e is LeaseEvent paper)
        {
            return state with
            {
                Paperwork = state.Paperwork.After(paper, state.IsOnSite()),
                Oddities = state.Oddities.With(e, Oddness(state, paper)),
            };
        }

        if (e is not (MachineEvent or { Subject: Store.Id }))
        {
            return state;
        }

        var keeper = new Bookkeeper(state.Ledger, _workplace, (e as MachineLeased)?.MachineType ?? state.LeasedType);
        keeper.PassTo(e.Time, StandingOf(state));
        if (e is not MachineEvent own)
        {
            keeper.EnterCount(e is StockCounted count ? terms.Products.AttributeCount(count) : ProductKey.Sole);
            return state with { Ledger = keeper.Finish() };
        }

        keeper.Enter(own);
        return After(RunningIfItProduced(state, own, keeper), own, keeper) with
        {
            Ledger = keeper.Finish(),
            LastEventAt = e.Time,
            Oddities = state.Oddities.With(e, Oddness(state, own)),
        };
    }

    public MachineState Closed(MachineState state) =>
        WithUnloggedRepairNoted(state) with
        {
            Ledger = KeeperOf(state).Close(),
        };

    private static Standing StandingOf(MachineState state) =>
        state switch
        {
            { Condition: MachineCondition.Running } => Standing.Up,
            { Condition: MachineCondition.Down, FailedAt: not null } => Standing.Failed,
            _ => Standing.Stopped,
        };

    private MachineState Leased(MachineState state, MachineLeased e, Bookkeeper keeper)
    {
        keeper.Enter(Mark.Renewal, e.AgeHours ?? 0);
        return Restarted(state) with
        {
            Condition = MachineCondition.Running,
            LeasedType = e.MachineType ?? state.LeasedType,
            LeasedAt = e.Time,
            Paperwork = state.Paperwork.AfterArrival(terms.Grid.DayOf(e.Time)),
            SwappedAt = state.IsOnSite() ? e.Time : null,
            Installs = state.IsOnSite() ? state.Installs : state.Installs + 1,
            Notes = [.. state.Notes.Where(note => note.Kind != DoubtKind.ProducedOffSite)],
        };
    }

    /// <summary>
    /// Null if it makes sense where it falls. Paperwork may share a date with the move that it is for.
    /// </summary>
    private static string? Oddness(MachineState before, LeaseEvent e) =>
        e switch
        {
            _ when before.LeasedAt == e.Time || before.ReturnedAt == e.Time => null,
            LeaseOrdered when !before.Paperwork.TakesOrder(before.IsOnSite()) => "it was ordered while on site",
            LeaseNoticeGiven when !before.Paperwork.TakesNotice(before.IsOnSite()) =>
                "notice was given while it was off site",
            _ => null,
        };

    /// <summary>While it is down, another alarm is the same failure.</summary>
    private static MachineState Failed(MachineState state, MachineFailed e, Bookkeeper keeper)
    {
        var isNew = state is { FailedAt: null, Condition: not MachineCondition.Down };
        if (isNew && e.Time - state.RepairedAt < Relapse)
        {
            var note = Note.Of(DoubtKind.RepeatedFailure, e.Time, EventName.Of(e), $"{e.Time:yyyy-MM-dd}");
            state = state with { Notes = state.Notes.With(note) };
        }
        else if (isNew)
        {
            keeper.Enter(Mark.Failure);
        }

        state = WithUnloggedRepairNoted(state);
        var breakdown = state.Breakdown ?? new Breakdown(EventName.Of(e), e.Time, e.Time);
        return state with
        {
            Condition = state.IsOnSite() ? MachineCondition.Down : MachineCondition.OffSite,
            Failures = isNew ? state.Failures + 1 : state.Failures,
            FailedAt = state.FailedAt ?? e.Time,
            ExpectedUntil = e.ExpectedUntil ?? state.ExpectedUntil,
            Breakdown = breakdown with { LastAlarm = e.Time, HoursSince = 0 },
        };
    }

    private static MachineState Serviced(MachineState state, MachineServiced e, Bookkeeper keeper)
    {
        keeper.Enter(Mark.Renewal, ageHours: 0);
        return Restarted(WithUnloggedRepairNoted(state)) with
        {
            Services = state.Services + 1,
            ServicedAt = e.Time,
            ServiceBills = state.ServiceBills.With(e.Cost),
            ServiceTimes = state.ServiceTimes.With(e.Hours),
            RecentServices = Kept(state.RecentServices, e.Hours),
        };
    }

    private static MachineState Restarted(MachineState state) =>
        state with
        {
            Condition = state.IsOnSite() ? MachineCondition.Running : MachineCondition.OffSite,
            FailedAt = null,
            ExpectedUntil = null,
            Breakdown = null,
        };

    private static MachineState WithUnloggedRepairNoted(MachineState state) =>
        state is { FailedAt: null, Breakdown: { } over }
            ? state with
            {
                Breakdown = null,
                Notes = state.Notes.With(over.NotLogged()),
            }
            : state;

    private static ImmutableArray<double> Kept(ImmutableArray<double> durations, double? hours) =>
        hours is { } known ? [.. durations.TakeLast(DurationsKept - 1), known] : durations;

    private MachineState Restated(MachineState state, bool isDue)
    {
        if (!isDue || state.IsRestated)
        {
            return state;
        }

        var succession = terms.Products.Succession!;
        var counts = succession.Counts.Where(count => count.Subject == Store.Id);
        return counts.Aggregate(Passed(state, succession.Time), Apply) with { IsRestated = true };
    }

    private MachineState Passed(MachineState state, DateTimeOffset time)
    {
        if (!state.Opened && time >= _opening.Time)
        {
            // The scenario states how things stood at its start, whatever earlier events added up to.
            var keeper = KeeperOf(state);
            keeper.Open(_opening.Time, _opening.AgeHours, StandingOf(state));
            state = AsOpened(state) with { Opened = true, Ledger = keeper.Finish() };
        }

        // No repair is awaited for a stoppage that the scenario opened with. It ends by itself.
        if (state is { Condition: MachineCondition.Down, FailedAt: null, ExpectedUntil: { } end } && time >= end)
        {
            var keeper = KeeperOf(state);
            keeper.PassTo(Stretch.Later(end, state.Ledger.Until), Standing.Stopped);
            state = Restarted(state) with { Ledger = keeper.Finish() };
        }

        while (state.Purchases < _purchases.Length && time >= _purchases[state.Purchases].Time)
        {
            state = Bought(state, _purchases[state.Purchases]) with { Purchases = state.Purchases + 1 };
        }

        return state;
    }

    private Bookkeeper KeeperOf(MachineState state) => new(state.Ledger, _workplace, state.LeasedType);

    private MachineState After(MachineState state, MachineEvent e, Bookkeeper keeper) =>
        e switch
        {
            MachineLeased leased => Leased(state, leased, keeper),
            MachineReturned returned => Returned(state, returned),
            MachineFailed failed => Failed(state, failed, keeper),
            MachineRepaired repaired => Repaired(state, repaired, keeper),
            MachineServiced serviced => Serviced(state, serviced, keeper),
            _ => state,
        };

    /// <summary>
    /// Of one instant a lease or a purchase is folded first. If the machine was on site, the return came before it.
    /// </summary>
    private MachineState Returned(MachineState state, MachineReturned e)
    {
        var isSwapped = state.SwappedAt == e.Time;
        var stays = isSwapped || Array.Exists(_purchases, purchase => purchase.Time == e.Time);
        return Restarted(state) with
        {
            Condition = stays ? state.Condition : MachineCondition.OffSite,
            ReturnedAt = e.Time,
            Returns = state.IsOnSite() ? state.Returns + 1 : state.Returns,
            Installs = isSwapped ? state.Installs + 1 : state.Installs,
            SwappedAt = null,
            Paperwork = state.Paperwork.AfterReturn(terms.Grid.DayOf(e.Time)),
        };
    }

    /// <summary>One that is here already keeps its age, and its order or notice is void.</summary>
    private MachineState Bought(MachineState state, Purchase purchase)
    {
        state = state with { Paperwork = Paperwork.None };
        if (state.IsOnSite())
        {
            return state;
        }

        var keeper = KeeperOf(state);
        keeper.PassTo(Stretch.Later(purchase.Time, state.Ledger.Until), Standing.Stopped);
        keeper.Enter(Mark.Renewal, purchase.AgeHours);
        return Restarted(state) with { Condition = MachineCondition.Running, Ledger = keeper.Finish() };
    }

    private MachineState Repaired(MachineState state, MachineRepaired e, Bookkeeper keeper)
    {
        if (state.FailedAt is { } failedAt)
        {
            keeper.Restate(failedAt, Standing.Stopped);
        }

        if (e.Renewed is true)
        {
            keeper.Enter(Mark.Renewal, ageHours: 0);
        }

        // A failure and a repair that share a date, or a weekend, do not say how long the work took.
        var hoursDown = _workplace.WorkingHours(state.FailedAt ?? e.Time, e.Time);
        var timed = e.Hours is null && hoursDown > 0 ? new TimedRepair(EventName.Of(e), e.Time, hoursDown) : null;
        var longest = state.LongestRepair;
        var longestStands = timed is null || (longest?.Hours >= timed.Hours && e.Time - longest.Time < Note.Life);
        return Restarted(state) with
        {
            RepairedAt = e.Time,
            RepairBills = state.RepairBills.With(e.Cost),
            RepairTimes = state.RepairTimes.With(e.Hours ?? timed?.Hours),
            RecentRepairs = Kept(state.RecentRepairs, e.Hours ?? timed?.Hours),
            LongestRepair = longestStands ? longest : timed,
        };
    }

    /// <summary>The breakdown is kept, so that a repair that is reported after all leaves no doubt.</summary>
    private MachineState RunningIfItProduced(MachineState state, MachineEvent e, Bookkeeper keeper)
    {
        if (StandingOf(state) == Standing.Up || keeper.LatestRun() is not { } run)
        {
            return state;
        }

        if (!state.IsOnSite())
        {
            var isSinceItLeft = state.Opened && !(run.Time.From < state.ReturnedAt);
            var note = Note.Of(DoubtKind.ProducedOffSite, e.Time, EventName.Of(e), $"{e.Time:yyyy-MM-dd}");
            return isSinceItLeft ? state with { Notes = state.Notes.With(note) } : state;
        }

        // A stoppage that the scenario opened with has no failure of its own.
        var stoppage = (state.Breakdown ?? new Breakdown(EventName.Of(e), _opening.Time, _opening.Time)).After(
            run,
            _workplace
        );
        if (stoppage.IsOver())
        {
            keeper.Restate(stoppage.Time, Standing.Up);
        }

        return (stoppage.IsOver() ? Restarted(state) : state) with
        {
            Breakdown = state.Breakdown is null ? null : stoppage,
        };
    }

    private MachineState AsOpened(MachineState state) =>
        _opening.Condition is { } condition
            ? state with
            {
                Condition = condition,
                FailedAt = null,
                Breakdown = null,
                ExpectedUntil = _opening.DownUntil,
            }
            : state;

    /// <summary>Null if the event makes sense where it falls.</summary>
    private string? Oddness(MachineState before, MachineEvent e) =>
        (e, before.Condition) switch
        {
            _ when !before.Opened && _opening.Condition is not null =>
                "it is dated before the scenario's opening state, which overrides its effect on age and stock",
            (MachineLeased, not MachineCondition.OffSite) => "it was leased while on site",
            (not MachineLeased, MachineCondition.OffSite) =>
                $"{EventKind.Named(e.Envelope.Type)!.ShortName} while off site",
            (MachineProduced, MachineCondition.Down) => "it produced while down",
            (MachineFailed, MachineCondition.Down) => "it failed while already down",
            (MachineRepaired, MachineCondition.Running) => "it was repaired with no failure",
            _ => null,
        };
}
