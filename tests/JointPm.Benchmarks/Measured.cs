namespace JointPm.Benchmarks;

/// <summary>One whole process: what it printed, how long it took, and the most memory that it held.</summary>
internal sealed record Measured(string Output, double Seconds, double PeakMiB)
{
    public static string Scenario(string name) =>
        File.Exists(name) ? name : Path.Combine(Repository.Shared, "scenarios", $"{name}.json");

    /// <param name="patience">Seconds after which it is killed.</param>
    public static async Task<Measured> Run(string program, string[] arguments, double patience = 3600)
    {
        var watch = Stopwatch.StartNew();
        var peak = 0L;
        using var process = Process.Start(
            new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true }
        );
        var output = process.StandardOutput.ReadToEndAsync();
        _ = process.StandardError.ReadToEndAsync();
        while (!process.WaitForExit(20))
        {
            try
            {
                process.Refresh();
                peak = Math.Max(peak, process.PeakWorkingSet64);
            }
            catch (InvalidOperationException)
            {
                // It ended since the last look.
            }

            if (watch.Elapsed.TotalSeconds > patience)
            {
                process.Kill();
            }
        }

        var seconds = watch.Elapsed.TotalSeconds;
        return new Measured(await output, seconds, peak / 1048576.0);
    }

    public static async Task<double> Milliseconds(Func<Task> work)
    {
        var started = Stopwatch.GetTimestamp();
        await work();
        return Stopwatch.GetElapsedTime(started).TotalMilliseconds;
    }

    public static PostgresServer Postgres() =>
        new(Computer.Find("initdb") ?? throw new InvalidOperationException("PostgreSQL is not installed."));

    public static double Quantile(IEnumerable<double> values, double share)
    {
        var sorted = values.Order().ToList();
        return sorted[(int)Math.Ceiling(share * sorted.Count) - 1];
    }

    public static void Row(params object[] cells) => Console.WriteLine($"| {string.Join(" | ", cells)} |");
}
