using JointPm.Models.Inputs;
using JointPm.Models.Numerics;

namespace JointPm.Models.Hedging;

/// <summary>
/// A hedging point with age, block or modified block replacement, after Berthaut, Gharbi and Dhouib (2011).
/// </summary>
public sealed class HedgingModel
{
    private const int CheckRuns = 10;
    private const double MostLivesInRun = 2e7;

    private readonly HedgingParameters _p;
    private readonly CellSimulator _cell;
    private readonly ParallelOptions _parallel;

    /// <param name="threads">How many runs go at once. The results do not depend on it.</param>
    /// <exception cref="InvalidInputException">
    /// The parameters are not valid, or demand is not below capacity.
    /// </exception>
    public HedgingModel(HedgingParameters parameters, int? threads = null)
    {
        InvalidInputException.ThrowIfAny([
            .. InputShape.OutOfRange(parameters),
            .. parameters.LifeDays.Check("lifeDays", mayBeZero: false),
            .. parameters.RepairDays.Check("repairDays"),
            .. parameters.ServiceDays.Check("serviceDays"),
        ]);
        _p = parameters;
        _cell = new CellSimulator(parameters);
        _parallel = new ParallelOptions { MaxDegreeOfParallelism = threads ?? Environment.ProcessorCount };
        if (_p.Demand >= _p.Capacity)
        {
            throw new InvalidInputException(
                "demand",
                $"{_p.Demand:0.##} a day is not below the capacity of {_p.Capacity:0.##}; lower it, or raise capacity"
            );
        }

        if (_p.Days / _cell.Life.Mean is > MostLivesInRun or < 100)
        {
            throw new InvalidInputException(
                "days",
                $"must hold from 100 to {MostLivesInRun:N0} mean lives; "
                    + $"use from {100 * _cell.Life.Mean:0.##} to {MostLivesInRun * _cell.Life.Mean:0}"
            );
        }
    }

    private int SearchRuns => 2 * _p.Replications;

    private double Shortest => _cell.Life.Mean / 100;

    private double Longest => 100 * _cell.Life.Far;

    /// <summary>
    /// Akella and Kumar's (1986) optimum for exponential lives and repairs with no services: the level, and its stock
    /// cost a day.
    /// </summary>
    public static (double Stock, double Cost) AkellaKumar(
        double capacity,
        double demand,
        double meanLife,
        double meanRepair,
        double holdingCost,
        double backlogCost
    )
    {
        // The stock is below the hedging point a share of the time, and then by an exponential amount.
        var decay = (1 / (meanRepair * demand)) - (1 / (meanLife * (capacity - demand)));
        if (capacity <= demand || decay <= 0)
        {
            throw new InvalidInputException(
                "demand",
                "is more than the cell can keep up with; lower it, or raise capacity"
            );
        }

        var share = capacity / (capacity - demand) * meanRepair / (meanLife + meanRepair);
        var stock = Math.Max(0, Math.Log(share * (holdingCost + backlogCost) / holdingCost) / decay);
        return (
            stock,
            (holdingCost * (stock - (share / decay)))
                + ((holdingCost + backlogCost) * share / decay * Math.Exp(-decay * stock))
        );
    }

