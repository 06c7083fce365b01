using System.CommandLine;

namespace JointPm.Twin.Host;

/// <summary>The options that name a twin's database. What they leave out comes from the configuration, as it does for <c>serve</c>.</summary>
internal sealed class DatabaseOptions
{
    private readonly Option<string> _data = new("--data") { Description = "The folder of the twin's SQLite database. jointpm-data by default.", HelpName = "DIR", Recursive = true };
    private readonly Option<string> _postgres = new("--postgres")
    {
        Description = "A PostgreSQL database instead, as a connection string or URL. Silos that share one form a cluster.",
        HelpName = "CONNECTION",
        Recursive = true,
    };

    public DatabaseOptions(Command command)
    {
        command.Options.Add(_data);
        command.Options.Add(_postgres);
    }

    /// <summary>A folder on the command line outranks a PostgreSQL in the environment.</summary>
    public Dictionary<string, string?> Settings(ParseResult parsed) => new()
    {
        ["Twin:Data"] = parsed.GetValue(_data),
        ["Twin:Postgres"] = parsed.GetValue(_postgres) is "" ? throw new InvalidInputException(_postgres.Name, "is empty; give a connection string, or leave the option out")
            : parsed.GetValue(_postgres) ?? (parsed.GetValue(_data) is null ? null : ""),
    };

    public DatabasePlace Place(ParseResult parsed) => new(TwinSettings.Builder(Settings(parsed)).Configuration);
}
