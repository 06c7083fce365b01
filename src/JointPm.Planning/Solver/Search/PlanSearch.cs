using JointPm.Planning.Plans;
using JointPm.Planning.Precision;
using JointPm.Planning.Solver.Bounds;
using JointPm.Planning.Solver.Instances;
using JointPm.Planning.Solver.Machines;
using JointPm.Planning.Solver.Shipping;
using static JointPm.Planning.Solver.SolverTuning.Budget;
using static JointPm.Planning.Solver.SolverTuning.Relaxing;

namespace JointPm.Planning.Solver.Search;

/// <summary>
/// Where a search starts. The schedules obey the instance's rules, but need not fit the crew or the store.
/// </summary>
internal sealed record Hint(Schedule[]? Schedules = null, double[][]? Shipments = null, Prices? Prices = null);

/// <summary>
/// The search for one instance: a first draft, the relaxation and its bound, a dive, then rounds of improvement.
/// Effort is counted in work done and the workers meet only between rounds, so the result does not depend on the clock
/// or the threads.
/// </summary>
internal sealed class PlanSearch
{
    private readonly int _threads;
    private readonly Worker _lead;
    private readonly Action<PlanSearch>? _report;
    private readonly CancellationToken _cancellation;
    private readonly Schedule[] _start;
    private readonly Deliveries[] _startDeliveries;
    private double _accuracy;

    /// <param name="hint">Schedules, shipments and prices that are likely to be good, such as the last plan's.</param>
    /// <param name="report">Is called whenever the best plan or the bound may have improved.</param>
    public PlanSearch(
        Instance instance,
        int threads,
        Hint? hint,
        Action<PlanSearch>? report,
        CancellationToken cancellation
    )
    {
        Instance = instance;
        _threads = threads;
        _report = report;
        _cancellation = cancellation;

        var shipments = hint?.Shipments ?? FirstDraft.JustInTime(instance);
        _start = hint?.Schedules ?? FirstDraft.Schedules(instance, shipments);
        _startDeliveries = instance.Evaluate(shipments);
        Prices = hint?.Prices ?? FirstDraft.GuessPrices(instance);

        _lead = new Worker(instance, _start, _startDeliveries, threads, cancellation);
        _lead.Consider(_lead.Polisher.Polish(_start, shipments, passes: 0));
        Report();
    }

    public Instance Instance { get; }

    public Draft? Best => _lead.Best;

    /// <summary>No plan within the instance's rules costs less.</summary>
    public double Bound { get; private set; }

    /// <summary>The prices of the relaxation.</summary>
    public Prices Prices { get; private set; }

    /// <summary>The relaxation's value, which unlike <see cref="Bound"/> is only an estimate.</summary>
    public double Value { get; private set; }

    /// <summary>How closely every later relaxation is solved, in money.</summary>
    private double Slack => SlackInAccuracy * _accuracy * Math.Abs(Value);

    private bool IsCancelled => _cancellation.IsCancellationRequested;

    /// <summary>Solves the relaxation as closely as a search that aims at some gap needs it.</summary>
    /// <param name="cutoff">It stops once the value reaches this.</param>
    public void Relax(double gap, double cutoff = double.PositiveInfinity)
    {
        _accuracy = Math.Clamp(AccuracyInGap * gap, FinestAccuracy, RoughestAccuracy);
        var relaxation = _lead.Relaxation;
        var linkingsLeft = _accuracy > CloseAccuracy ? LinkingsWhenRough : LinkingsWhenClose;
        var quote = relaxation.Solve(Instance.Rules, Prices, _accuracy * (Best?.Cost ?? 0), rounds: 0);
        for (var stage = 0; stage < MostStages && quote.Value < cutoff && !IsCancelled; stage++)
        {
            var slack = _accuracy * Math.Abs(quote.Value);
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

            quote = relaxation.Solve(Instance.Rules, quote.Prices, slack, RoundsPerStage, cutoff);
            if (stage % StagesPerProof == 1)
            {
                Prove(quote);
            }

            Report();
        }

        Prices = quote.Prices;
        Value = quote.Value;
        Prove(quote);
        Report();
    }

