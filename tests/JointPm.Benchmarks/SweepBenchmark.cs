namespace JointPm.Benchmarks;

/// <summary>Plans many invented plants at the default effort, and prints those whose gaps stay widest.</summary>
internal static class SweepBenchmark
{
    private const int WorstShown = 15;
    private const double WideGap = 0.02;

    /// <param name="products">The numbers of products that successive plants make. None for one product.</param>
    public static Task Run(int plants, int firstSeed, params int[] products)
    {
        var results = new List<Result>();
        foreach (var seed in Enumerable.Range(firstSeed, plants))
        {
            var plant = new SweptPlant(seed);
            var scenario = plant.Make();
            if (products.Length > 0)
            {
                scenario = new SeveralProducts(scenario, products[seed % products.Length], seed).Make();
            }

            var watch = Stopwatch.StartNew();
            var plan = Planner.Solve(scenario, new() { Explain = false });
            results.Add(
                new Result(
                    seed,
                    plant,
                    scenario.Machines.Count,
                    plan.Gap,
                    plan.LookAhead,
                    plan.Stopped,
                    watch.Elapsed.TotalSeconds
                )
            );
            Console.Error.WriteLine($"{seed}: {plan.Gap:0.00%} in {watch.Elapsed.TotalSeconds:0.0} s, {plant}");
        }

        Measured.Row("machines", "plants", "median gap", "worst gap", "above 2%", "median s", "most s", "out of time");
        foreach (var alike in results.GroupBy(result => result.Machines).OrderBy(alike => alike.Key))
        {
            Summarise(alike.Key, [.. alike]);
        }

        Summarise("all", results);
        Console.WriteLine();
        Measured.Row("seed", "plant", "look-ahead", "gap", "seconds");
        foreach (var result in results.OrderByDescending(result => result.Gap).Take(WorstShown))
        {
            Measured.Row(result.Seed, result.Plant, result.LookAhead, $"{result.Gap:0.00%}", $"{result.Seconds:0.0}");
        }

        return Task.CompletedTask;
    }

    private static void Summarise(object title, List<Result> results) =>
        Measured.Row(
            title,
            results.Count,
            $"{Measured.Quantile(results.Select(result => result.Gap), 0.5):0.00%}",
            $"{results.Max(result => result.Gap):0.00%}",
            results.Count(result => result.Gap > WideGap),
            $"{Measured.Quantile(results.Select(result => result.Seconds), 0.5):0.0}",
            $"{results.Max(result => result.Seconds):0.0}",
            results.Count(result => result.Stopped == StopReason.TimeLimit)
        );

    private sealed record Result(
        int Seed,
        SweptPlant Plant,
        int Machines,
        double Gap,
        int LookAhead,
        StopReason Stopped,
        double Seconds
    );
}
