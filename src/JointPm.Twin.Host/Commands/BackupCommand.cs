using System.CommandLine;
using JointPm.Models.Inputs;
using JointPm.Twin.Host.Commands.Options;
using JointPm.Twin.Host.Output;
using JointPm.Twin.Storage.Backups;
using JointPm.Twin.Storage.Sqlite;

namespace JointPm.Twin.Host.Commands;

internal sealed class BackupCommand : Command
{
    private readonly Argument<string> _file = Declare.Argument(
        "FILE",
        "Where to write it. An older backup there is replaced only by a whole new one."
    );
    private readonly DatabaseOptions _database;

    public BackupCommand(Terminal terminal)
        : base("backup", "Copy a whole twin, as it is at one moment, into one file. The twin may go on serving.")
    {
        _database = new DatabaseOptions(this);
        Arguments.Add(_file);
        SetAction(parsed => Run(parsed, terminal));
    }

    public static string Describe(BackupSummary summary) =>
        $"{summary.Fleets:N0} fleet(s), {summary.Events:N0} log entries and {summary.Plans:N0} plan(s)";

    private static bool IsTwinsOwnFile(string path)
    {
        var folder = Path.GetDirectoryName(Path.GetFullPath(path))!;
        return Path.GetFileName(path).StartsWith(SqliteDatabase.FileName, StringComparison.Ordinal)
            && File.Exists(Path.Combine(folder, SqliteDatabase.LockName));
    }

    private void Run(ParseResult parsed, Terminal terminal)
    {
        var path = parsed.GetRequiredValue(_file);
        var place = _database.Place(parsed);
        OutputFile.Check(path, _file.Name);
        if (IsTwinsOwnFile(path))
        {
            throw new InvalidInputException(_file.Name, "is a twin's own database; choose another name or folder");
        }

        var summary = OutputFile.Replace(path, draft =>
            place.Postgres is { } postgres ? Backup.OfPostgres(postgres, draft) : Backup.OfFolder(place.Folder, draft)
        );
        terminal.Print($"{path} holds {Describe(summary)}.");
    }
}
