using System.CommandLine;
using JointPm.Twin.Host.Commands.Options;
using JointPm.Twin.Host.Output;
using JointPm.Twin.Storage.Backups;

namespace JointPm.Twin.Host.Commands;

internal sealed class RestoreCommand : Command
{
    private readonly Argument<string> _file = Declare.Argument("FILE", "A file that jointpm backup wrote.");
    private readonly DatabaseOptions _database;

    public RestoreCommand(Terminal terminal)
        : base(
            "restore",
            "Put a backup into a new data folder or an empty PostgreSQL database, whichever kind it came from."
        )
    {
        _database = new DatabaseOptions(this);
        Arguments.Add(_file);
        SetAction(parsed => Run(parsed, terminal));
    }

    private void Run(ParseResult parsed, Terminal terminal)
    {
        var path = parsed.GetRequiredValue(_file);
        var place = _database.Place(parsed);
        var summary = place.Postgres is { } postgres
            ? Backup.RestoreToPostgres(path, postgres)
            : Backup.RestoreToFolder(path, place.Folder);
        terminal.Print($"{place} now holds {BackupCommand.Describe(summary)}.");
    }
}
