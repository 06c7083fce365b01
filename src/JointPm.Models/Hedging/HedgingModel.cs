using JointPm.Models.Inputs;
using JointPm.Models.Numerics;

namespace JointPm.Models.Hedging;

/// <summary>
/// A hedging point with age, block or modified block replacement, after Berthaut, Gharbi and Dhouib (2011).
/// </summary>
public sealed class HedgingModel
{
    private const int CheckRuns = 10;
    private const int QuickSearchRuns = 2;
    private const double FewestLivesInRun = 100;
    private const double MostLivesInRun = 2e7;

    private readonly HedgingParameters _p;
    private readonly CellSimulator _cell;
    private readonly LevelSearch _search;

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
        _search = new LevelSearch(parameters, _cell, threads ?? Environment.ProcessorCount);
        if (_p.Demand >= _p.Capacity)
        {
            throw new InvalidInputException(
                "demand",
                $"{_p.Demand:0.##} a day is not below the capacity of {_p.Capacity:0.##}; lower it, or raise capacity"
            );
        }

        if (_p.Days / _cell.Life.Mean is > MostLivesInRun or < FewestLivesInRun)
        {
            throw new InvalidInputException(
                "days",
                $"must hold from {FewestLivesInRun} to {MostLivesInRun:N0} mean lives; "
                    + $"use from {FewestLivesInRun * _cell.Life.Mean:0.##} to {MostLivesInRun * _cell.Life.Mean:0}"
            );
        }
    }

    private int SearchRuns => 2 * _p.Replications;

    private double NeededAvailability => _p.Demand / _p.Capacity;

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
        var ofMeanStock = holdingCost * (stock - (share / decay));
        var ofBacklog = (holdingCost + backlogCost) * share / decay * Math.Exp(-decay * stock);
        return (stock, ofMeanStock + ofBacklog);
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
        RequireKeepingUp("under any policy", BestAvailability());
        var age = Optimise(Replacement.Arp);
        var block = Optimise(Replacement.Brp);
        var modified = Optimise(Replacement.Mbrp);
        return new HedgingResult(
            [age.Optimum, block.Optimum, modified.Optimum],
            [Difference(block, age), Difference(block, modified), Difference(age, modified)],
            NeededAvailability
        );
    }

    /// <summary>
    /// The intervals that minimise the cost of repairs and services alone, with that cost a day on a fresh run.
    /// </summary>
    public (HedgingPolicy Policy, double Cost, double Availability) MaintenanceOnly(Replacement policy)
    {
        var start = _search.Levels(policy, stock: 0, _cell.Life.Mean / 2, skipShare: 0.5);
        var best = _search.From(start, Upkeep, QuickSearchRuns, steps: [0.3, 0.1, 0.04]);
        var fresh = _search.Runs(best, first: QuickSearchRuns, count: 4);
        return (best, fresh.Average(Upkeep), fresh.Average(run => run.Availability));

        double Upkeep(HedgingRun run) => (_p.RepairCost * run.Repairs) + (_p.ServiceCost * run.Services);
    }

    /// <summary>The best levels near known good ones, with their cost on fresh runs.</summary>
    internal (HedgingPolicy Levels, double Cost) Retune(HedgingPolicy start)
    {
        var best = _search.From(start, run => run.Cost, QuickSearchRuns, steps: [0.1]);
        return (best, _search.Runs(best, first: QuickSearchRuns, CheckRuns).Average(run => run.Cost));
    }

    private static Estimate Paired(HedgingRun[] dearer, HedgingRun[] cheaper) =>
        Estimate.Of(dearer.Zip(cheaper, (a, b) => a.Cost - b.Cost));

    private static PolicyDifference Difference(Checked dearer, Checked cheaper) =>
        new(dearer.Optimum.Policy, cheaper.Optimum.Policy, Paired(dearer.Runs, cheaper.Runs));

    private double BestAvailability()
    {
        var from = Math.Log(_search.ShortestInterval);
        var to = Math.Log(_search.LongestInterval);
        return -Minimum.Between(logAge => -Availability(Math.Exp(logAge)), from, to, scan: 64).Value;
    }

    private Checked Optimise(Replacement policy)
    {
        var surface = _search.Surface(policy);
        var best = _search.From(surface.Best, run => run.Cost, SearchRuns, steps: [0.1, 0.05]);
        var runs = _search.Runs(best, first: SearchRuns, CheckRuns);
        var availability = runs.Average(run => run.Availability);
        RequireKeepingUp($"under {HedgingPaper.Name(policy)}", availability);

        var cost = Estimate.Of(runs.Select(run => run.Cost));
        var gain = Paired(_search.Runs(surface.Best, first: SearchRuns, CheckRuns), runs);
        var optimum = new HedgingOptimum(
            policy,
            best.Stock,
            best.Interval,
            best.SkipAge,
            cost.Mean,
            cost,
            availability,
            surface,
            gain
        );
        return new Checked(optimum, runs);
    }

    private void RequireKeepingUp(string when, double availability)
    {
        if (availability <= NeededAvailability)
        {
            throw new InvalidInputException(
                "demand",
                $"the cell cannot keep up {when}: it must be up more than {NeededAvailability:P1} "
                    + $"of the time, and is up {availability:P1}; lower it, or raise capacity"
            );
        }
    }

    /// <summary>An optimum with the fresh runs that its figures come from.</summary>
    private sealed record Checked(HedgingOptimum Optimum, HedgingRun[] Runs);
}
