using JointPm.Planning.Solver.Balancing;
using JointPm.Planning.Solver.Bounds;
using JointPm.Planning.Solver.Instances;
using JointPm.Planning.Solver.Machines;
using JointPm.Planning.Solver.Shipping;
using static JointPm.Planning.Solver.SolverTuning.Budget;
using static JointPm.Planning.Solver.SolverTuning.Relaxing;

namespace JointPm.Planning.Solver.Search;

/// <summary>
/// The search by column generation: a relaxation, a dive, then branching and neighbourhoods. It comes closest to the
/// optimum, but its master has two rows for each period, so it serves short horizons only.
/// </summary>
internal sealed class ColumnSearch
{
    private readonly Instance _instance;
    private readonly Findings _findings;
    private readonly int _threads;
    private readonly CancellationToken _cancellation;
    private readonly Schedule[] _start;
    private readonly Deliveries[] _startDeliveries;
    private readonly Worker _lead;
    private double _accuracy;

    /// <param name="start">They need not fit the crew or the store.</param>
    public ColumnSearch(
        Instance instance,
        Findings findings,
        Schedule[] start,
        Deliveries[] deliveries,
        int threads,
        CancellationToken cancellation
    )
    {
        _instance = instance;
        _findings = findings;
        _threads = threads;
        _cancellation = cancellation;
        _start = start;
        _startDeliveries = deliveries;
        _lead = new Worker(instance, start, deliveries, threads, cancellation);
    }

    /// <summary>How closely every later relaxation is solved, in money.</summary>
    private double Slack => SlackInAccuracy * _accuracy * Math.Abs(_findings.Value);

    private Prices Prices => _findings.Prices;

    private bool IsCancelled => _cancellation.IsCancellationRequested;

    /// <param name="accuracy">As a share of the value.</param>
    /// <param name="cutoff">It stops once the value reaches this.</param>
    public void Relax(double accuracy, double cutoff)
    {
        _accuracy = accuracy;
        var (relaxation, rules) = (_lead.Relaxation, _instance.Rules);
        var linkingsLeft = accuracy > CloseAccuracy ? LinkingsWhenRough : LinkingsWhenClose;
        var quote = relaxation.Solve(rules, Prices.WithoutLinks, accuracy * (_findings.Best?.Cost ?? 0), rounds: 0);
        for (var stage = 0; stage < MostStages && quote.Value < cutoff && !IsCancelled; stage++)
        {
            var slack = accuracy * Math.Abs(quote.Value);
            var room = relaxation.RoomAbove(quote);
            var isSettled = room <= Math.Max(slack, GapToLink * Math.Abs(quote.Value));
            if (isSettled && linkingsLeft > 0 && relaxation.Master.AddBrokenLinks())
            {
                linkingsLeft--;
            }
            else if (room <= slack)
            {
                break;
            }

            quote = relaxation.Solve(rules, quote.Prices, slack, RoundsPerStage, cutoff);
        }

        relaxation.Pricer.ProofSlack = SolverTuning.Pricing.AccuracyForProof * accuracy * Math.Abs(quote.Value);
        _findings.Relaxed(quote.Prices, _lead.Master.Links, quote.Value);
        _findings.Prove(relaxation.Pricer.Certify(quote, rules, _lead.Master.Links));
    }

    public void Dive(double gap)
    {
        // Rounding the relaxation as it stands wrongs a few machines a period, which a large fleet's gap can absorb.
        if (!_findings.IsWithin(gap) && gap * _instance.Machines.Length > MachinesInGapToRound)
        {
            _lead.Round();
            _findings.Consider(_lead.Best);
        }

        if (!_findings.IsWithin(gap))
        {
            _lead.Dive(Prices, Slack, cutoff: double.PositiveInfinity);
            _findings.Consider(_lead.Best);
        }
    }

    /// <summary>Dives with the leases and services that it started from kept for some periods.</summary>
    public void Follow(int periods)
    {
        var kept = _instance.Rules.With((m, k) => k < periods ? StepRule.PatternOf(_start[m].Steps[k]) : StepRule.Free);
        _lead.Consider(_findings.Best);
        _lead.Explore(kept, Prices, Slack);
        _findings.Consider(_lead.Best);
    }

    /// <summary>
    /// Two workers, however many threads there are: the first branches while that pays, the second explores. A second
    /// that explores alone revises by prices every other round, which finds other plans than its dives do.
    /// </summary>
    public void Improve(double gap, int rounds)
    {
        var first = Fork();
        var second = Fork();
        var tree = new BranchAndPrice(first, Prices, _findings.Bound, Slack);
        var firstExplorer = new NeighbourhoodSearch(first, Prices, Slack, seed: 1);
        var secondExplorer = new NeighbourhoodSearch(second, Prices, Slack, seed: 2);
        var bench = new Workbench(_instance, seed: 3, threads: 1, _cancellation);
        var parallel = new ParallelOptions { MaxDegreeOfParallelism = _threads };
        for (var round = 0; round < rounds && !_findings.IsWithin(gap) && !IsCancelled; round++)
        {
            var best = _findings.Best;
            first.Consider(best);
            second.Consider(best);
            var branches = !tree.IsExhausted && (_instance.Machines.Length <= MostMachinesToBranch || best is null);
            Action runFirst = branches ? () => tree.Run(WorkPerRound, gap) : () => firstExplorer.Run(WorkPerRound);
            Action runSecond =
                branches && best is not null && int.IsEvenInteger(round)
                    ? () => second.Consider(new Revision(bench, Prices, best).Run(WorkPerRound, 0.._instance.Horizon))
                    : () => secondExplorer.Run(WorkPerRound);
            Parallel.Invoke(parallel, runFirst, runSecond);

            _findings.Consider(first.Best);
            _findings.Prove(Math.Min(tree.Bound, first.BestCost));
            _findings.Consider(second.Best);
        }
    }

    private Worker Fork()
    {
        var best = _findings.Best;
        var worker = new Worker(
            _instance,
            best?.Schedules ?? _start,
            best?.Deliveries ?? _startDeliveries,
            threads: 1,
            _cancellation
        );
        foreach (var link in _lead.Master.Links)
        {
            worker.Master.AddLink(link);
        }

        return worker;
    }
}
