namespace JointPm.EndToEnd.Tests;

/// <summary>Public data, against the answers that come with it and an independent plan checker.</summary>
public class RealDataTests(Bench bench)
{
    [Fact]
    public async Task Three_real_machines()
    {
        var fleet = await Load("sme", 8627);

        var machines = (await bench.Twin.Get($"{fleet}/machines")).At("items").EnumerateArray().Take(3);

        Assert.Equal(
            [(227.443, 12_223, 0), (202.122, 12_940, 28), (230.614, 14_904, 158)],
            machines.Select(m => (Math.Round(m.Number("totalHours"), 3), m.Number("units"), m.Number("failures")))
        );
    }

    [Fact]
    public async Task Two_hundred_days_of_real_production_and_orders()
    {
        var fleet = await Load("supplygraph", 777);

        Assert.Equal(33_824.22, (await bench.Twin.Get(fleet)).Number("store.stock"), 0.005);
        Assert.Equal(47_524.87, (await bench.Twin.Get($"{fleet}/warehouses/DEPOT")).Number("stock"), 0.005);
        Assert.True((await bench.Twin.Get($"{fleet}/plan")).At("machines.0.periods.0.pm").GetBoolean());
    }

    [Fact]
    public async Task A_real_export_of_work_orders_loads_but_for_its_one_broken_row()
    {
        var file = Outside.SharedFile("data/excavators/work-orders.csv");
        var fleet = await bench.Fleet(
            Sample
                .Yaml.Replace("2027-01-04", "2001-01-01")
                .Replace(
                    "machines:\n",
                    "machines:\n  - {id: D, type: press, status: owned}\n  - {id: E, type: press, status: owned}\n"
                )
        );
        string[] import =
        [
            "import",
            file,
            "--mapping",
            Path.Combine(Repository.Root, "examples", "work-orders.mapping.yaml"),
            "--format",
            "json",
        ];

        var refused = await bench.On(fleet, import);
        var loaded = await bench.On(fleet, [.. import, "--skip-bad-rows"]);

        Assert.Equal(2, refused.Exit);
        Assert.Contains("work-orders.csv:3454: column 4 (PMType): 't swing' is not a type of event", refused.Messages);
        Assert.Equal(((2 * 5216) + 153, 1), (loaded.Json.Number("accepted"), loaded.Json.Number("skipped")));
    }

    [Fact]
    public async Task Real_lives_give_scipys_fit() =>
        Assert.Equal(
            3.46597,
            (
                await Bench.Run("fit", Outside.SharedFile("data/lives/power_transformer.csv"), "--format", "json")
            ).Json.Number("shape"),
            5e-6
        );

    [Theory]
    [InlineData("tiny")]
    [InlineData("shop")]
    [InlineData("plant")]
    [InlineData("products")]
    public async Task The_checker_finds_no_fault_in_a_plan(string name)
    {
        var scenario = Outside.SharedFile($"scenarios/{name}.json");
        await Audit(scenario, (await Bench.Run("plan", scenario, "--format", "json")).Output);
    }

    private async Task Audit(string scenario, string plan) =>
        Assert.Contains(
            " 0 faults",
            await Bench.Execute(
                Outside.Program("python3"),
                Outside.SharedFile("tools/audit_plan.py"),
                scenario,
                bench.Save(plan, ".json")
            )
        );

    private async Task<string> Load(string name, int events)
    {
        var fleet = await bench.Fleet(File.ReadAllText(Outside.SharedFile($"data/{name}/scenario.yaml")));
        var file = Outside.SharedFile($"data/{name}/events.csv");
        Assert.Equal(events, (await bench.On(fleet, "import", file, "--format", "json")).Json.Number("accepted"));
        Assert.Equal(events, (await bench.On(fleet, "import", file, "--format", "json")).Json.Number("duplicates"));

        var (status, plan) = await bench.Post($"{fleet}/plans?wait=true");
        Assert.Equal(HttpStatusCode.Created, status);
        await Audit(
            bench.Save(
                await bench.Twin.Http.GetStringAsync($"{fleet}/plans/{plan.Number("version")}/scenario"),
                ".json"
            ),
            plan.GetRawText()
        );
        return fleet;
    }
}
