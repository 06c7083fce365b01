using JointPm.Twin.Host.Connectors.Webhooks;

namespace JointPm.EndToEnd.Tests.Wires;

/// <summary>Plans and alerts on their way out: to a webhook, and down a stream.</summary>
public class NewsTests(Bench bench)
{
    private static readonly string Worn = Sample.Yaml.Replace("ageHours: 100", "ageHours: 700");

    [Fact]
    public async Task An_alert_reaches_the_webhook_signed_after_retries_and_pauses_that_the_receiver_asks_for()
    {
        int[] statuses = [500, 429, 410];
        await using var receiver = await Receiver.Start(
            (number, response) =>
            {
                response.Headers.RetryAfter = number == 2 ? "3" : null;
                return number <= statuses.Length ? statuses[number - 1] : 204;
            }
        );
        string[] serve = ["serve", "--data", bench.NewPath("")];
        using (var first = await TwinProcess.Start(serve, receiver.Settings))
        {
            await first.Put("f", Worn);
            await Eventually.Holds(async () => (await first.Connection("webhook")).At("stopped").GetBoolean());
        }

        // Neither a restart nor another fleet's alert is tried on a receiver that is gone.
        using var second = await TwinProcess.Start(serve, receiver.Settings);
        await second.Put("g", Worn);
        using var stream = await Listen(second.Http, "g", "0-0");
        await Next(stream, "alert");
        await second.Http.PostAsync("g/plans?wait=true", null);
        Assert.Equal(3, receiver.Calls.Count);
        await second.Http.PostAsync("/api/v1/connections/webhook/resume", null);
        await receiver.HasCalls(5);

        var calls = receiver.Calls.ToList();
        Assert.InRange(calls[2].Timestamp - calls[1].Timestamp, 3, long.MaxValue);
        await Eventually.Holds(() => Task.FromResult(receiver.Calls.Count(call => call.Id == calls[0].Id) == 4));
        Assert.Equal("pmOverdue:A", JsonElement.Parse(calls[0].Body).Text("alert.id"));
        Assert.All(calls, call =>
            Assert.Equal(Webhook.Sign(Receiver.Secret, call.Id, call.Timestamp, call.Body), call.Signature)
        );
    }

    [Fact]
    public void The_signature_is_that_of_the_Standard_Webhooks_libraries_example() =>
        Assert.Equal(
            "v1,g0hM9SsE+OTPJTGt/tmIKtSyZlE3uFJELVlNIOLJ1OE=",
            Webhook.Sign(
                "whsec_" + "MfKQ9r8GKYqrTwjUPD8ILPZIo2LaLaSw",
                "msg_p5jXN8AQM9LWM0D4loKWxJek",
                1614265330,
                """{"test": 2432232314}"""
            )
        );

    [Fact]
    public async Task Through_nginx_a_quiet_stream_stays_open_and_after_a_restore_no_news_is_missed_or_taken_for_old()
    {
        var port = Computer.FreePort();
        var backup = bench.NewPath(".db");
        var data = bench.NewPath("");
        await using var receiver = await Receiver.Start((_, _) => 204);
        (string, string)[] settings =
        [
            .. receiver.Settings,
            ("Urls", $"http://127.0.0.1:{port}"),
            ("Twin__StreamHeartbeat", "00:00:00.2"),
        ];
        var (nginx, proxied) = await Nginx(port);
        using var proxy = nginx;
        string lastId;
        using (var first = await TwinProcess.Start(["serve", "--data", data], settings))
        {
            await first.Put("f");
            await first.Http.PostAsync("f/plans?wait=true", null);
            await Bench.Run("backup", backup, "--data", data);
            using var stream = await Listen(proxied, "f", lastId: null);

            // Longer than nginx would wait.
            for (var beats = 0; beats < 20; )
            {
                beats += await Line(stream) == ": heartbeat" ? 1 : 0;
            }

            await Go(first, "A");
            lastId = (await Next(stream, "plan")).Id;
        }

        var restored = bench.NewPath("");
        await Bench.Run("restore", backup, "--data", restored);
        using var second = await TwinProcess.Start(["serve", "--data", restored], settings);
        await Go(second, "B");
        using var resumed = await Listen(proxied, "f", lastId);

        Assert.Contains("\"version\":2", (await Next(resumed, "plan")).Data);
        Assert.Contains("pmOverdue:B", (await Next(resumed, "alert")).Data);
        Assert.All(receiver.Calls.GroupBy(call => call.Id), alike =>
            Assert.Single(alike.DistinctBy(call => call.Body))
        );

        async Task Go(TwinProcess twin, string machine)
        {
            await twin.Http.PostAsync(
                "f/events",
                new StringContent(Sample.Event("1", 700, subject: machine, data: """{"hours": 650}"""))
            );
            await Eventually.Holds(() =>
                Task.FromResult(receiver.Calls.Any(call => call.Body.Contains($"pmOverdue:{machine}")))
            );
            await twin.Http.PostAsync("f/plans?wait=true", null);
        }
    }

    private static async Task<StreamReader> Listen(HttpClient http, string fleet, string lastId)
    {
        var request = new HttpRequestMessage(HttpMethod.Get, $"{fleet}/stream");
        request.Headers.Add("Last-Event-ID", lastId ?? "");
        var response = await http.SendAsync(request, HttpCompletionOption.ResponseHeadersRead);
        return new(await response.EnsureSuccessStatusCode().Content.ReadAsStreamAsync());
    }

    private static async Task<string> Line(StreamReader stream) =>
        await stream.ReadLineAsync().WaitAsync(TimeSpan.FromSeconds(90)) ?? throw new EndOfStreamException();

    /// <summary>The next event of a kind. Of alerts, only an overdue service counts.</summary>
    private static async Task<(string Data, string Id)> Next(StreamReader stream, string kind)
    {
        using var deadline = new CancellationTokenSource(TimeSpan.FromSeconds(90));
        while (true)
        {
            deadline.Token.ThrowIfCancellationRequested();
            if (
                await Line(stream) == $"event: {kind}"
                && await Line(stream) is var data
                && (kind != "alert" || data.Contains("pmOverdue"))
            )
            {
                return (data, (await Line(stream))["id: ".Length..]);
            }
        }
    }

    /// <summary>With the settings in deploy, but for less patience.</summary>
    private async Task<(Server Server, HttpClient Http)> Nginx(int twinPort)
    {
        var port = Computer.FreePort();
        var folder = Directory.CreateDirectory(bench.NewPath("")).FullName;
        var location = File.ReadAllText(Path.Combine(Repository.Root, "deploy", "nginx.conf"))
            .Replace(":5080", $":{twinPort}")
            .Replace("10m;", "3s;");
        var paths = ((string[])["client_body", "proxy", "fastcgi", "uwsgi", "scgi"]).Select(use =>
            $"{use}_temp_path {folder};"
        );
        var settings = $$"""
            daemon off; master_process off; pid {{folder}}/pid; error_log {{folder}}/log; events {}
            http { access_log off; {{string.Concat(paths)}} server { listen 127.0.0.1:{{port}};
            {{location}} } }
            """;
        var server = await Server.Start(port, "nginx", "-e", $"{folder}/log", "-c", bench.Save(settings, ".conf"));
        return (server, new HttpClient { BaseAddress = new($"http://127.0.0.1:{port}/api/v1/fleets/") });
    }
}
