using JointPm.Planning.Precision;
using JointPm.Planning.Rules;
using JointPm.Planning.Solver.Instances;
using JointPm.Planning.Solver.Machines;
using JointPm.Planning.Solver.Shipping;
using static JointPm.Planning.Solver.SolverTuning.Pricing;

namespace JointPm.Planning.Solver.Bounds;

/// <summary>Every machine's and warehouse's best answer to some prices, and the Lagrangian value of them all.</summary>
/// <param name="Schedules">Null for a machine whose rules admit none.</param>
/// <param name="Value">
/// Infinite if a machine has no schedule. Only certifying it makes it a bound.
/// </param>
/// <param name="OfWarehouses">The warehouses' share of the value.</param>
internal sealed record Quote(
    Prices Prices,
    Schedule?[] Schedules,
    Deliveries[] Deliveries,
    double Value,
    double OfWarehouses
);

/// <summary>Solves the subproblems, on several threads. Its answers do not depend on how many.</summary>
/// <param name="hurry">
/// Once it is cancelled, proofs take vehicles as divisible, which is weaker and takes no time.
/// </param>
internal sealed class Pricer(Instance instance, int threads, CancellationToken hurry = default)
{
    private readonly int[][] _batches = Batches(instance, Enumerable.Range(0, instance.Machines.Length));

    // Whether pricing passes over some numbers of shifts, which a proof may not.
    private readonly bool _isRough = instance.Machines.Any(machine => machine.Kind.MostShifts > MostShiftsTried);
    private readonly Workspace[] _workspaces =
    [
        .. Enumerable.Range(0, threads).Select(_ => new Workspace(instance.Horizon)),
    ];
    private long _overhead;

    /// <summary>The money by which a proof may fall short, in return for being quicker.</summary>
    public double ProofSlack { get; set; }

    /// <inheritdoc cref="WorkCount"/>
    public long Work => _overhead + _workspaces.Sum(workspace => workspace.Machines.Work + workspace.Shipments.Work);

    /// <summary>Some machines, as jobs that each share one kind's table.</summary>
    public static int[][] Batches(Instance instance, IEnumerable<int> machines) =>
        [.. machines.GroupBy(m => instance.Machines[m].Kind).SelectMany(kind => kind.Chunk(BatchSize))];

    public Quote Price(Prices prices, Restrictions rules, IReadOnlyList<Link> links)
    {
        var answers = new MachineAnswers(instance, prices, rules, links);
        var deliveries = new Deliveries[instance.Warehouses.Length];
        _overhead += WorkCount.Quote;
        ForEach(_batches.Length + deliveries.Length, RunJob);

        var ofWarehouses = deliveries.Sum(sent => sent.Cost + Sums.Dot(sent.Units, prices.Unit));
        var value = answers.Value + ofWarehouses + OfStore(prices);
        return new Quote(prices, answers.Schedules, deliveries, value, ofWarehouses);

        // The batches of machines come first, and then the warehouses.
        void RunJob(int job, Workspace workspace)
        {
            if (job < _batches.Length)
            {
                answers.Ask(_batches[job], workspace.Machines);
                return;
            }

            var w = job - _batches.Length;
            var loads = instance.Horizon <= ShortHorizon ? LoadsInShortHorizon : Loads;
            deliveries[w] = rules.Deliveries[w]
                ?? workspace.Shipments.Solve(instance.Warehouses[w], Terms(prices, rules.Corridors[w]), loads);
        }
    }

    /// <summary>Has the machines of some batches answer, or else all of them.</summary>
    public MachineAnswers Ask(MachineAnswers answers, int[][]? batches = null)
    {
        batches ??= _batches;
        _overhead += WorkCount.Quote;
        ForEach(batches.Length, (job, workspace) => answers.Ask(batches[job], workspace.Machines));
        return answers;
    }

    /// <summary>
    /// A cost that no plan within the restrictions can beat: the quote's value, with what was solved roughly solved
    /// anew.
    /// </summary>
    public double Certify(Quote quote, Restrictions rules, IReadOnlyList<Link> links) =>
        _isRough
            ? Certify(quote.Prices, rules, links)
            : quote.Value - quote.OfWarehouses + BoundOfWarehouses(quote.Prices, rules);

    /// <summary>The same from prices alone.</summary>
    public double Certify(Prices prices, Restrictions rules, IReadOnlyList<Link> links)
    {
        var answers = Ask(new MachineAnswers(instance, prices, rules, links) { IsForProof = true });
        return answers.Value + OfStore(prices) + BoundOfWarehouses(prices, rules);
    }

    private double BoundOfWarehouses(Prices prices, Restrictions rules)
    {
        var bounds = new double[instance.Warehouses.Length];
        var cells = CellsInProof / Math.Max(1, bounds.Length);
        ForEach(bounds.Length, (w, workspace) =>
        {
            var (model, terms) = (instance.Warehouses[w], Terms(prices, rules.Corridors[w]));
            bounds[w] = hurry.IsCancellationRequested
                ? workspace.Shipments.SolveDivisible(model, terms)
                : workspace.Shipments.Bound(model, terms, cells, ProofSlack / bounds.Length);
        });
        return bounds.Sum();
    }

    private ShippingTerms Terms(Prices prices, Corridor? corridor) =>
        new(prices.Unit, corridor?.Most ?? instance.MostSupply) { Least = corridor?.Least };

    /// <summary>
    /// The store's cost is piecewise linear, so its best stock is none, the reserve or all that it can get.
    /// </summary>
    private double OfStore(Prices prices)
    {
        if (prices.Products is { } products)
        {
            // Their value holds their stores and their warehouses.
            return products.Value;
        }

        var store = instance.Store;
        var value = -prices.Unit[0] * store.Stock;
        for (var k = 0; k < instance.Horizon; k++)
        {
            var carrying = prices.Unit[k] - prices.Unit.ElementAtOrDefault(k + 1);
            var most = instance.MostSupply[k];
            var reserve = Math.Min(store.Reserve.Units, most);
            value += Math.Min(Holding(0), Math.Min(Holding(reserve), Holding(most)));

            double Holding(double stock) => Objective.OfStock(store, stock).Total + (carrying * stock);
        }

        return value;
    }

    private void ForEach(int jobs, Action<int, Workspace> run)
    {
        var taken = -1;
        if (_workspaces.Length == 1)
        {
            Drain(0);
        }
        else
        {
            Parallel.For(0, _workspaces.Length, Drain);
        }

        void Drain(int thread)
        {
            for (var job = Interlocked.Increment(ref taken); job < jobs; job = Interlocked.Increment(ref taken))
            {
                run(job, _workspaces[thread]);
            }
        }
    }

    private sealed class Workspace(int horizon)
    {
        public MachineProgramme Machines { get; } = new(horizon);

        public ShipmentProgramme Shipments { get; } = new(horizon);
    }
}
