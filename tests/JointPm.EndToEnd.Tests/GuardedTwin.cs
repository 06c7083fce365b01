using System.Collections.Concurrent;

namespace JointPm.EndToEnd.Tests;

/// <summary>
/// A twin that needs keys, with the planned fleets <c>f</c> and <c>g</c>. It logs all that it can, for the tests to
/// search.
/// </summary>
public sealed class GuardedTwin(Bench bench) : IAsyncLifetime
{
    private readonly ConcurrentDictionary<string, Task<string>> _sharedKeys = new();

    public string Folder { get; } = bench.NewPath("");

    public string Admin { get; private set; }

    internal TwinProcess Twin { get; private set; }

    public async ValueTask InitializeAsync()
    {
        Admin = await Key("admin");
        Twin = await TwinProcess.Start(
            ["serve", "--data", Folder],
            ("Logging__LogLevel__Microsoft.AspNetCore", "Trace"),
            ("Logging__LogLevel__JointPm", "Trace")
        );
        foreach (var fleet in (string[])["f", "g"])
        {
            (await Send(Admin, $"PUT {fleet}", Sample.Yaml)).EnsureSuccessStatusCode();
            (await Send(Admin, $"POST {fleet}/plans?wait=true")).EnsureSuccessStatusCode();
        }
    }

    public ValueTask DisposeAsync()
    {
        Twin.Dispose();
        return ValueTask.CompletedTask;
    }

    public Task<string> Key(string role, params string[] more) => Bench.NewKey(role, ["--data", Folder, .. more]);

    /// <summary>One key for each role, since making a key waits for the twin to hear of it.</summary>
    public Task<string> SharedKey(string role) => _sharedKeys.GetOrAdd(role, own => Key(own));

    /// <param name="request">A method and a route, such as <c>GET f/plan</c>.</param>
    public Task<HttpResponseMessage> Send(string key, string request, string body = null) =>
        Twin.Http.SendAsync(
            new HttpRequestMessage(new(request.Split(' ')[0]), request.Split(' ')[1])
            {
                Content = body is null ? null : new StringContent(body),
                Headers = { Authorization = key is null ? null : new("Bearer", key) },
            },
            HttpCompletionOption.ResponseHeadersRead
        );

    public async Task<int> Status(string key, string request, string body = null)
    {
        using var response = await Send(key, request, body);
        return (int)response.StatusCode;
    }
}
