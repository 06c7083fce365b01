using JointPm.Models.Numerics;
using JointPm.Planning.Documents;
using JointPm.Planning.Simulation;

namespace JointPm.Twin.Grains;

/// <summary>
/// Goes through a past horizon. Everything about a period but its demand comes from the snapshot taken just before it began, the
/// laws that its failures are drawn from included, so no later event can reach an earlier decision.
/// </summary>
internal sealed class Replay
{
    private const int MostPeriods = 2000;

    private readonly FleetAt _at;
    private readonly ReplayRequest _request;
    private readonly Scenario? _otherTerms;
    private readonly int _first;
    private readonly int _end;

    /// <exception cref="InvalidInputException">The request holds no finished period, or its terms do not fit the fleet.</exception>
    public Replay(FleetAt at, ReplayRequest request)
    {
        (_at, _request, _otherTerms) = (at, request, request.Scenario is null ? null : JsonFormat.Read<Scenario>(request.Scenario));
        _first = at.Calendar.Grid.FirstPeriodFrom(request.From > at.Terms.Opening ? request.From : at.Terms.Opening);

        // Under the events clock, now stops at a history's last event, which is seldom on a boundary; its last period still counts.
        var lastEnded = at.Terms.Current.Planning.Clock == FleetClock.Events ? at.Calendar.Grid.FirstPeriodFrom(at.Now) : at.Calendar.PeriodOf(at.Now);
        _end = Math.Min(at.Calendar.PeriodOf(request.To), lastEnded);
        InvalidInputException.ThrowIfAny(Problems());
    }

    private Policy Policy => _request.Policy is { } named ? Enum.Parse<Policy>(named) : (_otherTerms ?? _at.Terms.Current).Planning.Policy;

