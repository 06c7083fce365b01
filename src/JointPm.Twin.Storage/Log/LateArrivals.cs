namespace JointPm.Twin.Storage.Log;

/// <summary>
/// Finds what has arrived behind a checkpoint without reading all of its past. Each commit notes, for each stream, the
/// earliest event that came well after a later one. Any other event behind a checkpoint must lie close to it.
/// </summary>
internal static class LateArrivals
{
    // Senders that report side by side are always a little out of order, and a row for each would slow every commit.
    private const long Close = TimeSpan.TicksPerDay;

    /// <param name="latest">The log's highest position before these events.</param>
    public static void Note(Session session, int fleet, long latest, List<Placed> added)
    {
        var late = new Dictionary<string, Placed>();
        foreach (var e in added.Where(e => e.Position != EventLog.Aside))
        {
            latest = Math.Max(latest, e.Position);
            if (e.Position < latest - Close)
            {
                late[e.Stream] = late.TryGetValue(e.Stream, out var noted)
                    ? e with
                    {
                        Position = Math.Min(e.Position, noted.Position),
                    }
                    : e;
            }
        }

        session.InsertMany(
            "late_arrivals",
            late.Values.Select(e => (object?[])[fleet, e.Stream, e.Sequence, e.Position])
        );
    }

    /// <summary>
    /// A position at or before all of a stream's events that lie up to a position and in a range of sequences. Null
    /// only if there are none.
    /// </summary>
    /// <param name="until">The position of an event that had arrived by <paramref name="after"/>.</param>
    public static long? Earliest(Session session, int fleet, string stream, long until, long after, long through)
    {
        var sql = $"""
            SELECT MIN(position) FROM (
                SELECT position FROM late_arrivals
                WHERE fleet = @p0 AND stream = @p1 AND sequence > @p3 AND position <= @p2
                UNION ALL
                SELECT position FROM events
                WHERE fleet = @p0 AND stream = @p1 AND position BETWEEN @p2 - {Close} AND @p2
                    AND sequence + 0 > @p3 AND sequence + 0 <= @p4) AS behind
            """;
        return after < through ? session.Number(sql, fleet, stream, until, after, through) : null;
    }
}
