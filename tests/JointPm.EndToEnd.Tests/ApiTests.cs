using ClosedXML.Excel;

namespace JointPm.EndToEnd.Tests;

public class ApiTests(Bench bench)
{
    private HttpClient Http => bench.Twin.Http;

    [Fact]
    public async Task A_doubt_is_listed_alerted_measured_shown_and_warned_of_until_it_is_settled()
    {
        var fleet = await bench.Fleet();
        await bench.Post($"{fleet}/events", Sample.Event("slip", 14, data: """{"hours": 800, "units": 80}"""));

        var doubt = Assert.Single((await bench.Twin.Get($"{fleet}/doubts")).At("items").EnumerateArray());
        Assert.Equal(
            ("A", "impossibleReading", "/test", "slip"),
            (doubt.Text("subject"), doubt.Text("kind"), doubt.Text("events.0.source"), doubt.Text("events.0.id"))
        );
        var inWords = $"{doubt.Text("message")} {doubt.Text("assumed")}";
        Assert.Equal(inWords, (await bench.Post($"{fleet}/plans?wait=true")).Body.Text("warnings.0"));
        Assert.Contains((await bench.Twin.Get($"{fleet}/alerts")).At("items").EnumerateArray(), alert =>
            (alert.Text("id"), alert.Text("message")) == ("doubt:impossibleReading:A", inWords)
        );
        Assert.Contains(doubt.Text("message"), (await bench.On(fleet, "show")).Output);
        Assert.Equal(0, (await bench.Twin.Get($"{fleet}/doubts?subject=B")).At("items").GetArrayLength());
        await Eventually.Holds(() => IsMeasuredAt(1));

        await bench.Post(
            $"{fleet}/events",
            Sample.Event("void", 15, "event.voided", data: """{"source": "/test", "id": "slip"}""")
        );
        Assert.Equal(0, (await bench.Twin.Get($"{fleet}/doubts")).At("items").GetArrayLength());
        await Eventually.Holds(() => IsMeasuredAt(0));

        async Task<bool> IsMeasuredAt(int count) =>
            (await Http.GetStringAsync("/metrics"))
                .Split('\n')
                .Any(line =>
                    line.StartsWith("jointpm_doubts{", StringComparison.Ordinal)
                    && line.Contains($"\"{fleet}\"")
                    && line.Contains("\"impossible_reading\"")
                    && line.Contains($"}} {count}")
                );
    }

    [Fact]
    public async Task Events_come_in_every_mode_and_are_read_back_in_pages()
    {
        var fleet = await bench.Fleet();
        await bench.Post($"{fleet}/events", Sample.Event("1", 1), "application/cloudevents+json");
        await bench.Post(
            $"{fleet}/events",
            $"[{Sample.Event("2", 2)}, {Sample.Event("3", 3, subject: "B")}]",
            "application/cloudevents-batch+json"
        );
        using var binary = new HttpRequestMessage(HttpMethod.Post, $"{fleet}/events")
        {
            Content = JsonContent.Create(new { hours = 1 }),
        };
        Array.ForEach(
            [
                ("specversion", "1.0"),
                ("id", "caf%C3%A9"),
                ("source", "/test"),
                ("type", "jointpm.machine.produced"),
                ("subject", "A"),
                ("time", "2027-01-04T05:00:00+01:00"),
            ],
            header => binary.Headers.Add($"ce-{header.Item1}", header.Item2)
        );
        await Http.SendAsync(binary);

        var (_, receipt) = await bench.Post(
            $"{fleet}/events",
            $"{Sample.Event("1", 1)}\n\n{Sample.Event("5", 5)}\n",
            "application/x-ndjson"
        );

        Assert.Equal("""{"accepted":1,"duplicates":1,"sequence":6}""", receipt.GetRawText());
        var page = await bench.Twin.Get($"{fleet}/events?subject=A&limit=2");
        var rest = await bench.Twin.Get($"{fleet}/events?subject=A&after={page.Text("next")}");
        Assert.Equal(("2", "café", null), (page.Text("items.1.id"), rest.Text("items.0.id"), rest.Text("next")));
        Assert.Equal((104, 102), (await Age(""), await Age("?asOf=2027-01-04T03:00:00+01:00")));
        Assert.Equal(101, await Age($"?knownAt={page.Text("items.0.recordedat")}"));

        async Task<double> Age(string query) => (await bench.Twin.Get($"{fleet}/machines/A{query}")).Number("ageHours");
    }

