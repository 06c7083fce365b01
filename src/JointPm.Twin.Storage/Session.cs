using System.Data;
using System.Data.Common;

namespace JointPm.Twin.Storage;

/// <summary>
/// One connection with its prepared statements. Parameters are named @p0, @p1, … in the order given. Its two subclasses
/// hold all that SQLite and PostgreSQL do not share.
/// </summary>
internal abstract class Session(DbConnection connection) : IDisposable
{
    private readonly Dictionary<string, DbCommand> _prepared = [];
    private bool _committing;

    /// <summary>Whether the connection is gone, and what it was doing can safely be done again on another.</summary>
    public bool IsLostBeforeCommit => connection.State != ConnectionState.Open && !_committing;

    /// <summary>Puts this database's words in place of those in braces in a migration.</summary>
    public abstract string InDialect(string migration);

    /// <summary>What the index of identities holds for an event's source.</summary>
    public abstract string SourceKey(string source);

    /// <summary>
    /// Follows a table's name, for a query that this database would otherwise answer from another index.
    /// </summary>
    public abstract string Using(string index);

    /// <summary>Returns how many rows were written. Each has a value for every column, in order.</summary>
    public abstract int InsertMany(string table, IEnumerable<object?[]> rows, string onConflict = "");

    /// <summary>The rows of one query for each of many keys, with no round trip for each.</summary>
    /// <param name="sql">It has <c>{key}</c> where the key belongs.</param>
    public abstract List<T> RowsForEach<T, TKey>(
        Func<DbDataReader, T> read,
        string sql,
        TKey[] keys,
        params object?[] values
    );

    /// <summary>Runs statements that only read.</summary>
    public virtual T Query<T>(Func<Session, T> query) => query(this);

    public virtual T Transact<T>(Func<Session, T> change)
    {
        Begin();
        var result = change(this);
        _committing = true;
        Execute("COMMIT");
        _committing = false;
        return result;
    }

    public int Execute(string sql, params ReadOnlySpan<object?> values) => Command(sql, values).ExecuteNonQuery();

    /// <summary>Runs statements once, with no parameters and for as long as they take.</summary>
    public void Script(string sql)
    {
        using var command = connection.CreateCommand();
        command.CommandText = sql;
        command.CommandTimeout = 0;
        command.ExecuteNonQuery();
    }

    public long? Number(string sql, params ReadOnlySpan<object?> values) =>
        Command(sql, values).ExecuteScalar() is { } value and not DBNull ? Convert.ToInt64(value, null) : null;

    public List<T> Rows<T>(Func<DbDataReader, T> read, string sql, params object?[] values) =>
        [.. Each(read, sql, values)];

    /// <summary>Rows as they are asked for. The session can do nothing else meanwhile.</summary>
    public IEnumerable<T> Each<T>(Func<DbDataReader, T> read, string sql, params object?[] values)
    {
        using var reader = Command(sql, values).ExecuteReader();
        while (reader.Read())
        {
            yield return read(reader);
        }
    }

    public virtual void Dispose()
    {
        foreach (var command in _prepared.Values)
        {
            command.Dispose();
        }

        connection.Dispose();
    }

    /// <summary>Begins a transaction that may write.</summary>
    protected abstract void Begin();

    /// <summary>The first so many parameters, as a statement lists them.</summary>
    protected static string Parameters(int count) =>
        string.Join(", ", Enumerable.Range(0, count).Select(i => $"@p{i}"));

    protected virtual DbCommand Command(string sql, ReadOnlySpan<object?> values)
    {
        if (!_prepared.TryGetValue(sql, out var command))
        {
            command = connection.CreateCommand();
            _prepared[sql] = command;
            command.CommandText = sql;
            for (var i = 0; i < values.Length; i++)
            {
                var parameter = command.CreateParameter();
                parameter.ParameterName = $"@p{i}";
                command.Parameters.Add(parameter);
            }
        }

        for (var i = 0; i < values.Length; i++)
        {
            command.Parameters[i].Value = values[i] ?? DBNull.Value;
        }

        return command;
    }
}
