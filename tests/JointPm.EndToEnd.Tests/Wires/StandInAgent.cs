namespace JointPm.EndToEnd.Tests.Wires;

/// <summary>
/// The stand-in agent of the examples, on one port through its restarts. Times are hours from the sample's start.
/// </summary>
internal sealed class StandInAgent : IDisposable
{
    private readonly int _port = Computer.FreePort();
    private readonly HttpClient _http = new();
    private Server _server;

    public string Url => $"http://127.0.0.1:{_port}";

    public async Task<StandInAgent> Start(params string[] arguments)
    {
        _server?.Dispose();
        var script = Path.Combine(Repository.Root, "examples", "mtconnect", "agent.py");
        _server = await Server.Start(_port, "python3", [script, $"{_port}", .. arguments]);
        return this;
    }

    /// <param name="values">Each like <c>execution|ACTIVE</c>.</param>
    public Task Observe(double hour, params IEnumerable<string> values) =>
        _http.PostAsync(
            Url,
            new StringContent(
                string.Join('\n', values.Select(value => $"{Sample.Start.AddHours(hour).UtcDateTime:O}|{value}"))
            )
        );

    /// <summary>Enough movements of an axis to push all else out of a buffer of 50.</summary>
    public static IEnumerable<string> Noise => Enumerable.Repeat("position|1.5", 60);

    public void Dispose()
    {
        _server?.Dispose();
        _http.Dispose();
    }
}
