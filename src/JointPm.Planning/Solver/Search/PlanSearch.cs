using JointPm.Planning.Plans;
using JointPm.Planning.Solver.Bounds;
using JointPm.Planning.Solver.Instances;
using JointPm.Planning.Solver.Machines;
using JointPm.Planning.Solver.Polishing;
using static JointPm.Planning.Solver.SolverTuning.Budget;

namespace JointPm.Planning.Solver.Search;

/// <summary>
/// Where a search starts. The schedules obey the instance's rules, but need not fit the crew or the store.
/// </summary>
internal sealed record Hint(Schedule[]? Schedules = null, double[][]? Shipments = null, Prices? Prices = null)
{
    /// <summary>
    /// Whether it comes from nearly the same scenario, so that column generation can go on from it at once.
    /// </summary>
    public bool IsNear { get; init; }

    /// <summary>Of several products, by machine and period. They need not fit the schedules.</summary>
    public IReadOnlyDictionary<string, double>?[][]? Lots { get; init; }
}

/// <summary>
/// The search for one product: a first draft, the relaxation and its bound, a plan near it, then rounds of
/// improvement. Prices alone do all of that at any size, and column generation takes over from them where it can afford
/// to. Effort is counted in work done and the workers meet only between rounds, so the result does not depend on the
/// clock or the threads.
/// </summary>
internal sealed class PlanSearch : ISearch
{
    private readonly int _threads;
    private readonly CancellationToken _cancellation;
    private readonly Findings _findings;
    private readonly Schedule[] _start;
    private readonly double[][] _shipments;
    private readonly bool _isWarm;
    private double _accuracy;
    private PriceSearch? _byPrices;
    private ColumnSearch? _byColumns;

    /// <param name="hint">Schedules, shipments and prices that are likely to be good, such as the last plan's.</param>
    /// <param name="report">Is called whenever the best plan or the bound may have improved.</param>
    public PlanSearch(
        Instance instance,
        int threads,
        Hint? hint,
        Action<ISearch>? report,
        CancellationToken cancellation
    )
    {
        Instance = instance;
        _threads = threads;
        _cancellation = cancellation;
        _isWarm = hint is { IsNear: true };
        _shipments = hint?.Shipments ?? FirstDraft.JustInTime(instance);
        _start = hint?.Schedules ?? FirstDraft.Schedules(instance, _shipments);
        _findings = new Findings(hint?.Prices ?? FirstDraft.GuessPrices(instance), () => report?.Invoke(this));

        // A first plan is made whatever the time, and is little use unless its hours meet demand.
        var polisher = new Polisher(instance, CancellationToken.None);
        _findings.Consider(polisher.Polish(_start, Array.ConvertAll(_shipments, ShipmentTargets.TotalsOf), passes: 1));
    }

    public Instance Instance { get; }

    public Draft? Best => _findings.Best;

    public double Bound => _findings.Bound;

    public Prices Prices => _findings.Prices;

    public double Value => _findings.Value;

    private bool SuitsColumns =>
        Instance.Horizon <= MostPeriodsForColumns && Instance.Machines.Length <= MostMachinesForColumns;

    private bool IsCancelled => _cancellation.IsCancellationRequested;

    public void Relax(double gap, double cutoff = double.PositiveInfinity)
    {
        _accuracy = Math.Clamp(AccuracyInGap * gap, FinestAccuracy, RoughestAccuracy);
        if (!SuitsColumns || !_isWarm)
        {
            RelaxByPrices(SuitsColumns ? Math.Max(_accuracy, AccuracyBeforeColumns) : _accuracy, cutoff);
        }

        if (SuitsColumns && Value < cutoff && (_byPrices is null || !IsCancelled))
        {
            _byPrices?.Construct(hasty: true);
            var deliveries = Best?.Deliveries ?? Instance.Evaluate(_shipments);
            _byColumns = new ColumnSearch(
                Instance,
                _findings,
                Best?.Schedules ?? _start,
                deliveries,
                _threads,
                _cancellation
            );
            _byColumns.Relax(_accuracy, cutoff);
        }
    }

    public double BoundOf(Instance other)
    {
        var slack = SolverTuning.Pricing.AccuracyForProof * _accuracy * Math.Abs(Value);
        var pricer = new Pricer(other, _threads, _cancellation) { ProofSlack = slack };
        return pricer.Certify(Prices, other.Rules, _findings.Links);
    }

    public StopReason Solve(double gap, int rounds)
    {
        if (_byColumns is not null)
        {
            _byColumns.Dive(gap);
        }
        else if (!_findings.IsWithin(gap))
        {
            _byPrices!.Construct(hasty: Instance.Machines.Length > MostMachinesForColumns);
        }

        return Improve(gap, rounds);
    }

    public void Follow(int periods) => _byColumns?.Follow(periods);

    public StopReason Improve(double gap, int rounds, double enough = 0)
    {
        if (Best is null)
        {
            rounds = Math.Max(rounds, RoundsToFindAPlan);
        }

        if (rounds > 0 && !_findings.IsWithin(Math.Max(gap, enough)) && !IsCancelled)
        {
            Action<double, int> improve = _byColumns is null ? _byPrices!.Improve : _byColumns.Improve;
            improve(gap, rounds);
            NarrowWideGap(Math.Max(WideGap, Math.Max(gap, enough)), rounds);
        }

        return _findings.IsWithin(gap) ? StopReason.GapReached : StopReason.EffortSpent;
    }

    /// <summary>
    /// A last plan may have been further from this scenario than it seemed, so prices get their turn after all.
    /// </summary>
    private void NarrowWideGap(double gap, int rounds)
    {
        if (Best is null || _findings.IsWithin(gap) || IsCancelled)
        {
            return;
        }

        if (_byPrices is null)
        {
            RelaxByPrices(_accuracy, cutoff: double.PositiveInfinity).Construct(hasty: false);
        }

        _byPrices!.BranchOnLeases(gap, RoundsForWideGap * rounds);
    }

    private PriceSearch RelaxByPrices(double accuracy, double cutoff)
    {
        _byPrices = new PriceSearch(Instance, _findings, Best?.Schedules ?? _start, _threads, _cancellation);
        _byPrices.Relax(accuracy, cutoff);
        return _byPrices;
    }
}
