namespace JointPm.EndToEnd.Tests.Wires;

[CollectionDefinition(Name)]
public sealed class OnFloor : ICollectionFixture<Floor>
{
    public const string Name = "floor";
}

/// <summary>A twin on a broker, for the tests that kill neither.</summary>
public sealed class Floor(Bench bench) : IAsyncLifetime
{
    /// <summary>A group is a fleet.</summary>
    public const string SparkplugRules = """
        rules:
          - device: "{fleet}/N/{subject}"
            fields: {hoursCounter: Run Hours, unitsCounter: Parts, type: State}
            types: {ALARM: machine.failed, RUN: machine.repaired, IDLE: []}
            subjects: {batches: B}
          - device: "{fleet}/N/batches"
            fields: {units: Batch}
            defaults: {subject: B}
        """;

    private const string TopicRules = """
        rules:
          - topic: $share/twins/shared/{fleet}/{subject}
            defaults: {type: machine.produced}
          - topic: list/{fleet}/values
            metrics: {list: values, name: id, value: v, time: t, quality: q}
            fields: {time: sent, hoursCounter: "Line.{subject}.Minutes", type: "Line.{subject}.Alarm"}
            hoursIn: minutes
            types: {"0": machine.repaired}
            otherwise: machine.failed
            subjects: {press-1: A}
          - topic: +/{fleet}/{subject}
            fields: {time: ts, hours: readings.0}
            defaults: {type: machine.produced}
        """;

    private Server _broker;

    public int Port { get; } = Computer.FreePort();

    internal TwinProcess Twin { get; private set; }

    public async ValueTask InitializeAsync()
    {
        _broker = await Broker.Start(bench, Port);
        Twin = await TwinProcess.Start(
            [
                "serve",
                "--data",
                bench.NewPath(""),
                "--mqtt",
                $"mqtt://127.0.0.1:{Port}",
                "--mqtt-mapping",
                bench.Save(TopicRules, ".yaml"),
                "--sparkplug",
                bench.Save(SparkplugRules, ".yaml"),
            ],
            ("Twin__Sparkplug__ReorderTimeout", "00:00:01")
        );
        await Twin.IsAlive("mqtt");
        await Twin.IsAlive("sparkplug");
    }

    public async Task<string> Fleet(string yaml = Sample.Yaml)
    {
        var name = Path.GetFileName(bench.NewPath(""));
        await Twin.Put(name, yaml);
        return name;
    }

    public ValueTask DisposeAsync()
    {
        Twin?.Dispose();
        _broker?.Dispose();
        return ValueTask.CompletedTask;
    }
}
