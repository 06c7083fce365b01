using JointPm.Twin.Domain.Events;

namespace JointPm.Benchmarks;

/// <summary>
/// A simulated plant does what a real twin tells it. Each seed gives every row the same failures and demand, so the
/// differences come from how it reports and when it asks.
/// </summary>
internal static class FloorBenchmark
{
    private const string Timing = "timing";
    private const string Breakdowns = "breakdowns";

    /// <param name="only">Flaws by name, or the two words for the tables on when to ask. All, if there is none.</param>
    public static async Task Run(int seeds, string[] only)
    {
        var stated = Scenario.Load(Measured.Scenario("shop"));
        var scenario = stated with
        {
            Planning = new() { Clock = FleetClock.Events, ReplanEvery = 0 },
        };
        var folder = Directory.CreateTempSubdirectory("jointpm-bench-");
        using (var twin = await TwinProcess.Start(["serve", "--data", folder.FullName]))
        {
            if (only is [] || only.Contains(Timing))
            {
                await Compare(twin, [(Flaws.None, Habit.OnTheStroke), (Flaws.None, Habit.AMinuteIn)]);
            }

            if (only is [] || only.Contains(Breakdowns))
            {
                await Compare(twin, [(Flaws.None, Habit.IgnoresBreakdowns), (Flaws.None, Habit.ReplansOnBreakdowns)]);
            }

            var named = only.Except([Timing, Breakdowns]).Select(Enum.Parse<Flaws>).ToList();
            if (only is [] || named.Count > 0)
            {
                await Compare(
                    twin,
                    (only is [] ? Enum.GetValues<Flaws>() : named.Prepend(Flaws.None)).Select(flaws =>
                        (flaws, Habit.TheNightBefore)
                    )
                );
            }
        }

        folder.Delete(recursive: true);

        async Task Compare(TwinProcess twin, IEnumerable<(Flaws, Habit)> rows)
        {
            Measured.Row(
                "plant",
                "true cost",
                "over the first",
                "worst seed",
                "service",
                "points",
                "worst seed",
                "plans that warn"
            );
            var first = (List<FloorResult>)null;
            foreach (var (flaws, habit) in rows)
            {
                var results = new List<FloorResult>();
                foreach (var seed in Enumerable.Range(1, seeds))
                {
                    results.Add(await new ObedientPlant(twin, scenario, flaws, habit, seed).Run());
                }

                Report(habit == Habit.TheNightBefore ? $"{flaws}" : $"{habit}", results, first ??= results);
            }
        }
    }

    private static void Report(string name, List<FloorResult> results, List<FloorResult> first)
    {
        var dearer = results.Zip(first, (own, other) => (own.Cost / other.Cost) - 1).ToList();
        var points = results.Zip(first, (own, other) => 100 * (own.Service - other.Service)).ToList();
        Measured.Row(
            name,
            $"{results.Average(result => result.Cost):N0}",
            $"{dearer.Average():+0.00%;-0.00%}",
            $"{dearer.Max():+0.00%;-0.00%}",
            $"{results.Average(result => result.Service):0.0%}",
            $"{points.Average():+0.0;-0.0}",
            $"{points.Min():+0.0;-0.0}",
            $"{results.Average(result => result.Warned):0%}"
        );
    }
}
