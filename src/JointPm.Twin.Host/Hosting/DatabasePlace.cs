using JointPm.Models.Inputs;
using JointPm.Twin.Contracts;
using JointPm.Twin.Storage;
using JointPm.Twin.Storage.Postgres;
using JointPm.Twin.Storage.Sqlite;

namespace JointPm.Twin.Host.Hosting;

/// <summary>The database that the configuration names: PostgreSQL if one is given, and else the data folder.</summary>
internal sealed class DatabasePlace(IConfiguration configuration)
{
    // A database that was started together with its twins needs a moment.
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(10);
    private static readonly TimeSpan Pause = TimeSpan.FromSeconds(1);

    public PostgresAddress? Postgres { get; } =
        configuration["Twin:Postgres"] is { Length: > 0 } connection ? new(connection) : null;

    public string Folder =>
        configuration["Twin:Data"] is { Length: > 0 } folder && !File.Exists(folder)
            ? folder
            : throw new InvalidInputException("--data", "is not a folder; give one, which is created if need be");

    /// <param name="besideServer">Whether a twin may be serving the folder meanwhile.</param>
    public Database Open(bool besideServer = false, CancellationToken cancellation = default)
    {
        var started = TimeProvider.System.GetTimestamp();
        while (Postgres is not null)
        {
            try
            {
                return new PostgresDatabase(Postgres);
            }
            catch (StorageUnavailableException) when (TimeProvider.System.GetElapsedTime(started) < Patience)
            {
                Task.Delay(Pause, cancellation).GetAwaiter().GetResult();
            }
        }

        return new SqliteDatabase(Folder, besideServer);
    }

    public override string ToString() => Postgres?.ToString() ?? Path.GetFullPath(Folder);
}
