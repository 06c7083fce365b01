using JointPm.Models.Inputs;
using JointPm.Models.Numerics;
using JointPm.Planning.Documents;
using JointPm.Planning.Scenarios;
using JointPm.Planning.Simulation;
using JointPm.Twin.Domain.Evidence;
using JointPm.Twin.Domain.Outlook;
using JointPm.Twin.Domain.Plans;
using JointPm.Twin.Domain.Snapshots;
using JointPm.Twin.Domain.Terms;

namespace JointPm.Twin.Domain.Replays;

/// <summary>One past period: what happened in it, and what a replayed plant meets in it.</summary>
internal sealed record ReplayStep(PeriodFacts Actual, PeriodSetting Setting);

/// <summary>
/// Goes through a past horizon. Everything about a period but its demand comes from the snapshot taken just before it
/// began, the laws that its failures are drawn from included, so no later event can reach an earlier decision.
/// </summary>
internal sealed class Replay
{
    private readonly FleetMoment _at;
    private readonly ReplayRequest _request;
    private readonly Scenario? _otherTerms;
    private readonly int _first;
    private readonly int _end;

    /// <exception cref="InvalidInputException">
    /// The request holds no finished period, or its terms do not fit the fleet.
    /// </exception>
    public Replay(FleetMoment at, ReplayRequest request)
    {
        _at = at;
        _request = request;
        _otherTerms = request.Scenario is null ? null : JsonFormat.Read<Scenario>(request.Scenario);
        _first = at.Grid.FirstPeriodFrom(request.From > at.Terms.Opening ? request.From : at.Terms.Opening);

        // Under the events clock, now stops at a history's last event, which is seldom on a boundary. Its period
        // counts.
        var firstUnfinished = at.Terms.Current.Planning.Clock == FleetClock.Events ? at.NextPeriod : at.Period;
        _end = Math.Min(at.Grid.PeriodOf(request.To), firstUnfinished);
        InvalidInputException.ThrowIfAny(Problems());
    }

    /// <summary>
    /// Just before each period, and after the last. An event on a boundary belongs to the period that it begins.
    /// </summary>
    public IEnumerable<FleetMoment> Boundaries =>
        from period in Enumerable.Range(_first, _end - _first + 1)
        let start = _at.Grid.StartOf(period)
        select _at with
        {
            Now = start,
            AsOf = start.AddTicks(-1),
        };

    private Policy Policy =>
        _request.Policy is { } named ? Enum.Parse<Policy>(named) : (_otherTerms ?? _at.Terms.Current).Planning.Policy;

    /// <summary>The period between the snapshots of two neighbouring boundaries.</summary>
    public ReplayStep Step(FleetSnapshot before, FleetSnapshot after)
    {
        var terms = new FleetOutlook(new FleetEstimate(before, PlanTrail.None)).NextTerms();
        var actual = PastPeriod.Between(before, after, terms);
        var demand = actual.Warehouses.ToDictionary(facts => facts.Warehouse.Id, facts => facts.Demand);
        return new ReplayStep(
            actual,
            new ReplayedTerms(before, _otherTerms, Policy).SettingFor(terms) with
            {
                Demand = demand,
            }
        );
    }

    /// <summary>Runs the policy through the steps, which takes a plan for each period of each run.</summary>
    public ReplayReport Simulate(
        string id,
        IReadOnlyList<ReplayStep> steps,
        Action<double> progress,
        CancellationToken cancellation
    )
    {
        var options = new SimulationOptions
        {
            Runs = _request.Runs,
            Seed = _request.Seed,
            Progress = progress,
        };
        var runs = Simulator.Runs([.. steps.Select(step => step.Setting)], options, cancellation);
        var actual = ReplaySide.Of([
            [.. steps.Select(step => step.Actual)],
        ]);
        var replayed = ReplaySide.Of(runs);
        var paid = actual.Cost.Total;
        return new ReplayReport(id, ReplayStatus.Done, Progress: 1)
        {
            Currency = _at.Terms.Current.Currency,
            Policy = Policy,
            From = _at.Grid.StartOf(_first),
            To = _at.Grid.StartOf(_end),
            Runs = _request.Runs,
            Seed = _request.Seed,
            Actual = actual,
            Replayed = replayed,
            Saving = new Estimate(paid - replayed.Total.Mean, paid - replayed.Total.High, paid - replayed.Total.Low),
            Periods = [.. steps.Select((step, k) => ReplayPeriod.Of(step.Actual, [.. runs.Select(run => run[k])]))],
        };
    }

    private IEnumerable<InputProblem> Problems()
    {
        if (_end - _first is < 1 or > SimulationOptions.MostPeriods)
        {
            yield return new(
                "to",
                $"leaves {Math.Max(0, _end - _first)} whole periods after from; "
                    + $"the fleet's history runs from {_at.Terms.Opening:yyyy-MM-dd} to {_at.Now:yyyy-MM-dd}, "
                    + $"so choose from 1 to {SimulationOptions.MostPeriods:N0} periods within that"
            );
        }

        if (_request.Runs is < 1 or > SimulationOptions.MostRuns)
        {
            yield return new("runs", $"is {_request.Runs}; use a number from 1 to {SimulationOptions.MostRuns}");
        }

        if (_otherTerms is not null && _otherTerms.Calendar.Period != _at.Grid.Length)
        {
            yield return new("scenario.calendar.period", "differs from the fleet's; use the same length of period");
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
    }
}