    /// <summary>What the relaxation's prices prove about another instance of the same scenario.</summary>
    public double BoundOf(Instance other)
    {
        var pricer = new Pricer(other, _threads);
        return pricer.Certify(pricer.Price(Prices, other.Rules, _lead.Master.Links), other.Rules);
    }

    /// <summary>Dives from the relaxation, then improves until the gap is reached or the rounds are spent.</summary>
    public StopReason Solve(double gap, int rounds)
    {
        // Rounding the relaxation as it stands wrongs a few machines a period, which a large fleet's gap can absorb.
        if (!IsWithin(gap) && gap * Instance.Machines.Length > MachinesInGapToRound)
        {
            _lead.Round();
            Report();
        }

        if (!IsWithin(gap))
        {
            _lead.Dive(Prices, Slack, cutoff: double.PositiveInfinity);
            Report();
        }

        return Improve(gap, rounds);
    }

    /// <summary>
    /// Dives with the hint's leases and services kept for some periods, to keep what an earlier search won.
    /// </summary>
    public void Follow(int periods)
    {
        var kept = Instance.Rules.With((m, k) => k < periods ? StepRule.PatternOf(_start[m].Steps[k]) : StepRule.Free);
        _lead.Explore(kept, Prices, Slack);
        Report();
    }

    /// <summary>Improves plan and bound until the gap is reached or the rounds are spent.</summary>
    /// <param name="enough">A gap at which the plan so far is not worth improving.</param>
    public StopReason Improve(double gap, int rounds, double enough = 0)
    {
        if (Best is null)
        {
            rounds = Math.Max(rounds, RoundsToFindAPlan);
        }

        if (rounds > 0 && !IsWithin(enough) && !IsWithin(gap) && !IsCancelled)
        {
            RunRounds(gap, rounds);
        }

        return IsWithin(gap) ? StopReason.GapReached : StopReason.EffortSpent;
    }

    private bool IsWithin(double gap) => Best is { } best && best.Cost - Bound <= (gap * best.Cost) + Tolerances.Money;

    private void Prove(Quote quote) => Bound = Math.Max(Bound, _lead.Relaxation.Pricer.Certify(quote, Instance.Rules));

    private void Report() => _report?.Invoke(this);

    /// <summary>
    /// Two workers, however many threads there are: the first branches while that pays, the second explores.
    /// </summary>
    private void RunRounds(double gap, int rounds)
    {
        var first = Fork();
        var second = Fork();
        var tree = new BranchAndPrice(first, Prices, Bound, Slack);
        var firstExplorer = new NeighbourhoodSearch(first, Prices, Slack, seed: 1);
        var secondExplorer = new NeighbourhoodSearch(second, Prices, Slack, seed: 2);
        var parallel = new ParallelOptions { MaxDegreeOfParallelism = _threads };
        for (var round = 0; round < rounds && !IsWithin(gap) && !IsCancelled; round++)
        {
            first.Consider(Best);
            second.Consider(Best);

            var branches = !tree.IsExhausted && (Instance.Machines.Length <= MostMachinesToBranch || Best is null);
            Action runFirst = branches ? () => tree.Run(WorkPerRound, gap) : () => firstExplorer.Run(WorkPerRound);
            Parallel.Invoke(parallel, runFirst, () => secondExplorer.Run(WorkPerRound));

            _lead.Consider(first.Best);
            Bound = Math.Max(Bound, Math.Min(tree.Bound, _lead.BestCost));
            _lead.Consider(second.Best);
            Report();
        }
    }

    private Worker Fork()
    {
        var worker = new Worker(
            Instance,
            Best?.Schedules ?? _start,
            Best?.Deliveries ?? _startDeliveries,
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
