using JointPm.Twin.Contracts;
using JointPm.Twin.Domain.Intake;
using JointPm.Twin.Domain.Terms;
using JointPm.Twin.Storage;
using JointPm.Twin.Storage.Log;
using JointPm.Twin.Storage.Plans;

namespace JointPm.Twin.Tests;

/// <summary>What both databases must do alike.</summary>
public abstract class StorageTests : IDisposable
{
    protected string Folder { get; } = Directory.CreateTempSubdirectory("jointpm-test-").FullName;

    [Fact]
    public async Task A_writer_that_has_missed_an_append_is_turned_away_and_writes_nothing()
    {
        using var database = Open();
        var log = new EventLog(database);
        Assert.Equal(new long[] { 1, 0, 2 }, (await log.Append("f", 0, [Row("a"), Row("a"), Row("b")])).Sequences);

        await Assert.ThrowsAsync<StaleHeadException>(() => log.Append("f", 1, [Row("c")]));

        Assert.Equal(new long[] { 0, 3 }, (await log.Append("f", 2, [Row("b"), Row("c")])).Sequences);
    }

    [Fact]
    public async Task Of_writers_that_race_one_wins_and_fleets_created_at_once_stay_apart()
    {
        using var database = Open();
        var log = new EventLog(database);

        var faults = await Task.WhenAll(
            Enumerable
                .Range(0, 24)
                .Select(i => Record.ExceptionAsync(() => log.Append($"f{i % 6}", 0, [Row($"{i}")])).AsTask())
        );

        Assert.Equal(
            (6, 18),
            (faults.Count(fault => fault is null), faults.Count(fault => fault is StaleHeadException))
        );
        Assert.Equal(6, (await log.Fleets()).Where(fleet => fleet.Head == 1).DistinctBy(fleet => fleet.Id).Count());
    }

    [Fact]
    public async Task The_newest_events_come_by_arrival_and_can_be_those_of_one_source()
    {
        using var database = Open();
        var log = new EventLog(database);
        var typed = Row("typed", hour: 5);
        typed = typed with { Event = typed.Event with { Source = "/dashboard" } };
        var (fleet, _) = await log.Append("f", 0, [Row("a", hour: 9), typed, Row("b", hour: 1), Row("c")]);

        Assert.Equal(["b", "typed"], await Ids(source: null));
        Assert.Equal(["b", "a"], await Ids("/test"));

        async Task<IEnumerable<string>> Ids(string source) =>
            (await log.Newest(fleet.Id, through: 3, source, limit: 2)).Select(logged => logged.Event.Id);
    }

    [Fact]
    public async Task A_write_that_fails_leaves_nothing_behind()
    {
        using var database = Open();

        await Assert.ThrowsAsync<StorageUnavailableException>(() =>
            database.Write(session =>
                RecordStore.Put(session, 1, "kind", "id", "body") + session.Execute("INSERT INTO nowhere VALUES (1)")
            )
        );

        Assert.Null(await new RecordStore(database).Get(1, "kind", "id"));
        await database.Check();
    }

    [Fact]
    public async Task Any_text_comes_back_as_it_went_in_and_sorts_by_its_bytes()
    {
        var random = new Random(1);
        var source = Han(EventLimits.LongestAttribute);
        var id = Han(EventLimits.LongestAttribute);
        var e = new FleetEvent(
            source,
            id,
            EventTypes.MachineFailed,
            "'; DROP TABLE events; -- 🏭",
            Sample.Start.ToOffset(new(5, 45, 0)).AddTicks(1),
            """{"code":"a\u0000\\"}"""
        );
        using var database = Open();
        var log = new EventLog(database);
        var records = new RecordStore(database);
        var fleet = (await log.Append("f", 0, [new(e, Sample.Start.AddTicks(7), e.Subject, Defines: false)])).Fleet.Id;
        await records.Put(fleet, [.. "éa_BZ".Select(letter => ("kind", $"{letter}", $"{letter}"))]);

        var found = await log.Find(fleet, source, id);

        Assert.Equal(
            (new LoggedEvent(1, Sample.Start.AddTicks(7), e), e.Time.Offset),
            (found, found.Event.Time.Offset)
        );
        Assert.Null(await log.Find(fleet, source, "\0\ud800"));
        Assert.Equal("BZ_aé", string.Concat(await records.List(fleet, "kind")));

        string Han(int length) =>
            string.Concat(Enumerable.Range(0, length).Select(_ => (char)random.Next(0x4E00, 0x9FFF)));
    }

    [Fact]
    public async Task A_plan_version_is_stored_once()
    {
        using var database = Open();
        var plans = new PlanStore(database);
        var header = new PlanHeader(1, Sample.Start, Sample.Start, 3, Sample.Start, Cost: 0.1 + 0.2, Gap: 1e-300);

        var stored = await Task.WhenAll(
            Enumerable.Range(0, 8).Select(i => plans.Add(1, header, PackedJson.Of(i), null))
        );

        Assert.Equal(
            Assert.Single(stored.Index(), attempt => attempt.Item).Index,
            (await plans.Plan(1, 1)).Read<int>()
        );
        Assert.Equal(header, await plans.Latest(1));
    }

