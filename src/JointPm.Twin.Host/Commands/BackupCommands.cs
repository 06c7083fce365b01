using System.CommandLine;

namespace JointPm.Twin.Host;

internal sealed class BackupCommand : Command
{
    public BackupCommand(Terminal terminal)
        : base("backup", "Copy a whole twin, as it is at one moment, into one file. The twin may go on serving.")
    {
        var (file, database) = (new Argument<string>("FILE") { Description = "Where to write it. An older backup there is replaced only by a whole new one." }, new DatabaseOptions(this));
        Arguments.Add(file);
        SetAction(parsed =>
        {
            var (path, place) = (parsed.GetRequiredValue(file), database.Place(parsed));
            OutputFile.Check(path, file.Name);
            if (Path.GetFileName(path).StartsWith(SqliteDatabase.FileName, StringComparison.Ordinal) && File.Exists(Path.Combine(Path.GetDirectoryName(Path.GetFullPath(path))!, SqliteDatabase.LockName)))
            {
                throw new InvalidInputException(file.Name, "is a twin's own database; choose another name or folder");
            }

            var summary = OutputFile.Replace(path, draft => place.Postgres is { } postgres ? Backups.OfPostgres(postgres, draft) : Backups.OfFolder(place.Folder, draft));
            terminal.Print($"{path} holds {Describe(summary)}.");
        });
    }

    public static string Describe(BackupSummary summary) => $"{summary.Fleets:N0} fleet(s), {summary.Events:N0} log entries and {summary.Plans:N0} plan(s)";
}

internal sealed class RestoreCommand : Command
{
    public RestoreCommand(Terminal terminal)
        : base("restore", "Put a backup into a new data folder or an empty PostgreSQL database, whichever kind it came from.")
    {
        var (file, database) = (new Argument<string>("FILE") { Description = "A file that jointpm backup wrote." }, new DatabaseOptions(this));
        Arguments.Add(file);
        SetAction(parsed =>
        {
            var (path, place) = (parsed.GetRequiredValue(file), database.Place(parsed));
            var summary = place.Postgres is { } postgres ? Backups.RestoreToPostgres(path, postgres) : Backups.RestoreToFolder(path, place.Folder);
            terminal.Print($"{place} now holds {BackupCommand.Describe(summary)}.");
        });
    }
}
