using JointPm.Twin.Contracts;
using Npgsql;

namespace JointPm.Twin.Storage.Postgres;

/// <summary>One schema of a PostgreSQL database, which any number of silos share.</summary>
internal sealed class PostgresDatabase : Database
{
    // Any number would do, so long as every release uses the same one.
    private const long MigrationLock = 0x6A6F696E74706D;

    /// <summary>Creates or migrates the schema. Silos that start together take turns.</summary>
    /// <exception cref="StorageUnavailableException">The server does not answer, or not yet.</exception>
    public PostgresDatabase(PostgresAddress address)
        : base(writers: 4)
    {
        try
        {
            Address = StraySchema.Settle(address);
            using var session = Connect();
            session.Transact(Migrate);
        }
        catch (NpgsqlException fault)
        {
            throw Explain(address, fault);
        }
    }

    /// <summary>With the schema that is in use.</summary>
    public PostgresAddress Address { get; }

    public override bool IsShared => true;

    /// <summary>What a user is told when the database cannot be opened.</summary>
    public static Exception Explain(PostgresAddress address, NpgsqlException fault)
    {
        if (fault.IsTransient)
        {
            return new StorageUnavailableException(
                $"{address} does not answer ({fault.Message}); start it, or correct --postgres"
            );
        }

        var cause = fault.Message.Split('\n')[0].TrimEnd('.');
        var fix = fault.SqlState switch
        {
            PostgresErrorCodes.InvalidCatalogName => "create the database, or correct --postgres",
            PostgresErrorCodes.InsufficientPrivilege =>
                $"grant its user CREATE on the database, or give it a schema named {address.Schema}",
            PostgresErrorCodes.UndefinedTable => "check that a twin has used this database",
            _ => "check the user, password and database in --postgres",
        };
        return new StorageRefusedException($"{address} refused the twin ({cause}); {fix}");
    }

    protected override Session Connect() => PostgresSession.Open(Address);

    private int Migrate(Session session)
    {
        session.Script($"SELECT pg_advisory_xact_lock({MigrationLock})");
        if (session.Number("SELECT 1 WHERE current_setting('server_encoding') IN ('UTF8', 'SQL_ASCII')") is null)
        {
            throw new StorageRefusedException(
                $"{Address} cannot store every letter in this database; create one with ENCODING 'UTF8'"
            );
        }

        // IF NOT EXISTS would need the right to create schemas even where there is nothing to create.
        if (session.Number("SELECT 1 FROM pg_namespace WHERE nspname = @p0", Address.Schema) is null)
        {
            session.Script($"CREATE SCHEMA \"{Address.Schema}\"");
        }

        Schema.Migrate(session, $"{Address}", Schema.Version);
        return OrleansTables.Install(session, Address.Schema);
    }
}
