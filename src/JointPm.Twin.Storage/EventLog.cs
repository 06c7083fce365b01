using System.Data.Common;
using JointPm.Twin.Contracts;

namespace JointPm.Twin.Storage;

/// <summary>A fleet's row: its number in the other tables, and its log's last sequence.</summary>
internal sealed record FleetRow(int Id, string Name, long Head);

/// <summary>An event to append.</summary>
/// <param name="Stream">The name by which folds read it.</param>
/// <param name="Defines">Whether it changes the fleet's terms or introduces a subject.</param>
internal sealed record NewEvent(FleetEvent Event, DateTimeOffset RecordedAt, string Stream, bool Defines)
{
    /// <summary>Where folds meet it: for the shop floor's events, its time.</summary>
    public long Position => Event.Type == EventTypes.EventVoided ? EventLog.Always : EventTypes.IsTerms(Event.Type) ? EventLog.Aside : Event.Time.UtcTicks;

    public object?[] ToRow(int fleet, long sequence) =>
        [fleet, sequence, RecordedAt.UtcTicks, Event.Source, Event.Id, Event.Type, Event.Subject, Event.Time.UtcTicks, Event.Time.TotalOffsetMinutes, Event.Data, Stream, Position, Defines ? 1 : 0];
}

/// <summary>Where an appended event went.</summary>
internal readonly record struct Placed(string Stream, long Sequence, long Position);

/// <summary>Another writer has appended since the caller last looked.</summary>
internal sealed class StaleHeadException() : Exception("The fleet's log has moved on.");

/// <summary>The append-only log. No committed event is ever updated or deleted.</summary>
/// <remarks><c>sequence + 0</c> keeps a query planner from preferring the primary key to the index that suits the query.</remarks>
internal sealed class EventLog(Database database)
{
    /// <summary>The position of voids: before all times, because a void counts however late it was made.</summary>
    public const long Always = -1;

    /// <summary>The position of changes of terms, which are not part of the shop floor's time line.</summary>
    public const long Aside = -2;

    private const string Select = "SELECT sequence, recorded_at, source, id, type, subject, time, offset_minutes, data FROM events";

    public Task<List<FleetRow>> Fleets() => database.Read(session => session.Rows(ReadFleet, "SELECT id, name, head FROM fleets ORDER BY name"));

    public Task<FleetRow?> Fleet(string name) => database.Read(session => FindFleet(session, name));

    /// <summary>Appends the events that are new, creating the fleet with its first. Returns each one's sequence, or 0 for a duplicate.</summary>
    /// <exception cref="StaleHeadException">The log does not end at <paramref name="head"/>.</exception>
    public Task<(FleetRow Fleet, long[] Sequences)> Append(string name, long head, IReadOnlyList<NewEvent> events) => database.Write(session =>
    {
        var fleet = Lock(session, name, head);
        var latest = session.Number("SELECT MAX(position) FROM events WHERE fleet = @p0", fleet.Id) ?? Always;
        var sequences = Insert(session, fleet, events);
        var added = events.Zip(sequences, (e, sequence) => new Placed(e.Stream, sequence, e.Position)).Where(placed => placed.Sequence > 0).ToList();
        LateArrivals.Note(session, fleet.Id, latest, added);
        HourlyCounts.Add(session, fleet.Id, added);
        session.Execute("UPDATE fleets SET head = @p1 WHERE id = @p0", fleet.Id, head + added.Count);
        return (fleet with { Head = head + added.Count }, sequences);
    });

    /// <summary>The log in order of arrival, read only as far as the caller takes it.</summary>
    public Task<T> Page<T>(int fleet, long after, long through, string? stream, DateTimeOffset? asOf, int limit, Func<IEnumerable<LoggedEvent>, T> take) => database.Read(session =>
    {
        var until = asOf?.UtcTicks ?? long.MaxValue;
        return take(stream is null
            ? session.Each(ReadEvent, $"{Select} WHERE fleet = @p0 AND sequence > @p1 AND sequence <= @p2 AND time <= @p3 ORDER BY sequence LIMIT @p4",
                fleet, after, through, until, limit)
            : session.Each(ReadEvent, $"{Select} WHERE fleet = @p0 AND sequence IN (SELECT sequence + 0 AS place FROM events WHERE fleet = @p0 AND stream = @p5 " +
                "AND position <= @p3 AND sequence + 0 > @p1 AND sequence + 0 <= @p2 ORDER BY place LIMIT @p4) ORDER BY sequence", fleet, after, through, until, limit, stream));
    });

    public Task<List<LoggedEvent>> Definitions(int fleet, long after, long through) => database.Read(session => session.Rows(
        ReadEvent, $"{Select} {session.Using("events_that_define")} WHERE fleet = @p0 AND defines = 1 AND sequence > @p1 AND sequence <= @p2 ORDER BY sequence", fleet, after, through));

    public Task<LoggedEvent?> Find(int fleet, string source, string id) => database.Read(session => session.Rows(
        ReadEvent, $"{Select} WHERE fleet = @p0 AND {session.SourceKey("source")} = {session.SourceKey("@p1")} AND id = @p2", fleet, source, id).SingleOrDefault());

