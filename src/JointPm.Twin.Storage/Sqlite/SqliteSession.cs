using System.Data.Common;
using Microsoft.Data.Sqlite;

namespace JointPm.Twin.Storage.Sqlite;

internal sealed class SqliteSession : Session
{
    private readonly SqliteConnection _connection;

    private SqliteSession(SqliteConnection connection)
        : base(connection) => _connection = connection;

    /// <param name="settings">Statements to run first.</param>
    public static SqliteSession Open(string path, SqliteOpenMode mode, string settings = "")
    {
        var address = new SqliteConnectionStringBuilder
        {
            DataSource = path,
            Mode = mode,
            Pooling = false,
        };
        var session = new SqliteSession(new SqliteConnection(address.ToString()));
        try
        {
            session._connection.Open();
            session.Script(settings);
            return session;
        }
        catch
        {
            session.Dispose();
            throw;
        }
    }

    public override string InDialect(string migration) =>
        migration
            .Replace("{clustered}", " WITHOUT ROWID")
            .Replace("{bytes}", "BLOB")
            .Replace("{source}", SourceKey("source"));

    public override string SourceKey(string source) => source;

    /// <summary>
    /// With no statistics, SQLite guesses that a fleet has few events, and would scan them all by the primary key.
    /// </summary>
    public override string Using(string index) => $"INDEXED BY {index}";

    public override int InsertMany(string table, IEnumerable<object?[]> rows, string onConflict = "")
    {
        var written = 0;
        string? sql = null;
        foreach (var row in rows)
        {
            sql ??= $"INSERT INTO {table} VALUES ({Parameters(row.Length)}) {onConflict}";
            written += Execute(sql, row);
        }

        return written;
    }

    public override List<T> RowsForEach<T, TKey>(
        Func<DbDataReader, T> read,
        string sql,
        TKey[] keys,
        params object?[] values
    )
    {
        var ofOne = sql.Replace("{key}", $"@p{values.Length}");
        return [.. keys.SelectMany(key => Each(read, ofOne, [.. values, key]))];
    }

    /// <summary>
    /// SQLite goes on writing to a file that has been deleted, and such a commit must not be acknowledged.
    /// </summary>
    public override T Transact<T>(Func<Session, T> change)
    {
        var result = base.Transact(change);
        if (!File.Exists(_connection.DataSource) || !File.Exists($"{_connection.DataSource}-wal"))
        {
            throw new SqliteException("its files have been moved or deleted", SQLitePCL.raw.SQLITE_CANTOPEN);
        }

        return result;
    }

    /// <summary>Copies the pages of one moment, while others go on writing.</summary>
    public void CopyTo(SqliteSession target) => _connection.BackupDatabase(target._connection);

    protected override void Begin() => Execute("BEGIN IMMEDIATE");
}