    /// <summary>One run of <see cref="HedgingParameters.Days"/>.</summary>
    public HedgingRun Simulate(HedgingPolicy policy, int run = 0)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(policy.Interval);
        ArgumentOutOfRangeException.ThrowIfNegative(policy.Stock);
        return _cell.Run(policy, run, _p.Days);
    }

    /// <summary>The share of time that the cell is up under age replacement, by renewal-reward.</summary>
    public double Availability(double age)
    {
        var up = _cell.Life.MeanUpTo(age);
        var survives = _cell.Life.Survival(age);
        return up / (up + (survives * _cell.Service.Mean) + ((1 - survives) * _cell.Repair.Mean));
    }

    /// <summary>
    /// For each policy: the paper's response surface, then a direct search from its minimum, both judged on fresh runs.
    /// </summary>
    /// <exception cref="InvalidInputException">The cell cannot keep up with demand.</exception>
    public HedgingResult Solve()
    {
        var needed = _p.Demand / _p.Capacity;
        var most = -Minimum
            .Between(logAge => -Availability(Math.Exp(logAge)), Math.Log(Shortest), Math.Log(Longest), scan: 64)
            .Value;
        if (most <= needed)
        {
            throw CannotKeepUp("under any policy", most);
        }

        var found = Enum.GetValues<Replacement>()
            .Select(policy =>
            {
                var surface = FitSurface(Pilot(policy));
                var best = Search(surface.Best, run => run.Cost, SearchRuns, 0.1, 0.05);
                var runs = Runs([best], SearchRuns, CheckRuns, _p.Days)[0];
                var ofSurface = Runs([surface.Best], SearchRuns, CheckRuns, _p.Days)[0];
                var cost = Estimate.Of(runs.Select(run => run.Cost));
                var availability = runs.Average(run => run.Availability);
                return availability <= needed
                    ? throw CannotKeepUp($"under {policy.ToString().ToUpperInvariant()}", availability)
                    : (
                        Optimum: new HedgingOptimum(
                            policy,
                            best.Stock,
                            best.Interval,
                            best.SkipAge,
                            cost.Mean,
                            cost,
                            availability,
                            surface,
                            Paired(ofSurface, runs)
                        ),
                        Runs: runs
                    );
            })
            .ToList();

        (Replacement Dearer, Replacement Cheaper)[] pairs =
        [
            (Replacement.Brp, Replacement.Arp),
            (Replacement.Brp, Replacement.Mbrp),
            (Replacement.Arp, Replacement.Mbrp),
        ];
        return new HedgingResult(
            found.ConvertAll(entry => entry.Optimum),
            Array.ConvertAll(pairs, pair => new PolicyDifference(
                pair.Dearer,
                pair.Cheaper,
                Paired(found[(int)pair.Dearer].Runs, found[(int)pair.Cheaper].Runs)
            )),
            needed
        );
    }

    /// <summary>
    /// The intervals that minimise the cost of repairs and services alone, with that cost a day on a fresh run.
    /// </summary>
    public (HedgingPolicy Policy, double Cost, double Availability) MaintenanceOnly(Replacement policy)
    {
        var best = Search(Levels(policy, 0, _cell.Life.Mean / 2, 0.5), Upkeep, runs: 2, 0.3, 0.1, 0.04);
        var fresh = Runs([best], 2, 4, _p.Days)[0];
        return (best, fresh.Average(Upkeep), fresh.Average(run => run.Availability));

        double Upkeep(HedgingRun run) => (_p.RepairCost * run.Repairs) + (_p.ServiceCost * run.Services);
    }

    /// <summary>The best levels near known good ones, with their cost on fresh runs.</summary>
    internal (HedgingPolicy Levels, double Cost) Retune(HedgingPolicy start)
    {
        var best = Search(start, run => run.Cost, runs: 2, 0.1);
        return (best, Runs([best], 2, CheckRuns, _p.Days)[0].Average(run => run.Cost));
    }

    private static Estimate Paired(HedgingRun[] dearer, HedgingRun[] cheaper) =>
        Estimate.Of(dearer.Zip(cheaper, (a, b) => a.Cost - b.Cost));

    private InvalidInputException CannotKeepUp(string when, double availability) =>
        new(
            "demand",
            $"the cell cannot keep up {when}: it must be up more than {_p.Demand / _p.Capacity:P1} "
                + $"of the time, and is up {availability:P1}; lower it, or raise capacity"
        );

    /// <param name="skipShare">The paper's τ: the skip age over the interval.</param>
    private HedgingPolicy Levels(Replacement policy, double stock, double interval, double skipShare)
    {
        interval = Math.Clamp(interval, Shortest, Longest);
        return new HedgingPolicy(
            policy,
            stock,
            interval,
            policy == Replacement.Mbrp ? interval * Math.Clamp(skipShare, 0, 1) : 0
        );
    }

    private HedgingRun[][] Runs(IReadOnlyList<HedgingPolicy> policies, int first, int count, double days)
    {
        var runs = policies.Select(_ => new HedgingRun[count]).ToArray();
        Parallel.For(0, policies.Count * count, _parallel, job =>
            runs[job / count][job % count] = _cell.Run(policies[job / count], first + (job % count), days)
        );
        return runs;
    }

    /// <summary>
    /// The paper does not say where its design lay, so short runs on a coarse grid choose the centre.
    /// </summary>
    private HedgingPolicy Pilot(Replacement policy)
    {
        var days = Math.Max(_p.Days / 25, 100 * _cell.Life.Mean);
        var stock = _p.Demand * Math.Max(_cell.Repair.Mean, _cell.Service.Mean) / 2;
        var best = Levels(policy, stock, _cell.Life.Mean, 0.7);
        for (var pass = 0; pass < 2; pass++)
        {
            best = Cheapest([
                .. Enumerable
                    .Range(-10, 21)
                    .Select(i => Levels(policy, best.Stock, _cell.Life.Mean * Math.Pow(1.35, i), 0.7))
                    .Append(Levels(policy, best.Stock, Longest, 0.7)),
            ]);
            best = Cheapest([.. Enumerable.Range(-8, 25).Select(i => best with { Stock = stock * Math.Pow(1.35, i) })]);
        }

        return best;

        HedgingPolicy Cheapest(HedgingPolicy[] policies) =>
            policies.Zip(Runs(policies, 0, 1, days)).MinBy(pair => pair.Second[0].Cost).First;
    }

    private SurfaceFit FitSurface(HedgingPolicy centre)
    {
        string[] factors = centre.Policy == Replacement.Mbrp ? ["S", "T", "τ"] : ["S", "T"];
        var runs = Runs(ResponseSurface.Design(factors.Length).ConvertAll(At), 0, _p.Replications, _p.Days);
        var (best, cost, fit, anova) = ResponseSurface.Fit(
            factors,
            Array.ConvertAll(runs, point => Array.ConvertAll(point, run => run.Cost))
        );
        return new SurfaceFit(At(best), cost, fit, anova);

        HedgingPolicy At(double[] x) =>
            Levels(
                centre.Policy,
                centre.Stock * (1 + (0.35 * x[0])),
                centre.Interval * (1 + (0.25 * x[1])),
                0.7 + (0.25 * x.ElementAtOrDefault(2))
            );
    }

    /// <summary>
    /// A compass search. Under common random numbers the cost is a fixed function of the levels, but a rough one,
    /// because a block policy's dates drift against the lives; so the steps stay large enough for the slope to outweigh
    /// the roughness.
    /// </summary>
    private HedgingPolicy Search(HedgingPolicy start, Func<HedgingRun, double> cost, int runs, params double[] steps)
    {
        var at = new double[start.Policy == Replacement.Mbrp ? 3 : 2];
        var seen = new Dictionary<HedgingPolicy, double>();
        foreach (var step in steps)
        {
            foreach (
                var (axis, direction) in from axis in Enumerable.Range(0, at.Length).Reverse()
                from direction in (int[])[1, -1]
                select (axis, direction)
            )
            {
                for (
                    var moves = 0;
                    moves < 12
                        && at.Select((x, i) => x + (i == axis ? direction * step : 0)).ToArray() is var next
                        && Cost(next) < Cost(at);
                    moves++
                )
                {
                    at = next;
                }
            }
        }

        return At(at);

        double Cost(double[] x) =>
            seen.TryGetValue(At(x), out var known)
                ? known
                : seen[At(x)] = Runs([At(x)], 0, runs, _p.Days)[0].Average(cost);

        HedgingPolicy At(double[] x) =>
            Levels(
                start.Policy,
                start.Stock * Math.Exp(Math.Round(x[0], 9)),
                start.Interval * Math.Exp(Math.Round(x[1], 9)),
                (start.SkipAge / start.Interval) + Math.Round(x.ElementAtOrDefault(2), 9)
            );
    }
}
