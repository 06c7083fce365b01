using Microsoft.Playwright;

namespace JointPm.EndToEnd.Tests.Workbench;

public class WeekTests(Bench bench)
{
    // In its first week A is serviced and runs 40 hours, B gets notice, C is ordered, and next week's visit is booked.
    private const string Busy = $$"""
        {{Sample.Yaml}}
        pins:
          - {machine: A, period: 1, hours: 40, pm: true}
          - {machine: B, period: 1, hours: 16, pm: false}
          - {machine: B, period: 2, onSite: true, pm: true}
          - {machine: B, period: 3, onSite: false}
          - {machine: C, period: 2, onSite: true}
        """;

    [Fact]
    public async Task A_planner_runs_a_week_from_the_home_page()
    {
        var fleet = await bench.Fleet(Busy.Replace("replanEvery: 0", "replanEvery: 0, commitments: confirmed"));
        await using var browser = await Browser.Open($"{bench.Twin.Url}/?fleet={fleet}", width: 820);
        await browser.Press("Make a plan");

        await Tick(browser, "Ordered: C");
        await Tick(browser, "Notice given: B");
        await Tick(browser, "Booked: Mon, 11 Jan");
        await Tick(browser, "Serviced: A");
        await browser.Fill("Units sent to W", "400");
        await browser.Press("Sent: W");
        await browser.Shows("The load for W is sent.");
        await browser.Audit();

        await Tick(browser, "Done: A");
        await browser.Press("Undo");
        await browser.Fill("Hours run, A", "32", "Units made, A", "300");
        await Tick(browser, "Done: A");
        await Tick(browser, "Done: B");
        await browser.Fill("Units sold, W", "650");
        await browser.Press("Sold: W");
        await browser.Shows("Recorded the units sold");
        await browser.Fill("Units counted, W", "240");
        await browser.Press("Count it: W");
        await browser.Shows("Recorded the units counted");

        var (a, w) = (await Read("machines/A"), await Read("warehouses/W"));
        Assert.Equal((32, 300, 1), (Math.Round(a.Number("ageHours")), a.Number("units"), a.Number("services")));
        Assert.Equal((240, 400, 650), (w.Number("stock"), w.Number("inTransit"), w.Number("demand")));
        Assert.Equal(16, (await Read("machines/B")).Number("totalHours"));
        Assert.Equal("2027-01-11", (await Read("pins")).Text("items.0.pin.date"));

        // Monday comes.
        await bench.Post($"{fleet}/events", Sample.Event("1", (7 * 24) + 6, "machine.serviced", "B", "{}"));
        await browser.Shows("17 Jan 2027");
        await Tick(browser, "It has come: C");
        await Tick(browser, "Arrived: W");
        await browser.Press("Plan again");
        await Eventually.Holds(async () => (await Read("work")).Number("plan") == 2);
        await browser.Tab("Next week");
        await browser.Shows("Machines from Mon, 18 Jan 2027");

        Assert.Equal(
            ("running", 640),
            ((await Read("machines/C")).Text("state"), (await Read("warehouses/W")).Number("stock"))
        );
        Assert.Empty((await Read("doubts")).At("items").EnumerateArray());
        Assert.Empty(browser.Errors);

        Task<JsonElement> Read(string route) => bench.Twin.Get($"{fleet}/{route}");
    }

    [Fact]
    public async Task With_several_products_one_click_records_each_lot_as_planned()
    {
        var fleet = await bench.Fleet(Sample.WithProducts);
        var (_, plan) = await bench.Post($"{fleet}/plans?wait=true");
        await using var browser = await Browser.Open($"{bench.Twin.Url}/?fleet={fleet}");

        await Tick(browser, "All 2 are done");
        await Tick(browser, "Sent: W");

        var store = (await bench.Twin.Get(fleet)).At("store");
        Assert.Equal(plan.Number("periods.0.products.bolt.storeStock"), store.Number("products.0.stock"), tolerance: 2);
        Assert.Equal(plan.Number("periods.0.products.nut.storeStock"), store.Number("products.1.stock"), tolerance: 2);
        Assert.Equal(
            plan.Number("machines.0.periods.0.hours"),
            (await bench.Twin.Get($"{fleet}/machines/A")).Number("totalHours"),
            tolerance: 0.05
        );
        Assert.Empty((await bench.Twin.Get($"{fleet}/doubts")).At("items").EnumerateArray());
    }

    [Fact]
    public async Task Sales_that_are_typed_after_a_long_silence_stand_for_all_of_it()
    {
        var fleet = await bench.Fleet(Sample.Yaml.Replace("stock: 900", "stock: 9000"));
        var weekly = Enumerable
            .Range(1, 3)
            .Select(week => Sample.Event($"{week}", (168 * week) - 1, "demand.recorded", "W", """{"units": 700}"""));
        await bench.Post($"{fleet}/events", string.Join('\n', weekly.Append(Sample.Event("4", (168 * 5) + 9))));
        await bench.Post($"{fleet}/plans?wait=true");
        await using var browser = await Browser.Open($"{bench.Twin.Url}/?fleet={fleet}");

        await browser.Fill("Units sold, W", "1900");
        await browser.Press("Sold: W");
        await browser.Shows("Recorded the units sold");

        Assert.Equal(
            9000 - 2100 - 1900,
            (await bench.Twin.Get($"{fleet}/warehouses/W")).Number("estimatedStock"),
            tolerance: 1
        );
    }

