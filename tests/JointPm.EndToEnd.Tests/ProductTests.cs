namespace JointPm.EndToEnd.Tests;

public class ProductTests(Bench bench)
{
    private const string Markup = "<b>nut</b>";

    [Fact]
    public async Task The_starter_of_several_products_is_planned_into_lots_and_cargo()
    {
        var scenario = bench.NewPath(".json");
        await Bench.Run("init", scenario, "--products");

        var report = await Bench.Run("plan", scenario, "--gap", "0.05");
        var lots = await Bench.Run("plan", scenario, "--gap", "0.05", "--format", "csv", "--table", "lots");

        Assert.Contains("Units to make", report.Output);
        Assert.StartsWith("date,machine,product,units", lots.Output);
        Assert.Equal(
            ["Bracket", "Clip", "Hinge"],
            lots.Output.Split("\r\n")[1..^1].Select(row => row.Split(',')[2]).Distinct().Order()
        );
    }

    [Fact]
    public async Task One_demand_table_serves_every_product()
    {
        var table = bench.NewPath(".csv");
        var scenario = bench.NewPath(".json");
        await File.WriteAllTextAsync(table, "Warehouse;Product;Mean;StdDev\nW;NUT;250;0\nW;Bolt;100;0\nW;nut;260;0\n");
        await File.WriteAllTextAsync(
            scenario,
            System.Text.RegularExpressions.Regex.Replace(
                Sample.WithProducts,
                """\{"mean".*?\}""",
                $"\"{Path.GetFileName(table)}\""
            )
        );

        var plan = (await Bench.Run("plan", scenario, "--format", "json")).Json;

        // Nothing needs shipping yet, so the stocks are the opening ones less two periods' demand.
        var first = plan.At("warehouses.0.periods.0");
        Assert.Equal(900 - 200, first.Number("products.bolt.stock") - Cargo("bolt"), 1e-6);
        Assert.Equal(650 - 250 - 260, first.Number("products.nut.stock") - Cargo("nut"), 1e-6);

        double Cargo(string product) =>
            first.At("cargo").TryGetProperty(product, out var units) ? units.GetDouble() : 0;
    }

    [Fact]
    public async Task Rows_that_differ_only_in_their_product_are_two_events_and_import_once()
    {
        var fleet = await bench.Fleet(Sample.WithProducts);
        string[] files = [bench.NewPath(".csv"), bench.NewPath(".csv")];
        await File.WriteAllTextAsync(
            files[0],
            "time,type,subject,units,product\n2027-01-05,demand.recorded,W,10,BOLT\n"
        );
        await File.WriteAllTextAsync(
            files[1],
            "time,type,subject,units,product\n2027-01-05,demand.recorded,W,10,nut\n"
        );

        foreach (var file in files.Concat(files))
        {
            await bench.On(fleet, "import", file);
        }

        var warehouse = await bench.Twin.Get($"{fleet}/warehouses/W");
        Assert.Equal((890, 640), (warehouse.Number("products.0.stock"), warehouse.Number("products.1.stock")));
        Assert.Contains("nut at W", (await bench.On(fleet, "show")).Output);
    }

    [Fact]
    public async Task A_what_if_can_add_a_product_and_a_pin_can_fix_a_lot()
    {
        var fleet = await bench.Fleet(Sample.WithProducts);
        const string Change = """
            {"change": {"products": [{"id": "pin"}],
              "machineTypes": [{"id": "press", "makes": [{"product": "pin", "unitsPerHour": 5, "setupCost": 500}]}],
              "warehouses": [{"id": "W", "products": [{"product": "pin", "demand": {"mean": 90, "stdDev": 0}}]}]}}
            """;

        var (_, whatIf) = await bench.Post($"{fleet}/what-ifs?wait=true", Change);
        var (pinned, _) = await bench.Post(
            $"{fleet}/pins",
            """{"machine": "A", "period": 3, "product": "nut", "units": 123}"""
        );
        var (_, plan) = await bench.Post($"{fleet}/plans?wait=true");

        Assert.InRange(whatIf.Number("saving.expected"), double.NegativeInfinity, -500);
        Assert.Contains(whatIf.At("differences").EnumerateArray(), own =>
            own.Text("kind") == "setups" && own.Text("subject") == "pin"
        );
        Assert.Equal(HttpStatusCode.Created, pinned);
        Assert.Equal(123, plan.Number("machines.0.periods.2.make.nut"));
    }