    [Fact]
    public async Task Every_bad_event_is_named_and_none_is_stored()
    {
        var fleet = await bench.Fleet();

        var (status, problem) = await bench.Post(
            $"{fleet}/events",
            $"[{Sample.Event("1", 1)}, {Sample.Event("2", 1).Replace("+00:00", "")}, "
                + $"{Sample.Event("3", 1, subject: "Z")}, {Sample.Event("4", 1, data: "{\"units\": -1}")}, 7]"
        );

        Assert.Equal(HttpStatusCode.BadRequest, status);
        Assert.Equal(
            [(1, "time"), (2, "subject"), (3, "data.units"), (4, "")],
            problem.At("errors").EnumerateArray().Select(error => (error.Number("index"), error.Text("field")))
        );
        Assert.Equal(0, (await bench.Twin.Get(fleet)).Number("events"));
    }

    [Theory]
    [InlineData("GET", "nobody", "", 404, "there is no fleet")]
    [InlineData("POST", "nobody/events", "[]", 404, "there is no fleet")]
    [InlineData("PUT", "a%20b", "name: x", 400, "is not a fleet's name")]
    [InlineData("PUT", "F", "name: x\nnmae: y", 400, "line 2: nmae: is not a known key")]
    [InlineData("GET", "F/machines/a", "", 404, "did you mean 'A'")]
    [InlineData("GET", "F/plan", "", 404, "has no plan yet")]
    [InlineData("GET", "F/plans/3", "", 404, "there is no plan 3")]
    [InlineData("GET", "F?asOf=yesterday", "", 400, "asOf: 'yesterday' is not a time")]
    [InlineData("GET", "F/events?limit=-1", "", 400, "limit: is -1")]
    [InlineData("POST", "F/plans?wait=maybe", "", 400, "wait")]
    [InlineData("POST", "F/events", "", 400, "the body is empty")]
    [InlineData("POST", "F/events", "{\"id\": ", 400, "not valid JSON")]
    [InlineData("POST", "F/pins", "{machine: A, period: 2, onSite: false}", 400, "status: owned forbids it")]
    [InlineData("POST", "F/replays", "{from: 2027-01-04, to: 2027-03-01}", 400, "0 whole periods")]
    [InlineData("GET", "F/replays/7", "", 404, "no such replay")]
    [InlineData("DELETE", "F/scenario", "", 405, "is not a route")]
    public async Task A_bad_request_is_a_problem_that_names_its_cause(
        string method,
        string route,
        string body,
        int status,
        string cause
    )
    {
        var response = await Http.SendAsync(
            new HttpRequestMessage(new HttpMethod(method), route.Replace("F", await bench.Fleet()))
            {
                Content = new StringContent(body),
            }
        );

        Assert.Equal(
            (status, "application/problem+json"),
            ((int)response.StatusCode, response.Content.Headers.ContentType.MediaType)
        );
        Assert.Contains(cause, (await response.Content.ReadFromJsonAsync<JsonElement>()).Text("detail"));
    }

    [Fact]
    public async Task A_plan_is_polled_for_announced_and_reproduced_from_its_own_scenario()
    {
        var fleet = await bench.Fleet();
        using var stream = new StreamReader(await Http.GetStreamAsync($"{fleet}/stream"));
        var accepted = await Http.PostAsync($"{fleet}/plans", null);
        Assert.Equal(HttpStatusCode.Accepted, accepted.StatusCode);
        await Eventually.Holds(async () =>
            (await Http.GetAsync(accepted.Headers.Location)).StatusCode == HttpStatusCode.OK
        );
        await Eventually.Holds(async () => await stream.ReadLineAsync() == "event: plan");

        var offline = await Bench.Run(
            "plan",
            bench.Save(await Http.GetStringAsync($"{fleet}/plans/1/scenario"), ".json"),
            "--format",
            "json"
        );

        Assert.Contains("\"version\":1", await stream.ReadLineAsync());
        Assert.Equal((await bench.Twin.Get($"{fleet}/plan")).Number("cost.total"), offline.Json.Number("cost.total"));
    }

    [Fact]
    public async Task Files_keep_ids_as_text_dates_as_dates_and_entries_their_identity()
    {
        var fleet = await bench.Fleet(Sample.Yaml.Replace("id: A,", "id: '=1+1',"));
        await bench.Post($"{fleet}/pins", "{machine: '=1+1', date: 2027-01-18, pm: true}");
        await bench.Post($"{fleet}/plans?wait=true");
        var before = Ical.Net.Calendar.Load(await Http.GetStringAsync($"{fleet}/plan.ics"));
        await bench.Post($"{fleet}/events", Sample.Event("1", 1, subject: "B"));
        await bench.Post($"{fleet}/plans?wait=true");

        var after = Ical.Net.Calendar.Load(await Http.GetStringAsync($"{fleet}/plan.ics"));
        using var workbook = new XLWorkbook(new MemoryStream(await Http.GetByteArrayAsync($"{fleet}/plan.xlsx")));
        var hours = workbook.Worksheet("Hours");

        Assert.Equal(
            (false, "=1+1", new DateTime(2027, 1, 11), true),
            (
                hours.Cell("A2").HasFormula,
                hours.Cell("A2").GetText(),
                hours.Cell("B2").GetDateTime(),
                hours.Cell("D2").Value.IsNumber
            )
        );
        Assert.StartsWith(
            "'=1+1,2027-01-11,true,",
            (await Http.GetStringAsync($"{fleet}/plan?format=csv")).Split('\n')[1]
        );
        Assert.Equal((Visit(before).Uid, 2), (Visit(after).Uid, Visit(after).Sequence));

        static Ical.Net.CalendarComponents.CalendarEvent Visit(Ical.Net.Calendar calendar) =>
            calendar.Events.Single(entry =>
                entry.Start.Date == new DateOnly(2027, 1, 18)
                && entry.Summary.StartsWith("Service =1+1", StringComparison.Ordinal)
            );
    }

    [Fact]
    public async Task Health_openapi_and_advice_answer()
    {
        var paths = (await bench.Twin.Get("/openapi/v1.json")).At("paths").EnumerateObject().Select(path => path.Name);
        var advice = await bench.Twin.Get($"{await bench.Fleet()}/advice");

        Assert.Equal(
            ("Healthy", "Healthy"),
            (await Http.GetStringAsync("/healthz"), await Http.GetStringAsync("/readyz"))
        );
        Assert.Contains("/api/v1/fleets/{fleet}/plans/{version}/scenario", paths);
        Assert.True(
            advice.Number("store.reserve") > 0
                && advice.Number("machines.0.hedgingPoint") > 0
                && advice.Number("tools.0.replaceAfterUses") is > 100 and < 900
        );
    }
}
