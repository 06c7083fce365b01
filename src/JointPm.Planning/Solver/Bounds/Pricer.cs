using System.Numerics.Tensors;
using JointPm.Planning.Rules;
using JointPm.Planning.Solver.Instances;
using JointPm.Planning.Solver.Machines;
using JointPm.Planning.Solver.Shipping;
using static JointPm.Planning.Solver.SolverTuning.Pricing;

namespace JointPm.Planning.Solver.Bounds;

/// <summary>Every machine's and warehouse's best answer to some prices, and the Lagrangian value of them all.</summary>
/// <param name="Schedules">Null for a machine whose rules admit none.</param>
/// <param name="Value">
/// Infinite if a machine has no schedule. Only <see cref="Pricer.Certify"/> makes it a bound.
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
internal sealed class Pricer(Instance instance, int threads)
{
    private readonly int[][] _batches = Batches(instance.Machines);
    private readonly Workspace[] _workspaces =
    [
        .. Enumerable.Range(0, threads).Select(_ => new Workspace(instance.Horizon)),
    ];
    private long _overhead;

    /// <inheritdoc cref="WorkCount"/>
    public long Work => _overhead + _workspaces.Sum(workspace => workspace.Machines.Work + workspace.Shipments.Work);

    public Quote Price(Prices prices, Restrictions rules, IReadOnlyList<Link> links)
    {
        var (surcharges, perVisit) = SpreadLinkPrices(prices, links);
        var schedules = new Schedule?[instance.Machines.Length];
        var values = new double[instance.Machines.Length];
        var deliveries = new Deliveries[instance.Warehouses.Length];

        _overhead += WorkCount.Quote;
        ForEach(_batches.Length + deliveries.Length, RunJob);

        var ofWarehouses = deliveries.Sum(sent => sent.Cost + TensorPrimitives.Dot<double>(sent.Units, prices.Unit));
        var value = values.Sum() + ofWarehouses + OfStore(prices) + OfCrew(prices, rules, perVisit);
        return new Quote(prices, schedules, deliveries, value, ofWarehouses);

        // The batches of machines come first, and then the warehouses.
        void RunJob(int job, Workspace workspace)
        {
            if (job < _batches.Length)
            {
                PriceBatch(_batches[job], workspace.Machines);
                return;
            }

            var w = job - _batches.Length;
            var loads = instance.Horizon <= ShortHorizon ? LoadsInShortHorizon : Loads;
            deliveries[w] = rules.Deliveries[w]
                ?? workspace.Shipments.Solve(instance.Warehouses[w], Terms(prices, rules.Corridors[w]), loads);
        }

        void PriceBatch(int[] batch, MachineProgramme programme)
        {
            programme.Begin(instance.Machines[batch[0]].Kind, prices.Unit, prices.Service);
            foreach (var m in batch)
            {
                if (rules.Frozen[m] is { } frozen)
                {
                    values[m] = Priced(frozen, prices, surcharges[m]);
                    schedules[m] = frozen;
                }
                else
                {
                    values[m] = programme.Solve(instance.Machines[m], rules.Machines[m], surcharges[m]);
                    schedules[m] = double.IsFinite(values[m]) ? programme.Trace() : null;
                }
            }
        }
    }

    /// <summary>
    /// A cost that no plan within the restrictions can beat: the quote's value, with warehouses solved exactly.
    /// </summary>
    public double Certify(Quote quote, Restrictions rules)
    {
        var bounds = new double[instance.Warehouses.Length];
        ForEach(bounds.Length, (w, workspace) =>
            bounds[w] = workspace.Shipments.Bound(instance.Warehouses[w], Terms(quote.Prices, rules.Corridors[w]))
        );
        return quote.Value - quote.OfWarehouses + bounds.Sum();
    }

    private static int[][] Batches(MachineModel[] machines) =>
        [
            .. Enumerable
                .Range(0, machines.Length)
                .GroupBy(m => machines[m].Kind)
                .SelectMany(kind => kind.Chunk(BatchSize)),
        ];

    private static double Priced(Schedule schedule, Prices prices, double[]? surcharges)
    {
        var value = schedule.Cost - TensorPrimitives.Dot<double>(schedule.Output, prices.Unit);
        for (var k = 0; k < schedule.Steps.Length; k++)
        {
            value += schedule.Steps[k].Service ? prices.Service[k] + (surcharges?[k] ?? 0) : 0;
        }

        return value;
    }

    /// <summary>A link's price is charged to its machine's service, and paid to its period's visits.</summary>
    private (double[]?[] ByMachine, double[] PerVisit) SpreadLinkPrices(Prices prices, IReadOnlyList<Link> links)
    {
        var byMachine = new double[]?[instance.Machines.Length];
        var perVisit = new double[instance.Horizon];
        foreach (var (link, price) in links.Zip(prices.Links))
        {
            byMachine[link.Machine] ??= new double[instance.Horizon];
            byMachine[link.Machine]![link.Period] = price;
            perVisit[link.Period] += price;
        }

        return (byMachine, perVisit);
    }

    private ShippingTerms Terms(Prices prices, Corridor? corridor) =>
        new(prices.Unit, corridor?.Most ?? instance.MostSupply) { Least = corridor?.Least };

    /// <summary>
    /// The store's cost is piecewise linear, so its best stock is none, the reserve or all that it can get.
    /// </summary>
    private double OfStore(Prices prices)
    {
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

    /// <summary>
    /// The crew makes every visit that it may where a visit earns more than it costs, and else the fewest.
    /// </summary>
    private double OfCrew(Prices prices, Restrictions rules, double[] linkPrices)
    {
        var value = 0.0;
        for (var k = 0; k < instance.Horizon; k++)
        {
            var net = instance.Crew.VisitCost - (instance.Crew.MachinesPerVisit * prices.Service[k]) - linkPrices[k];
            value += net * (net < 0 ? rules.MostVisits[k] : rules.LeastVisits[k]);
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
