using JointPm.Planning.Plans;
using JointPm.Planning.Solver.Bounds;
using JointPm.Planning.Solver.Instances;
using JointPm.Planning.Solver.Machines;
using JointPm.Planning.Solver.Products.Annealing;
using JointPm.Planning.Solver.Products.Catalogues;
using JointPm.Planning.Solver.Products.Markets;
using JointPm.Planning.Solver.Search;
using static JointPm.Planning.Solver.ProductTuning.Effort;

namespace JointPm.Planning.Solver.Products;

/// <summary>
/// The search for several products. A market for hours gives the bound, a dive through it the leases and services, and
/// annealing the lots. Two workers do the last two, however many threads there are, and effort is counted in rounds and
/// trials. So the result does not depend on the clock or the threads.
/// </summary>
internal sealed class ProductSearch : ISearch
{
    private const int Workers = 2;

    private readonly Attempts _attempts;
    private readonly HourMarket _market;
    private readonly Findings _findings;
    private readonly Production? _hinted;
    private readonly int _threads;
    private readonly CancellationToken _cancellation;

    // About how many lots a plan could have, which is what the annealing's effort goes by.
    private readonly long _size;

    // What the best plan was annealed under.
    private Setting _setting;
    private int _seeds;

    /// <inheritdoc cref="PlanSearch(Instance, int, Hint, Action{ISearch}, CancellationToken)"/>
    public ProductSearch(
        Instance instance,
        int threads,
        Hint? hint,
        Action<ISearch>? report,
        CancellationToken cancellation
    )
    {
        var catalogue = new Catalogue(instance);
        Instance = instance;
        _threads = threads;
        _cancellation = cancellation;
        _size = Math.Min(LargestSize, (long)instance.Horizon * (instance.Machines.Length + catalogue.Products.Length));
        _attempts = new Attempts(catalogue);
        _market = new HourMarket(catalogue, new MarketRows(catalogue), threads);
        _findings = new Findings(_market.Best.Prices, () => report?.Invoke(this));

        // A first plan is made whatever the time.
        var eager = _market.Rows.Offered(_market.Rows.Guess(FirstMarkup), ofProducts: 0, unitCosts: []);
        var first = new Production(WithinCrew(hint?.Schedules, eager), hint?.Lots);
        _hinted = hint?.Schedules is null ? null : first;
        _setting = new Setting(eager, _attempts.CurvesInRhythm);
        Consider(
            _attempts.Anneal(first, _setting, new(FirstTrials * _size, MendingFrom), seed: 0, CancellationToken.None)
        );
    }

    public Instance Instance { get; }

    public Draft? Best => _findings.Best;

    public double Bound => _findings.Bound;

    public Prices Prices => _findings.Prices;

    public double Value => _findings.Value;

    private bool IsCancelled => _cancellation.IsCancellationRequested;

    private Course Quick => new(QuickTrials * _size);

    public void Relax(double gap, double cutoff = double.PositiveInfinity)
    {
        var accuracy = Math.Clamp(SolverTuning.Budget.AccuracyInGap * gap, FinestAccuracy, RoughestAccuracy);
        var idle = 0;
        for (
            var stage = 0;
            stage < MostStages && idle < IdleStages && _market.Best.Value < cutoff && !IsCancelled;
            stage++
        )
        {
            var before = _market.Best.Value;
            _market.Run(RoundsPerStage, _cancellation);
            var slack = accuracy * Math.Abs(_market.Best.Value);
            var hasSettled = _market.Best.Value - before <= slack && _market.Promise <= PromiseInAccuracy * slack;
            idle = hasSettled ? idle + 1 : 0;
        }

        _findings.Relaxed(_market.Best.Prices, _market.Rows.Links, Math.Max(0, _market.Best.Value));
        _findings.Prove(BoundOf(Instance));
    }

    public double BoundOf(Instance other) => new Pricer(other, _threads).Certify(Prices, other.Rules, _findings.Links);

