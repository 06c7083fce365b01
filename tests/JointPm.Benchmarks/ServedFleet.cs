using System.Text;
using JointPm.Twin.Contracts;
using JointPm.Twin.Files.Events;

namespace JointPm.Benchmarks;

/// <summary>
/// <c>group</c> in a twin of its own, and an endless simulated history for it: every machine reports every hour.
/// </summary>
internal sealed class ServedFleet : IDisposable
{
    public const int BatchSize = 500;

    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("jointpm-bench-");
    private readonly string[] _serve;

    /// <param name="postgres">Null for SQLite.</param>
    public ServedFleet(int machines = 1000, string postgres = null, string[] flags = null)
    {
        Scenario = PlanBenchmarks.Resized(machines) with
        {
            Planning = new() { Clock = FleetClock.Events, ReplanEvery = 0 },
        };
        _serve = postgres is null ? ["serve", "--data", _folder.FullName] : ["serve", "--postgres", postgres];
        _serve = [.. _serve, .. flags ?? []];
    }

    public Scenario Scenario { get; }

    public TwinProcess Twin { get; private set; }

    /// <summary>How many events of the history have been handed out.</summary>
    public int Sent { get; private set; }

    public async Task<ServedFleet> Start()
    {
        await Restart();
        (await Twin.Http.PutAsync("f", new StringContent(Scenario.ToJson()))).EnsureSuccessStatusCode();
        return this;
    }

    public async Task Restart()
    {
        Twin?.Dispose();
        Twin = await TwinProcess.Start(_serve);
    }

    /// <summary>
    /// Of 500 reports, one is a service, one a failure and one its repair. Ids count up, as a plant's do.
    /// </summary>
    public FleetEvent Event(int number)
    {
        var (hour, machine) = Math.DivRem(number, Scenario.Machines.Count);
        var (type, data) = ((hour + (7 * machine)) % 500) switch
        {
            0 => (EventTypes.MachineServiced, "{}"),
            var step when step == 200 + (machine % 250) => (EventTypes.MachineFailed, "{}"),
            var step when step == 201 + (machine % 250) => (EventTypes.MachineRepaired, "{}"),
            _ => (EventTypes.MachineProduced, """{"hours":0.75,"units":30}"""),
        };
        return new FleetEvent(
            "/mes/line-1",
            $"{number}",
            type,
            Scenario.Machines[machine].Id,
            Scenario.Calendar.StartOf(0).AddHours(hour).AddMilliseconds(machine),
            data
        );
    }

    /// <summary>The history's next events, as request bodies.</summary>
    public IEnumerable<byte[]> Next(int events, int batchSize = BatchSize) =>
        Enumerable.Range((Sent += events) - events, events).Chunk(batchSize).Select(batch => Body(batch.Select(Event)));

    public static byte[] Body(IEnumerable<FleetEvent> events) =>
        Encoding.UTF8.GetBytes(string.Join('\n', events.Select(e => CloudEvents.Write(e))));

    /// <summary>Returns each request's milliseconds.</summary>
    public async Task<List<double>> Post(IEnumerable<byte[]> bodies, int connections)
    {
        var times = new System.Collections.Concurrent.ConcurrentQueue<double>();
        await Parallel.ForEachAsync(
            bodies,
            new ParallelOptions { MaxDegreeOfParallelism = connections },
            async (body, cancellation) =>
                times.Enqueue(
                    await Measured.Milliseconds(async () =>
                        (
                            await Twin.Http.PostAsync("f/events", new ByteArrayContent(body), cancellation)
                        ).EnsureSuccessStatusCode()
                    )
                )
        );
        return [.. times];
    }

    public Task<double> Read(string route) => Measured.Milliseconds(() => Twin.Http.GetByteArrayAsync($"f{route}"));

    public void Dispose()
    {
        Twin?.Dispose();
        _folder.Delete(recursive: true);
    }
}
