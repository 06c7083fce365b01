using System.Collections.Concurrent;
using ClosedXML.Excel;
using JointPm.Planning.Scenarios;
using Microsoft.Playwright;

namespace JointPm.EndToEnd.Tests.Workbench;

public class EveryPageTests(Bench bench)
{
    // Markup, a formula, and what would upset a replacement pattern or an address.
    private const string Hostile = "=<img src=x onerror=alert(1)><i>$&'/?#%";

    [Theory]
    [InlineData(1280, ColorScheme.Light), InlineData(390, ColorScheme.Dark)]
    public async Task Every_page_passes_axe_fits_its_window_and_shows_hostile_names_as_text(
        int width,
        ColorScheme scheme
    )
    {
        var fleet = await HostileFleet();
        await using var browser = await Browser.Open($"{bench.Twin.Url}/?fleet={fleet}", width);
        await browser.Page.EmulateMediaAsync(new() { ColorScheme = scheme });
        (Func<string, Task> Step, string Name, string Text)[] tour =
        [
            (browser.Follow, "This week", $"{Hostile}machine reported 800 hours"),
            (browser.Tab, "Next week", $"{Hostile}product"),
            (browser.Follow, "Overview", $"{Hostile}plant"),
            (browser.Follow, "Plan", "Lots and cargo"),
            (browser.Press, $"{Hostile}machine, 11 Jan", "Fix this decision"),
            (browser.Follow, "Machines", $"{Hostile}type"),
            (browser.Follow, $"{Hostile}machine", $"Fault: {Hostile}fault"),
            (browser.Follow, "Warehouses", "On the road"),
            (browser.Follow, $"{Hostile}depot", "Stock, in units"),
            (browser.Follow, "Products", "Next made"),
            (browser.Follow, $"{Hostile}product", "Where it is stocked"),
            (browser.Follow, "Record", "Nothing is on record yet"),
            (browser.Tab, "From everywhere", $"Fault: {Hostile}fault"),
            (browser.Follow, "Import", $"{Hostile}mapping"),
            (browser.Follow, "Terms", $"{Hostile}author"),
            (browser.Tab, "Machine types", $"{Hostile}type"),
            (browser.Tab, "Machines", "Show all columns"),
            (browser.Tab, "Demand", $"{Hostile}depot, {Hostile}product"),
            (browser.Tab, "Fixed decisions", "Add a row"),
            (browser.Follow, "What-ifs", "Ready"),
            (browser.Follow, $"{Hostile}offer", "Plans side by side"),
            (browser.Follow, "History", "Replay the past"),
            (browser.Press, "Replay", "Cost so far"),
        ];

        foreach (var (step, name, text) in tour)
        {
            await step(name);
            await browser.Page.GetByText(text).Filter(new() { Visible = true }).First.WaitForAsync();

            // Axe is slow, and all pages share their colours, so in the dark it looks at the busiest two.
            var isAudited = scheme == ColorScheme.Light || name is "This week" or "Plan";
            await (isAudited ? browser.Audit() : browser.FitsItsWindow());
            Assert.Equal(0, await browser.Page.Locator("img, i").CountAsync());
        }

        Assert.Empty(browser.Errors);
    }

    [Theory]
    [InlineData("scenario.xlsx"), InlineData("plan.xlsx")]
    public async Task Every_workbook_keeps_hostile_names_as_text_in_LibreOffice(string route)
    {
        var path = bench.NewPath(".xlsx");
        await File.WriteAllBytesAsync(path, await bench.Twin.Http.GetByteArrayAsync($"{await HostileFleet()}/{route}"));

        using var saved = new XLWorkbook(await Peers.SavedByLibreOffice(path, "xlsx"));

        var cells = saved.Worksheets.SelectMany(sheet => sheet.CellsUsed()).ToList();

        // LibreOffice saves a flag as a formula.
        Assert.DoesNotContain(cells, cell => cell is { HasFormula: true, FormulaA1: not ("TRUE()" or "FALSE()") });
        Assert.Superset(
            new HashSet<string> { $"{Hostile}machine", $"{Hostile}depot", $"{Hostile}product" },
            cells.Select(cell => cell.GetString()).ToHashSet()
        );
    }

    [Fact]
    public async Task A_long_list_is_searched_filtered_sorted_expanded_and_printed_whole()
    {
        await using var browser = await Browser.Open($"{bench.Twin.Url}/?fleet={await LargeFleet()}&page=machines");
        var names = browser.Page.Locator("table[aria-label=Machines] tbody td:first-child");
        await browser.Shows("1–50 of 120");

        await browser.Press("Hours since service");
        await browser.Press("Hours since service");
        await Assertions.Expect(names.First).ToHaveTextAsync("M120");
        await browser.Fill("Filter by State", "○ Off site", "Search Machines", "m11");
        await Assertions.Expect(names).ToHaveTextAsync(["M117", "M114", "M111"]);
        await browser.Fill("Filter by State", "", "Search Machines", "");
        await browser.Press("Show all");
        await Assertions.Expect(names).ToHaveCountAsync(120);

        await browser.Follow("This week");
        await browser.Shows("1–20 of 80");
        var pdf = bench.NewPath(".pdf");
        await browser.Page.PdfAsync(new() { Path = pdf });
        var printed = await Bench.Execute(Outside.Program("pdftotext"), pdf, "-");
        Assert.Contains("M119", printed);
        Assert.DoesNotContain("Done", printed);
    }

