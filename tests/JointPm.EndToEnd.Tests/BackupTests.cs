namespace JointPm.EndToEnd.Tests;

public class BackupTests(Bench bench, SharedPostgres postgres)
{
    private const int BatchSize = 50;

    [Theory]
    [InlineData("--data", "--postgres")]
    [InlineData("--postgres", "--data")]
    public async Task A_backup_made_under_load_restores_one_moment_with_its_plans_and_keys(string from, string to)
    {
        var source = Place(from);
        var target = Place(to);
        var file = bench.NewPath(".db");
        var key = await Bench.NewKey("admin", source);
        using var twin = await Serve(source, key);
        await twin.Http.PutAsync("f", new StringContent(Sample.Yaml));
        await twin.Http.PostAsync("f/plans?wait=true", null);
        var batches = 0;
        var sending = true;
        var sender = Task.Run(async () =>
        {
            for (; Volatile.Read(ref sending); batches++)
            {
                (
                    await twin.Http.PostAsync(
                        "f/events",
                        new StringContent(
                            string.Join(
                                '\n',
                                Enumerable
                                    .Range(batches * BatchSize, BatchSize)
                                    .Select(i => Sample.Event($"{i}", i / 60.0))
                            )
                        )
                    )
                ).EnsureSuccessStatusCode();
            }
        });
        await Eventually.Holds(() => Task.FromResult(batches >= 20));

        Assert.Equal(0, (await Bench.Run(["backup", file, .. source])).Exit);
        sending = false;
        await sender;
        Assert.Equal(0, (await Bench.Run(["restore", file, .. target])).Exit);

        Assert.Contains("overwrites nothing", (await Bench.Run(["restore", file, .. target])).Messages);
        using var restored = await Serve(target, key);
        var events = (await restored.Get("f")).Number("events");
        Assert.Equal(
            (true, 0, events),
            (events >= 20 * BatchSize, events % BatchSize, (await restored.Get("f/machines/A")).Number("totalHours"))
        );
        Assert.StartsWith(await Export(restored, "--key", key), await Export(twin, "--key", key));
        Assert.Equal(await twin.Http.GetStringAsync("f/plans/1"), await restored.Http.GetStringAsync("f/plans/1"));
        Assert.Contains("needs a key", (await Bench.Run("export", "--fleet", "f", "--server", restored.Url)).Messages);
    }

    [Fact]
    public async Task A_damaged_backup_restores_nothing()
    {
        var file = bench.NewPath(".db");
        var folder = bench.NewPath("");
        await bench.Fleet();
        Assert.Equal(0, (await Bench.Run("backup", file, "--data", bench.Data)).Exit);
        File.WriteAllBytes(file, File.ReadAllBytes(file)[..^10_000]);

        var refused = await Bench.Run("restore", file, "--data", folder);

        Assert.Equal((2, true), (refused.Exit, refused.Messages.Contains(file)));
        Assert.Empty(Directory.GetFiles(folder, "*.db*"));
    }

    [Fact]
    public async Task Export_and_import_move_a_fleet_to_PostgreSQL_and_back_with_its_revisions_and_arrival_times()
    {
        using var twin = await TwinProcess.Start(["serve", .. Place("--postgres")]);
        var fleet = await bench.Fleet();
        await bench.Post($"{fleet}/events", Sample.Event("1", 50));
        await bench.Twin.Http.PutAsync(fleet, new StringContent(Sample.Yaml.Replace("visitCost: 60", "visitCost: 70")));
        await bench.Post($"{fleet}/events", Sample.Event("late", 2));
        var export = (await bench.On(fleet, "export")).Output;
        var firstArrival = (await bench.Twin.Get($"{fleet}/events")).Text("items.1.recordedat");

        await Bench.Run("import", bench.Save(export, ".ndjson"), "--fleet", "f", "--server", twin.Url);
        await bench.On($"{fleet}-back", "import", bench.Save(await Export(twin), ".ndjson"));

        Assert.Equal((export, export), (await Export(twin), (await bench.On($"{fleet}-back", "export")).Output));
        Assert.Equal(
            (2, 70),
            (
                (await twin.Get("f/machines/A")).Number("totalHours"),
                (await twin.Get("f/scenario")).Number("maintenance.visitCost")
            )
        );
        var then = $"?knownAt={Uri.EscapeDataString(firstArrival)}";
        Assert.Equal(
            (1, 60),
            (
                (await twin.Get($"f/machines/A{then}")).Number("totalHours"),
                (await twin.Get($"f/scenario{then}")).Number("maintenance.visitCost")
            )
        );
    }

    private static async Task<TwinProcess> Serve(string[] place, string key) =>
        (await TwinProcess.Start(["serve", .. place])).Showing(key);

    private static async Task<string> Export(TwinProcess twin, params string[] more) =>
        (await Bench.Run(["export", "--fleet", "f", "--server", twin.Url, .. more])).Output;

    private string[] Place(string option) => [option, option == "--data" ? bench.NewPath("") : postgres.NewDatabase()];
}
