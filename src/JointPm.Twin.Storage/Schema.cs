namespace JointPm.Twin.Storage;

/// <summary>The stored format. A released migration is never edited: a change is one more entry.</summary>
internal static class Schema
{
    // Times are .NET ticks in UTC. The statements keep to what SQLite and PostgreSQL share, but for the words in
    // braces.
    private static readonly string[] Migrations =
    [
        """
            CREATE TABLE fleets (
                id INTEGER NOT NULL PRIMARY KEY,
                name TEXT NOT NULL UNIQUE,
                head BIGINT NOT NULL);

            CREATE TABLE events (
                fleet INTEGER NOT NULL,
                sequence BIGINT NOT NULL,
                recorded_at BIGINT NOT NULL,
                source TEXT NOT NULL,
                id TEXT NOT NULL,
                type TEXT NOT NULL,
                subject TEXT NOT NULL,
                time BIGINT NOT NULL,
                offset_minutes INTEGER NOT NULL,
                data TEXT NOT NULL,
                stream TEXT NOT NULL,
                position BIGINT NOT NULL,
                defines INTEGER NOT NULL,
                PRIMARY KEY (fleet, sequence)){clustered};
            CREATE UNIQUE INDEX events_by_identity ON events (fleet, {source}, id);
            CREATE INDEX events_by_stream ON events (fleet, stream, position, sequence);
            CREATE INDEX events_by_time ON events (fleet, position, sequence);
            CREATE INDEX events_that_define ON events (fleet, defines, sequence) WHERE defines = 1;

            CREATE TABLE checkpoints (
                fleet INTEGER NOT NULL,
                owner TEXT NOT NULL,
                position BIGINT NOT NULL,
                sequence BIGINT NOT NULL,
                terms TEXT NOT NULL,
                state TEXT NOT NULL,
                PRIMARY KEY (fleet, owner, position));

            CREATE TABLE plans (
                fleet INTEGER NOT NULL,
                version INTEGER NOT NULL,
                created_at BIGINT NOT NULL,
                fleet_time BIGINT NOT NULL,
                sequence BIGINT NOT NULL,
                start BIGINT NOT NULL,
                cost DOUBLE PRECISION NOT NULL,
                gap DOUBLE PRECISION NOT NULL,
                failure TEXT,
                plan {bytes},
                scenario {bytes},
                PRIMARY KEY (fleet, version));

            CREATE TABLE records (
                fleet INTEGER NOT NULL,
                kind TEXT NOT NULL,
                id TEXT NOT NULL,
                body TEXT NOT NULL,
                PRIMARY KEY (fleet, kind, id));
            """,
        // A checkpoint is trusted on the word of late_arrivals, which knows nothing of what came before it.
        """
            CREATE TABLE late_arrivals (
                fleet INTEGER NOT NULL,
                stream TEXT NOT NULL,
                sequence BIGINT NOT NULL,
                position BIGINT NOT NULL,
                PRIMARY KEY (fleet, stream, sequence)){clustered};
            DELETE FROM checkpoints;

            CREATE TABLE hourly_counts (
                fleet INTEGER NOT NULL,
                hour BIGINT NOT NULL,
                events BIGINT NOT NULL,
                PRIMARY KEY (fleet, hour)){clustered};
            INSERT INTO hourly_counts
                SELECT fleet, position / 36000000000, COUNT(*) FROM events WHERE position >= 0 GROUP BY 1, 2;
            """,
        """
            CREATE TABLE senders (
                fleet INTEGER NOT NULL,
                sequence BIGINT NOT NULL,
                sender TEXT NOT NULL,
                PRIMARY KEY (fleet, sequence)){clustered};

            CREATE TABLE removed_fleets (id INTEGER NOT NULL PRIMARY KEY);
            """,
    ];

    // Those that each migration adds.
    private static readonly string[][] Tables =
    [
        ["fleets", "events", "checkpoints", "plans", "records"],
        ["late_arrivals", "hourly_counts"],
        ["senders", "removed_fleets"],
    ];

    public static int Version => Migrations.Length;

    /// <summary>All that a backup of some format holds.</summary>
    public static IEnumerable<string> TablesOf(int format) => Tables.Take(format).SelectMany(added => added);

    /// <summary>Brings a database up to a format, inside the caller's transaction.</summary>
    /// <param name="place">Names it in a refusal.</param>
    public static int Migrate(Session session, string place, int format)
    {
        session.Script("CREATE TABLE IF NOT EXISTS format (version INTEGER NOT NULL PRIMARY KEY)");
        for (var version = StoredVersion(session, place) + 1; version <= format; version++)
        {
            session.Script(session.InDialect(Migrations[version - 1]));
            session.Execute("INSERT INTO format (version) VALUES (@p0)", version);
        }

        return format;
    }

    /// <exception cref="StorageRefusedException">It is from a later release.</exception>
    public static int StoredVersion(Session session, string place)
    {
        var stored = (int)(session.Number("SELECT MAX(version) FROM format") ?? 0);
        if (stored > Version)
        {
            throw new StorageRefusedException(
                $"{place} has format {stored}, and this jointpm reads up to format {Version}; upgrade jointpm"
            );
        }

        return stored;
    }
}
