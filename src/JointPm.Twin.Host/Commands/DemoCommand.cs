using System.CommandLine;
using JointPm.Twin.Host.Commands.Options;
using JointPm.Twin.Host.Demo;
using JointPm.Twin.Host.Hosting;
using JointPm.Twin.Host.Output;

namespace JointPm.Twin.Host.Commands;

internal sealed class DemoCommand : Command
{
    private const double UsualWeekSeconds = 10;
    private const double LeastWeekSeconds = 0.1;
    private const double RealWeekSeconds = 7 * TimeSpan.SecondsPerDay;

    private readonly Option<string> _pace = Declare.Text(
        "--week-seconds",
        "N",
        "How long a simulated week takes. 10 by default."
    );
    private readonly ListenOptions _listening;

    public DemoCommand(Terminal terminal)
        : base("demo", "Run a twin with an example fleet, half a year of history and a live simulated shop floor.")
    {
        _listening = new ListenOptions(this);
        Options.Add(_pace);
        SetAction((parsed, cancellation) => Run(parsed, terminal, cancellation));
    }

    /// <summary>
    /// Runs the floor until the twin is stopped. A floor that fails before that ends the demo with its error.
    /// </summary>
    private static async Task Live(WebApplication app, DemoFloor floor, TimeSpan week, CancellationToken cancellation)
    {
        var stopping = app.Lifetime.ApplicationStopping;
        var live = floor.Live(week, stopping);
        var stopped = app.WaitForShutdownAsync(cancellation);
        var hasFailed = await Task.WhenAny(live, stopped) == live && !stopping.IsCancellationRequested;
        await (hasFailed ? live : stopped);
    }

    private async Task Run(ParseResult parsed, Terminal terminal, CancellationToken cancellation)
    {
        var week = TimeSpan.FromSeconds(parsed.Number(_pace, LeastWeekSeconds, RealWeekSeconds) ?? UsualWeekSeconds);
        var data = Directory.CreateTempSubdirectory("jointpm-demo-");
        try
        {
            await using var app = await TwinHost.Start(Settings(parsed, data.FullName), cancellation);
            var floor = ActivatorUtilities.CreateInstance<DemoFloor>(app.Services);
            await floor.LayHistory(app.Lifetime.ApplicationStopping);
            terminal.Print($"The demo is at {app.Urls.First()}");
            terminal.Say("Its shop floor is simulated, and its data is deleted when it stops. Ctrl-C stops it.");
            await Live(app, floor, week, cancellation);
        }
        finally
        {
            data.Delete(recursive: true);
        }
    }

    /// <summary>A database in the environment belongs to a real twin, and must not get the demo's data.</summary>
    private Dictionary<string, string?> Settings(ParseResult parsed, string folder) =>
        new(_listening.Settings(parsed))
        {
            ["Twin:Data"] = folder,
            ["Twin:Postgres"] = "",
            ["Twin:ReplanDebounce"] = "00:00:00.3",
            ["Twin:AlertInterval"] = "00:00:02",
        };
}
