using System.Collections.Concurrent;
using System.Data.Common;
using JointPm.Twin.Contracts;
using JointPm.Twin.Domain.Events;
using JointPm.Twin.Domain.Imports;

namespace JointPm.Twin.Storage.Log;

/// <summary>The append-only log. No committed event is updated, nor deleted unless its fleet is.</summary>
/// <remarks>
/// <c>through</c> is the last sequence that a read may see. In the queries, <c>sequence + 0</c> keeps a planner from
/// preferring the primary key to the index that suits the query.
/// </remarks>
internal sealed class EventLog(Database database)
{
    /// <summary>The position of voids: before all times, because a void counts however late it was made.</summary>
    public const long Always = -1;

    /// <summary>The position of changes of terms, which are not part of the shop floor's time line.</summary>
    public const long Aside = -2;

    /// <summary>Stands for the sequence of an event that the log held already.</summary>
    public const long Duplicate = 0;

    private const string Select =
        "SELECT sequence, recorded_at, source, id, type, subject, time, offset_minutes, data FROM events";

    // The latest event that counts is nearly always among the first few.
    private const int FirstLook = 16;

    private readonly ConcurrentDictionary<int, (long Through, FleetVoids Voids)> _voids = new();

    /// <summary>
    /// One stream's events with a position above the first and up to the second, in order of position.
    /// </summary>
    public static List<LoggedEvent> Stream(
        Session session,
        int fleet,
        string stream,
        long after,
        long until,
        long through,
        int limit = int.MaxValue
    )
    {
        // SQLite plans a statement again at each use if its limit is a bare parameter, and this one runs for every
        // fold.
        const string Sql = $"""
            {Select}
            WHERE fleet = @p0 AND stream = @p1 AND position > @p2 AND position <= @p3 AND sequence + 0 <= @p4
            ORDER BY position LIMIT @p5 + 0
            """;
        return session.Rows(ReadEvent, Sql, fleet, stream, after, until, through, limit);
    }

    /// <summary>The events of some streams that have been taken back.</summary>
    public static HashSet<EventIdentity> Voided(Session session, int fleet, IReadOnlyList<string> streams, long through)
    {
        var voids = streams.SelectMany(stream =>
            Stream(session, fleet, stream, after: Always - 1, until: Always, through)
        );
        return Timeline.Voided(voids.Select(logged => logged.Event));
    }

    public Task<List<FleetRow>> Fleets() =>
        database.Read(session => session.Rows(FleetRow.Read, "SELECT id, name, head FROM fleets ORDER BY name"));

    public Task<FleetRow?> Fleet(string name) => database.Read(session => FleetRow.Find(session, name));

    /// <summary>Appends the events that are new, creating the fleet with its first.</summary>
    /// <param name="id">The fleet's, if the caller knows it. Another may have taken its name since.</param>
    /// <returns>The fleet after them, and each one's sequence or <see cref="Duplicate"/>.</returns>
    /// <exception cref="StaleHeadException">The log does not end at <paramref name="head"/>.</exception>
    public Task<(FleetRow Fleet, long[] Sequences)> Append(
        string name,
        long head,
        IReadOnlyList<NewEvent> events,
        int? id = null
    ) => database.Write(session => Appending.Run(session, name, head, events, id));

    /// <summary>Lets go of what is cached for a removed fleet.</summary>
    public void Forget(int fleet) => _voids.TryRemove(fleet, out _);

    /// <summary>The log in order of arrival, read only as far as the caller takes it.</summary>
    public Task<T> Page<T>(
        int fleet,
        long after,
        long through,
        string? stream,
        DateTimeOffset? asOf,
        int limit,
        Func<IEnumerable<LoggedEvent>, T> take
    )
    {
        const string OfFleet = $"""
            {Select} WHERE fleet = @p0 AND sequence > @p1 AND sequence <= @p2 AND time <= @p3
            ORDER BY sequence LIMIT @p4
            """;
        const string OfStream = $"""
            {Select} WHERE fleet = @p0 AND sequence IN (
                SELECT sequence + 0 AS place FROM events
                WHERE fleet = @p0 AND stream = @p5 AND position <= @p3 AND sequence + 0 > @p1 AND sequence + 0 <= @p2
                ORDER BY place LIMIT @p4)
            ORDER BY sequence
            """;
        var until = asOf?.UtcTicks ?? long.MaxValue;
        return database.Read(session =>
            take(
                stream is null
                    ? session.Each(ReadEvent, OfFleet, fleet, after, through, until, limit)
                    : session.Each(ReadEvent, OfStream, fleet, after, through, until, limit, stream)
            )
        );
    }

