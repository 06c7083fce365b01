namespace JointPm.EndToEnd.Tests.Wires;

/// <summary>Against Eclipse Tahu's client and Mosquitto. Each node is born at 1,000 hours and 5,000 parts.</summary>
[Collection(OnFloor.Name)]
public class SparkplugTests(Floor floor, Bench bench)
{
    private TwinProcess Twin => floor.Twin;

    [Fact]
    public async Task Aliases_and_changes_alone_give_hours_units_and_failures_and_a_death_gives_none()
    {
        var fleet = await floor.Fleet();
        using (var node = new TahuNode(floor.Port, fleet))
        {
            await node.Send(4, new { hours = 1003.5, parts = 5030 });
            await node.Send(5, new { state = "ALARM" }, packing: "GZIP");
            await node.Send(6, new { state = "ALARM" });
            await node.Send(7, new { state = "RUN" }, packing: "DEFLATE");
            await node.Swap(9, new { state = "ALARM" }, then: new { state = "RUN" });
            await node.Send(12, new { hours = 1006, parts = 5055 });
            await Twin.Reaches($"{fleet}/machines/A", "totalHours", 6);
        }

        await Twin.HasPeer("sparkplug", $"{fleet}/N", alive: false);
        Assert.Equal(("running", 6, 55, 2), await Twin.Machine(fleet));
        Assert.Equal("sparkplug", (await Twin.Items($"{fleet}/entries"))[0].Text("sentBy.id"));

        using var reborn = new TahuNode(floor.Port, fleet, hour: 20);
        await Twin.HasPeer("sparkplug", $"{fleet}/N", alive: true);
        Assert.Empty(await Twin.Losses(fleet));
    }

    [Fact]
    public async Task A_gap_brings_a_rebirth_that_recovers_counters_and_state_and_doubles_no_total()
    {
        var fleet = await floor.Fleet();
        using var node = new TahuNode(floor.Port, fleet, device: "batches");
        await node.Send(2, new { batch = 20 });
        await node.Lose(3, new { state = "ALARM" });
        await node.Send(4, new { batch = 10 });

        // Only the birth can tell of the alarm.
        await Twin.Reaches($"{fleet}/machines/B", "failures", 1);

        var totals = (await Twin.Items($"{fleet}/events?subject=B")).Where(e =>
            e.At("data").TryGetProperty("units", out _)
        );
        Assert.Equal([20, 10], totals.Select(e => e.Number("data.units")));
        Assert.Contains("B may have been lost between 2027-01-04 02:00 and 2027-01-04 04:00", await Twin.Loss(fleet));
        await Twin.Http.DeleteAsync($"{fleet}/losses?subject=B");
        Assert.Empty(await Twin.Losses(fleet));
    }

    [Fact]
    public async Task What_cannot_be_taken_waits_with_its_reason_and_blocks_nothing()
    {
        var fleet = await floor.Fleet();
        using var node = new TahuNode(floor.Port, fleet, device: "Z");
        await node.Send(3, new { hours = 1002 });
        await Broker.Publish(floor.Port, $"spBv1.0/{fleet}/NDATA/N", "{not protobuf}");

        Assert.Contains("is not Sparkplug B", (await Twin.Letter($"{fleet}/NDATA")).Text("reason"));
        await Eventually.Holds(async () => (await Twin.Letters($"{fleet}/N/Z")).Count == 2);
        var letter = await Twin.Letter($"{fleet}/N/Z");
        Assert.Contains("'Z' is not a machine", letter.Text("reason"));
        Assert.Contains("Run Hours", letter.Text("payload"));
        Assert.Equal(HttpStatusCode.BadRequest, await Twin.Retry(letter));

        await Twin.Put(fleet, Sample.Yaml.Replace("id: B,", "id: Z,"));
        await Twin.Http.PostAsync("/api/v1/dead-letters/retry?connection=sparkplug", null);

        Assert.Equal(2, (await Twin.Machine(fleet, "Z")).Hours);
        Assert.Empty(await Twin.Letters($"{fleet}/N/Z"));
    }

    [Fact]
    public async Task Killing_the_twin_or_the_broker_doubles_nothing_and_what_the_node_did_not_keep_is_a_doubt()
    {
        var port = Computer.FreePort();
        string[] serve =
        [
            "serve",
            "--data",
            bench.NewPath(""),
            "--mqtt",
            $"mqtt://127.0.0.1:{port}",
            "--sparkplug",
            bench.Save(Floor.SparkplugRules, ".yaml"),
        ];
        using var broker = await Broker.Start(bench, port);
        using var first = await TwinProcess.Start(serve);
        await first.Put("f");
        await first.IsAlive("sparkplug");
        var born = await State();
        using var node = new TahuNode(port, "f");
        await node.Send(2, new { hours = 1002, parts = 5020 });
        await first.Reaches("f/machines/A", "totalHours", 2);

        first.Dispose();
        await Eventually.Holds(async () => await State() == born with { Online = false });
        await node.Send(3, new { state = "ALARM" });
        await node.Send(4, new { state = "RUN" });
        await node.Send(6, new { hours = 1005, parts = 5050 });
        using var second = await TwinProcess.Start(serve);
        await second.Reaches("f/machines/A", "totalHours", 5);

        Assert.True(born.Online && await State() is { Online: true } again && again.Timestamp > born.Timestamp);
        Assert.Equal(("running", 5, 50, 0), await second.Machine("f"));
        Assert.Contains("and 2027-01-04 06:00. The twin was not connected", await second.Loss("f"));

        await node.SendStored(7, storedHour: 3, new { state = "ALARM" });
        await node.SendStored(7, storedHour: 4, new { state = "RUN" });
        await Eventually.Holds(async () => await second.Machine("f") == ("running", 5, 50, 1));
        await Eventually.Holds(async () => (await second.Losses("f")).Count == 0);

        broker.Dispose();
        await node.Lose(9, new { hours = 1007, parts = 5070 });
        using var restarted = await Broker.Start(bench, port);
        await second.Reaches("f/machines/A", "totalHours", 7);
        Assert.Equal(("running", 7, 70, 1), await second.Machine("f"));
        await Eventually.Holds(async () => (await second.Losses("f")).Exists(doubt => doubt.Text("subject") == "A"));

        Assert.Equal(0, await second.Terminate());
        Assert.False((await State()).Online);

        async Task<HostState> State() =>
            JsonSerializer.Deserialize<HostState>(
                await Broker.Hear(port, "spBv1.0/STATE/jointpm"),
                JsonSerializerOptions.Web
            );
    }

    private sealed record HostState(bool Online, long Timestamp);
}
