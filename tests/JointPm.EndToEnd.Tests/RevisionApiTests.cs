namespace JointPm.EndToEnd.Tests;

public class RevisionApiTests(Bench bench)
{
    [Theory]
    [InlineData("PUT", ""), InlineData("PATCH", "/scenario")]
    public async Task Of_many_who_save_over_the_same_revision_exactly_one_succeeds(string method, string route)
    {
        var fleet = await bench.Fleet();
        var tag = (await bench.Twin.Http.GetAsync($"{fleet}/scenario")).Headers.ETag.Tag;

        var statuses = await Task.WhenAll(
            Enumerable.Range(1, 8).Select(i => Send(method, fleet + route, WithVisitCost(i), "If-Match", tag))
        );

        var winner = Assert.Single(statuses.Index(), entry => entry.Item == HttpStatusCode.OK).Index + 1;
        Assert.Equal(7, statuses.Count(status => status == HttpStatusCode.PreconditionFailed));
        Assert.Equal(winner, (await bench.Twin.Get($"{fleet}/scenario")).Number("maintenance.visitCost"));
    }

    [Fact]
    public async Task A_request_that_only_creates_leaves_a_fleet_of_that_name_alone()
    {
        var fleet = Path.GetFileName(bench.NewPath(""));

        var first = await Send("PUT", fleet, WithVisitCost(1), "If-None-Match", "*");
        var second = await Send("PUT", fleet, WithVisitCost(2), "If-None-Match", "*");

        Assert.Equal((HttpStatusCode.Created, HttpStatusCode.PreconditionFailed), (first, second));
        Assert.Equal(1, (await bench.Twin.Get($"{fleet}/scenario")).Number("maintenance.visitCost"));
    }

    [Fact]
    public async Task The_history_is_paged_from_the_latest_and_its_authors_survive_an_export()
    {
        var fleet = await bench.Fleet();
        foreach (var cost in (int[])[61, 62, 63])
        {
            await Send("PUT", fleet, WithVisitCost(cost), "JointPm-Author", $"Schicht%20%C3%9C{cost}");
        }

        var log = bench.NewPath(".ndjson");
        await bench.On(fleet, "export", "--output", log);
        await bench.On($"{fleet}-copy", "import", log);
        var latest = await bench.Twin.Get($"{fleet}-copy/revisions?limit=3");
        var rest = await bench.Twin.Get($"{fleet}-copy/revisions?limit=3&after={latest.Text("next")}");

        Assert.Equal(
            ("Schicht Ü63", 62, 63),
            (
                latest.Text("items.0.author"),
                latest.Number("items.0.changes.0.from"),
                latest.Number("items.0.changes.0.to")
            )
        );
        Assert.Equal((1, null), (Assert.Single(rest.At("items").EnumerateArray()).Number("number"), rest.Text("next")));
    }

    [Theory]
    [InlineData("stock: 900", "stock: 5", null, "The age or stock of W follows what is recorded")]
    [InlineData("status: available", "status: leased", null, "does not bring in or send back C")]
    [InlineData("id: B,", "id: B2,", null, "Plans will leave out B at once")]
    [InlineData("period: week", "period: month", null, "No figure is converted")]
    [InlineData("name: sample", "name: other", "revision-9-0", "was not begun from these terms")]
    public async Task A_preview_warns_of_an_edit_that_will_not_do_what_it_seems_to(
        string old,
        string edited,
        string? basedOn,
        string warning
    )
    {
        var fleet = await bench.Fleet();
        var query = basedOn is null ? "" : $"?basedOn={basedOn}";

        var (_, preview) = await bench.Post($"{fleet}/scenario/preview{query}", Sample.Yaml.Replace(old, edited));

        Assert.Contains(warning, Assert.Single(preview.At("warnings").EnumerateArray()).GetString());
        Assert.Equal(1, (await bench.Twin.Get(fleet)).Number("sequence"));
    }

    private static string WithVisitCost(int cost) => Sample.Yaml.Replace("visitCost: 60", $"visitCost: {cost}");

    private async Task<HttpStatusCode> Send(string method, string route, string body, string header, string value)
    {
        using var request = new HttpRequestMessage(new(method), route) { Content = new StringContent(body) };
        request.Headers.Add(header, value);
        return (await bench.Twin.Http.SendAsync(request)).StatusCode;
    }
}