    [Fact]
    public async Task A_doubt_is_answered_from_its_own_buttons()
    {
        var fleet = await bench.Fleet();
        await bench.Post($"{fleet}/events", Sample.Event("1", 14, data: """{"hours": 800, "units": 80}"""));
        await bench.Post(
            $"{fleet}/events",
            Sample.Event("2", 15, "shipment.received", "W", """{"shipment": "x", "units": 50}""")
        );
        await using var browser = await Browser.Open($"{bench.Twin.Url}/?fleet={fleet}");

        await browser.Shows("A reported 800 hours on 4 Jan 2027");
        await Tick(browser, "Undo the entry");
        await browser.Press("Count the store");
        await browser.Fill("Units", "444");
        await browser.Audit();
        await Tick(browser, "Record it");

        Assert.Empty((await bench.Twin.Get($"{fleet}/doubts")).At("items").EnumerateArray());
        Assert.Equal(444, (await bench.Twin.Get(fleet)).Number("store.stock"));
    }

    [Fact]
    public async Task Every_type_of_event_has_a_form_with_a_time_in_the_plants_zone_and_can_be_undone()
    {
        (string Title, string[] Answers, string Event)[] forms =
        [
            ("Hours and output", ["Machine", "A", "Hours run", "7,5"], """machine.produced A {"hours":7.5}"""),
            ("Breakdown", ["Machine", "A", "Fault", "E7"], """machine.failed A {"code":"E7"}"""),
            ("Repair", ["Machine", "A", "As good as new", "yes"], """machine.repaired A {"renewed":true}"""),
            ("Service", ["Machine", "B", "Cost", "1.200"], """machine.serviced B {"cost":1200}"""),
            ("Sales", ["Warehouse", "W", "Units", "5"], """demand.recorded W {"units":5}"""),
            ("Stock count", ["Where", "store", "Units", "0"], """stock.counted store {"units":0}"""),
            (
                "Load sent",
                ["Warehouse", "W", "Delivery note", "7", "Units", "3"],
                """shipment.dispatched W {"shipment":"7","units":3}"""
            ),
            ("Load arrived", ["Warehouse", "W", "Delivery note", "7"], """shipment.received W {"shipment":"7"}"""),
            ("Goods returned", ["Warehouse", "W", "Units", "1"], """demand.returned W {"units":1}"""),
            (
                "Forecast",
                ["Warehouse", "W", "From", "2027-07-05", "Expected", "1|2"],
                """forecast.updated W {"from":"2027-07-05","mean":[1,2]}"""
            ),
            (
                "Machine ordered",
                ["Machine", "C", "Comes on", "2027-08-02"],
                """lease.ordered C {"from":"2027-08-02"}"""
            ),
            (
                "Notice given",
                ["Machine", "B", "Is gone on", "2027-08-09"],
                """lease.noticeGiven B {"from":"2027-08-09"}"""
            ),
            ("Order or notice cancelled", ["Machine", "B"], "lease.cancelled B {}"),
            ("Machine has come", ["Machine", "Z", "Type", "press"], """machine.leased Z {"machineType":"press"}"""),
            ("Machine has gone back", ["Machine", "B"], "machine.returned B {}"),
            ("Tool failed", ["Tool", "D1", "Type", "die"], """tool.failed D1 {"toolType":"die"}"""),
            ("Tool replaced", ["Tool", "D1"], "tool.replaced D1 {}"),
        ];
        var fleet = await bench.Fleet(Sample.Yaml.Replace("horizon: 6", "horizon: 6, timeZone: Europe/Paris"));
        await using var browser = await Browser.Open($"{bench.Twin.Url}/?fleet={fleet}&page=record", locale: "de-DE");
        await browser.Fill("Machine", "A", "Hours run", "1", "When", "2027-03-28T02:30");
        await browser.Press("Record it");
        await browser.Shows("a time that the clocks skip");

        foreach (var (title, answers, _) in forms)
        {
            await browser.Fill("What happened", title);
            await browser.Page.EvaluateAsync("() => new Promise(requestAnimationFrame)");
            await browser.Fill([.. answers, "When", "2027-07-01T14:30"]);
            await browser.Press("Record it");
            await browser.Shows($"Recorded for {answers[1]}: {title.ToLowerInvariant()}.");
        }

        await browser.Fill("Search Entries", "breakdown");
        await browser.Shows("1 of 17 match");
        await Tick(browser, "Undo this entry");

        var entries = (await bench.Twin.Get($"{fleet}/entries")).At("items").EnumerateArray().Reverse().ToList();
        var types = (await bench.Twin.Get("/api/v1/forms")).At("events").GetArrayLength();
        Assert.Equal(
            forms.Select(form => $"jointpm.{form.Event}"),
            entries.Select(e => $"{e.Text("type")} {e.Text("subject")} {e.At("data")}")
        );
        Assert.All(entries, e =>
            Assert.Equal(new DateTimeOffset(2027, 7, 1, 12, 30, 0, TimeSpan.Zero), e.At("time").GetDateTimeOffset())
        );
        Assert.Equal("jointpm.machine.failed", entries.Single(e => e.At("voided").GetBoolean()).Text("type"));

        // The one type with no form is the undoing itself.
        Assert.Equal(types - 1, forms.Length);
        Assert.Empty(browser.Errors);
    }

    /// <summary>Presses a task's button, and waits until the task has left the page.</summary>
    private static async Task Tick(Browser browser, string name)
    {
        await browser.Press(name);
        await browser.Button(name).WaitForAsync(new() { State = WaitForSelectorState.Detached });
    }
}
