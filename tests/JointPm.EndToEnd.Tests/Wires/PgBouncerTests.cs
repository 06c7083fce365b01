using Npgsql;

namespace JointPm.EndToEnd.Tests.Wires;

/// <summary>
/// In transaction mode, with fewer of the server's connections than the twin has, and stock settings.
/// </summary>
public class PgBouncerTests(Bench bench, SharedPostgres postgres)
{
    [Fact]
    public async Task A_twin_behind_it_has_the_same_data_and_leaves_its_connections_as_they_were()
    {
        var direct = postgres.NewDatabase();
        var key = await Bench.NewKey("admin", "--postgres", direct);
        var (server, url) = await Pooler(direct);
        using var pooler = server;
        using var twin = (await TwinProcess.Start(["serve", "--postgres", url])).Showing(key);

        await twin.Put("f");
        await Task.WhenAll(
            Enumerable
                .Range(0, 40)
                .Select(i => twin.Http.PostAsync("f/events", new StringContent(Sample.Event($"{i}", i))))
        );
        (await twin.Http.PostAsync("f/plans?wait=true", null)).EnsureSuccessStatusCode();
        var backup = await Bench.Run("backup", bench.NewPath(".db"), "--postgres", url);

        Assert.Equal(40, (await twin.Machine("f")).Hours);
        Assert.Contains("1 plan", backup.Output + backup.Messages);
        await Eventually.Holds(async () => await Scalar(direct, "SELECT COUNT(*) FROM jointpm.reminders") is 1L);
        Assert.Equal(41L, await Scalar(direct, "SELECT COUNT(*) FROM jointpm.events"));
        Assert.Equal(0L, await Scalar(direct, "SELECT COUNT(*) FROM pg_tables WHERE schemaname = 'public'"));
        var pooled = new NpgsqlConnectionStringBuilder(direct) { Port = new Uri(url).Port }.ConnectionString;
        Assert.Equal(
            "\"$user\", public on",
            await Scalar(pooled, "SELECT current_setting('search_path') || ' ' || current_setting('enable_seqscan')")
        );

        await twin.Http.DeleteAsync("f?confirm=f");
        Assert.Equal(0L, await Scalar(direct, "SELECT COUNT(*) FROM jointpm.events"));
        await Eventually.Holds(async () => await Scalar(direct, "SELECT COUNT(*) FROM jointpm.reminders") is 0L);
    }

    [Fact]
    public async Task An_earlier_releases_data_in_the_default_schema_is_found_and_two_twins_are_refused()
    {
        var direct = postgres.NewDatabase();
        await Bench.NewKey("read", "--name", "stray", "--postgres", $"{direct};Search Path=public");
        var (server, url) = await Pooler(direct);
        using var pooler = server;

        Assert.Contains("stray", (await Bench.Run("keys", "list", "--postgres", url)).Output);

        await Bench.NewKey("read", "--name", "proper", "--postgres", direct);
        Assert.Contains("another in public", (await Bench.Run("keys", "list", "--postgres", url)).Messages);
        Assert.Contains("proper", (await Bench.Run("keys", "list", "--postgres", $"{url}?search_path=jointpm")).Output);
    }

    private static async Task<object> Scalar(string connection, string sql)
    {
        await using var source = NpgsqlDataSource.Create($"{connection};Pooling=false");
        await using var command = source.CreateCommand(sql);
        return await command.ExecuteScalarAsync();
    }

    private async Task<(Server Server, string Url)> Pooler(string direct)
    {
        var port = Computer.FreePort();
        var server = new NpgsqlConnectionStringBuilder(direct);

        // It refuses to run as root, and reads its files before it gives that up.
        var settings = $"""
            [databases]
            * = host=127.0.0.1 port={server.Port} user=twin
            [pgbouncer]
            listen_addr = 127.0.0.1
            listen_port = {port}
            unix_socket_dir =
            auth_type = any
            pool_mode = transaction
            default_pool_size = 3
            {(Environment.IsPrivilegedProcess ? "user = nobody" : "")}
            """;
        var started = await Server.Start(port, "pgbouncer", "--quiet", bench.Save(settings, ".ini"));
        return (started, $"postgres://twin@127.0.0.1:{port}/{server.Database}");
    }
}
