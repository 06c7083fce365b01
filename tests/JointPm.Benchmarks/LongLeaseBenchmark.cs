using JointPm.Models.Numerics;
using JointPm.Planning.Simulation;

namespace JointPm.Benchmarks;

/// <summary>
/// Two years in closed loop with leases of a year, over the same futures, beside a plan made with hindsight.
/// </summary>
internal static class LongLeaseBenchmark
{
    private const int Weeks = 104;
    private const int Term = 52;

    public static Task Run(int runs, string name)
    {
        var scenario = WithYearLeases(Scenario.Load(Measured.Scenario(name)));
        (string Title, LookAhead? LookAhead, SafetyRule Safety)[] settings =
        [
            ("neither", null, SafetyRule.Rolling),
            ("lookAhead: auto", LookAhead.Auto, SafetyRule.Rolling),
            ("safety: economic", null, SafetyRule.Economic),
            ("both", LookAhead.Auto, SafetyRule.Economic),
        ];
        var (plain, hindsight) = ((double[])null, (double[])null);
        Measured.Row(
            "settings",
            "mean cost",
            "saving (95%)",
            "above hindsight (95%)",
            "worst service against its target",
            "seconds"
        );
        foreach (var (title, lookAhead, safety) in settings)
        {
            var watch = Stopwatch.StartNew();
            var under = scenario with
            {
                Planning = new() { LookAhead = lookAhead, Safety = safety },
            };
            var facts = Simulator.Runs(
                [.. Enumerable.Range(0, Weeks).Select(k => new PeriodSetting(under.From(k)))],
                new() { Runs = runs },
                default
            );
            var costs = Array.ConvertAll(facts, CostOf);
            plain ??= costs;
            hindsight ??= Array.ConvertAll(facts, run => WithHindsight(scenario, run));
            var result = SimulationResult.Of(Policy.Joint, facts);
            Measured.Row(
                title,
                $"{costs.Average():N0}",
                Interval(plain.Zip(costs, (was, now) => 1 - (now / was))),
                Interval(costs.Zip(hindsight, (own, best) => (own / best) - 1)),
                $"{100 * result.Warehouses.Min(level => level.Achieved - level.Target):+0.0;-0.0} points",
                $"{watch.Elapsed.TotalSeconds:0}"
            );
        }

        return Task.CompletedTask;
    }

    private static string Interval(IEnumerable<double> shares)
    {
        var share = Estimate.Of(shares);
        return $"{share.Mean:0.00%} ({share.Low:0.00%} to {share.High:0.00%})";
    }

    private static double CostOf(PeriodFacts[] run) => run.Sum(period => period.Cost.Total);

    /// <summary>Its half year of demand comes round again and again, and the planner sees half a year of it.</summary>
    private static Scenario WithYearLeases(Scenario scenario)
    {
        var season = scenario.Calendar.Horizon;
        return scenario with
        {
            MachineTypes =
            [
                .. scenario.MachineTypes.Select(type => type with { Lease = type.Lease with { MinTerm = Term } }),
            ],
            Warehouses =
            [
                .. scenario.Warehouses.Select(warehouse =>
                    warehouse with
                    {
                        Demand = warehouse.Demand with
                        {
                            Mean = new Series(
                                Enumerable.Range(0, 2 * Weeks).Select(k => warehouse.Demand.Mean[k % season])
                            ),
                        },
                    }
                ),
            ],
        };
    }

    /// <summary>
    /// The two years as one plan that knows every week's demand, so that it needs no safety stock and no reserve. It
    /// looks ahead like the loop, and is charged as the loop is: for what it holds and ships in those weeks.
    /// </summary>
    private static double WithHindsight(Scenario scenario, PeriodFacts[] run)
    {
        var known = scenario with
        {
            Calendar = scenario.Calendar with { Horizon = Weeks },
            Planning = new() { LookAhead = LookAhead.Auto },
            Store = scenario.Store with { Reserve = 0 },
            Warehouses = [.. scenario.Warehouses.Select(Known)],
        };
        var plan = Planner.Solve(known, new() { Explain = false });
        var ofStocks = known.Warehouses.Zip(plan.Warehouses, (warehouse, planned) => StockCostOf(warehouse, planned));
        var ofStore = plan.Periods.Take(Weeks).Sum(period => scenario.Store.HoldingCost * period.StoreStock);
        return (plan.CostInHorizon with { Holding = ofStore, Shortfall = 0 }).Total + ofStocks.Sum();

        Warehouse Known(Warehouse warehouse, int w) =>
            warehouse with
            {
                Demand = new()
                {
                    Mean = new Series([
                        .. run.Select(period => period.Warehouses[w].Demand),
                        .. warehouse.Demand.Mean.Skip(Weeks),
                    ]),
                    StdDev = 0,
                },
            };
    }

    private static double StockCostOf(Warehouse warehouse, WarehousePlan planned)
    {
        var stock = warehouse.Stock;
        var cost = 0.0;
        for (var k = 0; k < Weeks; k++)
        {
            var sent = k >= warehouse.LeadTime ? planned.Periods[k - warehouse.LeadTime].Ship : 0;
            stock += warehouse.InTransit.ElementAtOrDefault(k) + sent - warehouse.Demand.Mean[k];
            cost += (warehouse.HoldingCost * Math.Max(0, stock)) + (warehouse.ShortfallCost * Math.Max(0, -stock));
        }

        return cost;
    }
}
