using Microsoft.Playwright;

namespace JointPm.Benchmarks;

/// <summary>How soon each page shows its content in Chromium with 1,000 machines, beside a fleet of 10.</summary>
internal static class PageBenchmark
{
    private const int Samples = 5;
    private const int HoursOfHistory = 60;

    // Each with an element that shows only once its data has come.
    private static readonly (string Name, string Query, string Content)[] Pages =
    [
        ("This week", "", "table[aria-label=Machines]"),
        ("Overview", "overview", ".figures a"),
        ("Plan", "plan", "table.timeline"),
        ("Machines", "machines", "table[aria-label=Machines]"),
        ("a machine", "machines&id=MACHINE", "table[aria-label=Entries]"),
        ("Warehouses", "warehouses", "table[aria-label=Warehouses]"),
        ("a warehouse", "warehouses&id=WAREHOUSE", "section[aria-label^=Demand] canvas"),
        ("Record", "record", "[aria-label='Latest entries'] > p.soft"),
        ("Import", "setup", ".drop"),
        ("Terms", "terms", "table[aria-label='Changes of the terms']"),
        ("What-ifs", "what-ifs", "section > p.soft + p.soft:not(:empty)"),
        ("History", "history", "form"),
    ];

    public static async Task Run()
    {
        using var driver = await Playwright.CreateAsync();
        await using var chromium = await driver.Chromium.LaunchAsync(
            new() { ExecutablePath = Computer.Find("chromium") }
        );
        var small = await Measure(chromium, machines: 10);
        var large = await Measure(chromium, machines: 1000);
        Measured.Row("page", "10 machines, ms", "1,000 machines, ms", "ratio", "slowest with 1,000, ms");
        foreach (var (page, few, many) in Pages.Zip(small, large))
        {
            var (baseline, median) = (Measured.Quantile(few, 0.5), Measured.Quantile(many, 0.5));
            Measured.Row(page.Name, $"{baseline:0}", $"{median:0}", $"{median / baseline:0.0}", $"{many.Max():0}");
        }
    }

    /// <summary>
    /// Every machine reports before each visit, so no page finds the fleet's state worked out already.
    /// </summary>
    private static async Task<List<List<double>>> Measure(IBrowser chromium, int machines)
    {
        using var fleet = await new ServedFleet(machines).Start();
        await fleet.Post(fleet.Next(HoursOfHistory * machines), connections: 2);
        await fleet.Twin.Http.PostAsync("f/plans?wait=true", null);
        await using var browser = await chromium.NewContextAsync();
        var tab = await browser.NewPageAsync();
        var times = Pages.Select(_ => new List<double>()).ToList();

        // The first round compiles the twin's code and fills the browser's cache.
        for (var round = 0; round <= Samples; round++)
        {
            foreach (var (page, own) in Pages.Zip(times))
            {
                await tab.GotoAsync("about:blank");
                await fleet.Post(fleet.Next(machines), connections: 1);
                own.Add(await Visit(tab, fleet, page.Query, page.Content));
            }
        }

        return times.ConvertAll(own => own[1..]);
    }

    private static Task<double> Visit(IPage tab, ServedFleet fleet, string query, string content)
    {
        var page = query
            .Replace("MACHINE", fleet.Scenario.Machines[0].Id)
            .Replace("WAREHOUSE", fleet.Scenario.Warehouses[0].Id);
        return Measured.Milliseconds(async () =>
        {
            await tab.GotoAsync($"{fleet.Twin.Url}/?fleet=f&page={page}", new() { WaitUntil = WaitUntilState.Commit });

            // A locator would look ever more seldom, and so add up to half a second.
            await tab.WaitForFunctionAsync("css => document.querySelector(css)", content);
        });
    }
}
