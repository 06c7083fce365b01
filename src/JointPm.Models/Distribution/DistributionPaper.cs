using JointPm.Models.Inputs;
using JointPm.Models.Studies;

namespace JointPm.Models.Distribution;

/// <summary>The plan that Hajej, Turki and Rezg print, beside ours.</summary>
internal static class DistributionPaper
{
    /// <summary>Table 3.</summary>
    public static double[] Production { get; } =
    [44, 29, 25, 32, 32, 42, 41, 42, 36, 23, 14, 44, 30, 18, 19, 36, 27, 25];

    /// <summary>Tables 4 and 5, for lead times of 3.</summary>
    public static double[][] Shipments { get; } =
    [
        [25, 25, 25, 25, 22, 9, 16, 21, 7, 20, 23, 22, 11, 16, 12],
        [16, 12, 15, 16, 25, 17, 10, 25, 7, 8, 20, 13, 23, 12, 25],
    ];

    public static IEnumerable<PaperTable> Tables()
    {
        var example = new DistributionParameters();
        var published = new DistributionModel(example with { LeadTime = 3 });
        var (cost, lowest) = published.Cost(Production, Shipments);
        yield return new(
            "Tables 3 to 5: the published plan, costed by equation 12",
            [new("lead times 3, 3", [new("cost", null, cost), new("lowest store stock", null, lowest)])],
            "It ships units that the store does not have."
        );

        int[] leadTimes = [1, 2, 3];
        var pairs = leadTimes.SelectMany(_ => leadTimes, (first, second) => ForLeadTimes(example, first, second));
        yield return new("Figure 2: the optimum by lead times", [.. pairs], "The paper chooses 3, 3.");

        var worn = new DistributionModel(example with { Scale = 25 });
        yield return new(
            "Figure 3: maintenance cost of the published production, by the number of intervals N",
            [.. Enumerable.Range(1, 6).Select(ForCount)],
            "The paper chooses N = 2, which is best at a scale of 25 and not at the stated 100."
        );

        PaperCase ForCount(int count)
        {
            var stated = new Figure("scale 100", null, published.MaintenanceCost(Production, count));
            return new($"N = {count}", [stated, new("scale 25", null, worn.MaintenanceCost(Production, count))]);
        }
    }

    public static Chart Chart(DistributionResult best)
    {
        var costs = best
            .MaintenanceCosts.Take(Math.Max(8, 2 * best.PmCount))
            .Select(cost => best.Cost + cost)
            .ToArray();
        return new(
            "Production, delivery and services",
            "intervals between services N",
            "total cost",
            [new Curve("optimal production", [.. costs.Select((_, i) => i + 1.0)], costs)],
            (best.PmCount, best.TotalCost)
        );
    }

    private static PaperCase ForLeadTimes(DistributionParameters example, int first, int second)
    {
        var name = $"lead times {first}, {second}";
        var warehouses = example.Warehouses.Zip([first, second], (warehouse, time) =>
            warehouse with
            {
                LeadTime = time,
            }
        );
        try
        {
            var best = new DistributionModel(example with { Warehouses = [.. warehouses] }).Solve();
            return new(name, [new("cost", null, best.Cost), new("N", null, best.PmCount)]);
        }
        catch (InvalidInputException infeasible)
        {
            return new(name, [], infeasible.Problems[0].Cause.Split(';')[0]);
        }
    }
}
