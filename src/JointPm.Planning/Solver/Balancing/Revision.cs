using JointPm.Planning.Precision;
using JointPm.Planning.Rules;
using JointPm.Planning.Solver.Bounds;
using JointPm.Planning.Solver.Instances;
using JointPm.Planning.Solver.Machines;
using JointPm.Planning.Solver.Polishing;

namespace JointPm.Planning.Solver.Balancing;

/// <summary>
/// Improves a plan by trials. Each upsets it somewhere, lets machines choose again around that, mends the hours, and is
/// kept if the plan then costs less.
/// </summary>
internal sealed class Revision
{
    private readonly Workbench _bench;
    private readonly Instance _instance;
    private readonly Prices _prices;
    private readonly double[][] _targets;
    private readonly StockCurve[] _curves;
    private Trial _kept;
    private Upsets _upsets;

    /// <param name="prices">The relaxation's.</param>
    public Revision(Workbench bench, Prices prices, Draft draft)
    {
        _bench = bench;
        _instance = bench.Instance;
        _prices = prices;
        _targets = ShipmentTargets.Of(draft.Deliveries);
        _curves = StockCurves.Toward(_instance, _targets);
        _kept = Mended([.. draft.Schedules]);
        _upsets = new Upsets(bench, _kept.Schedules, _kept.Visits, prices);
    }

    /// <param name="periods">Those around which its trials lie.</param>
    public Draft? Run(long work, Range periods)
    {
        var end = _bench.Work + work;
        while (_bench.Work < end && !_bench.Cancellation.IsCancellationRequested)
        {
            var period = _bench.Random.Next(periods.Start.Value, periods.End.Value);
            if (Answered(_upsets.Around(period)) is { } trial && trial.Cost < _kept.Cost - Tolerances.Money)
            {
                _kept = trial;
                _upsets = new Upsets(_bench, trial.Schedules, trial.Visits, _prices);
            }
        }

        return _bench.Polisher.Polish(_kept.Schedules, _targets, SolverTuning.Polishing.PassesAfterRounding);
    }

    /// <summary>The machines choose twice, the second time at true costs. Null if that leads nowhere new.</summary>
    private Trial? Answered(Sweep upset)
    {
        var settling = new Settling(_instance, _bench.Machines, _curves, _prices.Unit, _kept.Schedules);
        if (upset.Crowding is not null)
        {
            settling.Unseat(upset.Machines);
        }

        var atTrueCosts = new Sweep(
            _bench.InTurn(upset.Machines),
            upset.Rules,
            upset.Response * SolverTuning.Settling.ResponseGrowth,
            _instance.Rules.LeastVisits
        );
        var hasSettled = settling.Run(upset, _bench.Cancellation) && settling.Run(atTrueCosts, _bench.Cancellation);
        _bench.Count(settling.Work + WorkCount.Trial(_instance.Machines.Length, _instance.Horizon));

        var schedules = settling.Schedules;
        var isNew = upset.Machines.Any(m => !schedules[m].SharesPatternWith(_kept.Schedules[m]));
        return hasSettled && isNew ? Mended(schedules) : null;
    }

    private Trial Mended(Schedule[] schedules)
    {
        int[] visits = [.. _instance.Periods.Select(k => _instance.VisitsFor(schedules, k))];
        var cost = _bench.Hours.Improve(schedules, _curves) + _instance.Crew.CostOfVisits(visits.Sum());
        return new Trial(schedules, visits, cost);
    }

    /// <param name="Cost">With the shipments as they were, and any units that they lack counted as short.</param>
    private sealed record Trial(Schedule[] Schedules, int[] Visits, double Cost);
}
