using System.Data.Common;
using System.Text;
using Npgsql;

namespace JointPm.Twin.Storage.Postgres;

internal sealed class PostgresSession : Session
{
    private const string BeginWriting = "BEGIN ISOLATION LEVEL READ COMMITTED";
    private const int RowsAtOnce = 5000;

    private readonly NpgsqlConnection _connection;
    private readonly Dictionary<string, Type[]> _columns = [];
    private readonly string _schema;

    private PostgresSession(NpgsqlConnection connection, string schema)
        : base(connection)
    {
        _connection = connection;
        _schema = schema;
    }

    /// <summary>
    /// Whether a pooler such as PgBouncer stands between. Each transaction may then run on another of the server's
    /// connections, which other programs use too, so no setting may outlast it.
    /// </summary>
    public bool IsPooled { get; private set; }

    public static PostgresSession Open(PostgresAddress address)
    {
        var session = new PostgresSession(new NpgsqlConnection(address.ForSessions), address.Schema);
        try
        {
            session.Connect();
            return session;
        }
        catch (Exception error)
        {
            session.Dispose();
            throw error is System.Net.Sockets.SocketException or TimeoutException
                ? new NpgsqlException(error.Message, error)
                : error;
        }
    }

    public override T Query<T>(Func<Session, T> query)
    {
        if (!IsPooled)
        {
            return query(this);
        }

        Begin();
        var result = query(this);
        Execute("COMMIT");
        return result;
    }

    /// <summary>Begins a transaction that sees one moment, and may read whole tables for as long as it takes.</summary>
    public void BeginSnapshot() =>
        Script(
            $"BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY; {Settings(isLocal: true)}; "
                + "SET LOCAL idle_in_transaction_session_timeout = 0; SET LOCAL enable_seqscan = on"
        );

    /// <summary>Text sorts by its bytes, as it does in SQLite.</summary>
    public override string InDialect(string migration) =>
        migration
            .Replace("{clustered}", "")
            .Replace("{bytes}", "BYTEA")
            .Replace("{source}", SourceKey("source"))
            .Replace(" TEXT", " TEXT COLLATE \"C\"");

    /// <summary>The longest source and id would not fit in one index entry.</summary>
    public override string SourceKey(string source) => $"CAST(md5({source}) AS uuid)";

    public override string Using(string index) => "";

    /// <summary>One statement takes many rows, as an array for each column.</summary>
    public override int InsertMany(string table, IEnumerable<object?[]> rows, string onConflict = "")
    {
        var written = 0;
        foreach (var chunk in rows.Chunk(RowsAtOnce))
        {
            object?[] columns = [.. ColumnsOf(table).Select((type, column) => ValuesOf(chunk, column, type))];
            written += Execute(
                $"INSERT INTO {table} SELECT * FROM unnest({Parameters(columns.Length)}) {onConflict}",
                columns
            );
        }

        return written;
    }

    /// <summary>The offset keeps the planner from turning the look-ups into a scan.</summary>
    public override List<T> RowsForEach<T, TKey>(
        Func<DbDataReader, T> read,
        string sql,
        TKey[] keys,
        params object?[] values
    )
    {
        var ofAll = $"""
            SELECT found.* FROM unnest(@p{values.Length}) AS wanted (key)
            CROSS JOIN LATERAL ({sql.Replace("{key}", "wanted.key")} OFFSET 0) AS found
            """;
        return Rows(read, ofAll, [.. values, Array.ConvertAll(keys, key => (TKey)Storable(key)!)]);
    }

    protected override void Begin() => Execute(IsPooled ? $"{BeginWriting}; {Settings(isLocal: true)}" : BeginWriting);

    protected override DbCommand Command(string sql, ReadOnlySpan<object?> values) =>
        base.Command(sql, Array.ConvertAll(values.ToArray(), Storable));

    private static Array ValuesOf(object?[][] rows, int column, Type type)
    {
        var values = Array.CreateInstance(type, rows.Length);
        for (var i = 0; i < rows.Length; i++)
        {
            values.SetValue(rows[i][column] is { } value ? Convert.ChangeType(Storable(value), type, null) : null, i);
        }

        return values;
    }

    /// <summary>
    /// PostgreSQL's text holds neither a NUL nor half a surrogate pair. No valid name has one, but a query for a name
    /// may.
    /// </summary>
    private static object? Storable(object? value) =>
        value is string text && (text.Contains('\0') || text.AsSpan().ContainsAnyInRange('\uD800', '\uDFFF'))
            ? Encoding.UTF8.GetString(Encoding.UTF8.GetBytes(text.Replace('\0', '\uFFFD')))
            : value;

    private void Connect()
    {
        _connection.Open();

        // A pooler makes up the process id that it tells its clients.
        IsPooled = Number("SELECT pg_backend_pid()") != _connection.ProcessID;
        if (!IsPooled)
        {
            Script(Settings(isLocal: false));
        }
    }

    /// <summary>
    /// With no other schema on the path, no table of another program can be taken for the twin's. Each query is written
    /// for one index, and must use it before the tables have statistics too. A silo that hangs inside a transaction
    /// must not hold its fleet's row for ever. And a server that commits lazily would make acknowledgements false.
    /// </summary>
    private string Settings(bool isLocal)
    {
        var set = isLocal ? "SET LOCAL" : "SET";
        return $"""
            {set} search_path = "{_schema}";
            {set} enable_seqscan = off; {set} enable_bitmapscan = off; {set} enable_sort = off;
            {set} jit = off; {set} max_parallel_workers_per_gather = 0;
            {set} idle_in_transaction_session_timeout = '15s';
            SELECT set_config('synchronous_commit', 'on', {isLocal}) WHERE current_setting('synchronous_commit') = 'off'
            """;
    }

    private Type[] ColumnsOf(string table)
    {
        if (!_columns.TryGetValue(table, out var types))
        {
            using var reader = Command($"SELECT * FROM {table} LIMIT 0", []).ExecuteReader();
            types = [.. Enumerable.Range(0, reader.FieldCount).Select(reader.GetFieldType)];
            _columns[table] = types;
        }

        return types;
    }
}
