using JointPm.Planning.Solver.Balancing;
using JointPm.Planning.Solver.Instances;
using JointPm.Planning.Solver.Machines;
using JointPm.Planning.Solver.Polishing;
using static JointPm.Planning.Solver.SolverTuning.Ascending;
using static JointPm.Planning.Solver.SolverTuning.Budget;

namespace JointPm.Planning.Solver.Search;

/// <summary>
/// The search by prices alone: an ascent, a plan constructed from it, then trials. Its time grows in proportion to the
/// horizon and the fleet.
/// </summary>
internal sealed class PriceSearch
{
    private readonly Instance _instance;
    private readonly Findings _findings;
    private readonly ParallelOptions _parallel;
    private readonly Workbench _lead;
    private readonly Ascent _ascent;

    /// <param name="start">They need not fit the crew or the store.</param>
    public PriceSearch(
        Instance instance,
        Findings findings,
        Schedule[] start,
        int threads,
        CancellationToken cancellation
    )
    {
        _instance = instance;
        _findings = findings;
        _parallel = new ParallelOptions { MaxDegreeOfParallelism = threads };
        _lead = new Workbench(instance, seed: 0, threads, cancellation);
        var blends = Array.ConvertAll(start, schedule => new Blend(schedule));
        _ascent = Ascent.OfWhole(instance, _lead.Pricer, Scarcity.Added(findings.Prices.WithoutLinks, _lead), blends);
    }

    private bool IsCancelled => _lead.Cancellation.IsCancellationRequested;

    /// <inheritdoc cref="ColumnSearch.Relax"/>
    public void Relax(double accuracy, double cutoff)
    {
        var rules = _instance.Rules;
        while (_ascent.Value < cutoff && _ascent.RunStage(rules, accuracy, _lead.Cancellation))
        {
            if (_ascent.Stages == 1 && !(_findings.Best?.Cost * (1 - GapToRedraft) < _ascent.Value))
            {
                Construct(hasty: true);
            }
        }

        _lead.Pricer.ProofSlack = SolverTuning.Pricing.AccuracyForProof * accuracy * Math.Max(0, _ascent.Value);
        _findings.Relaxed(_ascent.Best, _ascent.Links, Math.Max(0, _ascent.Value));
        _findings.Prove(_lead.Pricer.Certify(_ascent.Best, rules, _ascent.Links));
    }

    public void Construct(bool hasty)
    {
        if (!IsCancelled)
        {
            _findings.Consider(new Construction(_lead, _ascent, _instance.Rules).Build(hasty));
        }
    }

    /// <summary>
    /// Two workers, however many threads there are. Each makes a plan afresh, and then revises its own part of the
    /// horizon.
    /// </summary>
    public void Improve(double gap, int rounds)
    {
        var first = new Workbench(_instance, seed: 1, threads: 1, _lead.Cancellation);
        var second = new Workbench(_instance, seed: 2, threads: 1, _lead.Cancellation);
        var horizon = _instance.Horizon;
        var idle = 0;
        for (var round = 0; round < rounds && idle < IdleRounds && !_findings.IsWithin(gap) && !IsCancelled; round++)
        {
            var before = _findings.Best?.Cost;
            var cut = 1 + (horizon / 3) + _lead.Random.Next(horizon / 3);
            var (early, late) = ((Draft?)null, (Draft?)null);
            var afresh = round == 0;
            Parallel.Invoke(
                _parallel,
                () => early = Improved(first, ..cut, afresh),
                () => late = Improved(second, Math.Min(cut, horizon - 1)..horizon, afresh)
            );
            _findings.Consider(early);
            _findings.Consider(late);
            _findings.Consider(Spliced(early, late, cut));
            idle = before - _findings.Best?.Cost < IdleGain * (before - _findings.Bound) ? idle + 1 : 0;
        }
    }

    /// <summary>Branches on leases until the gap is reached or the rounds are spent. There must be a plan.</summary>
    public void BranchOnLeases(double gap, int rounds)
    {
        var first = new Workbench(_instance, seed: 3, threads: 1, _lead.Cancellation);
        var second = new Workbench(_instance, seed: 4, threads: 1, _lead.Cancellation);
        var tree = new LeaseTree(_instance, _findings, _ascent);
        var work = 2 * rounds * WorkPerRound;
        while (first.Work + second.Work < work && tree.CanRise && !_findings.IsWithin(gap) && !IsCancelled)
        {
            tree.Step(first, second, _parallel);
        }
    }

    private Draft? Improved(Workbench bench, Range periods, bool afresh) =>
        _findings.Best is { } best && !afresh
            ? new Revision(bench, _ascent.Best, best).Run(WorkPerRound, periods)
            : new Construction(bench, _ascent, _instance.Rules).Build(hasty: false);

    /// <summary>One plan up to a period and another from there, for each machine whose rules allow that.</summary>
    private Draft? Spliced(Draft? early, Draft? late, int cut)
    {
        if (early is null || late is null || IsCancelled)
        {
            return null;
        }

        var cheaper = Draft.Cheaper(early, late)!;
        var schedules = _instance.Machines.Select(
            (machine, m) =>
                machine.Evaluate([.. early.Schedules[m].Steps[..cut], .. late.Schedules[m].Steps[cut..]])
                ?? cheaper.Schedules[m]
        );
        return _lead.Polisher.Polish(
            [.. schedules],
            ShipmentTargets.Of(cheaper.Deliveries),
            SolverTuning.Polishing.PassesAfterRounding
        );
    }
}
