namespace JointPm.Twin.Storage;

/// <summary>Small JSON documents that belong to a fleet but not to its log, by kind and id.</summary>
internal sealed class RecordStore(Database database)
{
    /// <summary>Stands for the fleet in records that belong to the twin as a whole.</summary>
    public const int NoFleet = 0;

    public static int Put(Session session, int fleet, string kind, string id, string body) =>
        session.Execute(
            "INSERT INTO records VALUES (@p0, @p1, @p2, @p3) "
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

    public Task<long> Count(int fleet, string kind) =>
        database.Read(session =>
            session.Number("SELECT COUNT(*) FROM records WHERE fleet = @p0 AND kind = @p1", fleet, kind)!.Value
        );

    public Task<bool> Delete(int fleet, string kind, string id) =>
        database.Write(session =>
            session.Execute("DELETE FROM records WHERE fleet = @p0 AND kind = @p1 AND id = @p2", fleet, kind, id) > 0
        );
}
