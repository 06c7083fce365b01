using System.Text.RegularExpressions;

namespace JointPm.EndToEnd.Tests;

public partial class KeyTests(GuardedTwin guarded, Bench bench) : IClassFixture<GuardedTwin>
{
    [Fact]
    public async Task Every_route_that_the_twin_describes_wants_a_key_but_for_the_few_that_hold_no_data()
    {
        var routes = (await guarded.Twin.Get("/openapi/v1.json"))
            .At("paths")
            .EnumerateObject()
            .SelectMany(path =>
                path.Value.EnumerateObject()
                    .Select(method => $"{method.Name.ToUpperInvariant()} {Placeholder().Replace(path.Name, "1")}")
            )
            .Append("GET /metrics")
            .Append("GET /")
            .ToList();
        var wrong = guarded.Admin[..^1] + (guarded.Admin[^1] == '0' ? '1' : '0');

        var open = await routes
            .ToAsyncEnumerable()
            .Where(
                async (route, _) =>
                    await guarded.Status(null, route) != 401 || await guarded.Status(wrong, route) != 401
            )
            .ToListAsync();

        Assert.True(routes.Count > 35);
        Assert.Equal(
            ["DELETE /api/v1/session", "GET /api/v1/session", "GET /jointpm.schema.json"],
            open.Order(StringComparer.Ordinal)
        );
        Assert.Equal(
            (200, 200),
            (await guarded.Status(null, "GET /healthz"), await guarded.Status(null, "GET /readyz"))
        );
    }

    [Theory]
    [InlineData("read", null, "200 200 200 200 403 403 403 403")]
    [InlineData("ingest", null, "403 403 403 403 200 200 403 403")]
    [InlineData("read,ingest", "f", "200 403 403 403 200 403 403 403")]
    [InlineData("admin", "f", "200 403 403 403 200 403 200 200")]
    [InlineData("admin", null, "200 200 200 200 200 200 200 200")]
    public async Task A_key_opens_what_its_role_and_fleet_allow(string role, string? fleet, string statuses)
    {
        var key = await guarded.Key(role, fleet is null ? [] : ["--fleet", fleet]);
        var e = Sample.Event("1", 1);
        (string Request, string Body)[] calls =
        [
            ("GET f/machines", null),
            ("GET g/events", null),
            ("GET /metrics", null),
            ("GET /api/v1/dead-letters", null),
            ("POST f/events", e),
            ("POST g/events", e),
            ("POST f/log", e),
            ("PUT f", Sample.Yaml),
        ];

        Assert.Equal(
            statuses,
            string.Join(' ', await Task.WhenAll(calls.Select(call => guarded.Status(key, call.Request, call.Body))))
        );
    }

    [Fact]
    public async Task Each_change_is_recorded_with_its_key_and_a_refused_one_is_not()
    {
        var mes = await guarded.Key("ingest", "--name", "mes");
        var planner = await guarded.Key("admin", "--name", "planner");
        await guarded.Status(planner, "PUT audited", Sample.Yaml);
        await guarded.Status(mes, "POST audited/events", Sample.Event("1", 1));
        await guarded.Status(planner, "POST audited/events", Sample.Event("1", 1) + Sample.Event("2", 2));
        await guarded.Status(
            mes,
            "POST audited/imports",
            "time,type,subject,hours\n2027-01-05 08:00,machine.produced,B,3\n"
        );

        Assert.Equal(
            ["mes", "planner", "mes"],
            (await Items("audited/entries")).Select(entry => entry.Text("sentBy.name"))
        );
        Assert.Equal($"key:{planner.Split('_')[1]}", (await Items("audited/events"))[0].Text("sentby"));

        Assert.Equal(403, await guarded.Status(mes, "DELETE audited?confirm=audited"));
        await guarded.Status(planner, "DELETE audited");
        await guarded.Status(planner, "DELETE audited?confirm=audited");
        Assert.Equal(
            [
                "planner DELETE /api/v1/fleets/audited?confirm=audited",
                "mes POST /api/v1/fleets/audited/imports",
                "planner PUT /api/v1/fleets/audited",
            ],
            (await Items("/api/v1/changes"))
                .Take(3)
                .Select(change => $"{change.Text("by.name")} {change.Text("method")} {change.Text("route")}")
        );

        async Task<List<JsonElement>> Items(string route) =>
            [
                .. (await (await guarded.Send(planner, $"GET {route}")).Content.ReadFromJsonAsync<JsonElement>())
                    .At("items")
                    .EnumerateArray(),
            ];
    }

    [Fact]
    public async Task Head_needs_what_get_needs() =>
        Assert.Equal(
            (401, 403, 200),
            (
                await guarded.Status(null, "HEAD f"),
                await guarded.Status(await guarded.SharedKey("ingest"), "HEAD f"),
                await guarded.Status(await guarded.SharedKey("read"), "HEAD f")
            )
        );

