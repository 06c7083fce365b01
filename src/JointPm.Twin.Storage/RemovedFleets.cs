using JointPm.Twin.Contracts;

namespace JointPm.Twin.Storage;

/// <summary>
/// Removes a fleet in two steps. One short transaction takes its name away, and from then on it is gone. Its rows,
/// which may be millions, are then deleted in parts that keep no other writer waiting.
/// </summary>
internal sealed class RemovedFleets(Database database)
{
    /// <summary>Ends an insert for fleet @p0, so that work which was under way leaves nothing behind.</summary>
    public const string UnlessRemoved = "WHERE NOT EXISTS (SELECT 1 FROM removed_fleets WHERE id = @p0)";

    private const int RowsAtOnce = 10_000;
    private const int PlansAtOnce = 100;

    // Each with the column that follows the fleet in its primary key.
    private static readonly (string Table, string Column, int AtOnce)[] Tables =
    [
        ("events", "sequence", RowsAtOnce),
        ("senders", "sequence", RowsAtOnce),
        ("late_arrivals", "stream", RowsAtOnce),
        ("hourly_counts", "hour", RowsAtOnce),
        ("checkpoints", "owner", RowsAtOnce),
        ("plans", "version", PlansAtOnce),
        ("records", "kind", RowsAtOnce),
    ];

    public static NotFoundException JustRemoved() => new("the fleet has just been removed");

    /// <summary>Returns its id, or null if there is no such fleet.</summary>
    public Task<int?> Remove(string name) =>
        database.Write(session =>
        {
            var id = (int?)session.Number("DELETE FROM fleets WHERE name = @p0 RETURNING id", name);
            if (id is not null)
            {
                session.Execute("INSERT INTO removed_fleets VALUES (@p0)", id);
            }

            return id;
        });

    public Task<List<int>> Ids() =>
        database.Read(session => session.Rows(row => row.GetInt32(0), "SELECT id FROM removed_fleets"));

    /// <summary>Deletes what is left of a removed fleet. It can be cut short, and called again.</summary>
    public async Task Purge(int fleet, CancellationToken cancellation)
    {
        foreach (var (table, column, atOnce) in Tables)
        {
            var sql = $"""
                DELETE FROM {table} WHERE fleet = @p0 AND {column} <= (
                    SELECT MAX({column}) FROM (
                        SELECT {column} FROM {table} WHERE fleet = @p0 ORDER BY {column} LIMIT {atOnce}) AS part)
                """;
            while (await database.Write(session => session.Execute(sql, fleet)) > 0)
            {
                cancellation.ThrowIfCancellationRequested();
            }
        }
    }
}
