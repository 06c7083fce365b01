namespace JointPm.Tests;

internal enum Fault
{
    KillSilo,
    CrashPostgres,
    KillCluster,
}

/// <param name="Recoveries">
/// For each fault, the time until every running silo took an event and read the whole fleet again.
/// </param>
/// <param name="Breaches">Each promise that did not hold.</param>
internal sealed record DrillReport(
    List<(Fault Fault, TimeSpan Took)> Recoveries,
    int Acknowledged,
    int Plans,
    List<string> Breaches
);

/// <summary>
/// Three silos and a PostgreSQL as real processes, broken in turn while senders and planners keep them busy.
/// </summary>
internal sealed class FaultDrill(PostgresServer postgres, int seed) : IDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(2);

    private readonly Random _random = new(seed);
    private readonly string _connection = postgres.NewDatabase();
    private readonly string[] _urls =
    [
        .. Enumerable.Range(0, 3).Select(_ => $"http://127.0.0.1:{Computer.FreePort()}"),
    ];
    private readonly int[] _siloPorts = new int[3];
    private readonly TwinProcess[] _silos = new TwinProcess[3];
    private readonly List<string> _breaches = [];
    private int _singleKills;

    public async Task<DrillReport> Run(IEnumerable<Fault> faults, Action<string> progress = null)
    {
        await StartAll();
        (
            await _silos[0].Http.PutAsync(DrillLoad.Fleet, new StringContent(DrillLoad.Scenario))
        ).EnsureSuccessStatusCode();
        using var load = new DrillLoad(_urls, seed);
        var recoveries = new List<(Fault, TimeSpan)>();
        foreach (var fault in faults)
        {
            await load.Acknowledges(_random.Next(100, 600)).WaitAsync(Patience);
            recoveries.Add((fault, await Inflict(fault, load)));
            progress?.Invoke($"{recoveries.Count}: {fault}, back in {recoveries[^1].Item2.TotalSeconds:0.0} s");
        }

        await load.Stop().WaitAsync(Patience);
        var (plans, breaches) = await DrillAudit.Of(load, _silos).WaitAsync(5 * Patience);
        return new DrillReport(
            recoveries,
            load.Acknowledged.Count,
            plans,
            [.. _breaches, .. load.Breaches, .. breaches]
        );
    }

    public void Dispose() => Array.ForEach(_silos, silo => silo?.Dispose());

    private async Task<TimeSpan> Inflict(Fault fault, DrillLoad load)
    {
        var victim = fault == Fault.KillSilo ? await ChooseVictim() : -1;
        var watch = Stopwatch.StartNew();
        switch (fault)
        {
            case Fault.KillSilo:
                Kill(victim);
                break;
            case Fault.CrashPostgres:
                postgres.Crash();
                postgres.Start();
                break;
            default:
                Array.ForEach([0, 1, 2], Kill);
                await StartAll();
                break;
        }

        // The victim stays down meanwhile, so the others have to notice for themselves.
        await Task.WhenAll(_urls.Where((_, i) => i != victim).Select(load.IsServedAt)).WaitAsync(Patience);
        var took = watch.Elapsed;
        await (victim < 0 ? Task.CompletedTask : Start(victim, _random.Next(2) == 0));
        return took;
    }

    /// <summary>Every other time it is the silo that writes the log, which is the one that counts the events.</summary>
    private async Task<int> ChooseVictim() =>
        _singleKills++ % 2 == 1
            ? _random.Next(_silos.Length)
            : Math.Max(
                0,
                Array.FindIndex(
                    await Task.WhenAll(_silos.Select(silo => silo.Http.GetStringAsync("/metrics"))),
                    metrics => metrics.Contains("jointpm_ingest_events_total")
                )
            );

    private void Kill(int silo)
    {
        _breaches.AddRange(_silos[silo].Process.HasExited ? [$"Silo {silo} ended by itself: {_silos[silo].Log}"] : []);
        _silos[silo].Dispose();
    }

    private Task StartAll()
    {
        var moved = _random.Next(2) == 0;
        return Task.WhenAll(Enumerable.Range(0, _silos.Length).Select(silo => Start(silo, moved)));
    }

    /// <param name="moved">
    /// Whether it comes back at a new address, as a pod does, so that nothing tells the others that the old one is
    /// gone.
    /// </param>
    private async Task Start(int silo, bool moved)
    {
        _siloPorts[silo] = moved || _siloPorts[silo] == 0 ? Computer.FreePort() : _siloPorts[silo];
        _silos[silo] = await TwinProcess.Start([
            "serve",
            "--postgres",
            _connection,
            "--urls",
            _urls[silo],
            "--silo-port",
            $"{_siloPorts[silo]}",
            "--gateway-port",
            $"{Computer.FreePort()}",
        ]);
    }
}
