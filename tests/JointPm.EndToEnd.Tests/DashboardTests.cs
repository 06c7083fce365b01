namespace JointPm.EndToEnd.Tests;

public class DashboardTests(Bench bench)
{
    private const string Markup = "<b>A</b>";

    [Fact]
    public async Task Every_page_works_by_keyboard_at_phone_width_and_shows_markup_as_text()
    {
        var fleet = await bench.Fleet(Sample.Yaml.Replace("id: A,", $"id: '{Markup}',"));
        await bench.Post(
            $"{fleet}/events",
            $"[{Sample.Event("1", 30, subject: Markup)}, "
                + $"{Sample.Event("2", 400, "demand.recorded", "W", """{"units": 40}""")}]"
        );
        await bench.Post($"{fleet}/plans?wait=true");
        await using var browser = await Browser.Open($"{bench.Twin.Url}/?fleet={fleet}", width: 390);

        foreach (
            var (link, text) in (ValueTuple<string, string>[])
                [
                    ("Overview", "%)"),
                    ("Plan", "Hours by machine"),
                    ("Machines", Markup),
                    (Markup, "101 h"),
                    ("Warehouses", "In transit"),
                    ("W", "Stock, in units"),
                    ("Add data", "Describe the fleet"),
                    ("History", "Replay the past"),
                ]
        )
        {
            await browser.Follow(link);
            await browser.Shows(text);
            await Eventually.Holds(
                () => browser.Page.EvaluateAsync<bool>("document.documentElement.scrollWidth <= innerWidth"),
                $"{link} fits"
            );
            Assert.Equal(0, await browser.Page.Locator("b:text-is('A')").CountAsync());
        }

        await browser.Press("Replay");
        await browser.Shows("Cost so far");
        Assert.Empty(browser.Errors);
    }

    [Fact]
    public async Task A_machines_page_updates_live_goes_back_in_time_and_takes_a_failure_and_its_void()
    {
        var fleet = await bench.Fleet();
        await using var browser = await Browser.Open($"{bench.Twin.Url}/?fleet={fleet}&page=machines&id=A");
        await browser.Shows("100 h");

        await bench.Post($"{fleet}/events", Sample.Event("1", 80, data: """{"hours": 23}"""));
        await browser.Shows("123 h");
        await browser.Page.GetByLabel("Show an earlier day").PressAsync("Home");
        await browser.Page.ReloadAsync();
        await browser.Shows("As it was on 4 Jan 2027, 00:00");
        await browser.Shows("100 h");
        await browser.Press("Back to now");

        await browser.Shows("123 h");
        await browser.Press("Record");
        await browser.Shows("▲ Down");
        await browser.Page.Locator("tr", new() { HasText = "/dashboard" }).GetByText("Void").ClickAsync();
        await browser.Shows("● Running");

        var machine = await bench.Twin.Get($"{fleet}/machines/A");
        Assert.Equal((0, 123), (machine.Number("failures"), machine.Number("ageHours")));
        Assert.Empty(browser.Errors);
    }

    [Fact]
    public async Task A_doubt_shows_on_the_overview_on_its_subjects_page_and_with_the_plan()
    {
        var fleet = await bench.Fleet();
        await bench.Post($"{fleet}/events", Sample.Event("1", 14, data: """{"hours": 800, "units": 80}"""));
        await bench.Post($"{fleet}/plans?wait=true");

        foreach (var page in (string[])["", "&page=machines&id=A", "&page=plan"])
        {
            await using var browser = await Browser.Open($"{bench.Twin.Url}/?fleet={fleet}{page}");
            await browser.Shows("A reported 800 hours on 2027-01-04");
            Assert.Empty(browser.Errors);
        }
    }

    [Fact]
    public async Task A_decision_is_pinned_from_the_timeline_and_the_next_plan_keeps_it()
    {
        var fleet = await bench.Fleet();
        await bench.Post($"{fleet}/plans?wait=true");
        await using var browser = await Browser.Open($"{bench.Twin.Url}/?fleet={fleet}&page=plan");

        await browser.Press("A, 8 Feb");
        await browser.Press("Service it");
        await browser.Shows("is in force");

        Assert.True((await bench.Twin.Get($"{fleet}/plan")).At("machines.0.periods.5.pm").GetBoolean());
        await browser.Shows("A, serviced");
        Assert.Empty(browser.Errors);
    }

    [Fact]
    public async Task An_empty_twin_takes_a_scenario_and_a_history_and_shows_their_errors_in_place()
    {
        using var twin = await TwinProcess.Start(["serve", "--data", bench.NewPath("")]);
        await using var browser = await Browser.Open(twin.Url);
        const string History = "time;type;subject;hours\n2027-01-05;machine.produced;A;7,5\n";

        await Upload(
            "Scenario",
            Sample.Yaml.Replace("visitCost", "visitCots"),
            "Load the scenario",
            "did you mean 'visitCost'"
        );
        await Upload("Scenario", Sample.Yaml, "Load the scenario", "See the plan");
        await Upload("History, in", $"{History}2027-01-06;machine.produced;Z;1\n", "Import the history", "line 3");
        await Upload("History, in", History, "Import the history", "1 events accepted, 0 duplicates");

        Assert.Equal(107.5, (await twin.Get("plant/machines/A")).Number("ageHours"));

        async Task Upload(string field, string text, string button, string answer)
        {
            await browser.Page.GetByLabel(field).SetInputFilesAsync(bench.Save(text));
            await browser.Press(button);
            await browser.Shows(answer);
        }
    }

    [Fact]
    public async Task A_table_in_its_own_words_is_matched_by_drop_downs_imported_and_undone()
    {
        var fleet = await bench.Fleet();
        await using var browser = await Browser.Open($"{bench.Twin.Url}/?fleet={fleet}&page=setup");
        var file = bench.Save("When,Tag,What,<b>Busy</b> (min)\n2027-01-05 14:00,A,Shift,450\n");
        await browser.Shows("See the plan");

        await browser.Page.GetByLabel("History, in").SetInputFilesAsync(file);
        await browser.Press("Try the twin's guesses");
        await browser.Shows("has no amount");
        await browser.Page.GetByLabel("Read <b>Busy</b> (min) as").SelectOptionAsync("hours");
        await browser.Shows("1 new events");
        await browser.Press("Import the history");
        await browser.Shows("1 events accepted");
        var imported = await Hours();
        await browser.Press("Undo this import");
        await browser.Shows("The import is undone");

        Assert.Equal((7.5, 0), (imported, await Hours()));
        Assert.Empty(browser.Errors);

        async Task<double> Hours() => (await bench.Twin.Get($"{fleet}/machines/A")).Number("totalHours");
    }

    [Fact]
    public async Task A_page_on_another_site_cannot_write()
    {
        var fleet = await bench.Fleet();
        using var request = new HttpRequestMessage(HttpMethod.Post, $"{fleet}/events")
        {
            Content = new StringContent(Sample.Event("1", 1)),
            Headers = { { "Sec-Fetch-Site", "cross-site" } },
        };

        Assert.Equal(
            (HttpStatusCode.Forbidden, 0),
            ((await bench.Twin.Http.SendAsync(request)).StatusCode, (await bench.Twin.Get(fleet)).Number("events"))
        );
    }
}
