using System.Collections.Concurrent;
using Microsoft.Playwright;

namespace JointPm.EndToEnd.Tests;

/// <summary>The system's Chromium with one page, and the errors that the page has logged.</summary>
internal sealed record Browser(IPlaywright Driver, IPage Page, ConcurrentQueue<string> Errors) : IAsyncDisposable
{
    public static async Task<Browser> Open(string url, int width = 1280)
    {
        var program = Outside.Program("chromium");
        var errors = new ConcurrentQueue<string>();
        var driver = await Playwright.CreateAsync();
        var chromium = await driver.Chromium.LaunchAsync(new() { ExecutablePath = program });
        var page = await chromium.NewPageAsync(
            new()
            {
                Locale = "en-GB",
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

    public Task Shows(string text) => Page.GetByText(text).First.WaitForAsync();

    public Task Press(string name) => Page.GetByRole(AriaRole.Button, new() { Name = name }).First.PressAsync("Enter");

    public Task Follow(string name) =>
        Page.GetByRole(AriaRole.Link, new() { Name = name, Exact = true }).First.PressAsync("Enter");

    public async ValueTask DisposeAsync()
    {
        await Page.Context.Browser.CloseAsync();
        Driver.Dispose();
    }
}
