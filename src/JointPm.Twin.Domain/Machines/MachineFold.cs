using JointPm.Planning.Scenarios;
using JointPm.Twin.Contracts;
using JointPm.Twin.Domain.Events;
using JointPm.Twin.Domain.Folds;
using JointPm.Twin.Domain.Terms;

namespace JointPm.Twin.Domain.Machines;

/// <summary>What each event does to a machine.</summary>
internal sealed class MachineFold(string id, FleetTerms terms) : IFold<MachineState>
{
    // Keeps the end of an opening stoppage within the calendar.
    private const int MostDownPeriods = 5000;

    private readonly Opening _opening = OpeningOf(id, terms);
    private readonly MachineRates _rates = MachineRates.Of(id, terms);
    private readonly PeriodCursor _periods = new(terms.Grid);

    /// <summary>The store's too, since a count takes in all that the machine has made until then.</summary>
    public IReadOnlyList<string> Streams => [id, Store.Id];

    public object Basis =>
        new
        {
            _opening,
            _rates,
            _periods,
        };

    public MachineState Initial => Open(new MachineState { Condition = MachineCondition.OffSite });

    public MachineState At(MachineState state, DateTimeOffset time)
    {
        if (!state.Opened && time >= _opening.Time)
        {
            // The scenario states how things stood at its start, whatever earlier events added up to.
            state = Open(state) with { Opened = true };
        }

        // No repair is awaited for a stoppage that the scenario opened with. It ends by itself.
        var isDownSinceOpening = state is { Condition: MachineCondition.Down, FailedAt: null };
        return isDownSinceOpening && time >= state.ExpectedUntil ? Restarted(state) : state;
    }

    public MachineState Apply(MachineState state, DomainEvent e) =>
        e switch
        {
            { Subject: Store.Id } => state with { UnitsSinceCount = 0 },
            MachineEvent own => After(state, own) with
            {
                LastEventAt = e.Time,
                Oddities = state.Oddities.With(e, Oddness(state, own)),
            },
            _ => state,
        };

    private static Opening OpeningOf(string id, FleetTerms terms)
    {
        // A scenario that lists a machine only after an event has leased it revises its terms, and leaves its state
        // alone.
        if (
            terms.Revisions.Find(revision => revision.Machines.ContainsKey(id)) is not { } first
            || first.Leased.Contains(id)
        )
        {
            return new Opening(terms.Opening, Condition: null, AgeHours: 0, DownUntil: null);
        }

        var machine = first.Machines[id];
        var condition = machine switch
        {
            { IsOnSite: false } => MachineCondition.OffSite,
            { DownPeriods: > 0 } => MachineCondition.Down,
            _ => MachineCondition.Running,
        };
        var downPeriods = Math.Min(machine.DownPeriods, MostDownPeriods);
        DateTimeOffset? downUntil = downPeriods > 0 ? first.Scenario.Calendar.StartOf(downPeriods) : null;
        return new Opening(terms.OpeningOf(first), condition, machine.AgeHours, downUntil);
    }

    private static MachineState Leased(MachineState state, MachineLeased e) =>
        Renewed(Restarted(state), e.AgeHours ?? 0) with
        {
            Condition = MachineCondition.Running,
            LeasedType = e.MachineType ?? state.LeasedType,
            LeasedAt = e.Time,
            Installs = state.IsOnSite() ? state.Installs : state.Installs + 1,
            Counters = default,
        };

    private static MachineState Returned(MachineState state, MachineReturned e) =>
        Restarted(state) with
        {
            Condition = MachineCondition.OffSite,
            ReturnedAt = e.Time,
            Returns = state.IsOnSite() ? state.Returns + 1 : state.Returns,
        };

    private static MachineState Failed(MachineState state, MachineFailed e) =>
        state with
        {
            Condition = state.IsOnSite() ? MachineCondition.Down : MachineCondition.OffSite,
            Failures = state.Failures + 1,
            FailedAt = state.FailedAt ?? e.Time,
            ExpectedUntil = e.ExpectedUntil ?? state.ExpectedUntil,
            Wear = state.Wear.FailedAt(state.AgeHours),
        };

    private static MachineState Repaired(MachineState state, MachineRepaired e)
    {
        double? hoursDown = state.FailedAt is { } failedAt && e.Time > failedAt ? (e.Time - failedAt).TotalHours : null;
        return Restarted(e.Renewed is true ? Renewed(state) : state) with
        {
            RepairBills = state.RepairBills.With(e.Cost),
            RepairTimes = state.RepairTimes.With(e.Hours ?? hoursDown),
        };
    }

    private static MachineState Serviced(MachineState state, MachineServiced e) =>
        Restarted(Renewed(state)) with
        {
            Services = state.Services + 1,
            ServicedAt = e.Time,
            ServiceBills = state.ServiceBills.With(e.Cost),
            ServiceTimes = state.ServiceTimes.With(e.Hours),
        };

    private static MachineState Restarted(MachineState state) =>
        state with
        {
            Condition = state.IsOnSite() ? MachineCondition.Running : MachineCondition.OffSite,
            FailedAt = null,
            ExpectedUntil = null,
        };

    private static MachineState Renewed(MachineState state, double ageHours = 0) =>
        state with
        {
            AgeHours = ageHours,
            Wear = state.Wear.Renewed(state.AgeHours, ageHours),
        };

    private MachineState After(MachineState state, MachineEvent e) =>
        e switch
        {
            MachineLeased leased => Leased(state, leased),
            MachineReturned returned => Returned(state, returned),
            MachineProduced produced => Produced(state, produced),
            MachineFailed failed => Failed(state, failed),
            MachineRepaired repaired => Repaired(state, repaired),
            MachineServiced serviced => Serviced(state, serviced),
            _ => state,
        };

    private MachineState Produced(MachineState state, MachineProduced e)
    {
        var made = state.Counters.Read(e, _rates.At(e.Time, state.LeasedType));
        var period = _periods.PeriodOf(e.Time);
        return state with
        {
            Counters = made.After,
            AgeHours = state.AgeHours + made.Hours,
            TotalHours = state.TotalHours + made.Hours,
            Units = state.Units + made.Units,
            UnitsSinceCount = state.UnitsSinceCount + made.Units,
            Period = period,
            PeriodHours = state.HoursIn(period) + made.Hours,
        };
    }

    private MachineState Open(MachineState state)
    {
        if (_opening.Condition is { } condition)
        {
            state = Renewed(state, _opening.AgeHours) with
            {
                Condition = condition,
                FailedAt = null,
                ExpectedUntil = _opening.DownUntil,
            };
        }

        return state with
        {
            UnitsSinceCount = 0,
        };
    }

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

    /// <param name="Condition">Null for a machine that only events have introduced.</param>
    private sealed record Opening(
        DateTimeOffset Time,
        MachineCondition? Condition,
        double AgeHours,
        DateTimeOffset? DownUntil
    );
}
