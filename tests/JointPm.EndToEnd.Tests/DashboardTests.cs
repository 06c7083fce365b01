namespace JointPm.EndToEnd.Tests;

public class DashboardTests(Bench bench)
{
    [Fact]
    public async Task A_machines_page_updates_live_goes_back_in_time_and_takes_a_failure_and_undoes_it()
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
        await browser.Press("Record what happened");
        await browser.Press("Record it");
        await browser.Shows("▲ Down");
        await browser.Page.Locator("tr", new() { HasText = "These pages" }).GetByText("Undo").ClickAsync();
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

        foreach (var page in (string[])["&page=overview", "&page=machines&id=A", "&page=plan"])
        {
            await using var browser = await Browser.Open($"{bench.Twin.Url}/?fleet={fleet}{page}");
            await browser.Shows("A reported 800 hours on 4 Jan 2027");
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
    public async Task A_table_in_its_own_words_is_matched_by_drop_downs_once_and_an_import_can_be_undone()
    {
        var fleet = await bench.Fleet();
        await using var browser = await Browser.Open($"{bench.Twin.Url}/?fleet={fleet}&page=setup");
        const string Headings = "When,Tag,What,<b>Busy</b> (min)\n";

        await Drop($"{Headings}2027-01-05 14:00,A,Shift,450\n");
        await browser.Press("Try the twin's guesses");
        await browser.Shows("has no amount");
        await browser.Fill("Read <b>Busy</b> (min) as", "hours");
        await browser.Shows("1 new entry");
        await browser.Audit();
        await browser.Press("Import the file");
        await browser.Shows("1 entry imported");

        await browser.Page.ReloadAsync();
        await browser.Shows("Kept matchings");
        await Drop(
            $"{Headings}2027-01-06 14:00,A,Shift,60\n2027-01-07 14:00,A,Shift,60\n2027-01-08 14:00,Z,Shift,60\n"
        );
        await browser.Shows("line 4");
        await browser.Box("Skip the bad rows").CheckAsync();
        await browser.Press("Import the file");
        await browser.Shows("2 entries imported");
        var imported = await Hours();
        await browser.Page.GetByText("Undo this import").Nth(1).WaitForAsync();
        await browser.Press("Undo this import");
        await browser.Shows("The import is undone");

        Assert.Equal((9.5, 7.5), (imported, await Hours()));
        Assert.Empty(browser.Errors);

        async Task<double> Hours() => (await bench.Twin.Get($"{fleet}/machines/A")).Number("totalHours");

        Task Drop(string text) =>
            browser
                .Page.Locator(".drop")
                .EvaluateAsync(
                    """
                    (zone, text) => {
                      const dataTransfer = new DataTransfer();
                      dataTransfer.items.add(new File([text], "shifts.csv"));
                      zone.dispatchEvent(new DragEvent("drop", { dataTransfer }));
                    }
                    """,
                    text
                );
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
