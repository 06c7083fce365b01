using System.CommandLine;
using JointPm.Models.Inputs;
using JointPm.Twin.Host.Hosting;

namespace JointPm.Twin.Host.Commands.Options;

/// <summary>
/// The options that name a twin's database. What they leave out comes from the configuration, as for <c>serve</c>.
/// </summary>
internal sealed class DatabaseOptions
{
    private readonly Option<string> _data = Declare.Text(
        "--data",
        "DIR",
        "The folder of the twin's SQLite database. jointpm-data by default."
    );
    private readonly Option<string> _postgres = Declare.Text(
        "--postgres",
        "CONNECTION",
        "A PostgreSQL database instead, as a connection string or URL. Silos that share one form a cluster."
    );

    /// <param name="command">Its subcommands take the options too.</param>
    public DatabaseOptions(Command command)
    {
        _data.Recursive = true;
        _postgres.Recursive = true;
        command.AddOptions(_data, _postgres);
    }

    public Dictionary<string, string?> Settings(ParseResult parsed)
    {
        var data = parsed.GetValue(_data);
        var postgres = parsed.GetValue(_postgres);
        if (postgres is "")
        {
            throw new InvalidInputException(
                _postgres.Name,
                "is empty; give a connection string, or leave the option out"
            );
        }

        // A folder on the command line outranks a PostgreSQL in the environment.
        return new() { ["Twin:Data"] = data, ["Twin:Postgres"] = postgres ?? (data is null ? null : "") };
    }

    public DatabasePlace Place(ParseResult parsed) => new(TwinSettings.Builder(Settings(parsed)).Configuration);
}
