using System.Collections.Concurrent;

namespace JointPm.Tests;

/// <summary>Senders and a planner that use whichever silo answers, and remember all that they were told.</summary>
internal sealed class DrillLoad : IDisposable
{
    public const string Fleet = "drill";

    private const int Machines = 12;
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(100);

    private readonly HttpClient _http = new() { Timeout = TimeSpan.FromSeconds(10) };
    private readonly string[] _urls;
    private readonly Task _running;
    private volatile bool _stopping;
    private int _minutes;

    public DrillLoad(string[] urls, int seed)
    {
        _urls = urls;
        _running = Task.WhenAll([
            Plan(new Random(seed)),
            .. Enumerable.Range(1, 4).Select(sender => Send(new Random(seed + sender))),
        ]);
    }

    public static string Scenario { get; } =
        Sample.Yaml.Replace(
            "machines:\n",
            $"machines:\n{string.Concat(
        Enumerable.Range(0, Machines).Select(i => $"  - {{id: M{i}, type: press, status: owned}}\n"))}"
        );

    /// <summary>The ids of every batch, whether or not it was acknowledged.</summary>
    public ConcurrentQueue<string[]> Batches { get; } = [];

    public ConcurrentQueue<string> Acknowledged { get; } = [];

    public ConcurrentQueue<int> PromisedPlans { get; } = [];

    /// <summary>Each version as it was first read.</summary>
    public ConcurrentDictionary<int, string> SeenPlans { get; } = [];

    public ConcurrentQueue<string> Breaches { get; } = [];

    public async Task Acknowledges(int more)
    {
        for (var goal = Acknowledged.Count + more; Acknowledged.Count < goal && !_running.IsCompleted; )
        {
            await Task.Delay(10);
        }
    }

    public async Task IsServedAt(string url)
    {
        while (!await Deliver(url, NewBatch(Random.Shared, 1)) || await Ask(HttpMethod.Get, url, "") is null)
        {
            await Task.Delay(Pause);
        }
    }

    public Task Stop()
    {
        _stopping = true;
        return _running;
    }

    public void Dispose()
    {
        _stopping = true;
        _http.Dispose();
    }

    private async Task Send(Random random)
    {
        while (!_stopping)
        {
            // Most senders repeat what was not acknowledged, at any silo. Some give up, and their batch must be there
            // whole or not at all.
            var batch = NewBatch(random, random.Next(1, 20));
            while (!await Deliver(_urls[random.Next(_urls.Length)], batch) && random.Next(5) > 0)
            {
                await Task.Delay(Pause);
            }

            await Task.Delay(Pause / 4);
        }
    }

    private async Task Plan(Random random)
    {
        while (!_stopping)
        {
            if (await Ask(HttpMethod.Post, _urls[random.Next(_urls.Length)], "/plans") is { } promise)
            {
                PromisedPlans.Enqueue(promise.GetProperty("version").GetInt32());
            }

            if (await Ask(HttpMethod.Get, _urls[random.Next(_urls.Length)], "/plan") is { } plan)
            {
                SeenPlans.TryAdd(plan.GetProperty("version").GetInt32(), plan.GetRawText());
            }

            await Task.Delay(10 * Pause);
        }
    }

    /// <summary>One event in twenty is days late, so that checkpoints are undercut too.</summary>
    private (string[] Ids, string Body) NewBatch(Random random, int size)
    {
        var events = Enumerable
            .Range(0, size)
            .Select(_ => Interlocked.Increment(ref _minutes))
            .Select(minute =>
            {
                var (type, subject, data) = random.Next(40) switch
                {
                    0 => ("machine.failed", $"M{random.Next(Machines)}", "{}"),
                    1 or 2 => ("machine.serviced", $"M{random.Next(Machines)}", "{}"),
                    3 => ("stock.counted", "W", """{"units": 900}"""),
                    < 8 => ("demand.recorded", "W", """{"units": 2}"""),
                    _ => ("machine.produced", $"M{random.Next(Machines)}", """{"hours": 0.25}"""),
                };
                var time = Sample.Start.AddMinutes(
                    random.Next(20) == 0 ? Math.Max(0, minute - random.Next(5000)) : minute
                );
                return (
                    Id: $"{minute}",
                    Json: $$"""{"specversion":"1.0","id":"{{minute}}","source":"/drill","type":"jointpm.{{type}}","""
                        + $$""" "subject":"{{subject}}","time":"{{time:O}}","data":{{data}}}"""
                );
            })
            .ToList();
        string[] ids = [.. events.Select(e => e.Id)];
        Batches.Enqueue(ids);
        return (ids, string.Join('\n', events.Select(e => e.Json)));
    }

    private async Task<bool> Deliver(string url, (string[] Ids, string Body) batch)
    {
        if (await Ask(HttpMethod.Post, url, "/events", batch.Body) is not { } receipt)
        {
            return false;
        }

        Array.ForEach(batch.Ids, Acknowledged.Enqueue);
        var sequence = receipt.GetProperty("sequence").GetInt64();
        if (
            await Ask(HttpMethod.Get, _urls[Random.Shared.Next(_urls.Length)], "") is { } fleet
            && fleet.GetProperty("sequence").GetInt64() < sequence
        )
        {
            Breaches.Enqueue($"A read saw {fleet.GetProperty("sequence")} after {sequence} was acknowledged.");
        }

        return true;
    }

    /// <summary>
    /// Null if the silo is away or says to come back. Any other refusal is a breach, but for the want of a first plan.
    /// </summary>
    private async Task<JsonElement?> Ask(HttpMethod method, string url, string route, string body = null)
    {
        try
        {
            using var response = await _http.SendAsync(
                new(method, $"{url}/api/v1/fleets/{Fleet}{route}")
                {
                    Content = body is null ? null : new StringContent(body),
                }
            );
            var answer = await response.Content.ReadAsStringAsync();
            if (
                !response.IsSuccessStatusCode
                && response is not { StatusCode: HttpStatusCode.ServiceUnavailable, Headers.RetryAfter: not null }
                && !answer.Contains("no plan yet")
            )
            {
                Breaches.Enqueue($"{method} {route} was answered {answer}");
            }

            return response.IsSuccessStatusCode ? JsonElement.Parse(answer) : null;
        }
        catch (Exception error)
            when (error is HttpRequestException or TaskCanceledException or System.Net.Sockets.SocketException)
        {
            return null;
        }
    }
}
