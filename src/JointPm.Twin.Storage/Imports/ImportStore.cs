using JointPm.Planning.Documents;
using JointPm.Twin.Contracts;
using JointPm.Twin.Domain.Imports;
using JointPm.Twin.Storage.Log;

namespace JointPm.Twin.Storage.Imports;

/// <summary>
/// Which import brought which events, and from which rows. It is written ahead of the log, and believed only as far as
/// the log bears it out, so a crash between the two leaves nothing wrong.
/// </summary>
internal sealed class ImportStore(Database database, RecordStore records, EventLog log)
{
    private const string ImportKind = "import";
    private const string PartKind = "import-part";
    private const string RowKind = "import-row";

    /// <summary>In the order in which they began.</summary>
    public async Task<List<ImportRecord>> List(int fleet) =>
        [
            .. (await records.List(fleet, ImportKind))
                .Select(JsonFormat.Read<ImportRecord>)
                .OrderBy(import => import.Parts[0].After),
        ];

    public Task Put(int fleet, ImportRecord import) =>
        records.Put(fleet, ImportKind, import.Id, JsonFormat.Write(import));

    /// <param name="events">All that the part is about to append, its voids too.</param>
    public Task PutPart(int fleet, ImportRecord import, ImportPart part, IEnumerable<FleetEvent> events) =>
        records.Put(
            fleet,
            [
                (ImportKind, import.Id, JsonFormat.Write(import)),
                (PartKind, IdOf(import, part), JsonFormat.Write(events.Select(EventKey.Of))),
            ]
        );

    /// <param name="rows">For each row, the events that it has stood for.</param>
    public Task PutRows(int fleet, Dictionary<string, EventKey[]> rows) =>
        database.Write(session =>
            session.InsertMany(
                "records",
                rows.Select(row => (object?[])[fleet, RowKind, row.Key, JsonFormat.Write(row.Value)]),
                "ON CONFLICT (fleet, kind, id) DO UPDATE SET body = excluded.body"
            )
        );

    /// <summary>The events that one part appended.</summary>
    public async Task<List<FleetEvent>> EventsOf(int fleet, ImportRecord import, ImportPart part)
    {
        var keys = JsonFormat.Read<EventKey[]>(await records.Get(fleet, PartKind, IdOf(import, part)) ?? "[]");
        var found = await log.Find(fleet, keys);
        return [.. found.Values.Where(logged => logged.Sequence > part.After).Select(logged => logged.Event)];
    }

    public async Task<ImportPast> PastOf(int fleet, long head, ImportBatch batch)
    {
        var ofTables = Array.FindAll(batch.Rows, row => row.Key is not null);
        var rows = await RowsOf(fleet, [.. ofTables.Select(row => row.Key!).Distinct()]);
        var events = await Generations(fleet, [.. batch.Rows.SelectMany(row => row.Events).Select(EventKey.Of)]);
        foreach (var (key, logged) in await log.Find(fleet, rows.Values.SelectMany(keys => keys).Except(events.Keys)))
        {
            events[key] = logged;
        }

        var beside = await log.Beside(fleet, ofTables.SelectMany(row => row.Events));
        return new ImportPast(
            events,
            rows,
            beside.ToLookup(logged => (logged.Event.Subject, logged.Event.Time)),
            await log.VoidsUpTo(fleet, head),
            await List(fleet)
        );
    }

    private static string IdOf(ImportRecord import, ImportPart part) => $"{import.Id}/{part.After}";

    private Task<Dictionary<string, EventKey[]>> RowsOf(int fleet, string[] keys) =>
        database.Read(session =>
            session
                .RowsForEach(
                    row => KeyValuePair.Create(row.GetString(0), JsonFormat.Read<EventKey[]>(row.GetString(1))),
                    "SELECT id, body FROM records WHERE fleet = @p0 AND kind = @p1 AND id = {key}",
                    keys,
                    fleet,
                    RowKind
                )
                .ToDictionary()
        );

    private async Task<Dictionary<EventKey, LoggedEvent>> Generations(int fleet, List<EventKey> keys)
    {
        var all = new Dictionary<EventKey, LoggedEvent>();
        for (var generation = 1; keys.Count > 0; generation++)
        {
            var found = await log.Find(fleet, keys.Select(key => key.Generation(generation)));
            keys = keys.FindAll(key => found.ContainsKey(key.Generation(generation)));
            foreach (var (key, logged) in found)
            {
                all[key] = logged;
            }
        }

        return all;
    }
}
