using System.Text;
using JointPm.Twin.Host.Commands;
using JointPm.Twin.Host.Output;

[assembly: AssemblyFixture(typeof(JointPm.EndToEnd.Tests.Bench))]
[assembly: CollectionBehavior(MaxParallelThreads = 2)]

namespace JointPm.EndToEnd.Tests;

public sealed record Ran(int Exit, string Output, string Messages)
{
    public JsonElement Json => Exit == 0 ? JsonElement.Parse(Output) : throw new InvalidOperationException(Messages);
}

/// <summary>One running <c>jointpm serve</c> that the tests share, a scratch folder, and the command line.</summary>
public sealed class Bench : Scratch, IAsyncLifetime
{
    internal TwinProcess Twin { get; private set; }

    /// <summary>That twin's folder.</summary>
    public string Data => field ??= NewPath("-data");

    public int GatewayPort { get; } = Computer.FreePort();

    public static async Task<Ran> Run(params string[] arguments)
    {
        using var output = new MemoryStream();
        using var messages = new StringWriter();
        return new Ran(
            await Cli.Run(arguments, new Terminal(output, messages)),
            Encoding.UTF8.GetString(output.ToArray()),
            messages.ToString()
        );
    }

    public static async Task<string> NewKey(string role, params string[] more) =>
        (await Run(["keys", "create", "--role", role, "--format", "json", .. more])).Json.Text("key");

    /// <summary>Runs another program to its end, and fails unless it succeeds.</summary>
    public static async Task<string> Execute(string program, params string[] arguments)
    {
        using var process = Process.Start(
            new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true }
        );
        var output = process.StandardOutput.ReadToEndAsync();
        var errors = process.StandardError.ReadToEndAsync();
        using var deadline = new CancellationTokenSource(TimeSpan.FromMinutes(3));
        await using var killer = deadline.Token.Register(process.Kill);
        await process.WaitForExitAsync();
        Assert.True(process.ExitCode == 0, await output + await errors);
        return await output;
    }

    public async ValueTask InitializeAsync() =>
        Twin = await TwinProcess.Start(["serve", "--data", Data, "--gateway-port", $"{GatewayPort}"]);

    public ValueTask DisposeAsync()
    {
        Twin.Dispose();
        Dispose();
        return ValueTask.CompletedTask;
    }

    public async Task<string> Fleet(string yaml = Sample.Yaml)
    {
        var name = Path.GetFileName(NewPath(""));
        Assert.Equal(HttpStatusCode.Created, (await Twin.Http.PutAsync(name, new StringContent(yaml))).StatusCode);
        return name;
    }

    public Task<Ran> On(string fleet, params string[] arguments) =>
        Run([.. arguments, "--fleet", fleet, "--server", Twin.Url]);

    public async Task<(HttpStatusCode Status, JsonElement Body)> Post(
        string route,
        string body = "",
        string mediaType = "application/json"
    )
    {
        var response = await Twin.Http.PostAsync(route, new StringContent(body, null, mediaType));
        return (response.StatusCode, await response.Content.ReadFromJsonAsync<JsonElement>());
    }
}

internal static class JsonPaths
{
    /// <summary>Follows a path such as <c>items.0.id</c>.</summary>
    public static JsonElement At(this JsonElement json, string path) =>
        path.Split('.').Aggregate(json, (at, key) => int.TryParse(key, out var i) ? at[i] : at.GetProperty(key));

    public static double Number(this JsonElement json, string path) => json.At(path).GetDouble();

    public static string Text(this JsonElement json, string path) => json.At(path).GetString();
}
