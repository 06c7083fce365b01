using System.CommandLine;
using JointPm.Models.Inputs;
using JointPm.Twin.Host.Hosting;
using JointPm.Twin.Host.Remote;

namespace JointPm.Twin.Host.Commands.Options;

/// <summary>The options that name a fleet in a running twin.</summary>
internal sealed class FleetOptions
{
    private const string KeyVariable = "JOINTPM_KEY";

    private readonly Option<string> _fleet = Declare.Text("--fleet", "F", "The fleet's name.", required: true);
    private readonly Option<string> _server = Declare.Text(
        "--server",
        "U",
        $"The twin's address. {TwinSettings.DefaultUrl} by default."
    );
    private readonly Option<string> _key = Declare.Text(
        "--key",
        "KEY",
        $"An API key, if the twin has keys. The variable {KeyVariable} keeps it off the command line."
    );

    public FleetOptions(Command command) => command.AddOptions(_fleet, _server, _key);

    public TwinConnection Connect(ParseResult parsed, CancellationToken cancellation)
    {
        var fleet = parsed.FleetName(_fleet)!;
        var key = Key(parsed);
        return new TwinConnection(Server(parsed), fleet, key, cancellation);
    }

    private string Key(ParseResult parsed)
    {
        var key = (parsed.GetValue(_key) ?? Environment.GetEnvironmentVariable(KeyVariable) ?? "").Trim();
        var fitsInHeader = !key.AsSpan().ContainsAnyExceptInRange('!', '~');
        return fitsInHeader
            ? key
            : throw new InvalidInputException(
                _key.Name,
                "is not a key; give the one word that jointpm keys create showed"
            );
    }

    private Uri Server(ParseResult parsed)
    {
        var given = parsed.GetValue(_server) ?? TwinSettings.DefaultUrl;
        var withScheme = given.Contains("://", StringComparison.Ordinal) ? given : $"http://{given}";
        return Uri.TryCreate(withScheme, UriKind.Absolute, out var address) && address.Scheme is "http" or "https"
            ? address
            : throw new InvalidInputException(
                _server.Name,
                $"is not an address; write it like {TwinSettings.DefaultUrl}"
            );
    }
}