    [Fact]
    public async Task The_pages_show_each_product_and_its_name_stays_text()
    {
        var fleet = await bench.Fleet(Sample.WithProducts.Replace("\"nut\"", $"\"{Markup}\""));
        await bench.Post(
            $"{fleet}/events",
            Sample.Event("1", 9, data: $$"""{"hours": 2, "units": 77, "product": "{{Markup}}"}""")
        );
        await bench.Post($"{fleet}/plans?wait=true");
        await using var browser = await Browser.Open($"{bench.Twin.Url}/?fleet={fleet}");
        (string Link, string Text)[] pages =
        [
            ("This week", "Still to make"),
            ("Plan", "Lots and cargo"),
            ("Machines", "Breakdowns"),
            ("A", "What it has made"),
            ("Warehouses", "On the road"),
            ("W", "The charts show"),
            ("Products", "277"),
            (Markup, "Where it is stocked"),
        ];

        foreach (var (link, text) in pages)
        {
            await browser.Follow(link);
            await browser.Shows(text);
            Assert.Equal(0, await browser.Page.Locator("b:text-is('nut')").CountAsync());
        }

        Assert.Empty(browser.Errors);
    }

    [Fact, Trait(Seeds.Slow, "true")]
    public async Task Forty_one_real_products_are_imported_forecast_and_planned()
    {
        var data = new SupplyGraph();
        var fleet = await bench.Fleet(data.Scenario());
        var (events, input, output) = (bench.NewPath(".csv"), bench.NewPath(".json"), bench.NewPath(".json"));
        await File.WriteAllLinesAsync(events, data.Events());

        var imported = (await bench.On(fleet, "import", events, "--format", "json")).Json;
        var (_, plan) = await bench.Post($"{fleet}/plans?wait=true");

        Assert.Equal(data.Events().Count() - 1, imported.Number("accepted"));
        var depot = (await bench.Twin.Get($"{fleet}/warehouses/DEPOT")).At("products").EnumerateArray();
        var store = (await bench.Twin.Get(fleet)).At("store.products").EnumerateArray();
        foreach (var (product, inStore, atDepot) in data.Made.Keys.Zip(store, depot))
        {
            var (made, sent, ordered) = (
                data.Made[product].Sum(),
                data.Sent[product].Sum(),
                data.Ordered[product].Sum()
            );
            Assert.Equal(data.Opening(product) + made - sent, inStore.Number("stock"), 0.01);
            Assert.Equal(data.Opening(product) + sent - ordered, atDepot.Number("stock"), 0.01);
        }

        var forecasts = (await bench.Twin.Get($"{fleet}/learning")).At("warehouses").EnumerateArray().ToList();
        Assert.Equal(41, forecasts.Count(forecast => forecast.Text("source") == "learned"));
        await File.WriteAllTextAsync(
            input,
            (await bench.Twin.Get($"{fleet}/plans/{plan.Number("version")}/scenario")).GetRawText()
        );
        await File.WriteAllTextAsync(output, plan.GetRawText());
        var audit = await Bench.Execute(
            Outside.Program("python3"),
            Outside.SharedFile("tools/audit_plan.py"),
            input,
            output
        );
        Assert.Contains(" 0 faults", audit);
        TestContext.Current.TestOutputHelper.WriteLine(
            $"{imported.Number("accepted"):N0} events; "
                + $"cost {plan.Number("cost.total"):N0}, gap {plan.Number("gap"):0.00%}, "
                + $"{plan.Number("solveSeconds"):0.0} s; {plan.At("cost")}; "
                + $"{forecasts.Count(own => own.At("methods").TryGetProperty("intermittent", out _))} intermittent"
        );
    }
}