    [Fact]
    public async Task The_plan_grid_is_one_stop_for_tab_and_its_keys_turn_the_pages()
    {
        await using var browser = await Browser.Open($"{bench.Twin.Url}/?fleet={await LargeFleet()}&page=plan");
        await browser.Button("M1, 4 Jan").FocusAsync();

        foreach (
            var (key, cell) in new[]
            {
                ("ArrowRight", "M1, 11 Jan"),
                ("PageDown", "M21, 11 Jan"),
                ("ArrowUp", "M20, 11 Jan"),
                ("Control+End", "M120, 8 Feb"),
                ("Home", "M120, 4 Jan"),
            }
        )
        {
            await browser.Page.Keyboard.PressAsync(key);
            await Assertions.Expect(browser.Button(cell)).ToBeFocusedAsync();
        }

        await browser.Page.Keyboard.PressAsync("Enter");
        await browser.Shows("M120 from Mon, 4 Jan 2027");
        await browser.Page.Keyboard.PressAsync("Tab");
        await Assertions.Expect(browser.Button("Previous")).ToBeFocusedAsync();
    }

    [Fact]
    public async Task A_page_asks_for_nothing_until_the_stream_tells_of_a_change_and_then_once_for_its_charts()
    {
        var fleet = await bench.Fleet();
        await using var browser = await Browser.Open("about:blank");
        var requests = new ConcurrentQueue<string>();
        browser.Page.Request += (_, request) => requests.Enqueue(new Uri(request.Url).AbsolutePath);
        await browser.Page.Clock.InstallAsync();
        await browser.Page.GotoAsync($"{bench.Twin.Url}/?fleet={fleet}&page=machines&id=A");
        await browser.Shows("Nothing is on record yet");

        await browser.Page.Clock.RunForAsync("10:00");
        await bench.Post($"{fleet}/events", Sample.Event("1", 80, data: """{"hours": 23}"""));
        await browser.Shows("Hours run: 23");

        Assert.Equal(2, requests.Count(path => path.EndsWith("/history", StringComparison.Ordinal)));
        Assert.Equal(2, requests.Count(path => path.EndsWith(fleet, StringComparison.Ordinal)));
    }

    private async Task<string> LargeFleet()
    {
        var sample = Scenario.Parse(Sample.Yaml);
        var machines = Enumerable
            .Range(1, 120)
            .Select(i => sample.Machines[i % 3 == 0 ? 2 : 0] with { Id = $"M{i}", AgeHours = i });
        var fleet = await bench.Fleet((sample with { Machines = [.. machines] }).ToJson());
        await bench.Post($"{fleet}/plans?wait=true");
        return fleet;
    }

    private async Task<string> HostileFleet()
    {
        (string Old, string New)[] names =
        [
            ("sample", "plant"),
            ("EUR", ""),
            ("A", "machine"),
            ("press", "type"),
            ("W", "depot"),
            ("nut", "product"),
        ];
        var fleet = await bench.Fleet(
            names.Aggregate(Sample.WithProducts, (json, name) =>
                json.Replace($"\"{name.Old}\"", $"\"{Hostile}{name.New}\"")
            )
        );
        using var revision = new HttpRequestMessage(HttpMethod.Patch, $"{fleet}/scenario")
        {
            Content = new StringContent("maintenance: {visitCost: 61}"),
            Headers = { { "JointPm-Author", Uri.EscapeDataString($"{Hostile}author") } },
        };
        (await bench.Twin.Http.SendAsync(revision)).EnsureSuccessStatusCode();
        string[] events =
        [
            Sample.Event("1", 14, subject: $"{Hostile}machine", data: """{"hours": 800}"""),
            Sample.Event("2", 20, "machine.failed", $"{Hostile}machine", $$"""{"code": "{{Hostile}}fault"}"""),
            Sample.Event("3", 22, "machine.repaired", $"{Hostile}machine", "{}"),
            Sample.Event("4", 168, "demand.recorded", $"{Hostile}depot", """{"units": 40, "product": "bolt"}"""),
        ];
        await bench.Post($"{fleet}/events", string.Join('\n', events));
        await bench.Post($"{fleet}/plans?wait=true");
        await bench.Post($"{fleet}/mappings", $$"""{"name": "{{Hostile}}mapping", "mapping": { } }""");
        await bench.Post(
            $"{fleet}/what-ifs?wait=true",
            $$"""{"name": "{{Hostile}}offer", "change": {"store": {"holdingCost": 1} } }"""
        );
        return fleet;
    }
}
