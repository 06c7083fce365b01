namespace JointPm.EndToEnd.Tests;

/// <summary>A row counts once, however often and under whichever mapping it is imported.</summary>
public class ReimportTests(Bench bench, SharedPostgres postgres)
{
    private const string Shifts = """
        No,time,Word,subject,Worked,Made
        1,2027-01-05 14:00,run,A,30,10
        2,2027-01-05 15:00,run,A,30,10
        3,2027-01-05 16:00,run,A,30,10
        4,2027-01-06 08:00,stop,A,,
        """;

    private static readonly string[] First = ["--column", "type=Word", "--type", "run=machine.produced"];
    private static readonly string[] AsHours = [.. First, "--column", "hours=Worked", "--type", "stop=machine.failed"];

    [Theory]
    [InlineData(false), InlineData(true)]
    public async Task Any_run_of_mappings_and_undos_leaves_what_the_last_standing_mapping_says(bool onPostgres)
    {
        using var own = onPostgres ? await TwinProcess.Start(["serve", "--postgres", postgres.NewDatabase()]) : null;
        var twin = own ?? bench.Twin;
        var file = bench.Save(Shifts);
        var random = new Random(1);
        foreach (var fleet in Enumerable.Range(0, 4).Select(run => $"remapped{run}"))
        {
            await twin.Http.PutAsync(fleet, new StringContent(Sample.Yaml));
            var standing = new Stack<Choice>();
            for (var step = 0; step < 10; step++)
            {
                if (standing.Count > 0 && random.Next(3) == 0)
                {
                    Assert.Equal(0, (await On("imports", "--undo", "last")).Exit);
                    standing.Pop();
                }
                else
                {
                    var choice = new Choice(
                        random.Next(2) == 0,
                        random.Next(2) == 0,
                        random.Next(2) == 0,
                        random.Next(2) == 0,
                        random.Next(2) == 0
                    );
                    if (
                        (await On(["import", file, "--format", "json", .. choice.Flags()])).Json.TryGetProperty(
                            "id",
                            out _
                        )
                    )
                    {
                        standing.Push(choice);
                    }
                }

                var machine = await twin.Get($"{fleet}/machines/A");
                Assert.Equal(
                    standing.TryPeek(out var last) ? last.Expected : default,
                    (
                        Math.Round(machine.Number("totalHours"), 6),
                        Math.Round(machine.Number("units"), 6),
                        machine.Number("failures"),
                        machine.Number("services")
                    )
                );
            }

            Task<Ran> On(params string[] words) => Bench.Run([.. words, "--fleet", fleet, "--server", twin.Url]);
        }
    }

    [Fact]
    public async Task Rows_that_a_new_mapping_leaves_out_need_a_decision()
    {
        var fleet = await bench.Fleet();
        var file = bench.Save(Shifts);
        await bench.On(fleet, ["import", file, .. AsHours]);
        string[] narrower = ["import", file, .. AsHours, "--where", "Word=run", "--unit", "hours=min"];

        var refused = await bench.On(fleet, narrower);
        var before = await State(fleet);
        await bench.On(fleet, [.. narrower, "--earlier", "replace"]);

        Assert.Contains("give --earlier replace", refused.Messages);
        Assert.Equal(((90, 1), (1.5, 0)), (before, await State(fleet)));
    }

    [Fact]
    public async Task Passes_that_take_different_things_from_one_row_add_up()
    {
        var fleet = await bench.Fleet();
        var file = bench.Save("time,a,b\n2027-01-05,8,8");
        string[] pass = ["import", file, "--default", "type=machine.produced"];

        await bench.On(fleet, [.. pass, "--default", "subject=A", "--column", "hours=a"]);
        await bench.On(fleet, [.. pass, "--default", "subject=B", "--column", "hours=b"]);

        Assert.Equal((8, 8), ((await State(fleet)).Hours, (await State(fleet, "B")).Hours));
    }

    [Fact]
    public async Task So_do_a_pass_for_the_failures_and_one_for_their_repairs_however_often_they_run()
    {
        var fleet = await bench.Fleet();
        string[] pass = ["import", bench.Save("type,subject,a,b\nstop,A,2027-01-05,2027-01-06")];

        for (var night = 0; night < 2; night++)
        {
            await bench.On(fleet, [.. pass, "--column=time=a", "--type=stop=machine.failed"]);
            await bench.On(fleet, [.. pass, "--column=time=b", "--type=stop=machine.repaired"]);
        }

        var machine = await bench.Twin.Get($"{fleet}/machines/A");
        Assert.Equal((1, "running"), (machine.Number("failures"), machine.Text("state")));
        Assert.Equal(2, (await bench.Twin.Get(fleet)).Number("events"));
    }

    [Theory]
    [InlineData("""{"hours":450}"""), InlineData("""{"hours":7.5}""")]
    public async Task What_an_earlier_release_made_of_a_row_is_replaced_too(string data)
    {
        var fleet = await bench.Fleet();
        await bench.Post(
            $"{fleet}/events",
            Sample.Event($"b{Guid.Empty:N}-1", 38, data: data).Replace("/test", "/import")
        );

        var ran = await bench.On(
            fleet,
            "import",
            bench.Save("time,type,subject,Hours (min)\n2027-01-05 14:00,machine.produced,A,450")
        );

        Assert.Equal((0, 7.5), (ran.Exit, (await State(fleet)).Hours));
    }

