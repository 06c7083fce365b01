namespace JointPm.Benchmarks;

/// <summary>
/// The planner on several products: against published optima and the direct MILP, and as they multiply.
/// </summary>
internal static class ProductBenchmarks
{
    private static readonly (string File, double? Optimum)[] Cases =
    [
        ("data/trigeiro/G30b", 37_721),
        ("data/trigeiro/G62", 61_746),
        ("data/trigeiro/G53", 74_634),
        ("data/trigeiro/G69", 130_596),
        ("data/trigeiro/G57", 136_509),
        ("data/trigeiro/G72", 287_929),
        ("scenarios/products", null),
        ("scenarios/catalogue", null),
    ];

    /// <summary>A whole <c>jointpm plan</c> run with no option, then the direct MILP for as long.</summary>
    public static async Task AgainstMilp()
    {
        Measured.Row(
            "scenario",
            "seconds",
            "MiB",
            "cost",
            "bound",
            "gap",
            "above the optimum",
            "MILP's cost",
            "its gap",
            "above our plan"
        );
        foreach (var (file, optimum) in Cases)
        {
            var path = Path.Combine(Repository.Shared, $"{file}.json");
            var (run, cost, gap) = await PlanBenchmarks.Plan(path);
            var milp = await PlanBenchmarks.RunMilp(path, run.Seconds);
            string[] ours =
            [
                $"{run.Seconds:0.0}",
                $"{run.PeakMiB:0}",
                $"{cost:N0}",
                $"{cost * (1 - gap):N0}",
                $"{gap:0.00%}",
            ];
            Measured.Row([
                Path.GetFileName(file),
                .. ours,
                $"{(cost / optimum) - 1:0.00%}",
                .. PlanBenchmarks.Found(milp.Output, cost),
            ]);
        }
    }

    /// <summary>
    /// Three machines for every two products, as in <c>catalogue</c>, cut from <c>group</c> with six warehouses.
    /// </summary>
    public static async Task Growth()
    {
        var path = Path.GetTempFileName();
        var baseline = 0.0;
        Measured.Row("products", "machines", "seconds", "× the first", "MiB", "proven gap");
        foreach (var products in (int[])[4, 12, 40, 120, 400])
        {
            var single = PlanBenchmarks.Resized(machines: 3 * products / 2, warehouses: 6);
            single = single with { Calendar = single.Calendar with { Horizon = 26 } };
            await File.WriteAllTextAsync(path, new SeveralProducts(single, products, seed: 1).Make().ToJson());
            var (run, _, gap) = await PlanBenchmarks.Plan(path, "--time-limit", "600");
            baseline = baseline > 0 ? baseline : run.Seconds;
            Measured.Row(
                products,
                single.Machines.Count,
                $"{run.Seconds:0.0}",
                $"{run.Seconds / baseline:0.0}",
                $"{run.PeakMiB:0}",
                $"{gap:0.00%}"
            );
        }

        File.Delete(path);
    }
}
