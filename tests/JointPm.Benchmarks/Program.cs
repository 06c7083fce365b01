using JointPm.Benchmarks;

// Each job takes seconds and most are whole processes, so they are timed once with a stopwatch, beside their baseline.
await (
    args switch
    {
        ["plan", .. var names] => PlanBenchmarks.AgainstMilp(Or(names, PlanBenchmarks.Usual)),
        ["sweep"] => SweepBenchmark.Run(plants: 200, firstSeed: 1),
        ["sweep", var plants, var seed] => SweepBenchmark.Run(int.Parse(plants, null), int.Parse(seed, null)),
        ["products"] => ProductBenchmarks.AgainstMilp(),
        ["products", "growth"] => ProductBenchmarks.Growth(),
        ["products", "sweep", var plants, var seed] => SweepBenchmark.Run(
            int.Parse(plants, null),
            int.Parse(seed, null),
            2,
            4,
            8,
            20,
            40
        ),
        ["leases", var runs, var name] => LongLeaseBenchmark.Run(int.Parse(runs, null), name),
        ["scale"] => PlanBenchmarks.Scale(),
        ["warm", .. var names] => PlanBenchmarks.Warm(Or(names, "shop", "plant", "works", "group")),
        ["loop", var runs, .. var names] => LoopBenchmarks.Policies(int.Parse(runs, null), Or(names, "shop", "plant")),
        ["floor"] => FloorBenchmark.Run(seeds: 4, only: []),
        ["floor", var seeds, .. var flaws] => FloorBenchmark.Run(int.Parse(seeds, null), flaws),
        ["replay"] => LoopBenchmarks.Replay(),
        ["hedging"] => HedgingBenchmark.Run(),
        ["ingest", "sqlite" or "postgres"] => IngestBenchmarks.Run(onPostgres: args[1] == "postgres"),
        ["sparkplug"] => SparkplugBenchmark.Run(),
        ["tables"] => TableBenchmark.Run(),
        ["reads"] => ServiceBenchmarks.Reads(),
        ["history", .. var sizes] => ServiceBenchmarks.History(
            Array.ConvertAll(Or(sizes, "1000000", "10000000"), int.Parse)
        ),
        ["work"] => ServiceBenchmarks.Work(),
        ["pages"] => PageBenchmark.Run(),
        ["memory"] => ServiceBenchmarks.Memory(),
        ["faults", var kills, var seed] => FaultBenchmark.Run(int.Parse(kills, null), int.Parse(seed, null)),
        ["milp", var path, var engine, var seconds] => PlanBenchmarks.Milp(path, engine, double.Parse(seconds, null)),
        _ => Console.Error.WriteLineAsync(
            """
            Planning: plan [SCENARIO…] | sweep [PLANTS SEED] | scale | warm [SCENARIO…] | hedging
            Products: products [growth | sweep PLANTS SEED]
            Loops:    loop RUNS [SCENARIO…] | leases RUNS SCENARIO | replay
            Evidence: floor [SEEDS [timing] [breakdowns] [FLAW…]]
            Serving:  ingest sqlite|postgres | tables | reads | work | history [EVENTS…] | memory | faults KILLS SEED
            Wires:    sparkplug
            Browser:  pages
            """
        ),
    }
);

static string[] Or(string[] given, params string[] usual) => given.Length > 0 ? given : usual;
