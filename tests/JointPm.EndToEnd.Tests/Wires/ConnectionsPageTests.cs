using Microsoft.Playwright;

namespace JointPm.EndToEnd.Tests.Wires;

[Collection(OnFloor.Name)]
public class ConnectionsPageTests(Floor floor)
{
    [Fact]
    public async Task A_planner_sees_what_is_alive_has_a_dead_letter_taken_checks_a_loss_and_removes_the_plant()
    {
        const string Hostile = "<img src=x onerror=alert(1)>";
        var fleet = await floor.Fleet();
        using var node = new TahuNode(floor.Port, fleet);
        await node.Lose(1, new { state = "IDLE" });
        await node.Send(2, new { hours = 1001 });
        await Broker.Publish(floor.Port, $"plant/{fleet}/{Hostile}", """{"ts": 1799150000, "readings": [2]}""");
        await using var browser = await Browser.Open($"{floor.Twin.Url}/?fleet={fleet}", width: 820);

        await browser.Follow("Connections");
        await browser.Shows($"Sparkplug B at mqtt://127.0.0.1:{floor.Port}");
        await browser.Shows("● Alive");
        await browser.Shows($"'{Hostile}' is not a machine");
        await browser.Audit();
        Assert.Equal(0, await browser.Page.Locator("img").CountAsync());

        await floor.Twin.Put(fleet, Sample.Yaml.Replace("id: B,", $"id: '{Hostile}',"));
        await browser.Page.Locator("tr", new() { HasText = Hostile }).GetByText("Try again").ClickAsync();
        await browser.Shows("The twin took the message.");
        Assert.Equal(2, (await floor.Twin.Machine(fleet, Uri.EscapeDataString(Hostile))).Hours);

        await browser.Follow("This week");
        await browser.Press("Mark as checked");
        await Assertions
            .Expect(browser.Page.GetByText("may have been lost"))
            .ToHaveCountAsync(0, new() { Timeout = 90_000 });

        await browser.Follow("Terms");
        await browser.Page.GetByText("Remove this plant").ClickAsync();
        await browser.Fill("Type its name", fleet);
        await browser.Press("Remove it for good");
        await Eventually.Holds(async () =>
            (await floor.Twin.Http.GetAsync(fleet)).StatusCode == HttpStatusCode.NotFound
        );
    }
}
