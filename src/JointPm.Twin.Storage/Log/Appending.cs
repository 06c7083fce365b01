namespace JointPm.Twin.Storage.Log;

/// <summary>Another writer has appended since the caller last looked.</summary>
internal sealed class StaleHeadException() : Exception("The fleet's log has moved on.");

/// <summary>The one transaction that adds to a log.</summary>
internal static class Appending
{
    /// <inheritdoc cref="EventLog.Append"/>
    public static (FleetRow Fleet, long[] Sequences) Run(
        Session session,
        string name,
        long head,
        IReadOnlyList<NewEvent> events,
        int? id
    )
    {
        var fleet = Lock(session, name, head);
        if (id is not null && fleet.Id != id)
        {
            throw new StaleHeadException();
        }

        var latest = session.Number("SELECT MAX(position) FROM events WHERE fleet = @p0", fleet.Id) ?? EventLog.Always;
        var sequences = Insert(session, fleet, events);

        var placed = events.Zip(sequences, (e, sequence) => new Placed(e.Stream, sequence, e.Position));
        var added = placed.Where(e => e.Sequence != EventLog.Duplicate).ToList();
        LateArrivals.Note(session, fleet.Id, latest, added);
        HourlyCounts.Add(session, fleet.Id, added);
        var sent = sequences.Zip(events, (sequence, e) => (Sequence: sequence, e.Sender));
        Senders.Note(session, fleet.Id, sent.Where(e => e.Sequence != EventLog.Duplicate));

        fleet = fleet with { Head = head + added.Count };
        session.Execute("UPDATE fleets SET head = @p1 WHERE id = @p0", fleet.Id, fleet.Head);
        return (fleet, sequences);
    }

    /// <summary>
    /// Locks the fleet's row, so that sequences are numbered inside the transaction and commit in order.
    /// </summary>
    private static FleetRow Lock(Session session, string name, long head)
    {
        // Silos cache by id, so a removed fleet's is never given out again.
        const string Create = """
            INSERT INTO fleets (id, name, head)
            SELECT COALESCE(MAX(id), 0) + 1, @p0, 0
            FROM (SELECT id FROM fleets UNION ALL SELECT id FROM removed_fleets) AS used
            WHERE true ON CONFLICT DO NOTHING
            """;
        const string Touch = "UPDATE fleets SET head = head WHERE name = @p0 AND head = @p1 RETURNING id, name, head";

        // Two fleets that are created at once may choose one id, and then the loser chooses again.
        while (head == 0 && FleetRow.Find(session, name) is null)
        {
            session.Execute(Create, name);
        }

        return session.Rows(FleetRow.Read, Touch, name, head).SingleOrDefault() ?? throw new StaleHeadException();
    }

    /// <summary>Inserts them all at once, and lets the unique index turn the duplicates away.</summary>
    private static long[] Insert(Session session, FleetRow fleet, IReadOnlyList<NewEvent> events)
    {
        const string TakeBack = "DELETE FROM events WHERE fleet = @p0 AND sequence > @p1 RETURNING sequence";

        var first = fleet.Head + 1;
        var fresh = Enumerable.Range(0, events.Count).ToList();
        if (InsertFresh() < fresh.Count)
        {
            // Each duplicate has left a gap, so the others are numbered again before anyone can see them.
            fresh = [.. session.Rows(row => (int)(row.GetInt64(0) - first), TakeBack, fleet.Id, fleet.Head).Order()];
            InsertFresh();
        }

        var sequences = new long[events.Count];
        foreach (var (rank, i) in fresh.Index())
        {
            sequences[i] = first + rank;
        }

        return sequences;

        int InsertFresh() =>
            session.InsertMany(
                "events",
                fresh.Select((i, rank) => events[i].ToRow(fleet.Id, first + rank)),
                "ON CONFLICT DO NOTHING"
            );
    }
}
