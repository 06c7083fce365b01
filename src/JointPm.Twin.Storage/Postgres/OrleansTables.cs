using System.Text.RegularExpressions;

namespace JointPm.Twin.Storage.Postgres;

/// <summary>
/// Membership and reminders. Orleans' ADO.NET providers ship no SQL: they look their statements up by key, and fix only
/// the names of the parameters and of the result's columns. These fit the providers of Orleans 10.4.
/// </summary>
internal static partial class OrleansTables
{
    private const int Active = 3;
    private const int Dead = 6;

    private const string Tables = """
        CREATE TABLE IF NOT EXISTS orleansquery (querykey TEXT PRIMARY KEY, querytext TEXT NOT NULL);

        CREATE TABLE IF NOT EXISTS clusters (name TEXT PRIMARY KEY, version INTEGER NOT NULL);

        CREATE TABLE IF NOT EXISTS silos (
            cluster TEXT NOT NULL REFERENCES clusters ON DELETE CASCADE,
            address TEXT NOT NULL,
            port INTEGER NOT NULL,
            generation INTEGER NOT NULL,
            siloname TEXT NOT NULL,
            hostname TEXT NOT NULL,
            status INTEGER NOT NULL,
            proxyport INTEGER NOT NULL,
            suspecttimes TEXT,
            starttime TIMESTAMPTZ NOT NULL,
            iamalivetime TIMESTAMPTZ NOT NULL,
            PRIMARY KEY (cluster, address, port, generation));

        CREATE TABLE IF NOT EXISTS reminders (
            service TEXT NOT NULL,
            grainid TEXT NOT NULL,
            remindername TEXT NOT NULL,
            starttime TIMESTAMPTZ NOT NULL,
            period BIGINT NOT NULL,
            grainhash INTEGER NOT NULL,
            version INTEGER NOT NULL,
            PRIMARY KEY (service, grainid, remindername));
        """;

    private const string ThatSilo =
        "cluster = @DeploymentId AND address = @Address AND port = @Port AND generation = @Generation";
    private const string ThatReminder = "service = @ServiceId AND grainid = @GrainId AND remindername = @ReminderName";

    // A silo's row changes only together with the cluster's version, and only if that is still the one that the caller
    // read.
    private const string NextVersion =
        "UPDATE clusters SET version = version + 1 WHERE name = @DeploymentId AND version = @Version";

    private static readonly Dictionary<string, string> Queries = new()
    {
        ["GatewaysQueryKey"] =
            "SELECT * FROM silos WHERE cluster = @DeploymentId AND status = @Status AND proxyport > 0",
        ["MembershipReadAllKey"] =
            "SELECT silos.*, version FROM clusters LEFT JOIN silos ON cluster = name WHERE name = @DeploymentId",
        ["MembershipReadRowKey"] =
            $"SELECT silos.*, version FROM clusters LEFT JOIN silos ON {ThatSilo} WHERE name = @DeploymentId",
        ["InsertMembershipVersionKey"] = Whether(
            "done AS (INSERT INTO clusters VALUES (@DeploymentId, 0) ON CONFLICT DO NOTHING RETURNING 1)"
        ),
        ["InsertMembershipKey"] = Whether(
            $"""
            turn AS ({NextVersion} AND NOT EXISTS (SELECT FROM silos WHERE {ThatSilo}) RETURNING 1),
            done AS (
                INSERT INTO silos SELECT @DeploymentId, @Address, @Port, @Generation, @SiloName, @HostName, @Status,
                    @ProxyPort, NULL, @StartTime, @IAmAliveTime
                FROM turn RETURNING 1)
            """
        ),
        ["UpdateMembershipKey"] = Whether(
            $"""
            turn AS ({NextVersion} AND EXISTS (SELECT FROM silos WHERE {ThatSilo}) RETURNING 1),
            done AS (
                UPDATE silos SET status = @Status, suspecttimes = @SuspectTimes,
                    iamalivetime = GREATEST(iamalivetime, @IAmAliveTime)
                FROM turn WHERE {ThatSilo} RETURNING 1)
            """
        ),
        ["UpdateIAmAlivetimeKey"] =
            $"UPDATE silos SET iamalivetime = GREATEST(iamalivetime, @IAmAliveTime) WHERE {ThatSilo}",
        ["DeleteMembershipTableEntriesKey"] = "DELETE FROM clusters WHERE name = @DeploymentId",
        ["CleanupDefunctSiloEntriesKey"] =
            $"DELETE FROM silos WHERE cluster = @DeploymentId AND status = {Dead} AND iamalivetime < @IAmAliveTime",
        ["CleanupDefunctSiloEntryKey"] =
            $"DELETE FROM silos WHERE {ThatSilo} AND status = {Dead} AND iamalivetime = @IAmAliveTime "
            + "AND COALESCE(suspecttimes, '') = COALESCE(@SuspectTimes, '')",
        ["ReadReminderRowKey"] = $"SELECT * FROM reminders WHERE {ThatReminder}",
        ["ReadReminderRowsKey"] = "SELECT * FROM reminders WHERE service = @ServiceId AND grainid = @GrainId",
        ["ReadRangeRows1Key"] =
            "SELECT * FROM reminders WHERE service = @ServiceId AND grainhash > @BeginHash AND grainhash <= @EndHash",
        ["ReadRangeRows2Key"] =
            "SELECT * FROM reminders WHERE service = @ServiceId AND (grainhash > @BeginHash OR grainhash <= @EndHash)",
        ["UpsertReminderRowKey"] = """
            INSERT INTO reminders VALUES (@ServiceId, @GrainId, @ReminderName, @StartTime, @Period, @GrainHash, 0)
            ON CONFLICT (service, grainid, remindername)
            DO UPDATE SET starttime = excluded.starttime, period = excluded.period, version = reminders.version + 1
            RETURNING version
            """,
        ["DeleteReminderRowKey"] = Whether(
            $"done AS (DELETE FROM reminders WHERE {ThatReminder} AND version = @Version RETURNING 1)"
        ),
        ["DeleteReminderRowsKey"] = "DELETE FROM reminders WHERE service = @ServiceId",
    };

    /// <summary>
    /// The statements are written at every start, because they belong to the running release and not to the data.
    /// </summary>
    public static int Install(Session session, string schema)
    {
        session.Script(Tables);
        return session.InsertMany(
            "orleansquery",
            Queries.Select(query => (object?[])[query.Key, TableName().Replace(query.Value, $"\"{schema}\".$0")]),
            "ON CONFLICT (querykey) DO UPDATE SET querytext = excluded.querytext"
        );
    }

    /// <summary>The silos that have lately said that they are alive.</summary>
    public static List<(string Host, string Address)> LiveSilos(Session session, DateTimeOffset since) =>
        session.Rows(
            row => (row.GetString(0), row.GetString(1)),
            $"SELECT hostname, address FROM silos WHERE status = {Active} AND iamalivetime > @p0",
            since.UtcDateTime
        );

    private static string Whether(string steps) => $"WITH {steps} SELECT EXISTS (SELECT FROM done)";

    [GeneratedRegex(@"(?<=\b(FROM|JOIN|INTO|UPDATE) )(clusters|silos|reminders)\b")]
    private static partial Regex TableName();
}
