using JointPm.Models.Inputs;
using JointPm.Planning.Documents;
using JointPm.Planning.Plans;
using JointPm.Planning.Scenarios;
using JointPm.Planning.Simulation;
using JointPm.Twin.Domain.Folds;
using JointPm.Twin.Domain.Snapshots;
using JointPm.Twin.Domain.Terms;

namespace JointPm.Twin.Domain.Replays;

/// <summary>
/// Goes through a past horizon. Each decision is made from the snapshot taken just before its period, so no later
/// event can reach it. Both sides are then charged by all that is known at the end.
/// </summary>
internal sealed class Replay
{
    private readonly FleetMoment _at;
    private readonly ReplayRequest _request;
    private readonly Scenario? _otherTerms;

    /// <exception cref="InvalidInputException">
    /// The request holds no finished period, or its terms do not fit the fleet.
    /// </exception>
    public Replay(FleetMoment at, ReplayRequest request)
    {
        _at = at;
        _request = request;
        _otherTerms = request.Scenario is null ? null : JsonFormat.Read<Scenario>(request.Scenario);
        Legs = [.. FindLegs()];
        InvalidInputException.ThrowIfAny(Problems());
    }

    /// <summary>One, unless the fleet's periods were changed on the way.</summary>
    public IReadOnlyList<ReplayLeg> Legs { get; }

    private Policy Policy =>
        _request.Policy is { } named ? Enum.Parse<Policy>(named) : (_otherTerms ?? _at.Terms.Current).Planning.Policy;

    private int Periods => Legs.Sum(leg => leg.Periods);

    public PastLeg Begin(FleetSnapshot opening) => new(opening, _otherTerms, Policy);

    /// <summary>Runs the policy through the past, which takes a plan for each period of each run.</summary>
    public ReplayReport Simulate(
        string id,
        IReadOnlyList<PastLeg> past,
        Action<double> progress,
        CancellationToken cancellation
    )
    {
        var outcomes = new List<LegOutcome>();
        foreach (var (leg, record) in Legs.Zip(past))
        {
            var periodsDone = outcomes.Sum(outcome => outcome.Actual.Length);
            var options = new SimulationOptions
            {
                Runs = _request.Runs,
                Seed = _request.Seed,
                Progress = share => progress((periodsDone + (share * leg.Periods)) / Periods),
            };
            outcomes.Add(record.Simulate(options, cancellation));
        }

        return Report(id, outcomes);
    }

    private ReplayReport Report(string id, List<LegOutcome> outcomes)
    {
        PeriodFacts[] real = [.. outcomes.SelectMany(outcome => outcome.Actual)];
        PeriodFacts[][] runs =
        [
            .. Enumerable
                .Range(0, _request.Runs)
                .Select(run => outcomes.SelectMany(outcome => outcome.Runs[run]).ToArray()),
        ];
        var actual = ReplaySide.Of([real]);
        var replayed = ReplaySide.Of(runs);
        var claim = new SavingClaim(actual, replayed, outcomes);
        return new ReplayReport(id, ReplayStatus.Done, Progress: 1)
        {
            Currency = Legs[^1].Terms.Current.Currency,
            Policy = Policy,
            From = Legs[0].Time.From,
            To = Legs[^1].Time.To,
            Runs = _request.Runs,
            Seed = _request.Seed,
            Actual = actual,
            Replayed = replayed,
            Saving = claim.Saving(),
            IsSupported = claim.IsSupported,
            Adjustment =
                CostBreakdown.Sum(runs.SelectMany(run => run).Select(facts => facts.Adjustment)) * (1.0 / runs.Length),
            Warnings = [.. claim.Warnings(), .. Legs.Skip(1).Select(StartsAgain)],
            Periods = [.. real.Select((facts, k) => ReplayPeriod.Of(facts, [.. runs.Select(run => run[k])]))],
        };

        static string StartsAgain(ReplayLeg leg) =>
            "The calendar was changed, so the replayed plant starts again from the real one "
            + $"on {leg.Terms.Grid.DateOf(leg.First):O}.";
    }

