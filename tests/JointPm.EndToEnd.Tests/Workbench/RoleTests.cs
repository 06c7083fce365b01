namespace JointPm.EndToEnd.Tests.Workbench;

public class RoleTests(GuardedTwin guarded) : IClassFixture<GuardedTwin>
{
    [Theory]
    [InlineData("POST f/events", "ingest"), InlineData("POST f/imports", "ingest")]
    [InlineData("POST f/imports/preview", "ingest"), InlineData("DELETE f/imports/1", "ingest")]
    [InlineData("POST f/mappings", "ingest"), InlineData("DELETE f/mappings?name=1", "ingest")]
    [InlineData("POST h/setup", "admin"), InlineData("POST h/setup/preview", "admin")]
    [InlineData("PUT f", "admin"), InlineData("POST f/scenario/preview", "admin")]
    [InlineData("POST f/plans", "admin"), InlineData("POST f/pins", "admin"), InlineData("DELETE f/pins/1", "admin")]
    [InlineData("POST f/what-ifs", "admin"), InlineData("DELETE f/what-ifs/1/report", "admin")]
    [InlineData("POST f/replays", "admin"), InlineData("DELETE f/replays/1", "admin")]
    [
        InlineData("GET f/revisions", "read"),
        InlineData("GET f/entries", "read"),
        InlineData("GET /api/v1/forms", "read")
    ]
    public async Task Each_action_of_the_pages_is_refused_without_the_role_that_it_needs(string request, string needed)
    {
        foreach (var role in (string[])["read", "ingest", "admin"])
        {
            using var response = await guarded.Send(await guarded.SharedKey(role), request, "{}");

            var isAllowed = role == needed || role == "admin";
            Assert.Equal(!isAllowed, response.StatusCode == HttpStatusCode.Forbidden);
            Assert.Equal(!isAllowed, (await response.Content.ReadAsStringAsync()).Contains($"with the role {needed}"));
        }
    }

    [Fact]
    public async Task A_reader_is_told_what_each_button_needs_and_changes_nothing()
    {
        await using var browser = await SignedIn(await guarded.SharedKey("read"));
        await browser.Shows("Your key lets you look, and change nothing");

        await browser.Press("Done: A");
        await browser.Shows("use a key with the role ingest");
        await browser.Press("Plan again");
        await browser.Shows("use a key with the role admin");
        await browser.Press("Close this message");
        await browser.Follow("Terms");
        await browser.Fill("Cost of a visit", "1");
        await browser.Press("Preview the changes");
        await browser.Shows("use a key with the role admin");
        await browser.Press("Sign out");
        await browser.Shows("This twin needs a key");
        await browser.Audit();

        var fleet = await (await guarded.Send(guarded.Admin, "GET g")).Content.ReadFromJsonAsync<JsonElement>();
        Assert.Equal((0, 1), (fleet.Number("events"), fleet.Number("planner.version")));
        Assert.Equal(0, await browser.Page.EvaluateAsync<int>("localStorage.length"));
    }

    [Fact]
    public async Task A_change_of_terms_is_listed_under_the_name_of_its_key_whatever_the_sender_claims()
    {
        using var request = new HttpRequestMessage(HttpMethod.Patch, "f/scenario")
        {
            Content = new StringContent("maintenance: {visitCost: 61}"),
            Headers =
            {
                { "X-Api-Key", await guarded.Key("admin", "--name", "Planning") },
                { "JointPm-Author", "Boss" },
            },
        };
        await guarded.Twin.Http.SendAsync(request);

        var revisions = await (
            await guarded.Send(guarded.Admin, "GET f/revisions")
        ).Content.ReadFromJsonAsync<JsonElement>();
        Assert.Equal("Planning", revisions.Text("items.0.author"));
    }

    private async Task<Browser> SignedIn(string key)
    {
        var browser = await Browser.Open($"{guarded.Twin.Url}/?fleet=g");
        await browser.Fill("API key", key);
        await browser.Press("Sign in");
        return browser;
    }
}
