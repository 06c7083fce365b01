using System.Collections.Concurrent;
using System.Data.Common;

namespace JointPm.Twin.Storage;

/// <summary>One attempt to plan. A failed attempt keeps its version, so that whoever waits for it can be told why.</summary>
/// <param name="Now">The fleet's time when its state was taken.</param>
/// <param name="Sequence">The last event that it saw.</param>
/// <param name="Start">The beginning of its first period.</param>
internal sealed record PlanHeader(
    int Version, DateTimeOffset CreatedAt, DateTimeOffset Now, long Sequence, DateTimeOffset Start, double Cost = 0, double Gap = 0, string? Failure = null);

/// <summary>Plans and their exact inputs.</summary>
internal sealed class PlanStore(Database database)
{
    private const string Select = "SELECT version, created_at, fleet_time, sequence, start, cost, gap, failure FROM plans WHERE fleet = @p0";

    private readonly ConcurrentDictionary<int, (int Version, WeakReference Plan)> _lastParsed = new();

    /// <summary>False if the version is taken, as when two activations of a planner overlap.</summary>
    public Task<bool> Add(int fleet, PlanHeader header, PackedJson? plan, PackedJson? scenario) => database.Write(session => session.Execute(
        "INSERT INTO plans VALUES (@p0, @p1, @p2, @p3, @p4, @p5, @p6, @p7, @p8, @p9, @p10) ON CONFLICT DO NOTHING",
        fleet, header.Version, header.CreatedAt.UtcTicks, header.Now.UtcTicks, header.Sequence, header.Start.UtcTicks, header.Cost, header.Gap,
        header.Failure, plan?.Gzip, scenario?.Gzip) == 1);

    public Task<PlanHeader?> Find(int fleet, int version) => database.Read(session => session.Rows(Read, $"{Select} AND version = @p1", fleet, version).SingleOrDefault());

    /// <summary>The latest attempt, or the latest that gave a plan, within some limits of time.</summary>
    public Task<PlanHeader?> Latest(int fleet, bool failedToo = false, DateTimeOffset? asOf = null, DateTimeOffset? knownAt = null, DateTimeOffset? startedBy = null) =>
        database.Read(session => session.Rows(
            Read, $"{Select} AND (failure IS NULL OR @p1 = 1) AND fleet_time <= @p2 AND created_at <= @p3 AND start <= @p4 ORDER BY version DESC LIMIT 1",
            fleet, failedToo ? 1 : 0, Limit(asOf), Limit(knownAt), Limit(startedBy)).SingleOrDefault());

    public Task<List<PlanHeader>> List(int fleet, long after, int limit, DateTimeOffset? asOf, DateTimeOffset? knownAt) => database.Read(session => session.Rows(
        Read, $"{Select} AND failure IS NULL AND version > @p1 AND fleet_time <= @p2 AND created_at <= @p3 ORDER BY version LIMIT @p4",
        fleet, after, Limit(asOf), Limit(knownAt), limit));

    public Task<PackedJson> Plan(int fleet, int version) => Document("SELECT plan FROM plans WHERE fleet = @p0 AND version = @p1", fleet, version);

    /// <summary>Stored plans never change, so those who ask for the same one share it, for as long as it stays in memory.</summary>
    public async Task<T> Parsed<T>(int fleet, int version, Func<PackedJson, T> parse)
        where T : class
    {
        if (_lastParsed.TryGetValue(fleet, out var last) && last.Version == version && last.Plan.Target is T known)
        {
            return known;
        }

        var plan = parse(await Plan(fleet, version).ConfigureAwait(false));
        if (version >= last.Version)
        {
            _lastParsed[fleet] = (version, new WeakReference(plan));
        }

        return plan;
    }

    public Task<PackedJson> Scenario(int fleet, int version) => Document("SELECT scenario FROM plans WHERE fleet = @p0 AND version = @p1", fleet, version);

    private static long Limit(DateTimeOffset? time) => time?.UtcTicks ?? long.MaxValue;

    private static PlanHeader Read(DbDataReader row)
    {
        return new PlanHeader(row.GetInt32(0), Time(1), Time(2), row.GetInt64(3), Time(4), row.GetDouble(5), row.GetDouble(6), row.IsDBNull(7) ? null : row.GetString(7));

        DateTimeOffset Time(int column) => new(row.GetInt64(column), TimeSpan.Zero);
    }

    private Task<PackedJson> Document(string sql, int fleet, int version) =>
        database.Read(session => session.Rows(row => new PackedJson(row.GetFieldValue<byte[]>(0)), sql, fleet, version).Single());
}
