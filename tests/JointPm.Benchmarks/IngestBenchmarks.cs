using JointPm.Twin.Storage;
using JointPm.Twin.Storage.Log;
using JointPm.Twin.Storage.Postgres;
using JointPm.Twin.Storage.Sqlite;

namespace JointPm.Benchmarks;

/// <summary>
/// Events over HTTP, beside the same rows put straight into the same table. The sender shares the cores with the twin.
/// </summary>
internal static class IngestBenchmarks
{
    public static async Task Run(bool onPostgres)
    {
        using var postgres = onPostgres ? Measured.Postgres() : null;
        Measured.Row("work", "events/s", "p99 ms", "bare inserts/s", "ratio");
        await Compare(
            "batches of 500, from 4 connections",
            postgres,
            ServedFleet.BatchSize,
            connections: 4,
            events: 600_000,
            bareEvents: 600_000
        );
        await Compare(
            "single events, from 64 connections",
            postgres,
            batchSize: 1,
            connections: 64,
            events: 150_000,
            bareEvents: 15_000
        );
    }

    /// <summary>Both sides first take a third as many again, untimed, for the compiler to settle.</summary>
    private static async Task Compare(
        string work,
        PostgresServer postgres,
        int batchSize,
        int connections,
        int events,
        int bareEvents
    )
    {
        using var fleet = await new ServedFleet(postgres: postgres?.NewDatabase()).Start();
        await fleet.Post(fleet.Next(events / 3, batchSize), connections);
        var bodies = fleet.Next(events, batchSize).ToList();
        var watch = Stopwatch.StartNew();
        var times = await fleet.Post(bodies, connections);

        // This reads every machine's grain, so the clock stops only when they have all applied their events.
        var stored = (await fleet.Twin.Get("f")).GetProperty("events").GetInt32();
        var rate =
            stored == fleet.Sent
                ? events / watch.Elapsed.TotalSeconds
                : throw new InvalidOperationException($"{fleet.Sent} events were sent, and {stored} stored.");
        fleet.Twin.Dispose();

        var bare = await Bare(fleet, postgres, batchSize, bareEvents);
        Measured.Row(work, $"{rate:N0}", $"{Measured.Quantile(times, 0.99):0}", $"{bare:N0}", $"{rate / bare:0.00}");
    }

    private static async Task<double> Bare(ServedFleet fleet, PostgresServer postgres, int batchSize, int events)
    {
        var folder = Directory.CreateTempSubdirectory("jointpm-bench-");
        var batches = Enumerable
            .Range(0, events + (events / 3))
            .Select(fleet.Event)
            .Select((e, i) => new NewEvent(e, e.Time, e.Subject, Defines: false).ToRow(1, i + 1))
            .Chunk(batchSize)
            .ToList();
        var watch = new Stopwatch();
        using (
            Database database = postgres is null
                ? new SqliteDatabase(folder.FullName)
                : new PostgresDatabase(new(postgres.NewDatabase()))
        )
        {
            foreach (var (i, batch) in batches.Index())
            {
                watch = i == batches.Count / 4 ? Stopwatch.StartNew() : watch;
                await database.Write(session => session.InsertMany("events", batch));
            }

            watch.Stop();
        }

        folder.Delete(recursive: true);
        return events / watch.Elapsed.TotalSeconds;
    }
}
