using System.CommandLine;
using JointPm.Twin.Host.Commands.Options;
using JointPm.Twin.Host.Hosting;
using JointPm.Twin.Host.Output;

namespace JointPm.Twin.Host.Commands;

internal sealed class ServeCommand : Command
{
    private readonly DatabaseOptions _database;
    private readonly ListenOptions _listening;

    // Each is another way to give one key of the configuration.
    private readonly OrderedDictionary<string, Option<string>> _settings = new()
    {
        ["Twin:Advertise"] = Declare.Text(
            "--advertise",
            "ADDRESS",
            "This machine's address on the silos' private network. Loopback by default."
        ),
        ["Twin:SiloPort"] = Declare.Text(
            "--silo-port",
            "N",
            "Orleans' port between silos. 11111 by default, or any free one."
        ),
        ["Twin:GatewayPort"] = Declare.Text(
            "--gateway-port",
            "N",
            "Orleans' port for clients. 30000 by default, or any free one."
        ),
        ["Twin:Mqtt:Url"] = Declare.Text(
            "--mqtt",
            "URL",
            "A broker to take events from and publish to: mqtt://host or mqtts://host."
        ),
        ["Twin:Mqtt:Mapping"] = Declare.Text(
            "--mqtt-mapping",
            "FILE",
            "A YAML file that turns a plant's own topics into events."
        ),
        ["Twin:Sparkplug:Mapping"] = Declare.Text(
            "--sparkplug",
            "FILE",
            "Be a Sparkplug B host on the --mqtt broker. The YAML file ties metrics to machines."
        ),
        ["Twin:MtConnect:Agents"] = Declare.Text(
            "--mtconnect",
            "FILE",
            "A YAML file that lists the MTConnect agents to follow."
        ),
        ["Twin:KeepPlansDays"] = Declare.Text(
            "--keep-plans",
            "DAYS",
            "Delete older plans, but for those still in use. All are kept by default."
        ),
    };

    public ServeCommand(Terminal terminal)
        : base("serve", "Run the twin.")
    {
        _database = new DatabaseOptions(this);
        _listening = new ListenOptions(this);
        this.AddOptions([.. _settings.Values]);
        SetAction((parsed, cancellation) => Run(parsed, terminal, cancellation));
    }

    private async Task Run(ParseResult parsed, Terminal terminal, CancellationToken cancellation)
    {
        var own = _settings.ToDictionary(setting => setting.Key, setting => parsed.GetValue(setting.Value));
        var settings = own.Concat(_database.Settings(parsed)).Concat(_listening.Settings(parsed)).ToDictionary();
        await using var app = await TwinHost.Start(settings, cancellation);
        terminal.Print($"JointPm Twin is at {app.Urls.First()}");
        await app.WaitForShutdownAsync(cancellation);
    }
}
