using JointPm.Models.Numerics;
using JointPm.Planning.Simulation;

namespace JointPm.Benchmarks;

internal static class LoopBenchmarks
{
    /// <summary>Every policy in closed loop over the same futures, so that the differences are paired.</summary>
    public static Task Policies(int runs, string[] names)
    {
        Measured.Row("scenario", "policy", "mean cost", "more than joint (95%)", "worst service against its target");
        foreach (var name in names)
        {
            var scenario = Scenario.Load(Measured.Scenario(name));
            var joint = (double[])null;
            foreach (var policy in Enum.GetValues<Policy>())
            {
                var under = scenario with { Planning = scenario.Planning with { Policy = policy } };
                var facts = Simulator.Runs(
                    [.. Enumerable.Range(0, scenario.Calendar.Horizon).Select(k => new PeriodSetting(under.From(k)))],
                    new() { Runs = runs },
                    default
                );
                var costs = Array.ConvertAll(facts, run => run.Sum(period => period.Cost.Total));
                var result = SimulationResult.Of(policy, facts);
                var more = Estimate.Of(costs.Zip(joint ??= costs, (own, ofJoint) => own - ofJoint));
                Measured.Row(
                    name,
                    policy,
                    $"{result.Cost.Mean:N0}",
                    $"{more.Mean:N0} ({more.Low:N0} to {more.High:N0})",
                    $"{100 * result.Warehouses.Min(level => level.Achieved - level.Target):+0.0;-0.0} points"
                );
            }
        }

        return Task.CompletedTask;
    }

    /// <summary>
    /// A simulated year of <c>plant</c> is imported into a twin and replayed, beside one cold plan of it.
    /// </summary>
    public static async Task Replay()
    {
        var folder = Directory.CreateTempSubdirectory("jointpm-bench-");
        var path = Measured.Scenario("plant");
        var scenario = Scenario.Load(path);
        var history = Path.Combine(folder.FullName, "year.ndjson");
        using (var twin = await TwinProcess.Start(["serve", "--data", folder.FullName]))
        {
            await twin.Http.PutAsync(
                "plant",
                new StringContent(
                    (
                        scenario with
                        {
                            Planning = new() { Clock = FleetClock.Events, ReplanEvery = 0 },
                        }
                    ).ToJson()
                )
            );
            await Measured.Run(
                TwinProcess.Program,
                ["simulate", path, "--runs", "1", "--periods", "52", "--policy", "reactive", "--emit", history]
            );
            await Measured.Run(TwinProcess.Program, ["import", history, "--fleet", "plant", "--server", twin.Url]);
            var replay = await Measured.Run(
                TwinProcess.Program,
                [
                    "replay",
                    "--fleet",
                    "plant",
                    "--server",
                    twin.Url,
                    "--from",
                    $"{scenario.Calendar.Start:O}",
                    "--to",
                    $"{scenario.Calendar.DateOf(52):O}",
                ]
            );
            var plan = await Measured.Run(TwinProcess.Program, ["plan", path]);
            Console.WriteLine(
                $"{replay.Output}\nThe replay took {replay.Seconds:0.0} s: "
                    + $"{replay.Seconds / plan.Seconds:0.0}× one cold plan."
            );
        }

        folder.Delete(recursive: true);
    }
}
