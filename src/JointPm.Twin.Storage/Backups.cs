using Microsoft.Data.Sqlite;
using Npgsql;

namespace JointPm.Twin.Storage;

/// <summary>What a backup holds.</summary>
internal sealed record BackupSummary(long Fleets, long Events, long Plans);

/// <summary>A backup is one SQLite file, whichever database it came from. Making one changes nothing, not even an older format.</summary>
internal static class Backups
{
    /// <param name="file">An empty file.</param>
    public static BackupSummary OfFolder(string folder, string file)
    {
        var path = Path.Combine(folder, SqliteDatabase.FileName);
        return !File.Exists(path) ? throw new StorageRefusedException($"{folder} holds no twin; give the --data folder or the --postgres of the one to back up")
            : Guarded(path, () => Write(file, target =>
            {
                using var source = SqliteSession.Open(path, SqliteOpenMode.ReadOnly);
                Schema.StoredVersion(source, path);
                source.CopyTo(target);
            }));
    }

    /// <param name="file">An empty file.</param>
    public static BackupSummary OfPostgres(PostgresAddress address, string file) => Guarded(address, () => Write(file, target =>
    {
        using var source = PostgresSession.Open(address);
        source.Script("SET idle_in_transaction_session_timeout = 0; SET enable_seqscan = on; BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY");
        target.Script("BEGIN");
        Schema.Migrate(target, file, Schema.StoredVersion(source, $"{address}"));
        Copy(source, target);
        target.Script("COMMIT");
    }));

    /// <exception cref="StorageRefusedException">The folder is in use or holds a twin, or the file is not a sound backup.</exception>
    public static BackupSummary RestoreToFolder(string file, string folder)
    {
        using var held = SqliteDatabase.TryLock(Directory.CreateDirectory(folder).FullName) ?? throw SqliteDatabase.InUse(folder);
        var path = Path.Combine(folder, SqliteDatabase.FileName);
        return File.Exists(path) || File.Exists($"{path}-wal") ? throw Occupied(folder, "folder") : WithWorkingCopy(file, folder, copy => File.Move(copy, path));
    }

    /// <exception cref="StorageRefusedException">The database holds a twin, or the file is not a sound backup.</exception>
    public static BackupSummary RestoreToPostgres(string file, PostgresAddress address) => WithWorkingCopy(file, Path.GetTempPath(), copy => Guarded(address, () =>
    {
        new PostgresDatabase(address).Dispose();
        using var source = SqliteSession.Open(copy, SqliteOpenMode.ReadOnly);
        using var target = PostgresSession.Open(address);
        return target.Transact(_ =>
        {
            target.Script("LOCK TABLE fleets, records");
            return target.Number("SELECT 1 FROM fleets UNION ALL SELECT 1 FROM records LIMIT 1") is null ? Copy(source, target) : throw Occupied($"{address}", "database");
        });
    }));

    private static StorageRefusedException Occupied(string place, string kind) => new($"{place} holds a twin already, and restore overwrites nothing; give a new {kind}");

    private static int Copy(Session source, Session target) => Schema.Tables.Sum(table => target.InsertMany(table, source.Each(row =>
        Enumerable.Range(0, row.FieldCount).Select(i => row.IsDBNull(i) ? null : row.GetValue(i)).ToArray(), $"SELECT * FROM {table}")));

    /// <summary>The file is left whole in itself, with no write-ahead log beside it.</summary>
    private static BackupSummary Write(string file, Action<SqliteSession> fill)
    {
        using var target = SqliteSession.Open(file, SqliteOpenMode.ReadWriteCreate, "PRAGMA cache_size = -131072");
        fill(target);
        target.Script("PRAGMA journal_mode = DELETE");
        return target.Rows(
            row => new BackupSummary(row.GetInt64(0), row.GetInt64(1), row.GetInt64(2)), "SELECT COUNT(*), COALESCE(SUM(head), 0), (SELECT COUNT(*) FROM plans) FROM fleets")[0];
    }

    /// <summary>Checks and migrates a copy, so that the backup itself is never touched.</summary>
    private static BackupSummary WithWorkingCopy(string file, string folder, Action<string> use)
    {
        var copy = Path.Combine(folder, $"restore-{Guid.NewGuid():N}.part");
        try
        {
            var summary = Guarded(file, () => Write(copy, target =>
            {
                using var source = SqliteSession.Open(File.Exists(file) ? file : throw new FileNotFoundException(null, file), SqliteOpenMode.ReadOnly);
                Schema.StoredVersion(source, file);
                source.CopyTo(target);
                if (target.Rows(row => row.GetString(0), "PRAGMA quick_check(1)") is not ["ok"])
                {
                    throw new StorageRefusedException($"{file} is damaged; use another backup");
                }

                target.Script("BEGIN");
                Schema.Migrate(target, file, Schema.Version);
                target.Script("COMMIT");
            }));
            use(copy);
            return summary;
        }
        finally
        {
            File.Delete(copy);
        }
    }

    private static T Guarded<T>(object place, Func<T> work)
    {
        try
        {
            return work();
        }
        catch (SqliteException fault)
        {
            throw fault.SqliteErrorCode is SQLitePCL.raw.SQLITE_FULL or SQLitePCL.raw.SQLITE_IOERR || place is not string path
                ? new IOException($"the copy could not be written ({fault.Message.TrimEnd('.')}); make room on its disk") : SqliteDatabase.Unreadable(path, fault);
        }
        catch (NpgsqlException fault) when (place is PostgresAddress address)
        {
            throw PostgresDatabase.Explain(address, fault);
        }
    }
}