    [Fact]
    public async Task Counts_and_late_arrivals_agree_with_a_scan_of_the_log()
    {
        using var database = Open();
        var log = new EventLog(database);
        await Seeded.Times(5, async seed =>
        {
            var random = new Random(seed);
            var fleet = new FleetRow(0, $"f{seed}", 0);
            var events = Enumerable
                .Range(0, 300)
                .Select(i =>
                    Row(
                        $"{i}",
                        (i / 2.0) - (random.Next(8) == 0 ? random.Next(100) : 0),
                        random.Next(2) == 0 ? "A" : "B"
                    )
                )
                .ToList();
            foreach (var batch in events.Chunk(random.Next(5, 40)))
            {
                fleet = (await log.Append(fleet.Name, fleet.Head, batch)).Fleet;
            }

            for (var trial = 0; trial < 40; trial++)
            {
                var after = random.Next(1, events.Count);
                var through = random.Next(after, events.Count + 1);
                var until = events[random.Next(after)].Event.Time;
                var behind = events[after..through]
                    .Where(e => e.Stream == "A" && e.Event.Time <= until)
                    .Min(e => (long?)e.Position);
                var earliest = await database.Read(session =>
                    LateArrivals.Earliest(session, fleet.Id, "A", until.UtcTicks, after, through)
                );

                Assert.Equal(
                    events[..through].Count(e => e.Event.Time <= until),
                    await log.CountUntil(fleet.Id, until, through)
                );
                Assert.True(behind is null || earliest <= behind);
            }
        });
    }

    /// <summary>
    /// A query that a database answers through the wrong index is right, and slow only once the log is long.
    /// </summary>
    [Fact]
    public async Task No_read_of_a_few_events_goes_through_the_whole_log()
    {
        const int Events = 30_000;
        using var database = Open();
        var log = new EventLog(database);
        var middle = Sample.Start.AddHours(150);
        var fleet = (
            await log.Append(
                "f",
                0,
                [.. Enumerable.Range(0, Events).Select(i => Row($"{i}", i / 100.0, $"M{i % 100}"))]
            )
        )
            .Fleet
            .Id;
        var reads = new Dictionary<string, Func<Task>>
        {
            ["definitions"] = () => log.Definitions(fleet, 0, Events),
            ["voids"] = () => log.VoidsUpTo(fleet, Events),
            ["identity"] = () => log.Find(fleet, "/test", "77"),
            ["latest"] = () => log.Latest(fleet, Events, 2),
            ["count"] = () => log.CountUntil(fleet, middle, Events),
            ["page"] = () => log.Page(fleet, Events / 2, Events, null, null, 10, Enumerable.Count),
            ["subject's page"] = () => log.Page(fleet, 0, Events, "absent", null, 10, Enumerable.Count),
            ["subject's voids"] = () => database.Read(session => EventLog.Voided(session, fleet, ["M1"], Events)),
            ["stream"] = () =>
                database.Read(session =>
                    EventLog.Stream(session, fleet, "M1", middle.AddHours(-3).UtcTicks, middle.UtcTicks, Events)
                ),
            ["late arrivals"] = () =>
                database.Read(session =>
                    LateArrivals.Earliest(session, fleet, "absent", middle.UtcTicks, Events / 2, Events)
                ),
        };

        // Reads that follow each other share a connection, and PostgreSQL keeps its counts for as long as a transaction
        // lasts.
        await database.Read(session => session.Execute("BEGIN"));
        var whole = await PagesOf(() => log.Page(fleet, 0, Events, null, null, Events, Enumerable.Count));
        var slow = new List<string>();
        foreach (var (name, read) in reads)
        {
            var pages = await PagesOf(read);
            if (pages > whole / 10)
            {
                slow.Add($"{name}: {pages} of {whole} pages");
            }
        }

        Assert.InRange(whole, 300, Events);
        Assert.Empty(slow);

        async Task<long> PagesOf(Func<Task> read)
        {
            var before = await database.Read(PagesRead);
            await read();
            return await database.Read(PagesRead) - before;
        }
    }

    [Fact]
    public async Task The_grains_fold_from_it_as_from_a_sorted_list()
    {
        await using var cluster = await Cluster.Over(Open());
        var properties = new FoldPropertyTests(cluster);

        await properties.As_of_equals_a_fresh_fold_of_the_events_until_then();
        await properties.Known_at_leaves_out_what_arrived_later();
    }