    public async Task<ReplayReport> Run(string id, Action<double> progress, CancellationToken cancellation)
    {
        var (settings, actual) = (new List<PeriodSetting>(), new List<PeriodFacts>());
        var before = await Before(_first);
        for (var period = _first; period < _end; period++)
        {
            cancellation.ThrowIfCancellationRequested();
            var (after, terms) = (await Before(period + 1), new Outlook(before).Terms(period));
            actual.Add(Happened(terms, period, before, after));
            settings.Add(Setting(terms, before) with { Demand = actual[^1].Warehouses.ToDictionary(facts => facts.Warehouse.Id, facts => facts.Demand) });
            before = after;
        }

        var options = new SimulationOptions { Runs = _request.Runs, Seed = _request.Seed, Progress = progress };
        var runs = await Task.Factory.StartNew(() => Simulator.Runs(settings, options, cancellation), cancellation, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        var (real, replayed) = (ReplaySide.Of([[.. actual]]), ReplaySide.Of(runs));
        return new ReplayReport(id, ReplayStatus.Done, 1)
        {
            Currency = _at.Terms.Current.Currency,
            Policy = Policy,
            From = _at.Calendar.StartOf(_first),
            To = _at.Calendar.StartOf(_end),
            Runs = _request.Runs,
            Seed = _request.Seed,
            Actual = real,
            Replayed = replayed,
            Saving = new Estimate(real.Cost.Total - replayed.Total.Mean, real.Cost.Total - replayed.Total.High, real.Cost.Total - replayed.Total.Low),
            Periods = [.. actual.Select((facts, k) => new ReplayPeriod(
                facts.Terms.Calendar.Start, facts.Warehouses.Sum(warehouse => warehouse.Demand),
                PeriodSide.Of(facts, facts.Cost.Total), PeriodSide.Of(runs[0][k], runs.Average(run => run[k].Cost.Total))))],
        };
    }

    private IEnumerable<InputProblem> Problems()
    {
        if (_end - _first is < 1 or > MostPeriods)
        {
            yield return new("to", $"leaves {Math.Max(0, _end - _first)} whole periods after from; the fleet's history runs from {_at.Terms.Opening:yyyy-MM-dd} " +
                $"to {_at.Now:yyyy-MM-dd}, so choose from 1 to {MostPeriods:N0} periods within that");
        }

        if (_request.Runs is < 1 or > 1000)
        {
            yield return new("runs", $"is {_request.Runs}; use a number from 1 to 1000");
        }

        if (_otherTerms is not null && _otherTerms.Calendar.Period != _at.Calendar.Period)
        {
            yield return new("scenario.calendar.period", "differs from the fleet's; use the same length of period");
        }

        foreach (var stranger in _otherTerms?.Warehouses.Where(warehouse => !_at.Terms.HasWarehouse(warehouse.Id)) ?? [])
        {
            yield return new("scenario.warehouses", $"'{stranger.Id}' has no demand on record in this fleet; use the fleet's own warehouses");
        }
    }

    /// <summary>An event on the boundary belongs to the period that begins there.</summary>
    private Task<FleetSnapshot> Before(int period) =>
        FleetSnapshot.Take(_at.AsOf(_at.Calendar.StartOf(period).AddTicks(-1)) with { Now = _at.Calendar.StartOf(period) });

    private static PeriodFacts Happened(Scenario terms, int period, FleetSnapshot before, FleetSnapshot after)
    {
        var middle = terms.Calendar.StartOf(0) + ((terms.Calendar.StartOf(1) - terms.Calendar.StartOf(0)) / 2);
        var machines = after.Fleet.Select(machine =>
        {
            var (was, now, type) = (before.Machines[machine.Machine.Id], machine.State, machine.Type);
            var (hours, services, failures) = (now.TotalHours - was.TotalHours, now.Services - was.Services, now.Failures - was.Failures);

            // A repair is billed when it ends, which may be a period after its failure, so each failure is charged at once and the bill corrects that.
            var repairs = (failures * type.Failure.RepairCost) + now.RepairBills.Sum - was.RepairBills.Sum - ((now.RepairBills.Count - was.RepairBills.Count) * type.Failure.RepairCost);
            return new MachineFacts(new TypedMachine(machine.Machine, type))
            {
                OnSite = now.Condition != MachineCondition.OffSite || hours > 0 || now.ReturnedAt > middle,
                Installs = now.Installs - was.Installs,
                Returns = now.Returns - was.Returns,
                Hours = hours,
                Services = services,
                Failures = failures,
                DowntimeHours = now.RepairTimes.Since(was.RepairTimes, now.FailedAt is null ? failures : 0, type.Failure.RepairHours) + now.ServiceTimes.Since(was.ServiceTimes, services, type.Pm.Hours),
                RepairCost = Math.Max(0, repairs),
                ServiceCost = now.ServiceBills.Since(was.ServiceBills, services, type.Pm.Cost),
            };
        });
        var warehouses = terms.Warehouses.Select(warehouse =>
        {
            var state = after.Warehouses[warehouse.Id];
            var tally = state.TallyOf(period);
            return new WarehouseFacts(warehouse, tally.Dispatched, tally.Demand ?? 0, state.Stock);
        });
        return new PeriodFacts(terms, [.. machines], [.. warehouses], after.StoreStock);
    }

    /// <summary>Other terms replace the prices, limits and machines on offer. Forecasts, ages, stocks and the learned laws stay the fleet's own.</summary>
    private PeriodSetting Setting(Scenario terms, FleetSnapshot snapshot)
    {
        var learned = snapshot.Fleet.ToDictionary(machine => machine.Machine.Id, machine => snapshot.Laws.Of(machine.Type, machine.State).Type);
        if (_otherTerms is not null)
        {
            var other = _otherTerms.From(_otherTerms.Calendar.PeriodOf(terms.Calendar.Start));
            var (machines, warehouses) = (terms.Machines.ToDictionary(machine => machine.Id), terms.Warehouses.ToDictionary(warehouse => warehouse.Id));
            terms = other with
            {
                Calendar = other.Calendar with { Start = terms.Calendar.Start, TimeZone = terms.Calendar.TimeZone },
                Machines = [.. other.Machines.Select(machine => machines.TryGetValue(machine.Id, out var own) && own.Status == MachineStatus.Owned == (machine.Status == MachineStatus.Owned)
                    ? own with { Type = machine.Type, Failure = other.Planning.Learn ? LawOf(learned[machine.Id]) with { RepairCost = machine.Failure?.RepairCost } : machine.Failure } : machine)],
                Store = other.Store with { Stock = terms.Store.Stock },
                Warehouses = [.. other.Warehouses.Where(warehouse => warehouses.ContainsKey(warehouse.Id)).Select(warehouse =>
                    warehouse with { Stock = warehouses[warehouse.Id].Stock, InTransit = warehouses[warehouse.Id].InTransit, Demand = warehouses[warehouse.Id].Demand })],
            };
        }

        // Pins record what the real plant had settled, which the replayed one has not.
        terms = terms with { Pins = _otherTerms is null ? [] : terms.Pins, Planning = terms.Planning with { Policy = Policy } };
        return new PeriodSetting(terms, terms.TypedMachines().Where(typed => learned.ContainsKey(typed.Machine.Id)).ToDictionary(
            typed => typed.Machine.Id, typed => typed.Type with { Failure = LawOf(learned[typed.Machine.Id]).Over(typed.Type.Failure) }));

        static FailureOverrides LawOf(MachineType type) => new() { Shape = type.Failure.Shape, ScaleHours = type.Failure.ScaleHours, RepairHours = type.Failure.RepairHours };
    }
}
