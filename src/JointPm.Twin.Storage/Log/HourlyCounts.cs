namespace JointPm.Twin.Storage.Log;

/// <summary>How many events happened in each hour, so that counting up to a time does not read them all.</summary>
internal static class HourlyCounts
{
    private const long Hour = TimeSpan.TicksPerHour;

    public static void Add(Session session, int fleet, List<Placed> added)
    {
        const string AddUp = "ON CONFLICT (fleet, hour) DO UPDATE SET events = hourly_counts.events + excluded.events";
        var byHour = added.Where(e => e.Position >= 0).CountBy(e => e.Position / Hour);
        session.InsertMany(
            "hourly_counts",
            byHour.Select(hour => (object?[])[fleet, hour.Key, (long)hour.Value]),
            AddUp
        );
    }

    /// <summary>
    /// The whole hours and the part of the last, less what has arrived since a sequence. One statement sees one moment.
    /// </summary>
    public static long Until(Session session, int fleet, long position, long through)
    {
        var sql = $"""
            SELECT (SELECT COALESCE(SUM(events), 0) FROM hourly_counts WHERE fleet = @p0 AND hour < @p1 / {Hour})
                + (SELECT COUNT(*) FROM events WHERE fleet = @p0 AND position BETWEEN @p1 - @p1 % {Hour} AND @p1)
                - (SELECT COUNT(*) FROM events WHERE fleet = @p0 AND sequence > @p2 AND position + 0 BETWEEN 0 AND @p1)
            """;
        return session.Number(sql, fleet, position, through)!.Value;
    }
}
