using System.CommandLine;
using JointPm.Twin.Host.Hosting;

namespace JointPm.Twin.Host.Commands.Options;

/// <summary>The options that say where the routes are served.</summary>
internal sealed class ListenOptions
{
    private readonly Option<string> _urls = Declare.Text(
        "--urls",
        "U",
        $"Where to listen. {TwinSettings.DefaultUrl} by default."
    );
    private readonly Option<bool> _anonymous = Declare.Switch(
        "--allow-anonymous",
        "Listen beyond loopback even though the twin has no keys."
    );

    public ListenOptions(Command command) => command.AddOptions(_urls, _anonymous);

    public Dictionary<string, string?> Settings(ParseResult parsed) =>
        new()
        {
            ["Urls"] = parsed.GetValue(_urls),
            [ListenAddresses.AllowAnonymousKey] = parsed.GetValue(_anonymous) ? "true" : null,
        };
}
