namespace JointPm.EndToEnd.Tests;

public class CommandTests(Bench bench)
{
    [Theory]
    [InlineData(".yaml")]
    [InlineData(".json")]
    public async Task Init_writes_a_scenario_that_plans_and_never_overwrites_one(string ending)
    {
        var path = bench.NewPath(ending);
        await Bench.Run("init", path);

        Assert.Contains("Leases, returns and visits", (await Bench.Run("plan", path, "--effort", "0")).Output);
        Assert.Equal(2, (await Bench.Run("init", path)).Exit);
    }

    [Theory]
    [InlineData("plan missing.yaml", "missing.yaml: there is no such file")]
    [InlineData("plan S --policy jiont", "did you mean 'joint'?")]
    [InlineData("plan S --gap 5", "--gap: is 5")]
    [InlineData("plan S --format pdf", "use one of: table, json, csv, xlsx, ics")]
    [InlineData("plan S --output no/such/folder.json", "create the folder")]
    [InlineData("plan S --previous S", "is not a plan")]
    [InlineData("plan", "See jointpm plan --help")]
    [InlineData("study bufer", "did you mean 'buffer'?")]
    [InlineData("study buffer --sweep setupCots=1", "did you mean 'setupCost'?")]
    [InlineData("fit S", "has no column hours")]
    [InlineData("serve --urls nonsense", "is not an address to listen on")]
    [InlineData("serve --mqtt http://localhost", "is not a broker's address")]
    public async Task Bad_input_exits_with_2_and_names_the_cause(string command, string cause)
    {
        var ran = await Bench.Run([
            .. command.Split(' ').Select(word => word == "S" ? bench.Save(Sample.Yaml, ".yaml") : word),
        ]);

        Assert.Equal((2, ""), (ran.Exit, ran.Output));
        Assert.Contains(cause, ran.Messages);
    }

    [Theory]
    [InlineData("buffer", "cost")]
    [InlineData("distribution", "cost")]
    [InlineData("tooling", "cost")]
    [InlineData("leasing", "grouped.cost")]
    [InlineData("hedging", "policies.2.cost")]
    public async Task A_studys_example_file_gives_the_papers_result_and_a_chart(string study, string figure)
    {
        var file = bench.Save((await Bench.Run("study", study, "--example")).Output, ".yaml");
        var chart = bench.NewPath(".svg");

        var paper = (await Bench.Run("study", study, "--format", "json")).Json;
        var own = (await Bench.Run("study", study, file, "--format", "json", "--plot", chart)).Json;

        Assert.Equal(paper.Number(figure), own.Number(figure));
        Assert.NotEqual(0, paper.At("paper").GetArrayLength());
        Assert.Contains("<svg", File.ReadAllText(chart));
    }

    [Fact]
    public async Task A_file_overrides_the_example_and_a_sweep_varies_one_key()
    {
        var own = await Bench.Run(
            "study",
            "buffer",
            bench.Save("repairDays: {law: gamma, mean: 5, stdDev: 5}", ".yaml"),
            "--format",
            "json"
        );
        var sweep = (await Bench.Run("study", "distribution", "--sweep", "leadTime=2,3", "--format", "json")).Json;

        Assert.Equal(1021.40, own.Json.Number("cost"), 0.005);
        Assert.Equal(31_298.49, sweep.Number("sweep.0.cost"), 0.005);
        Assert.Contains("cannot cover the lead time", sweep.Text("sweep.1.reason"));
    }

    [Fact]
    public async Task Machines_and_demand_can_come_from_tables()
    {
        var machines = bench.Save(
            "Our fleet\n\nID;Type;Status;Age hours;Committed "
                + "periods\nA;press;Owned;100,0;\nB;press;leased;;2\nC;press;available;;\n"
        );
        var demand = bench.Save(
            "Warehouse,Date,Mean,Std dev\nw,11 Jan 2027,700,50\nw,4 Jan 2027,700,50\nother,4 Jan 2027,1,1\n"
        );
        var yaml = System
            .Text.RegularExpressions.Regex.Replace(
                Sample.Yaml,
                @"machines:\n(  - .*\n)+",
                $"machines: {Path.GetFileName(machines)}\n"
            )
            .Replace("{mean: 700, stdDev: 50}", Path.GetFileName(demand));

        Assert.Equal(
            (await Bench.Run("plan", bench.Save(Sample.Yaml, ".yaml"))).Output,
            (await Bench.Run("plan", bench.Save(yaml, ".yaml"))).Output
        );
        Assert.Equal(
            HttpStatusCode.BadRequest,
            (await bench.Twin.Http.PutAsync("tables", new StringContent(yaml))).StatusCode
        );
    }

    [Theory]
    [InlineData("latin1", true)]
    [InlineData("utf-8", false)]
    public async Task A_table_beside_a_scenario_is_named_if_its_encoding_is_a_guess(string encoding, bool warns)
    {
        var machines = bench.Save(
            "id,type,status\nFräse,press,owned\n",
            encoding: System.Text.Encoding.GetEncoding(encoding)
        );
        var yaml = System.Text.RegularExpressions.Regex.Replace(
            Sample.Yaml,
            @"machines:\n(  - .*\n)+",
            $"machines: {Path.GetFileName(machines)}\n"
        );

        var ran = await Bench.Run("plan", bench.Save(yaml, ".yaml"), "--format", "json");

        Assert.Equal(
            ("Fräse", warns),
            (ran.Json.GetProperty("machines")[0].Text("id"), ran.Messages.Contains($"{machines} is not UTF-8"))
        );
    }

    [Fact]
    public async Task A_simulated_history_is_imported_shown_replayed_and_moved_whole()
    {
        var fleet = await bench.Fleet();
        var history = bench.NewPath(".ndjson");
        var export = bench.NewPath(".ndjson");
        var simulated = (
            await Bench.Run(
                "simulate",
                bench.Save(Sample.Yaml, ".yaml"),
                "--runs",
                "1",
                "--periods",
                "8",
                "--policy",
                "reactive",
                "--emit",
                history,
                "--format",
                "json"
            )
        ).Json;
        await bench.On(fleet, "import", history);
        await bench.Twin.Http.PutAsync(fleet, new StringContent(Sample.Yaml.Replace("visitCost: 60", "visitCost: 61")));

        var replay = (
            await bench.On(fleet, "replay", "--from", "2027-01-04", "--to", "2027-03-01", "--format", "json")
        ).Json;
        await bench.On(fleet, "export", "--output", export);
        await bench.On($"{fleet}-copy", "import", export);

        Assert.All(["lease", "production", "delivery", "holding"], part =>
            Assert.Equal(simulated.Number($"parts.{part}"), replay.Number($"actual.cost.{part}"), 1e-6)
        );
        Assert.Equal(File.ReadAllText(export), (await bench.On($"{fleet}-copy", "export")).Output);
        Assert.Equal((await bench.On(fleet, "show")).Output, (await bench.On($"{fleet}-copy", "show")).Output);
        Assert.Equal(0, (await bench.On(fleet, "import", export, "--format", "json")).Json.Number("accepted"));
    }
}