    [Fact]
    public async Task A_key_for_one_fleet_does_not_learn_the_names_of_the_others()
    {
        var listed = await (
            await guarded.Send(await guarded.Key("read", "--fleet", "g"), "GET /api/v1/fleets")
        ).Content.ReadFromJsonAsync<JsonElement>();

        Assert.Contains("\"g\"", Assert.Single(listed.At("items").EnumerateArray()).GetRawText());
    }

    [Fact]
    public async Task A_calendar_token_opens_one_feed_and_no_other_key_counts_in_an_address()
    {
        var token = await guarded.Key("calendar", "--fleet", "f");

        Assert.StartsWith("BEGIN:VCALENDAR", await guarded.Twin.Http.GetStringAsync($"f/plan.ics?token={token}"));
        foreach (var route in (string[])["g/plan.ics", "f/plan.xlsx", "f/plan", "f/events", "/metrics"])
        {
            Assert.Equal(
                (403, 403),
                (await guarded.Status(null, $"GET {route}?token={token}"), await guarded.Status(token, $"GET {route}"))
            );
        }

        Assert.Equal(401, await guarded.Status(null, $"GET f/plan.ics?token={guarded.Admin}"));
    }

    [Fact]
    public async Task Revoking_a_key_shuts_it_out_and_ends_its_stream()
    {
        var key = await guarded.Key("read", "--name", "leaver");
        using var stream = await guarded.Send(key, "GET f/stream");
        var id = (await Bench.Run("keys", "list", "--data", guarded.Folder, "--format", "json"))
            .Json.At("items")
            .EnumerateArray()
            .Single(item => item.GetRawText().Contains("leaver"))
            .Text("id");

        Assert.Equal(
            (HttpStatusCode.OK, 0),
            (stream.StatusCode, (await Bench.Run("keys", "revoke", id, "--data", guarded.Folder)).Exit)
        );

        await stream.Content.ReadAsStringAsync().WaitAsync(TimeSpan.FromSeconds(90));
        Assert.Equal((401, 200), (await guarded.Status(key, "GET f"), await guarded.Status(guarded.Admin, "GET f")));
    }

    [Fact]
    public async Task An_ingest_key_is_enough_to_import_a_table()
    {
        string[] import =
        [
            "import",
            bench.Save("time,type,subject,hours\n2027-01-05 08:00,machine.produced,B,3\n"),
            "--fleet",
            "g",
            "--server",
            guarded.Twin.Url,
            "--format",
            "json",
        ];

        Assert.Contains("needs a key", (await Bench.Run(import)).Messages);
        Assert.Equal(
            1,
            (await Bench.Run([.. import, "--key", await guarded.Key("ingest", "--fleet", "g")])).Json.Number("accepted")
        );
    }

    [Fact]
    public async Task No_secret_is_logged_or_stored()
    {
        var token = await guarded.Key("calendar", "--fleet", "f");
        await guarded.Status(null, $"GET f/plan.ics?token={token}");
        await guarded.Status(guarded.Admin, "POST /api/v1/session");
        await guarded.Status(guarded.Admin, "GET f/machines/last-of-the-three");
        await Eventually.Holds(() => Task.FromResult(guarded.Twin.Log.Contains("last-of-the-three")));
        var backup = bench.NewPath(".db");
        await Bench.Run("backup", backup, "--data", guarded.Folder);

        var log = guarded.Twin.Log;
        var stored = File.ReadAllText(backup, System.Text.Encoding.Latin1);

        Assert.True(log.Contains("plan.ics") && stored.Contains(token.Split('_')[1]));
        Assert.All([token, guarded.Admin], secret => Assert.DoesNotContain(secret.Split('_')[2], log + stored));
    }

    [Fact]
    public async Task The_dashboard_asks_for_a_key_and_keeps_it_from_scripts()
    {
        await using var browser = await Browser.Open($"{guarded.Twin.Url}/?fleet=f&page=plan");
        await browser.Page.GetByLabel("API key").FillAsync("jpm_wrong");
        await browser.Press("Sign in");
        await browser.Shows("That key is not known");

        await browser.Page.GetByLabel("API key").FillAsync(await guarded.Key("read", "--fleet", "f"));
        await browser.Press("Sign in");

        await browser.Shows("Hours by machine");
        Assert.Empty(
            await browser.Page.EvaluateAsync<string>(
                "document.cookie + Object.values(localStorage) + Object.values(sessionStorage)"
            )
        );
        await browser.Press("Sign out");
        await browser.Shows("This twin needs a key");
    }

    [GeneratedRegex(@"\{\w+\}")]
    private static partial Regex Placeholder();
}