    [Fact]
    public async Task Each_event_keeps_its_first_sender()
    {
        using var database = Open();
        var log = new EventLog(database);
        var random = new Random(1);
        string[] senders = [Senders.Unknown, "key:a", "mqtt"];
        var first = new Dictionary<string, string>();
        var fleet = new FleetRow(0, "f", 0);
        for (var batch = 0; batch < 30; batch++)
        {
            var rows = Enumerable
                .Range(0, 5)
                .Select(_ => Row($"{random.Next(100)}") with { Sender = senders[random.Next(3)] })
                .ToList();
            rows.ForEach(row => first.TryAdd(row.Event.Id, row.Sender));
            fleet = (await log.Append("f", fleet.Head, rows)).Fleet;
        }

        var events = await log.Page(fleet.Id, 0, fleet.Head, null, null, 100, Enumerable.ToList);
        var sentBy = await new Senders(database).Of(fleet.Id, events);

        Assert.Equal(
            first,
            events.ToDictionary(logged => logged.Event.Id, logged => sentBy.GetValueOrDefault(logged.Sequence, ""))
        );
    }

    [Fact]
    public async Task A_removed_fleets_id_is_not_used_again_and_late_writers_leave_nothing_of_it()
    {
        using var database = Open();
        var log = new EventLog(database);
        var removed = new RemovedFleets(database);
        var records = new RecordStore(database);
        var other = (await log.Append("g", 0, [Row("a")])).Fleet;
        var old = (await log.Append("f", 0, [.. Enumerable.Range(0, 12_000).Select(i => Row($"{i}", -i))])).Fleet;
        await records.Put(old.Id, "kind", "id", "body");

        Assert.Equal((old.Id, null), (await removed.Remove("f"), await removed.Remove("f")));
        await removed.Purge(old.Id, CancellationToken.None);
        await records.Put(old.Id, "kind", "id", "late");
        await new PlanStore(database).Add(old.Id, new(1, Sample.Start, Sample.Start, 1, Sample.Start), null, null);
        var anew = (await log.Append("f", 0, [Row("a")])).Fleet;

        Assert.True(anew.Id > old.Id);
        await Assert.ThrowsAsync<StaleHeadException>(() => log.Append("f", 1, [Row("b")], old.Id));
        foreach (
            var table in Schema
                .TablesOf(Schema.Version)
                .Where(name => !name.EndsWith("fleets", StringComparison.Ordinal))
        )
        {
            Assert.Equal(
                0,
                await database.Read(session =>
                    session.Number($"SELECT COUNT(*) FROM {table} WHERE fleet = @p0", old.Id)
                )
            );
        }

        Assert.NotNull(await log.Find(other.Id, "/test", "a"));
    }

    [Fact]
    public async Task A_newer_format_is_refused()
    {
        using (var database = Open())
        {
            await database.Write(session => session.Execute("INSERT INTO format VALUES (@p0)", Schema.Version + 1));
        }

        Assert.Contains("upgrade jointpm", Assert.Throws<StorageRefusedException>(Open).Message);
    }

    /// <summary>
    /// Each file holds the sample fleet, a revision, a pin, a plan, a void, and 300 events of one hour each.
    /// </summary>
    [Theory]
    [MemberData(nameof(Formats))]
    public async Task A_stored_database_of_each_format_opens_whole(int format)
    {
        Adopt(Path.Combine(AppContext.BaseDirectory, $"format-{format}.db"));
        await using var cluster = await Cluster.Over(Open());
        var fleet = new TestFleet(cluster, "sample");
        var at = await fleet.Open();

        Assert.Equal((100 + 299, 500 + 2990), ((await fleet.Machine()).AgeHours, await fleet.Store()));
        Assert.Equal((2, 70), (at.Terms.Revisions.Count, at.Terms.Current.Maintenance.VisitCost));
        Assert.Equal(301, (await fleet.Views.Fleet("sample", new ReadPoint(Sample.Start.AddYears(1)))).Events);
        Assert.True((await fleet.Plans.LoadLatest(at.Id)).Machines[0].Periods[1].Pm);
        Assert.True((await fleet.Replan()).Plan is { Version: 2, Machines: [{ Periods: [_, { Pm: true }, ..] }, ..] });
    }

    public static TheoryData<int> Formats() => [.. Enumerable.Range(1, Schema.Version)];

    public void Dispose()
    {
        Directory.Delete(Folder, recursive: true);
        GC.SuppressFinalize(this);
    }

    /// <summary>The same database each time.</summary>
    private protected abstract Database Open();

    /// <summary>Makes a SQLite file the content of that database.</summary>
    private protected abstract void Adopt(string file);

    /// <summary>How often a connection has looked at a page of the log, by the database's own count.</summary>
    private protected abstract long PagesRead(Session session);

    private protected static NewEvent Row(string id, double hour = 0, string subject = "A") =>
        new(
            new FleetEvent("/test", id, EventTypes.MachineFailed, subject, Sample.Start.AddHours(hour)),
            Sample.Start,
            subject,
            Defines: false
        );
}
