using System.Data;
using System.Data.Common;
using System.Diagnostics.CodeAnalysis;
using Npgsql;

namespace JointPm.Twin.Storage.Postgres;

/// <summary>
/// Connections for Orleans' providers that need no search path, which a pooler cannot keep. The statements in
/// <see cref="OrleansTables"/> name their schema. The one with which Orleans looks them up gets it here.
/// </summary>
internal sealed class OrleansSource(PostgresAddress address) : DbDataSource
{
    public override string ConnectionString { get; } = address.ForOrleans;

    /// <summary>Orleans makes one of these only to check that it is Npgsql's.</summary>
    protected override DbConnection CreateDbConnection() => new NpgsqlConnection(ConnectionString);

    protected override async ValueTask<DbConnection> OpenDbConnectionAsync(
        CancellationToken cancellationToken = default
    ) => new Connection((NpgsqlConnection)await base.OpenDbConnectionAsync(cancellationToken), address.Schema);

    private sealed class Connection(NpgsqlConnection inner, string schema) : DbConnection
    {
        [AllowNull]
        public override string ConnectionString
        {
            get => inner.ConnectionString;
            set => inner.ConnectionString = value;
        }

        public override string Database => inner.Database;

        public override string DataSource => inner.DataSource;

        public override string ServerVersion => inner.ServerVersion;

        public override ConnectionState State => inner.State;

        public override void ChangeDatabase(string databaseName) => inner.ChangeDatabase(databaseName);

        public override void Close() => inner.Close();

        public override void Open() => inner.Open();

        protected override DbTransaction BeginDbTransaction(IsolationLevel isolationLevel) =>
            inner.BeginTransaction(isolationLevel);

        protected override DbCommand CreateDbCommand() => new Command(schema) { Connection = inner };

        protected override void Dispose(bool disposing)
        {
            inner.Dispose();
            base.Dispose(disposing);
        }
    }

    private sealed class Command(string schema) : NpgsqlCommand
    {
        [AllowNull]
        public override string CommandText
        {
            get => base.CommandText;
            set => base.CommandText = value?.Replace("FROM OrleansQuery", $"FROM \"{schema}\".orleansquery");
        }
    }
}