    /// <summary>
    /// Whole lots waste hours that the relaxation can use, so its leases and services may be too few. While the plans
    /// from it fall short, further dives keep more of the hours back.
    /// </summary>
    public StopReason Solve(double gap, int rounds)
    {
        if (!_findings.IsWithin(gap) && !IsCancelled)
        {
            var found = InPairs(
                (worker, seed) => worker == 1 && _hinted is not null ? Mended(seed) : Dived(margin: 0, Quick, seed)
            );
            foreach (var margins in Margins.Chunk(Workers).TakeWhile(_ => FallShort(found) && !IsCancelled))
            {
                found = InPairs((worker, seed) => Dived(margins[worker], Quick, seed));
            }
        }

        return Improve(gap, rounds);
    }

    /// <summary>It has nothing to do, since <see cref="Solve"/> has already gone on from the hint.</summary>
    public void Follow(int periods) { }

    /// <summary>One worker anneals the best plan again at length, and the other tries another dive.</summary>
    public StopReason Improve(double gap, int rounds, double enough = 0)
    {
        if (rounds > 0 && !_findings.IsWithin(Math.Max(gap, enough)) && !IsCancelled)
        {
            var course = new Course(TrialsOf(rounds), ShareRefined: SuitsRefining() ? ShareOfRefining : 0);
            InPairs(
                (worker, seed) =>
                    worker == 0 && Best is { } best
                        ? _attempts.Anneal(
                            new(best.Schedules, best.Allocation!.Make),
                            _setting,
                            course,
                            seed,
                            _cancellation
                        )
                        : Dived(_setting.Margin, course, seed)
            );
        }

        return _findings.IsWithin(gap) ? StopReason.GapReached : StopReason.EffortSpent;
    }

    /// <summary>
    /// An annealing that is cut short is worth little, so it is sized to end well within the time limit.
    /// </summary>
    private long TrialsOf(int rounds)
    {
        var perRound = Math.Max(TrialsPerRound * _size, Math.Min(TrialsPerRoundOfSmall * _size, SmallRound));
        return (long)Math.Min(rounds * perRound, TrialsPerSecond * Instance.Scenario.Planning.TimeLimitSeconds);
    }

    /// <summary>
    /// Short spells of heat pay where machines are few or each makes many products. Elsewhere one long cooling is
    /// better.
    /// </summary>
    private bool SuitsRefining()
    {
        var lots = Best?.Allocation!.Make.SelectMany(periods => periods, (_, make) => make.Count)
            .Where(count => count > 0);
        return Instance.Machines.Length <= MostMachinesToRefine || lots?.DefaultIfEmpty().Average() >= LotsToRefine;
    }

    /// <summary>Whether shortfalls are much of what keeps each of some plans from the bound.</summary>
    private bool FallShort(Attempt?[] found) =>
        Best is null || found.Min(attempt => attempt?.Shortfall) > ShortfallInGap * (Best.Cost - Bound);

    /// <summary>The given schedules where the crew has room for them, and each other machine's best.</summary>
    private Schedule[] WithinCrew(Schedule[]? given, Prices prices)
    {
        var roster = new CrewRoster(Instance, Instance.Rules);
        var schedules = new Schedule[Instance.Machines.Length];
        foreach (var m in roster.InTurn(Enumerable.Range(0, schedules.Length)))
        {
            schedules[m] = roster.Enter(
                m,
                given?[m] is { } own && roster.Fits(m, own) ? own : roster.BestOf(m, prices)
            );
        }

        return schedules;
    }

    /// <param name="work">By worker and seed.</param>
    private Attempt?[] InPairs(Func<int, int, Attempt?> work)
    {
        var found = new Attempt?[Workers];
        var parallel = new ParallelOptions { MaxDegreeOfParallelism = _threads };
        Parallel.For(0, Workers, parallel, worker => found[worker] = work(worker, _seeds + worker));
        _seeds += Workers;
        Array.ForEach(found, Consider);
        return found;
    }

    private void Consider(Attempt? found)
    {
        _findings.Consider(found?.Draft);
        _setting = found is not null && ReferenceEquals(Best, found.Draft) ? found.Setting : _setting;
    }

    private Attempt? Mended(int seed) =>
        _attempts.Anneal(
            _hinted!,
            _setting with
            {
                Prices = Prices,
            },
            Quick with
            {
                From = MendingFrom,
            },
            seed,
            _cancellation
        );

    private Attempt? Dived(double margin, Course course, int seed) =>
        _attempts.Dive(_market, margin, course, seed, _cancellation);
}
