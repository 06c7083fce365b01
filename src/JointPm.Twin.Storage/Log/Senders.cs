using JointPm.Twin.Contracts;

namespace JointPm.Twin.Storage.Log;

/// <summary>
/// Who sent each event of a log. A row stands for all events from its sequence up to the next row's, so a fleet with
/// one sender has one row.
/// </summary>
internal sealed class Senders(Database database)
{
    /// <summary>The sender of what came without a key, or before senders were recorded.</summary>
    public const string Unknown = "";

    /// <summary>Inside the transaction that appends the events.</summary>
    /// <param name="added">In order of sequence.</param>
    public static void Note(Session session, int fleet, IEnumerable<(long Sequence, string Sender)> added)
    {
        const string Last = "SELECT sender FROM senders WHERE fleet = @p0 ORDER BY sequence DESC LIMIT 1";
        var last = session.Rows(row => row.GetString(0), Last, fleet).SingleOrDefault(Unknown);
        var rows = new List<object?[]>();
        foreach (var (sequence, sender) in added)
        {
            if (sender != last)
            {
                rows.Add([fleet, sequence, sender]);
                last = sender;
            }
        }

        session.InsertMany("senders", rows);
    }

    /// <summary>By sequence, for those whose sender is known.</summary>
    public Task<Dictionary<long, string>> Of(int fleet, IEnumerable<LoggedEvent> events) =>
        database.Read(session =>
        {
            const string Sql = """
                SELECT {key}, sender FROM senders
                WHERE fleet = @p0 AND sequence =
                    (SELECT MAX(sequence) FROM senders WHERE fleet = @p0 AND sequence <= {key})
                """;
            var sequences = events.Select(logged => logged.Sequence).ToArray();
            return session
                .RowsForEach(row => (Sequence: row.GetInt64(0), Sender: row.GetString(1)), Sql, sequences, fleet)
                .Where(found => found.Sender != Unknown)
                .ToDictionary();
        });
}
