using System.Collections.Concurrent;
using System.Text.RegularExpressions;
using Deque.AxeCore.Playwright;
using Microsoft.Playwright;

namespace JointPm.EndToEnd.Tests;

/// <summary>The system's Chromium with one page, and the errors that the page has logged.</summary>
internal sealed record Browser(IPlaywright Driver, IPage Page, ConcurrentQueue<string> Errors) : IAsyncDisposable
{
    public static async Task<Browser> Open(string url, int width = 1280, string locale = "en-GB")
    {
        var program = Outside.Program("chromium");
        var errors = new ConcurrentQueue<string>();
        var driver = await Playwright.CreateAsync();
        var chromium = await driver.Chromium.LaunchAsync(new() { ExecutablePath = program });
        var page = await chromium.NewPageAsync(
            new()
            {
                Locale = locale,
                Permissions = ["clipboard-read", "clipboard-write"],
                TimezoneId = "Asia/Tokyo",
                ViewportSize = new() { Width = width, Height = 800 },
            }
        );
        page.SetDefaultTimeout(90_000);
        page.Console += (_, message) =>
            Array.ForEach<string>(message.Type == "error" ? [message.Text] : [], errors.Enqueue);
        page.PageError += (_, error) => errors.Enqueue(error);
        page.Dialog += (_, dialog) => dialog.AcceptAsync();
        await page.GotoAsync(url);
        return new Browser(driver, page, errors);
    }

    public Task Shows(string text) => Page.GetByText(text).Filter(new() { Visible = true }).First.WaitForAsync();

    public ILocator Button(string name) => Page.GetByRole(AriaRole.Button, new() { Name = name }).First;

    /// <summary>By keyboard, once it is enabled.</summary>
    public Task Press(string name) => Button(name).And(Page.Locator(":enabled")).PressAsync("Enter");

    public Task Follow(string name) =>
        Page.GetByRole(AriaRole.Link, new() { Name = name, Exact = true }).First.PressAsync("Enter");

    public Task Tab(string name) =>
        Page.Locator(".tabs").GetByRole(AriaRole.Button, new() { Name = name, Exact = true }).PressAsync("Enter");

    /// <summary>The first box or list whose label begins so.</summary>
    public ILocator Box(string label) =>
        Page.GetByLabel(new Regex($"^\\s*{Escaped(label)}")).And(Page.Locator("input, select, textarea")).First;

    /// <param name="pairs">Labels, each followed by what to type or choose.</param>
    public async Task Fill(params string[] pairs)
    {
        foreach (var pair in pairs.Chunk(2))
        {
            var box = Box(pair[0]);
            var isList = await box.EvaluateAsync<bool>("box => box.tagName === 'SELECT'");
            await (isList ? box.SelectOptionAsync(pair[1]) : box.FillAsync(pair[1]));
        }
    }

    /// <summary>Through the browser's own clipboard and keys.</summary>
    public async Task Paste(string label, string text)
    {
        await Page.EvaluateAsync("text => navigator.clipboard.writeText(text)", text);
        await Box(label).PressAsync("Control+V");
    }

    /// <summary>
    /// Fails on any finding of axe that is serious or critical, and on a page that is wider than its window.
    /// </summary>
    public async Task Audit()
    {
        var findings = (await Page.RunAxe()).Violations.Where(finding => finding.Impact is "serious" or "critical");
        Assert.Empty(findings.Select(finding => $"{finding.Id}: {finding.Nodes[0].Html}"));
        await FitsItsWindow();
    }

    public async Task FitsItsWindow()
    {
        await Eventually.Holds(
            () => Page.EvaluateAsync<bool>("document.documentElement.scrollWidth <= innerWidth"),
            $"{Page.Url} fits"
        );
    }

    public async ValueTask DisposeAsync()
    {
        await Page.Context.Browser.CloseAsync();
        Driver.Dispose();
    }

    /// <summary>For a JavaScript pattern, which knows no escaped space.</summary>
    private static string Escaped(string text) => Regex.Escape(text).Replace("\\ ", " ");
}
