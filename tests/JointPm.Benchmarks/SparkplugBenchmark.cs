using Google.Protobuf;
using JointPm.Twin.Contracts;
using JointPm.Twin.Host.Connectors.Sparkplug;
using MQTTnet;

namespace JointPm.Benchmarks;

/// <summary>
/// The same meter readings of 1,000 machines as Sparkplug through Mosquitto, and over HTTP. The sender, the broker and
/// the twin share the cores.
/// </summary>
internal static class SparkplugBenchmark
{
    private const int Events = 150_000;
    private const int Nodes = 10;
    private const int Connections = 64;

    // The sender stays this far ahead at most, since nothing holds back a sender at QoS 0.
    private const int MostAhead = 20_000;

    public static async Task Run()
    {
        var single = await OverHttp(batchSize: 1, Connections);
        Measured.Row("way", "events/s", "× HTTP's single events");
        Measured.Row($"HTTP, single events from {Connections} connections", $"{single:N0}", "1.0");
        Row("HTTP, batches of 500 from 4 connections", await OverHttp(ServedFleet.BatchSize, connections: 4));
        Row($"Sparkplug, a message for each event, from {Nodes} nodes", await OverSparkplug());

        void Row(string way, double rate) => Measured.Row(way, $"{rate:N0}", $"{rate / single:0.0}");
    }

    private static (string Machine, DateTimeOffset Time, double Hours, uint Parts) Reading(
        Scenario scenario,
        int number
    )
    {
        var (hour, machine) = Math.DivRem(number, scenario.Machines.Count);
        return (
            scenario.Machines[machine].Id,
            scenario.Calendar.StartOf(0).AddHours(hour),
            0.75 * hour,
            (uint)(30 * hour)
        );
    }

    /// <summary>A third as many again go first, untimed, for the compiler to settle.</summary>
    private static async Task<double> Rate(ServedFleet fleet, Func<int, int, Task> send)
    {
        await send(0, Events / 3);
        var milliseconds = await Measured.Milliseconds(async () =>
        {
            await send(Events / 3, Events);

            // This reads every machine's grain, so the clock stops only when they have all applied their events.
            var stored = (await fleet.Twin.Get("f")).GetProperty("events").GetInt32();
            ArgumentOutOfRangeException.ThrowIfNotEqual(stored, Events + (Events / 3));
        });
        return Events / (milliseconds / 1000);
    }

    private static async Task<double> OverHttp(int batchSize, int connections)
    {
        using var fleet = await new ServedFleet().Start();
        return await Rate(fleet, (first, count) =>
            fleet.Post(
                Enumerable.Range(first, count).Select(EventOf).Chunk(batchSize).Select(ServedFleet.Body),
                connections
            )
        );

        FleetEvent EventOf(int number)
        {
            var (machine, time, hours, parts) = Reading(fleet.Scenario, number);
            var data = JsonSerializer.Serialize(new { hoursCounter = hours, unitsCounter = parts });
            return new("/mes", $"{number}", EventTypes.MachineProduced, machine, time, data);
        }
    }

    private static async Task<double> OverSparkplug()
    {
        var port = Computer.FreePort();
        var folder = Directory.CreateTempSubdirectory("jointpm-bench-");
        var settings = Path.Combine(folder.FullName, "mosquitto.conf");
        var mapping = Path.Combine(folder.FullName, "mapping.yaml");
        await File.WriteAllTextAsync(
            settings,
            $"listener {port} 127.0.0.1\nallow_anonymous true\nmax_queued_messages 1000000\nlog_dest none\n"
        );
        await File.WriteAllTextAsync(
            mapping,
            "rules: [{device: 'G/+/{subject}', fields: {hoursCounter: Hours, unitsCounter: Parts}, "
                + "defaults: {fleet: f}}]"
        );

        // Simulated hours pass in moments, and readings that the twin repeated would be counted as the sender's.
        Environment.SetEnvironmentVariable("Twin__Sparkplug__RepeatEvery", "365.00:00:00");
        using var broker = Process.Start(
            Computer.Find("mosquitto") ?? throw new InvalidOperationException("Mosquitto is not installed."),
            ["-c", settings]
        );
        try
        {
            using var fleet = await new ServedFleet(
                flags: ["--mqtt", $"mqtt://127.0.0.1:{port}", "--sparkplug", mapping]
            ).Start();
            await Until(async () =>
                (await fleet.Twin.Get("/api/v1/connections")).GetProperty("items")[1].GetProperty("alive").GetBoolean()
            );
            using var client = new MqttClientFactory().CreateMqttClient();
            await client.ConnectAsync(new MqttClientOptionsBuilder().WithTcpServer("127.0.0.1", port).Build());
            return await Rate(fleet, new Publisher(client, fleet).Send);
        }
        finally
        {
            broker.Kill();
            folder.Delete(recursive: true);
        }
    }

    private static async Task Until(Func<Task<bool>> holds)
    {
        using var deadline = new CancellationTokenSource(TimeSpan.FromMinutes(2));
        while (!await holds())
        {
            await Task.Delay(50, deadline.Token);
        }
    }

    /// <summary>A machine's first reading is its birth, and the others give aliases alone.</summary>
    private sealed class Publisher(IMqttClient client, ServedFleet fleet)
    {
        private readonly ulong[] _sequences = new ulong[Nodes];

        public async Task Send(int first, int count)
        {
            foreach (var number in Enumerable.Range(first, count))
            {
                await (number % (MostAhead / 2) == 0 ? Stored(number - (MostAhead / 2)) : Task.CompletedTask);
                await Publish(number);
            }

            await Stored(first + count);
        }

        private Task Stored(int count) =>
            Until(async () =>
                (await fleet.Twin.Get("/api/v1/fleets")).GetProperty("items")[0].GetProperty("events").GetInt32()
                >= count
            );

        private async Task Publish(int number)
        {
            var (machine, time, hours, parts) = Reading(fleet.Scenario, number);
            var node = number % Nodes;
            var isBirth = number < fleet.Scenario.Machines.Count;
            if (number < Nodes)
            {
                await Publish($"NBIRTH/N{node}", []);
            }

            var alias = 2 * (ulong)(number % fleet.Scenario.Machines.Count);
            WireMetric[] metrics = [new() { Alias = alias, Real = hours }, new() { Alias = alias + 1, Narrow = parts }];
            if (isBirth)
            {
                metrics[0].Name = "Hours";
                metrics[1].Name = "Parts";
            }

            await Publish($"{(isBirth ? "DBIRTH" : "DDATA")}/N{node}/{machine}", metrics);

            Task Publish(string topic, WireMetric[] values)
            {
                var payload = new WirePayload
                {
                    SentAt = (ulong)time.ToUnixTimeMilliseconds(),
                    Sequence = _sequences[node]++ % 256,
                    Metrics = { values },
                };
                return client.PublishBinaryAsync($"spBv1.0/G/{topic}", payload.ToByteArray());
            }
        }
    }
}