    /// <summary>One stream's events with a position above the first and up to the second, in order of position.</summary>
    public static List<LoggedEvent> Stream(Session session, int fleet, string stream, long after, long until, long through, int limit = int.MaxValue) => session.Rows(
        ReadEvent, $"{Select} WHERE fleet = @p0 AND stream = @p1 AND position > @p2 AND position <= @p3 AND sequence + 0 <= @p4 ORDER BY position LIMIT @p5",
        fleet, stream, after, until, through, limit);

    public Task<List<LoggedEvent>> Voids(int fleet, long through) => database.Read(session =>
        session.Rows(ReadEvent, $"{Select} {session.Using("events_by_time")} WHERE fleet = @p0 AND position = {Always} AND sequence + 0 <= @p1", fleet, through));

    /// <summary>The shop floor's latest events, the latest first.</summary>
    /// <remarks>The subquery passes over later arrivals in the index alone, where SQLite would fetch each one's row.</remarks>
    public Task<List<LoggedEvent>> Latest(int fleet, long through, int limit) => database.Read(session => session.Rows(
        ReadEvent, $"{Select} WHERE fleet = @p0 AND sequence IN (SELECT sequence + 0 FROM events WHERE fleet = @p0 AND position >= 0 AND sequence + 0 <= @p1 " +
        "ORDER BY position DESC LIMIT @p2) ORDER BY position + 0 DESC", fleet, through, limit));

    /// <summary>How many of the events that users sent had happened by a time.</summary>
    public Task<long> CountUntil(int fleet, DateTimeOffset time, long through) => database.Read(session =>
        HourlyCounts.Until(session, fleet, time.UtcTicks, through) + session.Number(
            $"SELECT COUNT(*) FROM events {session.Using("events_by_time")} WHERE fleet = @p0 AND position = {Always} AND time <= @p1 AND sequence + 0 <= @p2", fleet, time.UtcTicks, through)!.Value);

    /// <param name="types">Of the twin's own constants, never users' text.</param>
    public Task<bool> HasEventAfter(int fleet, long sequence, IEnumerable<string> types) => database.Read(session => session.Number(
        $"SELECT sequence FROM events WHERE fleet = @p0 AND sequence > @p1 AND type IN ('{string.Join("', '", types)}') ORDER BY sequence LIMIT 1", fleet, sequence) is not null);

    /// <summary>The last sequence that had arrived by a time. Arrival times never fall, so bisection finds it with no index.</summary>
    public Task<long> SequenceAt(int fleet, long head, DateTimeOffset knownAt) => database.Read(session =>
    {
        var (known, unknown) = (0L, head + 1);
        while (unknown - known > 1)
        {
            var middle = known + ((unknown - known) / 2);
            var arrived = session.Number("SELECT recorded_at FROM events WHERE fleet = @p0 AND sequence = @p1", fleet, middle) <= knownAt.UtcTicks;
            (known, unknown) = arrived ? (middle, unknown) : (known, middle);
        }

        return known;
    });

    /// <summary>Takes the lock of the fleet's row, so that sequences are numbered inside the transaction and commit in order.</summary>
    private static FleetRow Lock(Session session, string name, long head)
    {
        // Two fleets that are created at once may choose one id, and then the loser chooses again.
        while (head == 0 && FindFleet(session, name) is null)
        {
            session.Execute("INSERT INTO fleets (id, name, head) SELECT COALESCE(MAX(id), 0) + 1, @p0, 0 FROM fleets WHERE true ON CONFLICT DO NOTHING", name);
        }

        return session.Rows(ReadFleet, "UPDATE fleets SET head = head WHERE name = @p0 AND head = @p1 RETURNING id, name, head", name, head).SingleOrDefault()
            ?? throw new StaleHeadException();
    }

    /// <summary>Inserts them all at once, and lets the unique index turn the duplicates away.</summary>
    private static long[] Insert(Session session, FleetRow fleet, IReadOnlyList<NewEvent> events)
    {
        var fresh = Enumerable.Range(0, events.Count).ToList();
        if (InsertFresh() < fresh.Count)
        {
            // Each duplicate has left a gap, so the others are numbered again before anyone can see them.
            fresh = [.. session.Rows(row => (int)(row.GetInt64(0) - fleet.Head - 1), "DELETE FROM events WHERE fleet = @p0 AND sequence > @p1 RETURNING sequence", fleet.Id, fleet.Head).Order()];
            InsertFresh();
        }

        var sequences = new long[events.Count];
        foreach (var (rank, i) in fresh.Index())
        {
            sequences[i] = fleet.Head + rank + 1;
        }

        return sequences;

        int InsertFresh() => session.InsertMany("events", fresh.Select((i, rank) => events[i].ToRow(fleet.Id, fleet.Head + rank + 1)), "ON CONFLICT DO NOTHING");
    }

    private static FleetRow? FindFleet(Session session, string name) =>
        session.Rows(ReadFleet, "SELECT id, name, head FROM fleets WHERE name = @p0", name).SingleOrDefault();

    private static FleetRow ReadFleet(DbDataReader row) => new(row.GetInt32(0), row.GetString(1), row.GetInt64(2));

    private static LoggedEvent ReadEvent(DbDataReader row) => new(row.GetInt64(0), new DateTimeOffset(row.GetInt64(1), TimeSpan.Zero), new FleetEvent(
        row.GetString(2), row.GetString(3), row.GetString(4), row.GetString(5),
        new DateTimeOffset(row.GetInt64(6), TimeSpan.Zero).ToOffset(TimeSpan.FromMinutes(row.GetInt32(7))), row.GetString(8)));
}