    /// <summary>The shop floor's events up to a sequence, the latest to arrive first. Voids are left out.</summary>
    /// <param name="source">Null for all.</param>
    public Task<List<LoggedEvent>> Newest(int fleet, long through, string? source, int limit) =>
        database.Read(session =>
        {
            const string OfFleet = $"""
                {Select} WHERE fleet = @p0 AND sequence <= @p1 AND position + 0 >= 0 ORDER BY sequence DESC LIMIT @p2
                """;
            var ofSource = $"""
                {Select} WHERE fleet = @p0 AND {session.SourceKey("source")} = {session.SourceKey("@p3")}
                AND sequence + 0 <= @p1 AND position + 0 >= 0 ORDER BY sequence + 0 DESC LIMIT @p2
                """;
            return source is null
                ? session.Rows(ReadEvent, OfFleet, fleet, through, limit)
                : session.Rows(ReadEvent, ofSource, fleet, through, limit, source);
        });

    /// <summary>The events that change the terms or introduce a subject, in order of arrival.</summary>
    public Task<List<LoggedEvent>> Definitions(int fleet, long after, long through) =>
        database.Read(session =>
        {
            var sql = $"""
                {Select} {session.Using("events_that_define")}
                WHERE fleet = @p0 AND defines = 1 AND sequence > @p1 AND sequence <= @p2 ORDER BY sequence
                """;
            return session.Rows(ReadEvent, sql, fleet, after, through);
        });

    public Task<LoggedEvent?> Find(int fleet, string source, string id) =>
        database.Read(session =>
        {
            var sameSource = $"{session.SourceKey("source")} = {session.SourceKey("@p1")}";
            var sql = $"{Select} WHERE fleet = @p0 AND {sameSource} AND id = @p2";
            return session.Rows(ReadEvent, sql, fleet, source, id).SingleOrDefault();
        });

    /// <summary>Those of some events that the log holds.</summary>
    public Task<Dictionary<EventKey, LoggedEvent>> Find(int fleet, IEnumerable<EventKey> keys) =>
        database.Read(session =>
        {
            var sameSource = $"{session.SourceKey("source")} = {session.SourceKey("@p1")}";
            var sql = $"{Select} WHERE fleet = @p0 AND {sameSource} AND id = {{key}}";
            return keys.Distinct()
                .GroupBy(key => key.Source, key => key.Id)
                .SelectMany(ids => session.RowsForEach(ReadEvent, sql, ids.ToArray(), fleet, ids.Key))
                .DistinctBy(logged => logged.Sequence)
                .ToDictionary(logged => EventKey.Of(logged.Event));
        });

    /// <summary>The events that share a subject and an instant with any of some others.</summary>
    public Task<List<LoggedEvent>> Beside(int fleet, IEnumerable<FleetEvent> others) =>
        database.Read(session =>
        {
            var sql =
                $"{Select} {session.Using("events_by_stream")} WHERE fleet = @p0 AND "
                + $"stream = @p1 AND position = {{key}}";
            return others
                .GroupBy(e => e.Subject, e => e.Time.UtcTicks)
                .SelectMany(times => session.RowsForEach(ReadEvent, sql, times.Distinct().ToArray(), fleet, times.Key))
                .ToList();
        });

    /// <summary>The events of the whole fleet that have been taken back.</summary>
    public async Task<HashSet<EventIdentity>> Voided(int fleet, long through) =>
        (await VoidsUpTo(fleet, through)).Voided;

    /// <summary>Reads only those that have come since it was last asked.</summary>
    public async Task<FleetVoids> VoidsUpTo(int fleet, long through)
    {
        var isKnown = _voids.TryGetValue(fleet, out var known) && known.Through <= through;
        var (after, before) = isKnown ? known : (0, FleetVoids.None);
        var later = await database.Read(session =>
            session.Rows(ReadEvent, $"{Select} {VoidsThrough(session)} AND sequence + 0 > @p2", fleet, through, after)
        );
        var voids = before.With(later.ConvertAll(logged => logged.Event));
        _voids.AddOrUpdate(fleet, (through, voids), (_, other) => other.Through > through ? other : (through, voids));
        return voids;
    }

    /// <summary>The shop floor's latest events, the latest first.</summary>
    public Task<List<LoggedEvent>> Latest(int fleet, long through, int limit, DateTimeOffset? until = null)
    {
        // The subquery passes over later arrivals in the index alone, where SQLite would fetch each one's row.
        const string Sql = $"""
            {Select} WHERE fleet = @p0 AND sequence IN (
                SELECT sequence + 0 FROM events
                WHERE fleet = @p0 AND position >= 0 AND position <= @p3 AND sequence + 0 <= @p1
                ORDER BY position DESC LIMIT @p2)
            ORDER BY position + 0 DESC
            """;
        return database.Read(session =>
            session.Rows(ReadEvent, Sql, fleet, through, limit, until?.UtcTicks ?? long.MaxValue)
        );
    }

