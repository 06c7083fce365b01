namespace JointPm.EndToEnd.Tests;

/// <summary>A real Prometheus on loopback, which scrapes every second.</summary>
internal sealed class Prometheus : IDisposable
{
    private readonly HttpClient _http = new() { BaseAddress = new Uri($"http://127.0.0.1:{Computer.FreePort()}") };
    private readonly Process _process;

    public Prometheus(Bench bench, string settings) =>
        _process = Process.Start(
            Outside.Program("prometheus"),
            [
                $"--config.file={bench.Save(settings.Replace("15s", "1s"), ".yml")}",
                $"--storage.tsdb.path={bench.NewPath("")}",
                $"--web.listen-address={_http.BaseAddress.Authority}",
                "--log.level=error",
            ]
        );

    /// <summary>Each series' value. None while it is starting.</summary>
    public async Task<string[]> Values(string query)
    {
        try
        {
            var answer = await _http.GetFromJsonAsync<JsonElement>($"api/v1/query?query={Uri.EscapeDataString(query)}");
            return [.. answer.At("data.result").EnumerateArray().Select(series => series.Text("value.1"))];
        }
        catch (HttpRequestException)
        {
            return [];
        }
    }

    public void Dispose()
    {
        _process.Kill();
        _process.WaitForExit();
        _http.Dispose();
    }
}
