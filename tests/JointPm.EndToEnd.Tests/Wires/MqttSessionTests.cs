using MQTTnet;
using MQTTnet.Protocol;

namespace JointPm.EndToEnd.Tests.Wires;

public class MqttSessionTests(Bench bench)
{
    private readonly int _port = Computer.FreePort();

    [Theory]
    [InlineData("5"), InlineData("3.1.1")]
    public async Task A_broker_that_retains_nothing_gets_the_plans_and_a_lost_session_is_an_alert(string version)
    {
        using var broker = await Broker.Start(bench, _port, "retain_available false");
        using var twin = await TwinProcess.Start(
            Serve(bench.NewPath("")),
            ("Twin__Mqtt__Version", version),
            ("Twin__Mqtt__SharedGroup", "twins")
        );
        await twin.Put("f");
        await twin.IsAlive("mqtt");
        using var client = await Broker.Connect(_port);
        var plan = new TaskCompletionSource();
        client.ApplicationMessageReceivedAsync += _ => Task.FromResult(plan.TrySetResult());
        await client.SubscribeAsync("jointpm/f/plans");

        await twin.Http.PostAsync("f/plans", null);
        await plan.Task.WaitAsync(TimeSpan.FromSeconds(90));
        await Broker.Publish(_port, "jointpm/f/events", Sample.Event("1", 1));
        await twin.Reaches("f", "events", 1);
        Assert.Empty(await twin.Losses("f"));

        broker.Dispose();
        await twin.IsAlive("mqtt", alive: false);
        using var restarted = await Broker.Start(bench, _port);

        Assert.Contains("had forgotten the twin's session", await twin.Loss("f"));
        Assert.Contains(await twin.Items("f/alerts"), alert => alert.Text("kind") == "sessionLost");
        Assert.Equal(1, (await twin.Get("f")).Number("events"));
    }

    [Fact]
    public async Task A_stock_brokers_full_queue_becomes_a_doubt_and_a_removed_rule_is_unsubscribed()
    {
        const string Rules = "rules: [{topic: 'old/{subject}', defaults: {fleet: f, type: machine.failed}}]";
        var data = bench.NewPath("");
        using var broker = await Broker.Configured(bench, _port, $"sys_interval 1\n{Broker.Listening(_port)}");
        using var client = await Broker.Connect(_port);
        await Broker.Hear(_port, "$SYS/broker/publish/messages/dropped");
        using (var first = await TwinProcess.Start([.. Serve(data), "--mqtt-mapping", bench.Save(Rules, ".yaml")]))
        {
            await first.Put("f");
            await first.IsAlive("mqtt");
            await Send("old/A", """{"time": 1799150000}""");
            await first.Reaches("f", "events", 1);
            await first.Terminate();
        }

        foreach (var i in Enumerable.Range(0, 1500))
        {
            await Send("jointpm/f/events", Sample.Event($"{i}", i));
        }

        using var second = await TwinProcess.Start(Serve(data));
        Assert.Contains("The MQTT broker dropped 500", await second.Loss("f"));
        await second.Reaches("f", "events", 1001);
        await Send("old/B", """{"time": 1799150000}""");
        await Send("jointpm/f/events", Sample.Event("last", 1));
        await second.Reaches("f", "events", 1002);

        Assert.Empty(await second.Letters(""));

        Task Send(string topic, string payload) =>
            client.PublishStringAsync(topic, payload, MqttQualityOfServiceLevel.AtLeastOnce);
    }

    [Fact]
    public async Task The_settings_in_deploy_have_the_broker_queue_more_than_a_thousand()
    {
        var settings = File.ReadAllText(Path.Combine(Repository.Root, "deploy", "mosquitto.conf"));
        using var broker = await Broker.Configured(bench, _port, $"{settings}\n{Broker.Listening(_port)}");
        string[] lasting = [.. Broker.At(_port), "-c", "-i", "away", "-q", "1", "-t", "t"];
        await Bench.Execute(Outside.Program("mosquitto_sub"), [.. lasting, "-E"]);

        await Broker.Publish(_port, "t", "m", "--repeat", "1500");

        var heard = await Bench.Execute(Outside.Program("mosquitto_sub"), [.. lasting, "-C", "1500", "-W", "60"]);
        Assert.Equal(1500, heard.Count(letter => letter == 'm'));
    }

    private string[] Serve(string data) => ["serve", "--data", data, "--mqtt", $"mqtt://127.0.0.1:{_port}"];
}
