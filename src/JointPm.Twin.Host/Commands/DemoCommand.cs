using System.CommandLine;

namespace JointPm.Twin.Host;

internal sealed class DemoCommand : Command
{
    public DemoCommand(Terminal terminal)
        : base("demo", "Run a twin with an example fleet, half a year of history and a live simulated shop floor.")
    {
        var (listening, pace) = (new ListenOptions(this), new Option<string>("--week-seconds") { Description = "How long a simulated week takes. 10 by default.", HelpName = "N" });
        Options.Add(pace);
        SetAction(async (parsed, cancellation) =>
        {
            var (week, data) = (TimeSpan.FromSeconds(Words.Number(parsed.GetValue(pace), pace.Name, 0.1, 604_800) ?? 10), Directory.CreateTempSubdirectory("jointpm-demo-"));
            try
            {
                // A database in the environment belongs to a real twin, and must not get the demo's data.
                await using var app = await TwinHost.Start(new(listening.Settings(parsed))
                {
                    ["Twin:Data"] = data.FullName,
                    ["Twin:Postgres"] = "",
                    ["Twin:ReplanDebounce"] = "00:00:00.3",
                    ["Twin:AlertInterval"] = "00:00:02",
                }, cancellation);
                var floor = ActivatorUtilities.CreateInstance<DemoFloor>(app.Services);
                await floor.LayHistory(app.Lifetime.ApplicationStopping);
                terminal.Print($"The demo is at {app.Urls.First()}");
                terminal.Say("Its shop floor is simulated, and its data is deleted when it stops. Ctrl-C stops it.");
                var (live, stopped) = (floor.Live(week, app.Lifetime.ApplicationStopping), app.WaitForShutdownAsync(cancellation));
                await (await Task.WhenAny(live, stopped) == live && !app.Lifetime.ApplicationStopping.IsCancellationRequested ? live : stopped);
            }
            finally
            {
                data.Delete(recursive: true);
            }
        });
    }
}
