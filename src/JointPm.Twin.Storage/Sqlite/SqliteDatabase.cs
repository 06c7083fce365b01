using JointPm.Twin.Contracts;
using Microsoft.Data.Sqlite;

namespace JointPm.Twin.Storage.Sqlite;

/// <summary>One file in a data folder, which one twin at a time may serve.</summary>
internal sealed class SqliteDatabase : Database
{
    public const string FileName = "jointpm.db";
    public const string LockName = "jointpm.lock";

    // FULL syncs the write-ahead log at every commit, so an acknowledged event survives a power cut as well as a crash.
    private const string Settings =
        "PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL; "
        + "PRAGMA cache_size = -32768; PRAGMA wal_autocheckpoint = 16384";

    private readonly string _path;
    private readonly FileStream? _lock;

    /// <param name="besideServer">
    /// Whether to open it even while a twin is serving it, for small changes that the twin watches for.
    /// </param>
    public SqliteDatabase(string folder, bool besideServer = false)
        : base(writers: 1)
    {
        _path = Path.Combine(Directory.CreateDirectory(folder).FullName, FileName);
        _lock = TryLock(folder);
        if (_lock is null && !besideServer)
        {
            throw InUse(folder);
        }
        try
        {
            using var session = SqliteSession.Open(_path, SqliteOpenMode.ReadWriteCreate, Settings);
            if (_lock is not null)
            {
                session.Transact(_ => Schema.Migrate(session, _path, Schema.Version));
            }
            else if (Schema.StoredVersion(session, _path) < Schema.Version)
            {
                throw new StorageRefusedException($"{folder} is being served by an older jointpm; stop that one first");
            }
        }
        catch (Exception error)
        {
            _lock?.Dispose();
            throw error is SqliteException fault ? Unreadable(_path, fault) : error;
        }
    }

    public override bool IsShared => false;

    public static StorageRefusedException InUse(string folder) =>
        new($"{folder} is in use by another jointpm serve; stop that one, or choose another --data folder");

    public static bool IsOutOfRoom(SqliteException fault) =>
        fault.SqliteErrorCode is SQLitePCL.raw.SQLITE_FULL or SQLitePCL.raw.SQLITE_IOERR;

    public static StorageRefusedException Unreadable(string path, SqliteException fault)
    {
        var fix = IsOutOfRoom(fault)
            ? "make room on its disk"
            : "check that it is a twin's database, and if it is damaged, use a sound backup";
        return new($"{path} cannot be opened ({fault.Message.TrimEnd('.')}); {fix}");
    }

    /// <summary>Null if another process holds the folder. The system lets go of it when its holder dies.</summary>
    public static FileStream? TryLock(string folder)
    {
        var path = Path.Combine(folder, LockName);
        try
        {
            return new FileStream(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
        }
        catch (IOException) when (File.Exists(path))
        {
            return null;
        }
    }

    public override async Task Check()
    {
        if (!File.Exists(_path))
        {
            throw new StorageUnavailableException("the database's file is gone; restore it from a backup");
        }

        if (new DriveInfo(_path).AvailableFreeSpace < LeastRoom)
        {
            throw new StorageUnavailableException("the database's disk is full; make room on it");
        }

        await base.Check().ConfigureAwait(false);
    }

    public override void Dispose()
    {
        base.Dispose();
        _lock?.Dispose();
    }

    protected override Session Connect() => SqliteSession.Open(_path, SqliteOpenMode.ReadWrite, Settings);
}
