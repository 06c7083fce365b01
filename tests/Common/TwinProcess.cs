using System.Collections.Concurrent;

namespace JointPm.Tests;

/// <summary>The real <c>jointpm</c> program, as a process.</summary>
internal sealed class TwinProcess : IDisposable
{
    private readonly ConcurrentQueue<string> _log = new();

    private TwinProcess(Process process)
    {
        Process = process;
        process.ErrorDataReceived += (_, line) => _log.Enqueue(line.Data);
        process.BeginErrorReadLine();
    }

    /// <summary>The one that was built with the tests, unless another release is to be measured in its place.</summary>
    public static string Program =>
        Environment.GetEnvironmentVariable("JOINTPM_PROGRAM")
        ?? Path.Combine(AppContext.BaseDirectory, OperatingSystem.IsWindows() ? "jointpm.exe" : "jointpm");

    public Process Process { get; }

    public string Url { get; private set; }

    public HttpClient Http { get; private set; }

    public string Log => string.Join('\n', _log);

    public double PeakMiB
    {
        get
        {
            Process.Refresh();
            return Process.PeakWorkingSet64 / 1048576.0;
        }
    }

    /// <summary>
    /// Runs <c>serve</c> or <c>demo</c>, on free loopback ports unless told, and returns once it has printed its
    /// address.
    /// </summary>
    public static Task<TwinProcess> Start(string[] arguments, params (string Name, string Value)[] environment) =>
        Start([Program], arguments, environment);

    /// <param name="command">Ends with the program, after whatever is to launch it.</param>
    public static async Task<TwinProcess> Start(
        string[] command,
        string[] arguments,
        params (string Name, string Value)[] environment
    )
    {
        var start = new ProcessStartInfo(command[0], [.. command[1..], .. arguments])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        Array.ForEach(
            [("Urls", "http://127.0.0.1:0"), ("Twin__SiloPort", "0"), ("Twin__GatewayPort", "0"), .. environment],
            variable => start.Environment[variable.Item1] = variable.Item2
        );
        var twin = new TwinProcess(Process.Start(start));
        using var deadline = new CancellationTokenSource(TimeSpan.FromMinutes(2));
        await using var killer = deadline.Token.Register(twin.Process.Kill);
        if (await twin.Process.StandardOutput.ReadLineAsync() is not { } greeting)
        {
            await twin.Process.WaitForExitAsync();
            throw new InvalidOperationException($"It did not start: {twin.Log}");
        }

        twin.Url = greeting.Split(' ')[^1];
        twin.Http = new HttpClient(
            new SocketsHttpHandler { UseCookies = false, Expect100ContinueTimeout = TimeSpan.FromMinutes(1) }
        )
        {
            BaseAddress = new Uri($"{twin.Url}/api/v1/fleets/"),
            Timeout = TimeSpan.FromMinutes(10),
        };
        return twin;
    }

    /// <summary>Has every later request carry a key.</summary>
    public TwinProcess Showing(string key)
    {
        Http.DefaultRequestHeaders.Add("X-Api-Key", key);
        return this;
    }

    public Task<JsonElement> Get(string route) => Http.GetFromJsonAsync<JsonElement>(route);

    /// <summary>Sends SIGTERM, and returns the exit code.</summary>
    public async Task<int> Terminate()
    {
        using var signal = Process.Start("sh", ["-c", $"kill -TERM {Process.Id}"]);
        await Process.WaitForExitAsync().WaitAsync(TimeSpan.FromMinutes(1));
        return Process.ExitCode;
    }

    /// <summary>Kills it with no chance to tidy up.</summary>
    public void Dispose()
    {
        Process.Kill();
        Process.WaitForExit();
    }
}
