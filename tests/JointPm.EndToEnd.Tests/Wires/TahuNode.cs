namespace JointPm.EndToEnd.Tests.Wires;

/// <summary>An edge node on npm's sparkplug-client. Its times are hours from the sample's start.</summary>
internal sealed class TahuNode : IDisposable
{
    private readonly Process _process;

    /// <param name="hour">Of its birth.</param>
    public TahuNode(int port, string fleet, string device = "A", double hour = 0) =>
        _process = Process.Start(
            new ProcessStartInfo(
                Outside.Program("node"),
                [Peers.Script("edge-node.js"), $"mqtt://127.0.0.1:{port}", fleet, device, $"{At(hour)}"]
            )
            {
                RedirectStandardInput = true,
                RedirectStandardOutput = true,
            }
        );

    public Task Send(double hour, object values, string packing = null) =>
        Do(
            new
            {
                name = "send",
                at = At(hour),
                values,
                packing,
            }
        );

    public Task SendStored(double hour, double storedHour, object values) =>
        Do(
            new
            {
                name = "send",
                at = At(hour),
                values,
                storedAt = At(storedHour),
            }
        );

    /// <summary>The message takes its number, and never arrives.</summary>
    public Task Lose(double hour, object values) =>
        Do(
            new
            {
                name = "lose",
                at = At(hour),
                values,
            }
        );

    /// <summary>The second message is of an hour later, and arrives first.</summary>
    public Task Swap(double hour, object values, object then) =>
        Do(
            new
            {
                name = "swap",
                at = At(hour),
                values,
                then,
            }
        );

    /// <summary>Kills it, so that the broker publishes its death.</summary>
    public void Dispose()
    {
        _process.Kill();
        _process.WaitForExit();
    }

    private static long At(double hour) => Sample.Start.AddHours(hour).ToUnixTimeMilliseconds();

    private async Task Do(object command)
    {
        await _process.StandardInput.WriteLineAsync(JsonSerializer.Serialize(command));
        Assert.Equal("done", await _process.StandardOutput.ReadLineAsync().WaitAsync(TimeSpan.FromSeconds(90)));
    }
}
