using JointPm.Models.Numerics;
using JointPm.Planning.Plans;
using JointPm.Planning.Rules;
using JointPm.Planning.Scenarios;

namespace JointPm.Planning.Simulation;

/// <summary>Means over the runs, with 95% intervals.</summary>
/// <param name="Parts">The mean cost by part.</param>
public sealed record SimulationResult(
    Policy Policy,
    int Runs,
    int Periods,
    Estimate Cost,
    CostBreakdown Parts,
    Estimate DowntimeHours,
    Estimate Failures,
    IReadOnlyList<ServiceResult> Warehouses
)
{
    /// <param name="runs">Each run's periods.</param>
    internal static SimulationResult Of(Policy policy, PeriodFacts[][] runs)
    {
        var costs = Array.ConvertAll(runs, run => CostBreakdown.Sum(run.Select(period => period.Cost)));

        // Terms may change on the way, and each warehouse's last ones state its target.
        var everyListing = runs[0].SelectMany(period => period.Warehouses).Select(facts => facts.Warehouse);
        var warehouses = everyListing.Reverse().DistinctBy(warehouse => warehouse.Line).Reverse();
        return new SimulationResult(
            policy,
            Runs: runs.Length,
            Periods: runs[0].Length,
            Cost: Estimate.Of(costs.Select(cost => cost.Total)),
            Parts: CostBreakdown.Sum(costs) * (1.0 / runs.Length),
            DowntimeHours: Total(machine => machine.DowntimeHours),
            Failures: Total(machine => machine.Failures),
            Warehouses: [.. warehouses.Select(warehouse => ServiceAt(warehouse, runs))]
        );

        Estimate Total(Func<MachineFacts, double> of) =>
            Estimate.Of(runs.Select(run => run.Sum(period => period.Machines.Sum(of))));
    }

    private static ServiceResult ServiceAt(Warehouse warehouse, PeriodFacts[][] runs)
    {
        var achieved = Estimate.Of(runs.Select(ShareWithoutBacklog));
        return new ServiceResult(
            warehouse.Id,
            warehouse.ServiceLevel,
            achieved.Mean,
            Math.Max(0, achieved.Low),
            Math.Min(1, achieved.High)
        )
        {
            Product = warehouse.Product,
        };

        double ShareWithoutBacklog(PeriodFacts[] run) =>
            run.SelectMany(period => period.Warehouses)
                .Where(facts => facts.Warehouse.Line == warehouse.Line)
                .Average(facts => Stocks.IsBacklog(facts.Stock) ? 0 : 1.0);
    }
}

/// <param name="Achieved">The share of periods that ended with no backlog.</param>
public sealed record ServiceResult(string Id, double Target, double Achieved, double Low, double High)
{
    /// <summary>In a fleet that lists products, each warehouse has one result for each that it stocks.</summary>
    public string? Product { get; init; }
}
