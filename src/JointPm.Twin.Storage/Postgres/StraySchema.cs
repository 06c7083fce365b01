namespace JointPm.Twin.Storage.Postgres;

/// <summary>
/// A pooler drops the search path that releases up to 0.2 relied on, so behind one they kept their tables in the
/// user's default schema. A twin that was run that way goes on using those.
/// </summary>
internal static class StraySchema
{
    /// <summary>The address, with the schema that holds this twin's data.</summary>
    /// <exception cref="StorageRefusedException">Two schemas do.</exception>
    public static PostgresAddress Settle(PostgresAddress address)
    {
        using var session = PostgresSession.Open(address);
        if (address.NamesSchema || !session.IsPooled)
        {
            return address;
        }

        var usual = session.Rows(row => row.GetValue(0) as string, "SELECT CAST(current_schema() AS TEXT)")[0];
        if (
            usual is null
            || usual == address.Schema
            || !PostgresAddress.IsPlainName(usual)
            || !HoldsData(session, usual)
        )
        {
            return address;
        }

        return HoldsData(session, address.Schema)
            ? throw new StorageRefusedException(
                $"{address} holds a twin in the schema {address.Schema}, and another in {usual}; "
                    + "say which to use, with Search Path in --postgres"
            )
            : address.In(usual);
    }

    private static bool HoldsData(Session session, string schema)
    {
        var tables = session.Rows(
            row => row.GetString(0),
            "SELECT tablename FROM pg_tables WHERE schemaname = @p0",
            schema
        );
        var anyRow = $"SELECT 1 FROM \"{schema}\".fleets UNION ALL SELECT 1 FROM \"{schema}\".records LIMIT 1";
        return Schema.TablesOf(format: 2).All(tables.Contains) && session.Number(anyRow) is not null;
    }
}