    [Theory]
    [InlineData("", "both count", 15), InlineData("7", "count as duplicates", 8)]
    public async Task A_row_with_other_figures_is_pointed_out_and_replaces_only_when_asked(
        string id,
        string warning,
        double hours
    )
    {
        var fleet = await bench.Fleet();
        var row = $"id,time,type,subject,hours\n{id},2027-01-05 14:00,machine.produced,A,";
        await bench.On(fleet, "import", bench.Save($"{row}8"));

        var plain = await bench.On(fleet, "import", bench.Save($"{row}7"), "--format", "json");
        var before = (await State(fleet)).Hours;
        if (plain.Json.TryGetProperty("id", out var import))
        {
            await bench.On(fleet, "imports", "--undo", import.GetString());
        }

        await bench.On(fleet, "import", bench.Save($"{row}7"), "--earlier", "replace");

        Assert.Contains(warning, plain.Messages);
        Assert.Equal((hours, 7), (before, (await State(fleet)).Hours));
    }

    [Fact]
    public async Task An_event_that_a_person_has_voided_never_comes_back()
    {
        var fleet = await bench.Fleet();
        var file = bench.Save("id,time,type,subject,hours\n7,2027-01-05 14:00,machine.produced,A,8");
        await bench.On(fleet, "import", file);
        await bench.Post(
            $"{fleet}/events",
            Sample.Event("v", 40, "event.voided", data: """{"source": "/import", "id": "7"}""")
        );

        await bench.On(fleet, "import", file, "--unit", "hours=min");

        Assert.Equal(0, (await State(fleet)).Hours);
    }

    [Fact]
    public async Task An_import_that_a_later_one_is_built_on_is_undone_after_it()
    {
        var fleet = await bench.Fleet();
        var file = bench.Save(Shifts);
        foreach (var unit in (string[])["h", "min", "s"])
        {
            await bench.On(fleet, ["import", file, .. AsHours, "--unit", $"hours={unit}"]);
        }

        var imports = (await bench.Twin.Get($"{fleet}/imports")).At("items");
        var response = await bench.Twin.Http.DeleteAsync($"{fleet}/imports/{imports[1].Text("id")}");

        Assert.Equal(HttpStatusCode.Conflict, response.StatusCode);
        Assert.Contains(imports[0].Text("id"), await response.Content.ReadAsStringAsync());
    }

    [Fact]
    public async Task A_file_of_several_batches_is_undone_whole_and_can_come_again()
    {
        var fleet = await bench.Fleet();
        var file = bench.Save(string.Join('\n', Enumerable.Range(1, 10_500).Select(i => Sample.Event($"{i}", i))));

        await bench.On(fleet, "import", file);
        await bench.On(fleet, "imports", "--undo", "last");
        var undone = await State(fleet);
        await bench.On(fleet, "import", file);

        Assert.Equal((0, 10_500), (undone.Hours, Math.Round((await State(fleet)).Hours, 6)));
    }

    [Fact]
    public async Task A_form_is_previewed_with_its_mapping_and_then_imported()
    {
        var fleet = await bench.Fleet();
        const string Mapping = "{columns: {type: Word, hours: Worked}, types: {run: machine.produced, stop: []}}";

        var preview = await Send("imports/preview");
        var untouched = (await bench.Twin.Get(fleet)).Number("events");
        var receipt = await Send("imports");

        Assert.Equal((90, 3, 0), (preview.Number("totals.0.hours"), preview.Number("effect.accepted"), untouched));
        Assert.Contains("put columns: {FIELD: HEADING} in the mapping", receipt.Text("warnings.0"));
        Assert.Equal("shifts.csv", (await bench.Twin.Get($"{fleet}/imports")).Text("items.0.name"));

        async Task<JsonElement> Send(string route)
        {
            using var form = new MultipartFormDataContent
            {
                { new StringContent(Shifts), "file", "shifts.csv" },
                { new StringContent(Mapping), "mapping" },
            };
            return await (
                await bench.Twin.Http.PostAsync($"{fleet}/{route}", form)
            ).Content.ReadFromJsonAsync<JsonElement>();
        }
    }

    private async Task<(double Hours, double Failures)> State(string fleet, string id = "A")
    {
        var machine = await bench.Twin.Get($"{fleet}/machines/{id}");
        return (machine.Number("totalHours"), machine.Number("failures"));
    }

    /// <summary>
    /// One mapping of the shifts. An hour's shift of zone makes each row say what its neighbour said.
    /// </summary>
    private sealed record Choice(bool InMinutes, bool WithUnits, bool WithIds, bool InParis, bool StopIsService)
    {
        public (double Hours, double Units, double Failures, double Services) Expected
        {
            get
            {
                var hours = InMinutes ? 1.5 : 0.9;
                return (hours, WithUnits ? 30 : 10 * hours, StopIsService ? 0 : 1, StopIsService ? 1 : 0);
            }
        }

        public string[] Flags() =>
            [
                .. First,
                "--column=hours=Worked",
                $"--unit=hours={(InMinutes ? "min" : "0.01 h")}",
                $"--column=units={(WithUnits ? "Made" : "")}",
                $"--column=id={(WithIds ? "No" : "")}",
                $"--time-zone={(InParis ? "Europe/Paris" : "UTC")}",
                $"--type=stop=machine.{(StopIsService ? "serviced" : "failed")}",
            ];
    }
}
