namespace JointPm.EndToEnd.Tests.Workbench;

public class SetupTests(Bench bench)
{
    /// <summary>The steps and figures of docs/tutorial.md.</summary>
    [Fact]
    public async Task A_planner_gets_from_an_empty_twin_to_a_first_plan_by_answering_questions()
    {
        using var twin = await TwinProcess.Start(["serve", "--data", bench.NewPath("")]);
        await using var browser = await Browser.Open(twin.Url);

        await browser.Press("Next step");
        await browser.Shows("This is needed.");
        Assert.Equal("true", await browser.Box("What is the plant called").GetAttributeAsync("aria-invalid"));
        await browser.Fill("What is the plant called", "North works", "What does the service crew", "400");
        await Next(browser);

        await browser.Fill("What do you call this kind", "Press", "What does an hour of running", "42");
        await browser.Fill("About every how many weeks", "10", "What does a repair cost", "3,000");
        await browser.Fill("What does a service cost", "450");
        await Next(browser);

        await browser.Paste(
            "Name, row 1",
            "Our presses\r\nStatus\tMachine\tWeeks\r\n"
                + "Owned\tP1\t14\r\nOwned\tP2\t3\r\nLeased\tP3\t9\r\nAvailable\tP4\t\r\n"
        );
        await browser.Fill("Read Weeks as", "weeksSinceService");
        await browser.Audit();
        await browser.Press("Take 4 rows");
        await browser.Page.ReloadAsync();
        Assert.Equal("P4", await browser.Box("Name, row 4").InputValueAsync());
        await Next(browser);

        await browser.Paste("Product, row 1", "Crate\t4.50\t50\t\t\t2500\n");
        await Next(browser);

        await browser.Fill("Name, row 1", "North", "A vehicle holds, row 1", "1500", "Cost of a trip, row 1", "190");
        await browser.Fill("Sales, row 1", "11000 | 11000 | 12000 | 14000", "Stock now, row 1", "6000");
        await Next(browser);

        // Only the twin knows that a leased machine needs a rent, and its problem leads back to that question.
        await browser.Shows("This is missing; give it, since P3 is not owned.");
        await browser.Fill("What is the monthly rent", "6500");
        await browser.Press("6. Check");
        await browser.Shows("How long is a shift? (hours)");
        await browser.Audit();
        await browser.Press("Make my first plan");
        await browser.Shows("Loads to send");

        var scenario = await twin.Get("north-works/scenario");
        var plan = await twin.Get("north-works/plan");
        Assert.Equal(
            (3000, 6500),
            (scenario.Number("machineTypes.0.failure.repairCost"), scenario.Number("machineTypes.0.lease.fee"))
        );
        Assert.Equal(
            (14 * 80, "Asia/Tokyo"),
            (scenario.Number("machines.0.ageHours"), scenario.Text("calendar.timeZone"))
        );
        Assert.Equal(6000, (await twin.Get("north-works/warehouses/North")).Number("stock"));
        Assert.Equal(
            (2500, 4),
            ((await twin.Get("north-works")).Number("store.stock"), plan.At("machines").GetArrayLength())
        );
        Assert.All(browser.Errors, error => Assert.Contains("status of 400", error));
    }

    [Fact]
    public async Task A_file_sets_a_plant_up_beside_the_others_and_its_errors_show_in_place()
    {
        var fleet = await bench.Fleet();
        var file = Path.Combine(Directory.CreateDirectory(bench.NewPath("")).FullName, $"{fleet}.yaml");
        await using var browser = await Browser.Open($"{bench.Twin.Url}/?fleet={fleet}");
        await browser.Fill("Plant", "Set up another…");
        await browser.Page.GetByText("I have a workbook").ClickAsync();

        foreach (
            var (old, written, answer) in new[]
            {
                ("visitCost", "visitCots", "did you mean 'visitCost'"),
                ("EUR", "USD", "Loads to send"),
            }
        )
        {
            await File.WriteAllTextAsync(file, Sample.Yaml.Replace(old, written));
            await browser.Box("A workbook").SetInputFilesAsync(file);
            await browser.Shows(answer);
        }

        Assert.Equal(
            ("EUR", "USD"),
            ((await bench.Twin.Get(fleet)).Text("currency"), (await bench.Twin.Get($"{fleet}-2")).Text("currency"))
        );
    }

    [Theory]
    [InlineData("en-GB", "1,700=1700; 1.700=?; 1.7=1.7; 1,5=1.5; 0.125=0.125; 1,234.5=1234.5; 1.234,5=1234.5; €12=12")]
    [InlineData("de-DE", "1.700=1700; 1,700=?; 1,7000=1.7; 1.234.567=1234567; 1 700,5=1700.5; 1'700=1700; −3=-3")]
    [InlineData("en-IN", "1,23,456=123456; 1,2,3=?; 1.2.3=?; 12 h=?; 1e3=1000; .5=0.5; 1,23.4=?; 1e999=?; 1,234,5=?")]
    public async Task A_number_is_read_as_people_write_it_and_an_ambiguous_one_is_refused(string locale, string cases)
    {
        await using var browser = await Browser.Open(bench.Twin.Url, locale: locale);
        const string Script = """
            async cases => {
              const { readNumber } = await import("./app/editing/numbers.js");
              const texts = cases.split("; ").map(each => each.split("=")[0]);
              return texts.map(text => `${text}=${readNumber(text).value ?? "?"}`).join("; ");
            }
            """;

        Assert.Equal(cases, await browser.Page.EvaluateAsync<string>(Script, cases));
    }

    [Fact]
    public async Task Pasted_cells_keep_their_quotes_and_only_a_certain_date_is_taken()
    {
        await using var browser = await Browser.Open(bench.Twin.Url);
        const string Script = """
            async texts => {
              const { separatorOf, tableIn } = await import("./app/editing/clipboard.js");
              const { readCell } = await import("./app/editing/values.js");
              const date = text => readCell({ kind: "date" }, text).value ?? "?";
              const dates = ["3.4.2027", "21/03/2027", "3/21/2027", "2027/3/4", "4 Mar 2027", "3/4/2027", "31.2.2027"];
              const tables = texts.map(text => JSON.stringify(tableIn(text, separatorOf(text))));
              return [...tables, dates.map(date).join(" ")];
            }
            """;
        string[] pasted = ["\"a\tb\"\t5\" pipe\r\n\r\n", "Name;Age\nP1;7,5", "7,5\n8,5"];

        Assert.Equal(
            [
                """[["a\tb","5\" pipe"]]""",
                """[["Name","Age"],["P1","7,5"]]""",
                """[["7,5"],["8,5"]]""",
                "2027-04-03 2027-03-21 2027-03-21 2027-03-04 2027-03-04 ? ?",
            ],
            await browser.Page.EvaluateAsync<string[]>(Script, pasted)
        );
    }

    private static async Task Next(Browser browser)
    {
        await browser.Audit();
        await browser.Press("Next step");
    }
}
