using MQTTnet;
using MQTTnet.Protocol;

namespace JointPm.EndToEnd.Tests;

/// <summary>Against a real Mosquitto, which each test starts for itself on loopback.</summary>
public class MqttTests(Bench bench)
{
    private static readonly string Examples = Path.Combine(Repository.Root, "examples");

    private readonly int _port = Computer.FreePort();

    [Theory]
    [InlineData("5")]
    [InlineData("3.1.1")]
    public async Task Killing_the_twin_or_the_broker_in_mid_stream_loses_and_doubles_nothing(string version)
    {
        string[] serve = ["serve", "--data", bench.NewPath(""), "--mqtt", $"mqtt://127.0.0.1:{_port}"];
        using var broker = await Broker.Start(bench, _port);
        var first = await TwinProcess.Start(serve, ("Twin__Mqtt__Version", version));
        await first.Http.PutAsync("f", new StringContent(Sample.Yaml));
        await Publish(0, 1, retain: true);
        await Eventually.Holds(async () => await Events(first) == 1);

        // Nothing is sent twice here: the session holds whatever the twin had not acknowledged.
        var stream = Publish(1, 2000);
        await Eventually.Holds(async () => await Events(first) > 200);
        first.Dispose();
        await stream;
        using var second = await TwinProcess.Start(serve, ("Twin__Mqtt__Version", version));
        await Eventually.Holds(async () => await Events(second) == 2000);

        // A killed broker forgets what it held, so the sender repeats itself, as any that cares must.
        var cut = Record.ExceptionAsync(() => Publish(2000, 4000)).AsTask();
        await Eventually.Holds(async () => await Events(second) > 2100);
        broker.Dispose();
        await cut;
        using var restarted = await Broker.Start(bench, _port);
        await Publish(4000, 4001, retain: true);
        await Eventually.Holds(async () =>
            (await second.Get("f")).At("now").GetDateTimeOffset() == Sample.Start.AddHours(4000)
        );
        await Publish(2000, 4000);

        await Eventually.Holds(async () => await Events(second) == 4001);
        Assert.Equal(4001, (await second.Get("f/machines/A")).Number("totalHours"));

        static async Task<double> Events(TwinProcess twin) => (await twin.Get("f")).Number("events");
    }

    [Fact]
    public async Task The_example_runs_over_tls_with_a_password_and_bad_messages_wait_for_a_retry()
    {
        var secure = Computer.FreePort();
        var (certificate, key) = Certificates.ForLoopback(bench);
        var passwords = bench.NewPath(".txt");
        await Bench.Execute(Outside.Program("mosquitto_passwd"), "-b", "-c", passwords, "twin", "p@ss");
        using var broker = await Broker.Start(
            bench,
            _port,
            $"listener {secure} 127.0.0.1\npassword_file {passwords}\ncertfile {certificate}\nkeyfile {key}"
        );
        using var twin = await TwinProcess.Start(
            [
                "serve",
                "--data",
                bench.NewPath(""),
                "--mqtt",
                $"mqtts://twin:p%40ss@127.0.0.1:{secure}",
                "--mqtt-mapping",
                Path.Combine(Examples, "mqtt", "mapping.yaml"),
            ],
            ("Twin__Mqtt__CaFile", certificate)
        );

        // It is retained until the twin has subscribed, and there is no fleet yet.
        await Bench.Execute(
            Outside.Program("mosquitto_pub"),
            [.. Address, "-r", "-q", "1", "-t", "shopfloor/P2/state", "-m", """{"ts": 1799150000, "state": "ALARM"}"""]
        );
        await Eventually.Holds(async () => (await twin.Get("/api/v1/dead-letters")).At("items").GetArrayLength() == 1);
        await Bench.Execute(Outside.Program("bash"), Path.Combine(Examples, "curl.sh"), twin.Url);
        var letter = (await twin.Get("/api/v1/dead-letters")).At("items.0");
        Assert.Contains("there is no fleet 'example'", letter.Text("reason"));
        Assert.Equal(
            HttpStatusCode.NoContent,
            (await twin.Http.PostAsync($"/api/v1/dead-letters/{letter.Text("id")}/retry", null)).StatusCode
        );

        await Bench.Execute(Outside.Program("bash"), [Path.Combine(Examples, "mqtt", "publish.sh"), .. Address]);
        await Bench.Execute(Outside.Program("bash"), [Path.Combine(Examples, "mqtt", "publish.sh"), .. Address]);
        await Bench.Execute(
            Outside.Program("mosquitto_pub"),
            [.. Address, "-q", "1", "-t", "shopfloor/P1/state", "-m", "not JSON"]
        );
        await Eventually.Holds(async () => (await twin.Get("/api/v1/dead-letters")).At("items").GetArrayLength() == 1);

        var machine = await twin.Get("example/machines/P1");
        Assert.Equal(
            ("running", 6, 1, 1),
            (machine.Text("state"), machine.Number("ageHours"), machine.Number("failures"), machine.Number("services"))
        );
        Assert.Equal(300, (await twin.Get("example/machines/P3")).Number("units"));
        Assert.Equal("down", (await twin.Get("example/machines/P2")).Text("state"));
        Assert.Contains(
            "\"totalCost\"",
            await Bench.Execute(
                Outside.Program("mosquitto_sub"),
                [.. Address, "-C", "1", "-t", "jointpm/example/plans"]
            )
        );
        Assert.Contains("\"raisedAt\"", await NextAlert(twin));
    }

    private string[] Address => Broker.At(_port);

    private async Task<string> NextAlert(TwinProcess twin)
    {
        using var client = await Broker.Connect(_port);
        var alert = new TaskCompletionSource<string>();
        client.ApplicationMessageReceivedAsync += received =>
            Task.FromResult(alert.TrySetResult(received.ApplicationMessage.ConvertPayloadToString()));
        await client.SubscribeAsync("jointpm/worn/alerts");
        await twin.Http.PutAsync("worn", new StringContent(Sample.Yaml.Replace("ageHours: 100", "ageHours: 700")));
        return await alert.Task.WaitAsync(TimeSpan.FromSeconds(90));
    }

    private async Task Publish(int from, int to, bool retain = false)
    {
        using var client = await Broker.Connect(_port);
        for (var i = from; i < to; i++)
        {
            await client.PublishStringAsync(
                "jointpm/f/events",
                Sample.Event($"{i}", i),
                MqttQualityOfServiceLevel.AtLeastOnce,
                retain
            );
        }
    }
}
