using JointPm.Planning.Documents;

namespace JointPm.Twin.Storage;

/// <summary>Small JSON documents that belong to a fleet but not to its log, by kind and id.</summary>
internal sealed class RecordStore(Database database)
{
    /// <summary>Stands for the fleet in records that belong to the twin as a whole.</summary>
    public const int NoFleet = 0;

    private const string InRange = "FROM records WHERE fleet = @p0 AND kind = @p1 AND id > @p2 AND id < @p3";

    public static int Put(Session session, int fleet, string kind, string id, string body) =>
        session.Execute(
            $"INSERT INTO records SELECT @p0, @p1, @p2, @p3 {RemovedFleets.UnlessRemoved} "
                + "ON CONFLICT (fleet, kind, id) DO UPDATE SET body = excluded.body",
            fleet,
            kind,
            id,
            body
        );

    public Task Put(int fleet, string kind, string id, string body) => Put(fleet, [(kind, id, body)]);

    /// <summary>Writes them all or none.</summary>
    public Task<int> Put(int fleet, IReadOnlyList<(string Kind, string Id, string Body)> records) =>
        database.Write(session => records.Sum(record => Put(session, fleet, record.Kind, record.Id, record.Body)));

    /// <summary>Writes it only if the stored body is still the one that the caller read, which may be none.</summary>
    public Task<bool> Swap(int fleet, string kind, string id, string? expected, string body) =>
        database.Write(session =>
        {
            const string Insert =
                $"INSERT INTO records SELECT @p0, @p1, @p2, @p3 {RemovedFleets.UnlessRemoved} ON CONFLICT DO NOTHING";
            const string Update =
                "UPDATE records SET body = @p3 WHERE fleet = @p0 AND kind = @p1 AND id = @p2 AND body = @p4";
            var written = expected is null
                ? session.Execute(Insert, fleet, kind, id, body)
                : session.Execute(Update, fleet, kind, id, body, expected);
            return written == 1;
        });

    /// <summary>The same as <see cref="Get"/>, read from its JSON.</summary>
    public async Task<T?> Read<T>(int fleet, string kind, string id)
        where T : class => await Get(fleet, kind, id) is { } json ? JsonFormat.Read<T>(json) : null;

    public Task<string?> Get(int fleet, string kind, string id) =>
        database.Read(session =>
            session
                .Rows(
                    row => row.GetString(0),
                    "SELECT body FROM records WHERE fleet = @p0 AND kind = @p1 AND id = @p2",
                    fleet,
                    kind,
                    id
                )
                .SingleOrDefault()
        );

    /// <summary>In order of id.</summary>
    public Task<List<string>> List(int fleet, string kind, string after = "", int limit = int.MaxValue) =>
        database.Read(session =>
            session.Rows(
                row => row.GetString(0),
                "SELECT body FROM records WHERE fleet = @p0 AND kind = @p1 AND id > @p2 ORDER BY id LIMIT @p3",
                fleet,
                kind,
                after,
                limit
            )
        );

    /// <summary>The same, of the ids that lie strictly between two.</summary>
    public Task<List<string>> List(int fleet, string kind, (string After, string Before) ids, int limit) =>
        database.Read(session =>
            session.Rows(
                row => row.GetString(0),
                $"SELECT body {InRange} ORDER BY id LIMIT @p4",
                fleet,
                kind,
                ids.After,
                ids.Before,
                limit
            )
        );

    public Task<long> Count(int fleet, string kind, (string After, string Before) ids) =>
        database.Read(session =>
            session.Number($"SELECT COUNT(*) {InRange}", fleet, kind, ids.After, ids.Before)!.Value
        );

    public Task<long> Count(int fleet, string kind) =>
        database.Read(session =>
            session.Number("SELECT COUNT(*) FROM records WHERE fleet = @p0 AND kind = @p1", fleet, kind)!.Value
        );

    public Task<bool> Delete(int fleet, string kind, string id) =>
        database.Write(session =>
            session.Execute("DELETE FROM records WHERE fleet = @p0 AND kind = @p1 AND id = @p2", fleet, kind, id) > 0
        );
}