    /// <summary>
    /// A period in which the calendar was changed is replayed whole, under the one that it began with.
    /// </summary>
    private IEnumerable<ReplayLeg> FindLegs()
    {
        var from = Stretch.Later(_request.From, _at.Terms.Opening);
        var terms = _at.Terms.WithPeriodsOf(Stretch.Earlier(from, _at.Now));
        while (true)
        {
            var first = new FleetMoment(terms, from, AsOf: from).NextPeriod;
            var leg = new ReplayLeg(terms, first, EndUnder(terms));
            if (leg.Periods > 0)
            {
                yield return leg;
                from = leg.Time.To;
            }

            if (terms.EndsWith is not { } last)
            {
                yield break;
            }

            from = Stretch.Later(from, terms.PeriodsChangedAt);
            terms = _at.Terms.WithPeriodsOfRevision(last + 1);
        }
    }

    private int EndUnder(FleetTerms terms)
    {
        var grid = terms.Grid;

        // Under the events clock, now stops at a history's last event, and that period counts.
        var followsEvents = _at.Terms.Current.Planning.Clock == FleetClock.Events;
        var unfinished = followsEvents ? grid.BoundaryFrom(_at.Now) : grid.PeriodOf(_at.Now);
        var end = Math.Min(grid.PeriodOf(_request.To), unfinished);
        return terms.PeriodsChangedAt is { } change ? Math.Min(end, grid.BoundaryFrom(change)) : end;
    }

    private IEnumerable<InputProblem> Problems()
    {
        if (Periods is < 1 or > SimulationOptions.MostPeriods)
        {
            yield return new(
                "to",
                $"leaves {Periods} whole periods after from; "
                    + $"the fleet's history runs from {_at.Terms.Opening:yyyy-MM-dd} to {_at.Now:yyyy-MM-dd}, "
                    + $"so choose from 1 to {SimulationOptions.MostPeriods:N0} periods within that"
            );
        }

        if (_request.Runs is < 1 or > SimulationOptions.MostRuns)
        {
            yield return new("runs", $"is {_request.Runs}; use a number from 1 to {SimulationOptions.MostRuns}");
        }

        if (
            _otherTerms is not null
            && Legs.FirstOrDefault(leg => leg.Terms.Grid.Length != _otherTerms.Calendar.Period) is { } other
        )
        {
            yield return new(
                "scenario.calendar.period",
                $"differs from the fleet's, which was {JsonFormat.NameOf(other.Terms.Grid.Length)} "
                    + $"on {other.Time.From:yyyy-MM-dd}; use the same length of period"
            );
        }

        foreach (
            var stranger in _otherTerms?.Warehouses.Where(warehouse => !_at.Terms.HasWarehouse(warehouse.Id)) ?? []
        )
        {
            yield return new(
                "scenario.warehouses",
                $"'{stranger.Id}' has no demand on record in this fleet; use the fleet's own warehouses"
            );
        }

        var products = _at.Terms.Current.Products?.Select(product => product.Id).ToList() ?? [];
        if (
            _otherTerms is not null
            && !products.ToHashSet().SetEquals(_otherTerms.Products?.Select(product => product.Id) ?? [])
        )
        {
            yield return new(
                "scenario.products",
                "are not those whose demand is on record; "
                    + (products.Count > 0 ? $"list the fleet's own: {Spelling.Some(products)}" : "leave them out")
            );
        }
    }
}

/// <summary>Some whole periods of one calendar.</summary>
/// <param name="Terms">The fleet's, with those periods.</param>
/// <param name="End">The period after the last.</param>
internal sealed record ReplayLeg(FleetTerms Terms, int First, int End)
{
    public int Periods => End - First;

    public Stretch Time => new(Terms.Grid.StartOf(First), Terms.Grid.StartOf(End));

    /// <summary>
    /// Just before each period, and after the last. An event on a boundary belongs to the period that it begins.
    /// </summary>
    public IEnumerable<FleetMoment> Boundaries =>
        from period in Enumerable.Range(First, Periods + 1)
        let start = Terms.Grid.StartOf(period)
        select new FleetMoment(Terms, start, AsOf: start.AddTicks(-1));
}
