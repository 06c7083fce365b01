using JointPm.Twin.Contracts;
using JointPm.Twin.Storage;
using JointPm.Twin.Storage.Backups;
using JointPm.Twin.Storage.Log;
using JointPm.Twin.Storage.Postgres;

namespace JointPm.Twin.Tests;

public class PostgresStorageTests(SharedPostgres postgres) : StorageTests
{
    private readonly Lazy<string> _connection = new(postgres.NewDatabase);

    private PostgresAddress Address => new(_connection.Value);

    [Fact]
    public async Task Silos_that_start_at_once_make_the_schema_once()
    {
        var address = Address;
        var gate = new Barrier(8);

        var databases = await Task.WhenAll(
            Enumerable
                .Range(0, gate.ParticipantCount)
                .Select(_ =>
                    Task.Factory.StartNew(
                        () =>
                        {
                            gate.SignalAndWait();
                            return new PostgresDatabase(address);
                        },
                        TaskCreationOptions.LongRunning
                    )
                )
        );

        Assert.Equal(Schema.Version, await databases[0].Read(session => session.Number("SELECT COUNT(*) FROM format")));
        Array.ForEach(databases, database => database.Dispose());
    }

    [Fact]
    public async Task Two_schemas_of_one_database_are_two_twins()
    {
        using Database first = Open(),
            second = new PostgresDatabase(new($"{_connection.Value};Search Path=other"));

        await new EventLog(first).Append("f", 0, [Row("a")]);

        Assert.Empty(await new EventLog(second).Fleets());
    }

    [Fact]
    public async Task A_grain_that_another_activation_has_overtaken_answers_by_the_log()
    {
        await using var cluster = await Cluster.Over(Open());
        var fleet = await cluster.Fleet();
        var log = cluster.Get<EventLog>();
        var type = (await fleet.Machine()).Type;

        await LeaseBehindItsBack("X");
        Assert.Equal(new Receipt(1, 0, 3), await fleet.Send(2, "machine.failed", "X"));
        await LeaseBehindItsBack("Y");
        Assert.Equal(new Receipt(1, 0, 5), await fleet.Send(2, "machine.failed", "A"));
        await LeaseBehindItsBack("Z");
        Assert.Equal(type, (await fleet.Machine("Z")).Type);

        async Task LeaseBehindItsBack(string id) =>
            await log.Append(
                fleet.Name,
                (await log.Fleet(fleet.Name)).Head,
                [
                    new(
                        fleet.Event(1, "machine.leased", id, new { machineType = type }),
                        DateTimeOffset.UtcNow,
                        id,
                        Defines: true
                    ),
                ]
            );
    }

    [Theory]
    [InlineData("postgres://twin:p%40ss@db:6543/plant?sslmode=verify-full")]
    [InlineData("host=db;PORT=6543;User ID=twin;Password=p@ss;Database=plant;SSL Mode=VerifyFull")]
    public void An_address_is_read_in_either_spelling(string connection)
    {
        var read = new Npgsql.NpgsqlConnectionStringBuilder(new PostgresAddress(connection).ForSessions);

        Assert.Equal(
            ("db", 6543, "twin", "p@ss", "plant", Npgsql.SslMode.VerifyFull),
            (read.Host, read.Port, read.Username, read.Password, read.Database, read.SslMode)
        );
    }

    /// <summary>The forms in PostgreSQL's manual, and those that hosted databases hand out.</summary>
    [Theory]
    [InlineData(
        "postgresql://a:1,b:2/d?target_session_attrs=any",
        "Host=a:1,b:2;Database=d;Target Session Attributes=any"
    )]
    [InlineData("postgresql://[2001:db8::1234]:5433/d", "Host=2001:db8::1234;Port=5433;Database=d")]
    [InlineData("postgresql:///d?host=/var/run/postgresql&user=u", "Host=/var/run/postgresql;Database=d;Username=u")]
    [InlineData("postgresql://%2Fvar%2Flib%2Fpostgresql/d", "Host=/var/lib/postgresql;Database=d")]
    [InlineData("POSTGRES://u:p@s#s;x@db_1?pgbouncer=true&schema=s", "Host=db_1;Username=u;Password='p@s#s;x'")]
    [InlineData(
        "postgres://db/d?channel_binding=require&application_name=x",
        "Channel Binding=Require;Application Name=x"
    )]
    public void A_url_is_read_as_libpq_reads_it(string url, string settings)
    {
        var read = new Npgsql.NpgsqlConnectionStringBuilder(new PostgresAddress(url).ForSessions);

        Assert.All(new Npgsql.NpgsqlConnectionStringBuilder(settings), setting =>
            Assert.Equal(setting.Value, read[setting.Key])
        );
    }

    [Fact]
    public async Task A_server_of_the_last_format_is_backed_up_as_it_is()
    {
        using (var database = Open())
        {
            await new EventLog(database).Append("f", 0, [Row("a")]);
            await database.Write(session =>
                session.Execute("DROP TABLE senders, removed_fleets; DELETE FROM format WHERE version = 3")
            );
        }

        Assert.Equal(new BackupSummary(1, 1, 0), Backup.OfPostgres(Address, Path.Combine(Folder, "backup.db")));
    }

    [Theory]
    [InlineData("Host=db;Pasword=s3cret")]
    [InlineData("Host=db;Port=s3cret")]
    [InlineData("postgres://twin:s3cret@/")]
    [InlineData("Password=s3cret")]
    public void A_bad_address_is_refused_without_being_quoted(string connection) =>
        Assert.DoesNotContain(
            "s3cret",
            Assert.Throws<StorageRefusedException>(() => new PostgresAddress(connection)).ToString()
        );

    private protected override Database Open() => new PostgresDatabase(Address);

    private protected override void Adopt(string file) => Backup.RestoreToPostgres(file, Address);

    private protected override long PagesRead(Session session) =>
        session
            .Number("SELECT SUM(pg_stat_get_xact_blocks_fetched(oid)) FROM pg_class WHERE relname LIKE 'events%'")
            .Value;
}
