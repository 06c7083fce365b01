using System.CommandLine;

namespace JointPm.Twin.Host;

internal sealed class ServeCommand : Command
{
    public ServeCommand(Terminal terminal)
        : base("serve", "Run the twin.")
    {
        var (database, listening) = (new DatabaseOptions(this), new ListenOptions(this));
        (Option<string> Option, string Key)[] others =
        [
            (new("--advertise") { Description = "This machine's address on the silos' private network. Loopback by default.", HelpName = "ADDRESS" }, "Twin:Advertise"),
            (new("--silo-port") { Description = "Orleans' port between silos. 11111 by default, or any free one.", HelpName = "N" }, "Twin:SiloPort"),
            (new("--gateway-port") { Description = "Orleans' port for clients. 30000 by default, or any free one.", HelpName = "N" }, "Twin:GatewayPort"),
            (new("--mqtt") { Description = "A broker to take events from and publish to: mqtt://host or mqtts://host.", HelpName = "URL" }, "Twin:Mqtt:Url"),
            (new("--mqtt-mapping") { Description = "A YAML file that turns a plant's own topics into events.", HelpName = "FILE" }, "Twin:Mqtt:Mapping"),
        ];
        Array.ForEach(others, setting => Options.Add(setting.Option));
        SetAction(async (parsed, cancellation) =>
        {
            var settings = others.ToDictionary(setting => setting.Key, setting => parsed.GetValue(setting.Option)).Concat(database.Settings(parsed)).Concat(listening.Settings(parsed));
            await using var app = await TwinHost.Start(settings.ToDictionary(), cancellation);
            terminal.Print($"JointPm Twin is at {app.Urls.First()}");
            await app.WaitForShutdownAsync(cancellation);
        });
    }
}

/// <summary>The options that say where the routes are served.</summary>
internal sealed class ListenOptions
{
    private readonly Option<string> _urls = new("--urls") { Description = $"Where to listen. {TwinSettings.DefaultUrl} by default.", HelpName = "U" };
    private readonly Option<bool> _anonymous = new("--allow-anonymous") { Description = "Listen beyond loopback even though the twin has no keys." };

    public ListenOptions(Command command)
    {
        command.Options.Add(_urls);
        command.Options.Add(_anonymous);
    }

    public Dictionary<string, string?> Settings(ParseResult parsed) =>
        new() { ["Urls"] = parsed.GetValue(_urls), [ListenAddresses.AllowAnonymousKey] = parsed.GetValue(_anonymous) ? "true" : null };
}
