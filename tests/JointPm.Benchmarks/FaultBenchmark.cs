namespace JointPm.Benchmarks;

internal static class FaultBenchmark
{
    /// <summary>
    /// So many silos are killed one at a time. For every ten, PostgreSQL crashes twice and the whole cluster is killed
    /// once.
    /// </summary>
    public static async Task Run(int kills, int seed)
    {
        Fault[] faults =
        [
            .. Enumerable.Repeat(Fault.KillSilo, kills),
            .. Enumerable.Repeat(Fault.CrashPostgres, (kills + 4) / 5),
            .. Enumerable.Repeat(Fault.KillCluster, (kills + 9) / 10),
        ];
        new Random(seed).Shuffle(faults);
        using var postgres = Measured.Postgres();
        using var drill = new FaultDrill(postgres, seed);
        var report = await drill.Run(faults, Console.Error.WriteLine);
        Measured.Row("fault", "times", "median s until service is back", "worst s");
        foreach (
            var kind in report
                .Recoveries.GroupBy(recovery => recovery.Fault, recovery => recovery.Took.TotalSeconds)
                .OrderBy(kind => kind.Key)
        )
        {
            Measured.Row(kind.Key, kind.Count(), $"{Measured.Quantile(kind, 0.5):0.0}", $"{kind.Max():0.0}");
        }

        Console.WriteLine(
            $"{report.Acknowledged:N0} events acknowledged, {report.Plans:N0} plans, "
                + $"{report.Breaches.Count} breaches.\n{string.Join('\n', report.Breaches)}"
        );
        Environment.ExitCode = report.Breaches.Count == 0 ? 0 : 1;
    }
}
