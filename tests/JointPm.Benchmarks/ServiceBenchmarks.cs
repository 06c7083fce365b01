namespace JointPm.Benchmarks;

/// <summary>How a twin on SQLite answers while it solves, after a long history, and with a large fleet.</summary>
internal static class ServiceBenchmarks
{
    private const int Samples = 9;

    /// <summary>
    /// One client reads machines at random, while the twin is idle and then throughout its first plan.
    /// </summary>
    public static async Task Reads()
    {
        using var fleet = await new ServedFleet().Start();
        await fleet.Post(fleet.Next(100_000), connections: 4);
        var random = new Random(1);
        await ReadUntil(Task.Delay(TimeSpan.FromSeconds(10)));
        Measured.Row("while", "reads", "median ms", "p99 ms", "worst ms");
        Report("idle", await ReadUntil(Task.Delay(TimeSpan.FromSeconds(5))));
        Report("solving", await ReadUntil(fleet.Twin.Http.PostAsync("f/plans?wait=true", null)));

        async Task<List<double>> ReadUntil(Task end)
        {
            // Reads are paced, or a stall would hide among the thousands that fit between stalls.
            var reads = new List<Task<double>>();
            var ticks = new PeriodicTimer(TimeSpan.FromMilliseconds(5));
            while (!end.IsCompleted && await ticks.WaitForNextTickAsync())
            {
                reads.Add(
                    fleet.Read($"/machines/{fleet.Scenario.Machines[random.Next(fleet.Scenario.Machines.Count)].Id}")
                );
            }

            return [.. await Task.WhenAll(reads)];
        }

        static void Report(string state, List<double> times) =>
            Measured.Row(
                state,
                times.Count,
                $"{Measured.Quantile(times, 0.5):0.0}",
                $"{Measured.Quantile(times, 0.99):0.0}",
                $"{times.Max():0.0}"
            );
    }

    /// <summary>
    /// The work list in mid-week, beside the list of machines, while every machine reports each hour.
    /// </summary>
    public static async Task Work()
    {
        using var fleet = await new ServedFleet().Start();
        var machines = fleet.Scenario.Machines.Count;
        var onStroke = await Measured.Milliseconds(Replan);
        await fleet.Post(fleet.Next(40 * machines), connections: 4);
        var midWeek = await Measured.Milliseconds(Replan);
        Console.WriteLine(
            $"A first plan takes {onStroke / 1000:0.0} s, and a re-plan in mid-week {midWeek / 1000:0.0} s."
        );

        Measured.Row("route", "first ms", "median ms", "p95 ms");
        foreach (var route in (string[])["/work", "/machines"])
        {
            var times = new List<double>();
            for (var hour = 0; hour < 60; hour++)
            {
                await fleet.Post(fleet.Next(machines), connections: 1);

                // Writes are applied to their grains just after they are acknowledged.
                await Task.Delay(TimeSpan.FromMilliseconds(200));
                times.Add(await fleet.Read(route));
            }

            Measured.Row(
                route,
                $"{times[0]:0}",
                $"{Measured.Quantile(times, 0.5):0}",
                $"{Measured.Quantile(times, 0.95):0}"
            );
        }

        async Task Replan() => (await fleet.Twin.Http.PostAsync("f/plans?wait=true", null)).EnsureSuccessStatusCode();
    }

    /// <summary>One log is grown to each size in turn, and its twin is then killed and started again.</summary>
    public static async Task History(int[] sizes)
    {
        using var fleet = await new ServedFleet().Start();
        var columns = new List<List<(string Name, double Milliseconds)>>();
        foreach (var size in sizes)
        {
            var took = await Measured.Milliseconds(() => fleet.Post(fleet.Next(size - fleet.Sent), connections: 4));
            await Console.Error.WriteLineAsync($"{size:N0} events after {took / 1000:0} s more");
            await fleet.Read("");
            columns.Add(await Probe(fleet));
        }

        Measured.Row(["ms", .. sizes.Select(size => $"{size:N0} events"), "ratio"]);
        foreach (var (i, (name, first)) in columns[0].Index())
        {
            Measured.Row([
                name,
                .. columns.Select(column => $"{column[i].Milliseconds:N0}"),
                $"{columns[^1][i].Milliseconds / first:0.0}",
            ]);
        }
    }

    /// <summary>The most that the process holds, first as a twin and then through a plan as well.</summary>
    public static async Task Memory()
    {
        Measured.Row(
            "machines",
            "MiB after 100 events each, a list and a scrape",
            "MiB after a plan and a re-plan too"
        );
        foreach (var machines in (int[])[1000, 10_000])
        {
            using var fleet = await new ServedFleet(machines).Start();
            await fleet.Post(fleet.Next(100 * machines), connections: 4);
            await fleet.Read("/machines");
            await fleet.Twin.Http.GetByteArrayAsync("/metrics");
            var serving = fleet.Twin.PeakMiB;
            (await fleet.Twin.Http.PostAsync("f/plans?wait=true", null)).EnsureSuccessStatusCode();
            (await fleet.Twin.Http.PostAsync("f/plans?wait=true", null)).EnsureSuccessStatusCode();
            Measured.Row($"{machines:N0}", $"{serving:0}", $"{fleet.Twin.PeakMiB:0}");
        }
    }

    private static async Task<List<(string, double)>> Probe(ServedFleet fleet)
    {
        var random = new Random(fleet.Sent);
        var machines = fleet.Scenario.Machines.Count;
        List<(string, double)> times =
        [
            (
                "restart, until ready",
                await Measured.Milliseconds(async () =>
                {
                    await fleet.Restart();
                    await fleet.Twin.Http.GetStringAsync("/readyz");
                })
            ),
            ("then the first read of the whole fleet", await fleet.Read("")),
        ];

        // Start-up work and compilation are over before the rest is timed.
        await Task.Delay(TimeSpan.FromSeconds(8));
        times.Add(("the whole fleet, now", await Median(() => fleet.Read(""))));
        times.Add(("every machine, now", await Median(() => fleet.Read("/machines"))));
        times.Add(("an event a week late, and a read of it", await Median(() => Late(fleet.Sent - (168 * machines)))));
        times.Add(("an event half the history late, and a read of it", await Median(() => Late(fleet.Sent / 2))));
        times.Add(("a machine, as of any time", await Median(() => AsOf(id => $"/machines/{id}"))));
        times.Add(("the whole fleet, as of any time", await Median(() => AsOf(_ => ""))));
        return times;

        Task<double> AsOf(Func<string, string> route) =>
            fleet.Event(random.Next(fleet.Sent)) is var e
                ? fleet.Read($"{route(e.Subject)}?asOf={e.Time.UtcDateTime:O}")
                : null;

        async Task<double> Late(int near)
        {
            var late = fleet.Event(near + random.Next(machines)) with { Id = $"late-{random.NextInt64()}" };
            return (await fleet.Post([ServedFleet.Body([late])], connections: 1))[0]
                + await fleet.Read($"/machines/{late.Subject}");
        }

        static async Task<double> Median(Func<Task<double>> sample) =>
            Measured.Quantile(
                await AsyncEnumerable
                    .Range(0, Samples)
                    .Select(async (int _, CancellationToken _) => await sample())
                    .ToListAsync(),
                0.5
            );
    }
}
