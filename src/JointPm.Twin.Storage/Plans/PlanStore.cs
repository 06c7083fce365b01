using System.Collections.Concurrent;
using System.Data.Common;
using JointPm.Twin.Contracts;
using JointPm.Twin.Domain.Plans;
using JointPm.Twin.Domain.Terms;

namespace JointPm.Twin.Storage.Plans;

/// <summary>
/// One attempt to plan. A failed attempt keeps its version, so that whoever waits for it can be told why.
/// </summary>
/// <param name="Now">The fleet's time when its state was taken.</param>
/// <param name="Sequence">The last event that it saw.</param>
/// <param name="Start">The beginning of its first period.</param>
internal sealed record PlanHeader(
    int Version,
    DateTimeOffset CreatedAt,
    DateTimeOffset Now,
    long Sequence,
    DateTimeOffset Start,
    double Cost = 0,
    double Gap = 0,
    string? Failure = null
)
{
    public PlanNotice ToNotice(string fleet) => new(fleet, Version, CreatedAt, Start, Sequence, Cost, Gap);

    public bool ExistsAt(ReadPoint point) => !(Now > point.AsOf || CreatedAt > point.KnownAt);
}

/// <summary>Plans and their exact inputs.</summary>
internal sealed class PlanStore(Database database)
{
    private const string Select =
        "SELECT version, created_at, fleet_time, sequence, start, cost, gap, failure FROM plans WHERE fleet = @p0";

    private readonly ConcurrentDictionary<int, (int Version, WeakReference Plan)> _lastLoaded = new();

    /// <summary>False if the fleet is gone, or the version is taken, as when two planners overlap.</summary>
    public Task<bool> Add(int fleet, PlanHeader header, PackedJson? plan, PackedJson? scenario)
    {
        const string Sql = """
            INSERT INTO plans VALUES (@p0, @p1, @p2, @p3, @p4, @p5, @p6, @p7, @p8, @p9, @p10) ON CONFLICT DO NOTHING
            """;
        const string IsRemoved = "SELECT 1 FROM removed_fleets WHERE id = @p0";
        object?[] row =
        [
            fleet,
            header.Version,
            header.CreatedAt.UtcTicks,
            header.Now.UtcTicks,
            header.Sequence,
            header.Start.UtcTicks,
            header.Cost,
            header.Gap,
            header.Failure,
            plan?.Gzip,
            scenario?.Gzip,
        ];
        return database.Write(session => session.Number(IsRemoved, fleet) is null && session.Execute(Sql, row) == 1);
    }

    public Task<PlanHeader?> Find(int fleet, int version) =>
        database.Read(session => session.Rows(Read, $"{Select} AND version = @p1", fleet, version).SingleOrDefault());

    /// <summary>The latest attempt that gave a plan, or the latest of all.</summary>
    /// <param name="startedBy">Passes over plans whose first period begins after this.</param>
    public Task<PlanHeader?> Latest(
        int fleet,
        ReadPoint point = default,
        bool failedToo = false,
        DateTimeOffset? startedBy = null
    )
    {
        const string Sql = $"""
            {Select} AND (failure IS NULL OR @p1 = 1) AND fleet_time <= @p2 AND created_at <= @p3 AND start <= @p4
            ORDER BY version DESC LIMIT 1
            """;
        object?[] values = [fleet, failedToo ? 1 : 0, Limit(point.AsOf), Limit(point.KnownAt), Limit(startedBy)];
        return database.Read(session => session.Rows(Read, Sql, values).SingleOrDefault());
    }

    /// <summary>The attempts after a version that gave a plan, in order.</summary>
    public Task<List<PlanHeader>> List(int fleet, long after, int limit, ReadPoint point = default)
    {
        const string Sql = $"""
            {Select} AND failure IS NULL AND version > @p1 AND fleet_time <= @p2 AND created_at <= @p3
            ORDER BY version LIMIT @p4
            """;
        return database.Read(session =>
            session.Rows(Read, Sql, fleet, after, Limit(point.AsOf), Limit(point.KnownAt), limit)
        );
    }

    public Task<PackedJson> Plan(int fleet, int version) =>
        Document("SELECT plan FROM plans WHERE fleet = @p0 AND version = @p1", fleet, version);

    public Task<PackedJson> Scenario(int fleet, int version) =>
        Document("SELECT scenario FROM plans WHERE fleet = @p0 AND version = @p1", fleet, version);

    /// <summary>
    /// Stored plans never change, so those who ask for the same one share it while it stays in memory.
    /// </summary>
    public async Task<PlanVersion> Load(int fleet, int version)
    {
        if (
            _lastLoaded.TryGetValue(fleet, out var last)
            && last.Version == version
            && last.Plan.Target is PlanVersion known
        )
        {
            return known;
        }

        var plan = (await Plan(fleet, version).ConfigureAwait(false)).Read<PlanVersion>();
        if (version >= last.Version)
        {
            _lastLoaded[fleet] = (version, new WeakReference(plan));
        }

        return plan;
    }

    public async Task<PlanVersion?> LoadLatest(int fleet, ReadPoint point = default) =>
        await Latest(fleet, point) is { } header ? await Load(fleet, header.Version) : null;

    /// <summary>The versions of all attempts that were made before a time.</summary>
    public Task<List<int>> MadeBefore(int fleet, DateTimeOffset time) =>
        database.Read(session =>
            session.Rows(
                row => row.GetInt32(0),
                "SELECT version FROM plans WHERE fleet = @p0 AND created_at < @p1",
                fleet,
                time.UtcTicks
            )
        );

    public Task Delete(int fleet, IEnumerable<int> versions) =>
        database.Write(session =>
            versions.Sum(version =>
                session.Execute("DELETE FROM plans WHERE fleet = @p0 AND version = @p1", fleet, version)
            )
        );

    /// <summary>The last plan up to a version that had been made by a time.</summary>
    public Task<PlanHeader?> LastMadeBy(int fleet, int version, DateTimeOffset time) =>
        database.Read(session =>
        {
            const string Sql = $"""
                {Select} AND failure IS NULL AND version <= @p1 AND created_at <= @p2 ORDER BY version DESC LIMIT 1
                """;
            return session.Rows(Read, Sql, fleet, version, time.UtcTicks).SingleOrDefault();
        });

    private static long Limit(DateTimeOffset? time) => time?.UtcTicks ?? long.MaxValue;

    private static PlanHeader Read(DbDataReader row) =>
        new(
            Version: row.GetInt32(0),
            CreatedAt: row.GetTime(1),
            Now: row.GetTime(2),
            Sequence: row.GetInt64(3),
            Start: row.GetTime(4),
            Cost: row.GetDouble(5),
            Gap: row.GetDouble(6),
            Failure: row.IsDBNull(7) ? null : row.GetString(7)
        );

    private async Task<PackedJson> Document(string sql, int fleet, int version) =>
        await database.Read(session =>
            session.Rows(row => new PackedJson(row.GetFieldValue<byte[]>(0)), sql, fleet, version).SingleOrDefault()
        ) ?? throw new NotFoundException($"plan {version} has just been removed; GET the plans for their versions");
}
