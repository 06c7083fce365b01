using JointPm.Models.Hedging;

namespace JointPm.Benchmarks;

internal static class HedgingBenchmark
{
    private const double Days = 1e8;

    /// <summary>
    /// The simulator on one core beside a plain C++ loop, which g++ compiles first; then the paper's base study.
    /// </summary>
    public static async Task Run()
    {
        var program = Path.Combine(AppContext.BaseDirectory, "cell");
        await Measured.Run("g++", ["-O2", "-o", program, Path.Combine(AppContext.BaseDirectory, "cell.cpp")]);
        Measured.Row("policy", "ours s", "C++ s", "ratio", "our cost", "its cost");
        foreach (var (levels, _, _) in HedgingPaper.Optima)
        {
            var watch = Stopwatch.StartNew();
            var cost = new HedgingModel(new() { Days = Days }).Simulate(levels).Cost;
            var seconds = watch.Elapsed.TotalSeconds;
            var plain = await Measured.Run(
                program,
                [$"{(int)levels.Policy}", $"{levels.Stock}", $"{levels.Interval}", $"{levels.SkipAge}", $"{Days}"]
            );
            Measured.Row(
                levels.Policy,
                $"{seconds:0.00}",
                $"{plain.Seconds:0.00}",
                $"{seconds / plain.Seconds:0.00}×",
                $"{cost:0.0}",
                plain.Output.Trim()
            );
        }

        Console.WriteLine(
            "jointpm study hedging took "
                + $"{(await Measured.Run(TwinProcess.Program, ["study", "hedging"])).Seconds:0.0} s."
        );
    }
}
