namespace JointPm.Models.Hedging;

/// <summary>Finds a policy's levels by simulation. Every candidate is tried on the same numbered runs.</summary>
internal sealed class LevelSearch(HedgingParameters p, CellSimulator cell, int threads)
{
    // The pilot's grid: its runs' length, the ratio between neighbours, and the paper's τ on it.
    private const double PilotShortening = 25;
    private const int PilotLives = 100;
    private const int PilotPasses = 2;
    private const double GridRatio = 1.35;
    private const double UsualSkipShare = 0.7;

    // How far the design reaches from its centre: a share of the stock and of the interval, and a change in τ.
    private const double StockReach = 0.35;
    private const double IntervalReach = 0.25;
    private const double SkipReach = 0.25;

    private const int MostMovesInOneDirection = 12;

    /// <summary>Rounding makes a point that is reached twice the same point.</summary>
    private const int PointDigits = 9;

    private readonly ParallelOptions _parallel = new() { MaxDegreeOfParallelism = threads };

    public double ShortestInterval => cell.Life.Mean / 100;

    public double LongestInterval => 100 * cell.Life.Far;

    /// <param name="skipShare">The paper's τ: the skip age over the interval.</param>
    public HedgingPolicy Levels(Replacement policy, double stock, double interval, double skipShare = UsualSkipShare)
    {
        interval = Math.Clamp(interval, ShortestInterval, LongestInterval);
        var skipAge = policy == Replacement.Mbrp ? interval * Math.Clamp(skipShare, 0, 1) : 0;
        return new HedgingPolicy(policy, stock, interval, skipAge);
    }

    public HedgingRun[] Runs(HedgingPolicy policy, int first, int count) => Runs([policy], first, count, p.Days)[0];

    /// <summary>The paper's method.</summary>
    public SurfaceFit Surface(Replacement policy)
    {
        var centre = Pilot(policy);
        var factors = FactorsOf(policy);
        var runs = Runs(ResponseSurface.Design(factors.Length).ConvertAll(At), 0, p.Replications, p.Days);
        var costs = Array.ConvertAll(runs, point => Array.ConvertAll(point, run => run.Cost));
        var surface = new ResponseSurface(factors, costs);
        var (best, cost) = surface.Lowest();
        return new SurfaceFit(At(best), cost, surface.AdjustedRSquared, surface.Anova);

        HedgingPolicy At(double[] x) =>
            Levels(
                policy,
                centre.Stock * (1 + (StockReach * x[0])),
                centre.Interval * (1 + (IntervalReach * x[1])),
                UsualSkipShare + (SkipReach * x.ElementAtOrDefault(2))
            );
    }

    /// <summary>
    /// A compass search. Under common random numbers the cost is a fixed function of the levels, but a rough one,
    /// because a block policy's dates drift against the lives; so the steps stay large enough for the slope to outweigh
    /// the roughness.
    /// </summary>
    public HedgingPolicy From(HedgingPolicy start, Func<HedgingRun, double> cost, int runs, double[] steps)
    {
        var at = new double[FactorsOf(start.Policy).Length];
        var seen = new Dictionary<HedgingPolicy, double>();
        foreach (var step in steps)
        {
            for (var axis = at.Length - 1; axis >= 0; axis--)
            {
                at = Descend(at, axis, step, Cost);
                at = Descend(at, axis, -step, Cost);
            }
        }

        return Shifted(start, at);

        double Cost(double[] x)
        {
            var levels = Shifted(start, x);
            if (!seen.TryGetValue(levels, out var mean))
            {
                mean = Runs(levels, 0, runs).Average(cost);
                seen.Add(levels, mean);
            }

            return mean;
        }
    }

    private static string[] FactorsOf(Replacement policy) => policy == Replacement.Mbrp ? ["S", "T", "τ"] : ["S", "T"];

    private static double[] Descend(double[] at, int axis, double step, Func<double[], double> cost)
    {
        for (var moves = 0; moves < MostMovesInOneDirection; moves++)
        {
            double[] next = [.. at];
            next[axis] += step;
            if (!(cost(next) < cost(at)))
            {
                break;
            }

            at = next;
        }

        return at;
    }

    /// <param name="by">The changes in the logarithms of stock and interval, and in τ.</param>
    private HedgingPolicy Shifted(HedgingPolicy start, double[] by)
    {
        var x = Array.ConvertAll(by, change => Math.Round(change, PointDigits));
        var skipShare = (start.SkipAge / start.Interval) + x.ElementAtOrDefault(2);
        return Levels(start.Policy, start.Stock * Math.Exp(x[0]), start.Interval * Math.Exp(x[1]), skipShare);
    }

    private HedgingRun[][] Runs(List<HedgingPolicy> policies, int first, int count, double days)
    {
        var runs = policies.Select(_ => new HedgingRun[count]).ToArray();
        Parallel.For(0, policies.Count * count, _parallel, job =>
        {
            var (policy, run) = Math.DivRem(job, count);
            runs[policy][run] = cell.Run(policies[policy], first + run, days);
        });
        return runs;
    }

    /// <summary>
    /// The paper does not say where its design lay, so short runs on a coarse grid choose the centre.
    /// </summary>
    private HedgingPolicy Pilot(Replacement policy)
    {
        var days = Math.Max(p.Days / PilotShortening, PilotLives * cell.Life.Mean);
        var usualStock = p.Demand * Math.Max(cell.Repair.Mean, cell.Service.Mean) / 2;
        var intervals = Grid(cell.Life.Mean, below: 10, above: 10).Append(LongestInterval).ToList();
        var stocks = Grid(usualStock, below: 8, above: 16).ToList();
        var best = Levels(policy, usualStock, cell.Life.Mean);
        for (var pass = 0; pass < PilotPasses; pass++)
        {
            best = Cheapest(intervals.ConvertAll(interval => Levels(policy, best.Stock, interval)));
            best = Cheapest(stocks.ConvertAll(stock => best with { Stock = stock }));
        }

        return best;

        HedgingPolicy Cheapest(List<HedgingPolicy> policies) =>
            policies.Zip(Runs(policies, 0, 1, days)).MinBy(pair => pair.Second[0].Cost).First;

        static IEnumerable<double> Grid(double centre, int below, int above) =>
            Enumerable.Range(-below, below + 1 + above).Select(i => centre * Math.Pow(GridRatio, i));
    }
}
