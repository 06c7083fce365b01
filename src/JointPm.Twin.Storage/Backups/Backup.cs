using System.Data.Common;
using JointPm.Twin.Storage.Postgres;
using JointPm.Twin.Storage.Sqlite;
using Microsoft.Data.Sqlite;
using Npgsql;

namespace JointPm.Twin.Storage.Backups;

/// <summary>What a backup holds.</summary>
internal sealed record BackupSummary(long Fleets, long Events, long Plans);

/// <summary>
/// A backup is one SQLite file, whichever database it came from. Making one changes nothing, not even the format.
/// </summary>
internal static class Backup
{
    /// <param name="file">An empty file.</param>
    public static BackupSummary OfFolder(string folder, string file)
    {
        var path = Path.Combine(folder, SqliteDatabase.FileName);
        if (!File.Exists(path))
        {
            throw new StorageRefusedException(
                $"{folder} holds no twin; give the --data folder or the --postgres of the one to back up"
            );
        }

        return Explained(path, () => Write(file, target => CopyFile(path, target)));
    }

    /// <param name="file">An empty file.</param>
    public static BackupSummary OfPostgres(PostgresAddress address, string file) =>
        Explained(address, () => Write(file, target => CopyServer(address, file, target)));

    /// <exception cref="StorageRefusedException">
    /// The folder is in use or holds a twin, or the file is not a sound backup.
    /// </exception>
    public static BackupSummary RestoreToFolder(string file, string folder)
    {
        using var held = SqliteDatabase.TryLock(Directory.CreateDirectory(folder).FullName)
            ?? throw SqliteDatabase.InUse(folder);
        var path = Path.Combine(folder, SqliteDatabase.FileName);
        if (File.Exists(path) || File.Exists($"{path}-wal"))
        {
            throw Occupied(folder, "folder");
        }

        return WithWorkingCopy(file, folder, copy => File.Move(copy, path));
    }

    /// <exception cref="StorageRefusedException">
    /// The database holds a twin, or the file is not a sound backup.
    /// </exception>
    public static BackupSummary RestoreToPostgres(string file, PostgresAddress address) =>
        WithWorkingCopy(file, Path.GetTempPath(), copy => Explained(address, () => FillServer(address, copy)));

    private static StorageRefusedException Occupied(string place, string kind) =>
        new($"{place} holds a twin already, and restore overwrites nothing; give a new {kind}");

    private static void CopyFile(string path, SqliteSession target)
    {
        using var source = SqliteSession.Open(path, SqliteOpenMode.ReadOnly);
        Schema.StoredVersion(source, path);
        source.CopyTo(target);
    }

    /// <summary>Reads every table in one transaction, so that the copy is of one moment.</summary>
    private static void CopyServer(PostgresAddress address, string file, SqliteSession target)
    {
        using var source = PostgresSession.Open(StraySchema.Settle(address));
        source.BeginSnapshot();
        target.Script("BEGIN");
        var format = Schema.Migrate(target, file, Schema.StoredVersion(source, $"{address}"));
        CopyRows(source, target, format);
        target.Script("COMMIT");
    }

    private static int FillServer(PostgresAddress address, string copy)
    {
        const string AnyRow =
            "SELECT 1 FROM fleets UNION ALL SELECT 1 FROM records UNION ALL SELECT 1 FROM removed_fleets LIMIT 1";

        // Opening the database creates its tables.
        using var database = new PostgresDatabase(address);
        using var source = SqliteSession.Open(copy, SqliteOpenMode.ReadOnly);
        using var target = PostgresSession.Open(database.Address);
        return target.Transact(_ =>
        {
            target.Script("LOCK TABLE fleets, records");
            var isEmpty = target.Number(AnyRow) is null;
            return isEmpty ? CopyRows(source, target, Schema.Version) : throw Occupied($"{address}", "database");
        });
    }

    private static int CopyRows(Session source, Session target, int format)
    {
        return Schema
            .TablesOf(format)
            .Sum(table => target.InsertMany(table, source.Each(Values, $"SELECT * FROM {table}")));

        static object?[] Values(DbDataReader row) =>
            [.. Enumerable.Range(0, row.FieldCount).Select(i => row.IsDBNull(i) ? null : row.GetValue(i))];
    }

    /// <summary>The file is left whole in itself, with no write-ahead log beside it.</summary>
    private static BackupSummary Write(string file, Action<SqliteSession> fill)
    {
        const string Summary = "SELECT COUNT(*), COALESCE(SUM(head), 0), (SELECT COUNT(*) FROM plans) FROM fleets";
        using var target = SqliteSession.Open(file, SqliteOpenMode.ReadWriteCreate, "PRAGMA cache_size = -131072");
        fill(target);
        target.Script("PRAGMA journal_mode = DELETE");
        return target.Rows(row => new BackupSummary(row.GetInt64(0), row.GetInt64(1), row.GetInt64(2)), Summary)[0];
    }

    /// <summary>Checks and migrates a copy, so that the backup itself is never touched.</summary>
    private static BackupSummary WithWorkingCopy(string file, string folder, Action<string> use)
    {
        if (!File.Exists(file))
        {
            throw new FileNotFoundException(null, file);
        }

        var copy = Path.Combine(folder, $"restore-{Guid.NewGuid():N}.part");
        try
        {
            var summary = Explained(file, () => Write(copy, target => CheckAndMigrate(file, target)));
            use(copy);
            return summary;
        }
        finally
        {
            File.Delete(copy);
        }
    }

    private static void CheckAndMigrate(string file, SqliteSession copy)
    {
        CopyFile(file, copy);
        if (copy.Rows(row => row.GetString(0), "PRAGMA quick_check(1)") is not ["ok"])
        {
            throw new StorageRefusedException($"{file} is damaged; use another backup");
        }

        copy.Script("BEGIN");
        Schema.Migrate(copy, file, Schema.Version);
        copy.Script("COMMIT");
    }

    /// <summary>Puts a driver's failure into a user's words.</summary>
    /// <param name="place">The path of the file that is being read, or the address of the server.</param>
    private static T Explained<T>(object place, Func<T> work)
    {
        try
        {
            return work();
        }
        catch (SqliteException fault) when (place is string path && !SqliteDatabase.IsOutOfRoom(fault))
        {
            throw SqliteDatabase.Unreadable(path, fault);
        }
        catch (SqliteException fault)
        {
            throw new IOException(
                $"the copy could not be written ({fault.Message.TrimEnd('.')}); make room on its disk"
            );
        }
        catch (NpgsqlException fault) when (place is PostgresAddress address)
        {
            throw PostgresDatabase.Explain(address, fault);
        }
    }
}
