using JointPm.Planning.Scenarios;

namespace JointPm.EndToEnd.Tests.Workbench;

public class TermsTests(Bench bench)
{
    [Theory]
    [InlineData("en-GB"), InlineData("de-DE")]
    public async Task An_edit_changes_what_was_typed_and_nothing_else(string locale)
    {
        var terms = Scenario
            .Parse(Sample.WithProducts)
            .With(
                """
                calendar: {openShare: [1, 0.875], workingTime: [{days: [mon, wed-fri], from: "06:00", to: "22:00"}]}
                planning: {lookAhead: auto, learn: false, changeCost: 1.125, gap: 0.00007}
                machineTypes: [{id: press, regularHourCost: 0.30000000000000004}]
                machines: [{id: "007", type: press, status: leased, lease: {fee: 9, pool: {hours: 5, periods: 2}}}]
                toolTypes: [{id: die, machineTypes: [press]}]
                tools: [{id: "#1", type: die, uses: 3}]
                pins: [{machine: "007", date: 2027-01-11, pm: true}, {period: 3, visit: false}]
                """
            );
        var fleet = await bench.Fleet(terms.ToJson());
        await using var browser = await Browser.Open(TermsOf(fleet), locale: locale);

        await browser.Tab("Warehouses");
        await browser.Fill("Service level, row 1", "0.95");
        await browser.Press("Preview the changes");
        await browser.Shows("could be 95% or 0.95%");
        await browser.Fill("Service level, row 1", "97,5");
        await browser.Tab("Demand");
        await browser.Page.GetByLabel("W, nut, expected").Nth(2).FocusAsync();
        await browser.Page.EvaluateAsync("navigator.clipboard.writeText('310\\t320\\n')");
        await browser.Page.Keyboard.PressAsync("Control+V");
        await browser.Page.ReloadAsync();
        await browser.Press("Preview the changes");
        await browser.Shows("300 → 310");
        await browser.Audit();
        await Save(browser, "Planning");

        var expected = terms.With(
            """
            warehouses:
              - {id: W, serviceLevel: 0.975, products: [{product: nut, demand: {mean: [300, 300, 310, 320]}}]}
            """
        );
        Assert.Equal(expected.ToJson(), Scenario.Parse($"{await bench.Twin.Get($"{fleet}/scenario")}").ToJson());
        Assert.Empty(browser.Errors);
    }

    [Fact]
    public async Task The_twins_own_objection_stands_at_its_cell()
    {
        await using var browser = await Browser.Open(TermsOf(await bench.Fleet()));
        await browser.Tab("Machines");
        await browser.Fill("Name, row 3", "A");
        await browser.Tab("Plant");

        await browser.Press("Preview the changes");

        await browser.Shows("Machines › A › Name");
        Assert.Equal("true", await browser.Box("Name, row 3").GetAttributeAsync("aria-invalid"));
        Assert.Null(await browser.Box("Name, row 1").GetAttributeAsync("aria-invalid"));
    }

    [Fact]
    public async Task Two_people_who_edit_at_once_lose_nothing_and_the_history_names_both()
    {
        var fleet = await bench.Fleet();
        await using var first = await Browser.Open(TermsOf(fleet));
        await using var second = await Browser.Open(TermsOf(fleet));
        await first.Fill("Cost of a visit", "70", "Length of a plan", "8");
        await second.Fill("Cost of a visit", "80", "Machines in one visit", "3");
        await first.Press("Preview the changes");
        await second.Press("Preview the changes");
        await second.Shows("60 → 80");

        await Save(first, "Day shift");
        await second.Press("Save the changes");
        await second.Shows("nothing was saved");
        await second.Shows("Someone else has changed the same terms");
        Assert.True(await second.Button("Save the changes").IsDisabledAsync());
        await second.Audit();
        await second.Box("Keep theirs").CheckAsync();
        await Save(second, "Nächte");

        var terms = await bench.Twin.Get($"{fleet}/scenario");
        Assert.Equal(
            (70, 8, 3),
            (
                terms.Number("maintenance.visitCost"),
                terms.Number("calendar.horizon"),
                terms.Number("maintenance.machinesPerVisit")
            )
        );
        await first.Page.Locator("tr", new() { HasText = "Nächte" }).GetByText("2 → 3").WaitForAsync();
        await second.Page.Locator("tr", new() { HasText = "Day shift" }).GetByText("6 → 8").WaitForAsync();
    }

    [Fact]
    public async Task A_workbook_that_was_edited_in_LibreOffice_brings_its_edits_and_keeps_those_of_others()
    {
        var fleet = await bench.Fleet();
        await using var browser = await Browser.Open(TermsOf(fleet));
        var download = await browser.Page.RunAndWaitForDownloadAsync(() =>
            browser.Follow("Download the terms as a workbook")
        );
        var path = bench.NewPath(".xlsx");
        await download.SaveAsAsync(path);
        await bench.Twin.Http.PatchAsync($"{fleet}/scenario", new StringContent("maintenance: {visitCost: 99}"));

        await Peers.TypeInLibreOffice(
            path,
            "Machines!A6=007",
            "Machines!B6=press",
            "Machines!C6=Owned",
            "Machines!D6==12*10",
            "Warehouses!F3=97.5%",
            "Demand!E3=750"
        );
        await browser.Box("An edited workbook").SetInputFilesAsync(path);
        await browser.Shows("since you began. Those changes are kept");
        await Save(browser, "");

        var expected = Scenario
            .Parse(Sample.Yaml)
            .With(
                """
                maintenance: {visitCost: 99}
                machines: [{id: "007", type: press, status: owned, ageHours: 120}]
                warehouses: [{id: W, serviceLevel: 0.975, demand: {mean: [700, 750]}}]
                """
            );
        Assert.Equal(expected.ToJson(), Scenario.Parse($"{await bench.Twin.Get($"{fleet}/scenario")}").ToJson());
    }

    [Fact]
    public async Task An_offer_is_tried_on_a_copy_and_then_applied_or_discarded()
    {
        var fleet = await bench.Fleet();
        await using var browser = await Browser.Open($"{bench.Twin.Url}/?fleet={fleet}&page=what-ifs");

        await Try("Dearer", "Cost of regular time", "50", "Costs about");
        await browser.Press("Discard");
        await browser.Shows("There are none yet");
        await Try("Cheaper", "Cost of regular time", "1", "It is proven to save between");
        await browser.Audit();
        Assert.Equal(1, (await bench.Twin.Get(fleet)).Number("sequence"));

        await bench.Twin.Http.PatchAsync($"{fleet}/scenario", new StringContent("maintenance: {visitCost: 99}"));
        await browser.Shows("its figures may not hold");
        await browser.Press("Apply to the terms");
        await Save(browser, "");

        var terms = await bench.Twin.Get($"{fleet}/scenario");
        Assert.Equal((1, 99), (terms.Number("machineTypes.0.regularHourCost"), terms.Number("maintenance.visitCost")));
        Assert.Empty(browser.Errors);

        async Task Try(string name, string term, string value, string verdict)
        {
            await browser.Press("New what-if");
            await browser.Tab("Machine types");
            await browser.Fill("Call it", name, term, value);
            await browser.Press("Compare the plans");
            await browser.Shows(verdict);
            await browser.Shows("Plans side by side");
        }
    }

    private static async Task Save(Browser browser, string name)
    {
        await browser.Fill("Your name", name);
        await browser.Press("Save the changes");
        await browser.Shows("The terms are saved");
    }

    private string TermsOf(string fleet) => $"{bench.Twin.Url}/?fleet={fleet}&page=terms";
}