    /// <summary>The time of the latest event that is not voided.</summary>
    public async Task<DateTimeOffset?> LatestTime(int fleet, long through, DateTimeOffset? until = null)
    {
        var voided = await Voided(fleet, through);
        for (var look = (long)FirstLook; ; look *= FirstLook)
        {
            var limit = (int)Math.Min(look, voided.Count + 1);
            var latest = await Latest(fleet, through, limit, until);
            var counting = latest.Find(logged => !voided.Contains(logged.Event));
            if (counting is not null || latest.Count < limit || limit > voided.Count)
            {
                return counting?.Event.Time;
            }
        }
    }

    /// <summary>
    /// The shop floor's events before one time and after another that are not voided, in order of time.
    /// </summary>
    /// <param name="last">Null for no limit.</param>
    public async Task<List<FleetEvent>> Outside(
        int fleet,
        long through,
        DateTimeOffset first,
        DateTimeOffset? last,
        int limit
    )
    {
        var outside = await database.Read(session =>
            Between(session, Always, first.UtcTicks)
                .Concat(Between(session, last?.UtcTicks ?? long.MaxValue, long.MaxValue))
                .ToList()
        );
        var voided = outside.Count > 0 ? await Voided(fleet, through) : [];
        return [.. outside.Select(logged => logged.Event).Where(e => !voided.Contains(e))];

        List<LoggedEvent> Between(Session session, long after, long before)
        {
            var sql = $"""
                {Select} {session.Using("events_by_time")}
                WHERE fleet = @p0 AND position > @p1 AND position < @p2 AND sequence + 0 <= @p3
                ORDER BY position LIMIT @p4
                """;
            return session.Rows(ReadEvent, sql, fleet, after, before, through, limit);
        }
    }

    /// <summary>How many of the events that users sent had happened by a time.</summary>
    public Task<long> CountUntil(int fleet, DateTimeOffset time, long through) =>
        database.Read(session =>
        {
            var voids = session.Number(
                $"SELECT COUNT(*) FROM events {VoidsThrough(session)} AND time <= @p2",
                fleet,
                through,
                time.UtcTicks
            );
            return HourlyCounts.Until(session, fleet, time.UtcTicks, through) + voids!.Value;
        });

    /// <param name="types">Of the twin's own constants, never users' text.</param>
    public Task<bool> HasEventAfter(int fleet, long sequence, IEnumerable<string> types)
    {
        var sql = $"""
            SELECT sequence FROM events
            WHERE fleet = @p0 AND sequence > @p1 AND type IN ('{string.Join("', '", types)}') ORDER BY sequence LIMIT 1
            """;
        return database.Read(session => session.Number(sql, fleet, sequence) is not null);
    }

    /// <summary>
    /// The last sequence that had arrived by a time. Arrival times never fall, so bisection needs no index.
    /// </summary>
    public Task<long> SequenceAt(int fleet, long head, DateTimeOffset knownAt) =>
        database.Read(session =>
        {
            const string ArrivalOf = "SELECT recorded_at FROM events WHERE fleet = @p0 AND sequence = @p1";
            var known = 0L;
            var unknown = head + 1;
            while (unknown - known > 1)
            {
                var middle = known + ((unknown - known) / 2);
                if (session.Number(ArrivalOf, fleet, middle) <= knownAt.UtcTicks)
                {
                    known = middle;
                }
                else
                {
                    unknown = middle;
                }
            }

            return known;
        });

    /// <summary>Picks the voids of fleet @p0, up to sequence @p1.</summary>
    private static string VoidsThrough(Session session) =>
        $"{session.Using("events_by_time")} WHERE fleet = @p0 AND position = {Always} AND sequence + 0 <= @p1";

    private static LoggedEvent ReadEvent(DbDataReader row)
    {
        var time = row.GetTime(6).ToOffset(TimeSpan.FromMinutes(row.GetInt32(7)));
        var e = new FleetEvent(
            Source: row.GetString(2),
            Id: row.GetString(3),
            Type: row.GetString(4),
            Subject: row.GetString(5),
            time,
            Data: row.GetString(8)
        );
        return new LoggedEvent(Sequence: row.GetInt64(0), RecordedAt: row.GetTime(1), e);
    }
}
