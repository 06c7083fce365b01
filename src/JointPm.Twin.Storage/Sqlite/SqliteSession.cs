using Microsoft.Data.Sqlite;

namespace JointPm.Twin.Storage;

internal sealed class SqliteSession : Session
{
    private readonly SqliteConnection _connection;

    private SqliteSession(SqliteConnection connection)
        : base(connection) => _connection = connection;

    protected override string Begin => "BEGIN IMMEDIATE";

    /// <param name="settings">Statements to run first.</param>
    public static SqliteSession Open(string path, SqliteOpenMode mode, string settings = "")
    {
        var session = new SqliteSession(new SqliteConnection(new SqliteConnectionStringBuilder { DataSource = path, Mode = mode, Pooling = false }.ToString()));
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

    public override string InDialect(string migration) => migration.Replace("{clustered}", " WITHOUT ROWID").Replace("{bytes}", "BLOB").Replace("{source}", SourceKey("source"));

    public override string SourceKey(string source) => source;

    /// <summary>With no statistics, SQLite guesses that a fleet has few events, and would scan them all by the primary key.</summary>
    public override string Using(string index) => $"INDEXED BY {index}";

    public override int InsertMany(string table, IEnumerable<object?[]> rows, string onConflict = "")
    {
        string? sql = null;
        return rows.Sum(row => Execute(sql ??= $"INSERT INTO {table} VALUES ({string.Join(", ", row.Select((_, i) => $"@p{i}"))}) {onConflict}", row));
    }

    /// <summary>SQLite goes on writing to a file that has been deleted, and such a commit must not be acknowledged.</summary>
    public override T Transact<T>(Func<Session, T> change)
    {
        var result = base.Transact(change);
        return File.Exists(_connection.DataSource) && File.Exists($"{_connection.DataSource}-wal") ? result
            : throw new SqliteException("its files have been moved or deleted", SQLitePCL.raw.SQLITE_CANTOPEN);
    }

    /// <summary>Copies the pages of one moment, while others go on writing.</summary>
    public void CopyTo(SqliteSession target) => _connection.BackupDatabase(target._connection);
}
