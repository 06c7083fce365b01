namespace JointPm.EndToEnd.Tests;

/// <summary>What a twin says when it cannot keep what it is sent.</summary>
public class OutageTests(Bench bench)
{
    private int _batches;

    [Fact]
    public async Task A_full_disk_gives_503_and_fails_readiness_until_there_is_room()
    {
        // A limit on the size of files stands in for the disk. The runtime's double mapping of code would count against
        // it.
        var prlimit = Outside.Program("prlimit");
        using var twin = await TwinProcess.Start(
            ["sh", "-c", "trap '' XFSZ; exec \"$@\"", "sh", TwinProcess.Program],
            ["serve", "--data", bench.NewPath("")],
            ("DOTNET_EnableWriteXorExecute", "0")
        );
        await twin.Http.PutAsync("f", new StringContent(Sample.Yaml));

        await SurvivesOutage(twin, () => Limit("2000000:"), () => Limit("unlimited:"));

        Task Limit(string bytes) => Bench.Execute(prlimit, $"--pid={twin.Process.Id}", $"--fsize={bytes}");
    }

    [Fact]
    public async Task A_lost_database_gives_503_and_fails_readiness_until_it_is_back()
    {
        using var postgres = new PostgresServer(Outside.Program("initdb"));
        using var twin = await TwinProcess.Start(["serve", "--postgres", postgres.NewDatabase()]);
        await twin.Http.PutAsync("f", new StringContent(Sample.Yaml));

        await SurvivesOutage(twin, () => Task.Run(postgres.Crash), () => Task.Run(postgres.Start));

        Assert.DoesNotContain(PostgresServer.Password, twin.Log);
    }

    [Fact]
    public async Task Sigterm_finishes_the_requests_under_way_and_ends_the_streams()
    {
        string[] serve = ["serve", "--data", bench.NewPath("")];
        using var twin = await TwinProcess.Start(serve);
        await twin.Http.PutAsync("f", new StringContent(Sample.Yaml));
        using var stream = await twin.Http.GetAsync("f/stream", HttpCompletionOption.ResponseHeadersRead);
        using var slow = await SlowUpload.Begin(twin, "f/events", Sample.Event("1", 1));

        var exit = twin.Terminate();
        await stream.Content.ReadAsStringAsync().WaitAsync(TimeSpan.FromSeconds(90));

        Assert.Equal((HttpStatusCode.OK, 0), ((await slow.Finish()).StatusCode, await exit));
        using var again = await TwinProcess.Start(serve);
        Assert.Equal(1, (await again.Get("f")).Number("events"));
    }

    [Fact]
    public async Task Senders_beyond_the_room_for_bodies_get_429_and_are_served_once_there_is_room()
    {
        using var twin = await TwinProcess.Start(
            ["serve", "--data", bench.NewPath("")],
            ("DOTNET_GCHeapHardLimit", $"{256 << 20:X}")
        );
        await twin.Http.PutAsync("f", new StringContent(Sample.Yaml));
        var body = Sample.Event("1", 1).PadRight(30 << 20);
        using SlowUpload first = await SlowUpload.Begin(twin, "f/events", body),
            second = await SlowUpload.Begin(twin, "f/events", body);

        // Three gigabytes are offered to a process that may hold a twelfth of that.
        var bytes = System.Text.Encoding.UTF8.GetBytes(body);
        var answers = await Task.WhenAll(Enumerable.Range(0, 100).Select(_ => Offer()));

        Assert.All(answers, answer =>
            Assert.Equal(
                (HttpStatusCode.TooManyRequests, true),
                (answer.StatusCode, answer.Headers.RetryAfter is not null)
            )
        );
        Assert.Equal(
            (HttpStatusCode.OK, HttpStatusCode.OK),
            ((await first.Finish()).StatusCode, (await second.Finish()).StatusCode)
        );
        await Eventually.Holds(async () => (await Offer()).IsSuccessStatusCode);

        Task<HttpResponseMessage> Offer() =>
            twin.Http.SendAsync(
                new(HttpMethod.Post, "f/events")
                {
                    Content = new ByteArrayContent(bytes),
                    Headers = { ExpectContinue = true },
                }
            );
    }

    [Fact]
    public async Task A_second_twin_on_one_folder_is_refused_and_the_first_goes_on()
    {
        var refused = await Bench.Run("serve", "--data", bench.Data, "--urls", "http://127.0.0.1:0");

        Assert.Equal((2, true), (refused.Exit, refused.Messages.Contains("in use by another jointpm serve")));
        Assert.Equal("Healthy", await bench.Twin.Http.GetStringAsync("/readyz"));
    }

    private async Task SurvivesOutage(TwinProcess twin, Func<Task> begin, Func<Task> end)
    {
        (await Send(twin)).EnsureSuccessStatusCode();
        var acknowledged = 1;
        await begin();
        HttpResponseMessage answer;
        while ((answer = await Send(twin)).IsSuccessStatusCode)
        {
            Assert.True(++acknowledged < 1000, "The outage never came.");
        }

        Assert.Equal(
            (HttpStatusCode.ServiceUnavailable, true),
            (answer.StatusCode, answer.Headers.RetryAfter is not null)
        );
        Assert.Equal(
            (HttpStatusCode.ServiceUnavailable, HttpStatusCode.OK),
            ((await twin.Http.GetAsync("/readyz")).StatusCode, (await twin.Http.GetAsync("/healthz")).StatusCode)
        );

        await end();
        await Eventually.Holds(async () => (await twin.Http.GetAsync("/readyz")).IsSuccessStatusCode);
        (await Send(twin)).EnsureSuccessStatusCode();
        Assert.Equal(
            (100 * (acknowledged + 1), 100 * (acknowledged + 1)),
            ((await twin.Get("f")).Number("events"), (await twin.Get("f/machines/A")).Number("totalHours"))
        );
    }

    private Task<HttpResponseMessage> Send(TwinProcess twin) =>
        twin.Http.PostAsync(
            "f/events",
            new StringContent(
                string.Join('\n', Enumerable.Range(100 * _batches++, 100).Select(i => Sample.Event($"{i}", i)))
            )
        );
}
