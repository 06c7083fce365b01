using System.Collections.Concurrent;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using JointPm.Twin.Domain.Events;
using Json.Schema;

namespace JointPm.EndToEnd.Tests.Wires;

[Collection(OnFloor.Name)]
public class OpenApiTests(Floor floor, Bench bench)
{
    private const string Setup = """
        {"name": "Works", "machines": [{"id": "A", "status": "owned"}], "warehouses": [{"id": "W"}],
         "machineTypes": [
           {"id": "press", "hourCost": 40, "weeksBetweenBreakdowns": 20, "repairCost": 900, "serviceCost": 100}],
         "products": [{"id": "bolt", "price": 9, "unitsPerHour": 10}], "sales": [{"weekly": 100, "stock": 50}]}
        """;

    private const string Table = "time,type,subject,hours\n2027-01-05 08:00,machine.produced,B,3\n";

    private readonly HashSet<string> _answered = [];
    private readonly List<string> _faults = [];
    private readonly Dictionary<string, JsonSchema> _schemas = [];
    private JsonNode _document;

    [Fact]
    public async Task Every_operation_is_called_and_each_real_request_and_reply_fits_the_document()
    {
        _document = JsonNode.Parse(await floor.Twin.Http.GetStringAsync("/openapi/v1.json"));
        var plain = await floor.Fleet();
        await Tour(plain, Path.Combine(Repository.Root, "tests", "JointPm.EndToEnd.Tests", "Golden"));
        await TourWithProducts(await floor.Fleet(Sample.WithProducts));
        await TourOfTheRest(plain);

        var operations = _document["paths"]
            .AsObject()
            .SelectMany(path => path.Value.AsObject())
            .Select(operation => $"{operation.Value["operationId"]}");
        Assert.True(_faults.Count == 0, string.Join('\n', _faults));
        Assert.Empty(operations.Except(_answered));

        // The check can fail.
        Check(
            "a wrong one",
            _document["components"]["schemas"]["CloudEvent"],
            Sample.Event("1", 1, data: """{"hours": -1}""")
        );
        Assert.Single(_faults);
    }

    [Fact]
    public async Task Redocly_finds_nothing_wrong_with_it()
    {
        var document = bench.Save(await floor.Twin.Http.GetStringAsync("/openapi/v1.json"), ".json");
        var lint = Peers.Script("node_modules/@redocly/cli/bin/cli.js");

        var report = await Bench.Execute(
            Outside.Program("env"),
            [
                "REDOCLY_TELEMETRY=off",
                "REDOCLY_SUPPRESS_UPDATE_NOTICE=true",
                Outside.Program("node"),
                lint,
                "lint",
                document,
                "--format",
                "json",
            ]
        );

        Assert.Empty(
            JsonElement.Parse(report).At("problems").EnumerateArray().Select(problem => problem.Text("message"))
        );
    }

    [Fact]
    public async Task The_reference_page_shows_it_and_asks_no_other_host_for_anything()
    {
        await using var browser = await Browser.Open("about:blank");
        var asked = new ConcurrentQueue<string>();
        browser.Page.Request += (_, request) => asked.Enqueue(request.Url);

        await browser.Page.GotoAsync($"{floor.Twin.Url}/reference");
        await browser.Shows("Fleets and their terms");

        Assert.All(asked.Where(url => url.StartsWith("http", StringComparison.Ordinal)), url =>
            Assert.StartsWith(floor.Twin.Url, url)
        );

        // The page finds out by trying that it may not use eval, and does without.
        Assert.All(browser.Errors, error => Assert.Contains("script-src", error));
    }

    private static string DataOf(EventKind kind) =>
        JsonSerializer.Serialize(
            kind.Fields.Where(field => field.Required || field.Name == "hours")
                .ToDictionary(
                    field => field.Name,
                    object (field) =>
                        field.Form switch
                        {
                            FieldForm.Text => "s1",
                            FieldForm.Date => "2027-02-01",
                            _ => 5,
                        }
                )
        );

    private static string SubjectOf(EventKind kind) =>
        kind.ShortName.Split('.')[0] switch
        {
            "machine" or "lease" or "event" => "B",
            "tool" => "die1",
            _ => "W",
        };

    /// <summary>Half a year of a plant with tools, so that few lists are empty.</summary>
    private async Task Tour(string fleet, string golden)
    {
        var old = $"{fleet}-old";
        await Call($"PUT {old}", File.ReadAllText(Path.Combine(golden, "plant.yaml")), "application/yaml");
        await Call(
            $"POST {old}/events",
            File.ReadAllText(Path.Combine(golden, "history.ndjson")),
            "application/x-ndjson"
        );
        await Call($"POST {old}/plans?wait=true");
        var tool = (await Call($"GET {old}/tools")).Text("items.0.id");
        await Read(
            old,
            "",
            "/machines/P3",
            "/machines/P3/history",
            "/warehouses/North",
            "/warehouses/North/history",
            $"/tools/{tool}",
            "/advice",
            "/plans/1/saving",
            "/events",
            "/entries"
        );
        await ReadLists(old);
        var replay = (
            await Call($"POST {old}/replays?wait=true", """{"from": "2027-01-04", "to": "2027-01-18", "runs": 2}""")
        ).Text("id");
        await Read(old, $"/replays/{replay}", $"/replays/{replay}/stream");
        await Call($"DELETE {old}/replays/{replay}");
        await Call($"DELETE {old}?confirm={old}");
    }

    private async Task TourWithProducts(string fleet)
    {
        await Call(
            $"POST {fleet}/events",
            Sample.Event("1", 200, data: """{"hours": 900}"""),
            "application/cloudevents+json"
        );
        await Call($"POST {fleet}/plans");
        await Call($"POST {fleet}/plans?wait=true");
        await ReadLists(fleet);
        await Read(
            fleet,
            "/plans/1",
            "/plans/1/scenario",
            "/plan.csv",
            "/plan.ics",
            "/plan?format=xlsx",
            "/scenario.xlsx",
            "/stream",
            "/machines/Z"
        );
        var whatIf = (
            await Call($"POST {fleet}/what-ifs?wait=true", """{"change": {"maintenance": {"visitCost": 900}}}""")
        ).Text("id");
        await Read(fleet, "/what-ifs", $"/what-ifs/{whatIf}", $"/what-ifs/{whatIf}/stream");
        await Call($"DELETE {fleet}/what-ifs/{whatIf}");
        await Call($"DELETE {fleet}/what-ifs/{whatIf}/report");
    }

    private async Task TourOfTheRest(string fleet)
    {
        const string Patch = "application/merge-patch+json";
        const string Change = """{"planning": {"lookAhead": "auto"}, "tools": [{"id": "die1", "type": "die"}]}""";
        await Call($"POST {fleet}/scenario/preview", Change, Patch);
        await Call($"PUT {fleet}", (await Call($"PATCH {fleet}/scenario", Change, Patch)).GetRawText());
        var pin = (await Call($"POST {fleet}/pins", """{"machine": "A", "date": "2027-01-18", "pm": true}""")).Text(
            "id"
        );
        await Read(fleet, "/pins", "/revisions");
        await Call($"DELETE {fleet}/pins/{pin}");
        await Call($"POST {fleet}/imports/preview", Table, "text/csv");
        var import = (await Call($"POST {fleet}/imports", Table, "text/csv")).Text("id");
        await Call($"POST {fleet}/imports/own/rows", """{"rows": []}""");
        await Call($"POST {fleet}/mappings", """{"name": "m", "mapping": {}}""");
        await Read(fleet, "/imports", "/mappings");
        await Call($"DELETE {fleet}/imports/{import}");
        await Call($"DELETE {fleet}/mappings?name=m");
        var events = EventKind.Sent.Select(kind =>
            Sample.Event(kind.Name, 50, kind.ShortName, SubjectOf(kind), DataOf(kind))
        );
        await Call(
            $"POST {fleet}/events",
            $"[{string.Join(',', events)}]",
            "application/cloudevents-batch+json",
            expected: 200
        );
        await Call($"POST {fleet}/log", Sample.Event("2", 1), "application/x-ndjson");
        await Call($"POST {fleet}/events", Sample.Event("3", 1, subject: "Z"));
        await Call($"DELETE {fleet}/losses");
        await Call($"POST {fleet}-new/setup/preview", Setup);
        await Call($"POST {fleet}-new/setup", Setup);
        await Call($"DELETE {fleet}-new?confirm={fleet}-new");

        await Broker.Publish(floor.Port, $"jointpm/{fleet}-late/events", Sample.Event("1", 1));
        await Broker.Publish(floor.Port, $"jointpm/{fleet}/events", "not JSON");
        var late = (await floor.Twin.Letter($"/{fleet}-late/")).Text("id");
        var bad = (await floor.Twin.Letter($"/{fleet}/")).Text("id");
        await Read("/api/v1", "/fleets", "/forms", "/connections", "/dead-letters", "/changes", "/session");
        await Call("POST /api/v1/dead-letters/retry?connection=mqtt");
        await floor.Twin.Put($"{fleet}-late");
        await Call($"POST /api/v1/dead-letters/{late}/retry");
        await Call($"DELETE /api/v1/dead-letters/{bad}");
        await Call("POST /api/v1/connections/webhook/resume");
        await Call("POST /api/v1/session");
        await Call("DELETE /api/v1/session");
        await Call("GET /jointpm.schema.json");
    }

    private Task ReadLists(string fleet) =>
        Read(
            fleet,
            "/machines",
            "/warehouses",
            "/learning",
            "/alerts",
            "/doubts",
            "/plan",
            "/plans",
            "/work",
            "/scenario"
        );

    private async Task Read(string prefix, params string[] routes)
    {
        foreach (var route in routes)
        {
            await Call($"GET {prefix}{route}");
        }
    }

    private async Task<JsonElement> Call(
        string line,
        string body = null,
        string mediaType = "application/json",
        int? expected = null
    )
    {
        var method = line.Split(' ')[0];
        var request = new HttpRequestMessage(new(method), line.Split(' ')[1])
        {
            Content = body is null ? null : new StringContent(body, null, mediaType),
        };
        using var response = await floor.Twin.Http.SendAsync(request, HttpCompletionOption.ResponseHeadersRead);
        var operation = OperationOf(method, request.RequestUri.AbsolutePath);
        var status = (int)response.StatusCode;
        var type = response.Content.Headers.ContentType?.MediaType;
        var reply = type?.EndsWith("json", StringComparison.Ordinal) is true
            ? await response.Content.ReadAsStringAsync()
            : "null";
        Assert.True(status == (expected ?? status), reply);
        if (body is not null)
        {
            CheckContent($"the request of {line}", operation["requestBody"], mediaType, body);
        }

        CheckContent($"{status} to {line}", operation["responses"][$"{status}"], type, reply);
        _answered.Add(response.IsSuccessStatusCode ? $"{operation["operationId"]}" : "");
        return JsonElement.Parse(reply);
    }

    /// <summary>A path with fewer placeholders goes first, as OpenAPI says.</summary>
    private JsonNode OperationOf(string method, string path) =>
        _document["paths"]
            .AsObject()
            .Where(entry =>
                Regex.IsMatch(path, $"^{Regex.Replace(entry.Key.Replace(".", "[.]"), @"\{\w+\}", "[^/]+")}$")
            )
            .OrderBy(entry => entry.Key.Count('{'))
            .Select(entry => entry.Value[method.ToLowerInvariant()])
            .First(operation => operation is not null);

    private void CheckContent(string what, JsonNode described, string mediaType, string body)
    {
        if (described is null || (mediaType is not null && described["content"]?[mediaType] is null))
        {
            _faults.Add($"{what} is not described as {mediaType}");
        }
        else if (mediaType is not null && Regex.IsMatch(mediaType, "[/+]json$"))
        {
            Check(what, described["content"][mediaType]["schema"], body);
        }
    }

    private void Check(string what, JsonNode schema, string json)
    {
        var own = schema.ToJsonString();
        if (!_schemas.TryGetValue(own, out var built))
        {
            var whole = $$"""{"allOf": [{{own}}], "$defs": {{_document["components"]["schemas"].ToJsonString()}}}""";
            var dialect = Dialect.Draft202012.With([], allowUnknownKeywords: true);
            built = JsonSchema.FromText(
                whole.Replace("#/components/schemas/", "#/$defs/"),
                new() { Dialect = dialect, SchemaRegistry = new() }
            );
            _schemas[own] = built;
        }

        var result = built.Evaluate(
            JsonElement.Parse(json),
            new() { OutputFormat = OutputFormat.List, RequireFormatValidation = true }
        );
        if (!result.IsValid)
        {
            var errors = result
                .Details.Where(detail => detail.Errors is not null)
                .Select(detail => $"{detail.InstanceLocation} {string.Join(' ', detail.Errors.Values)}");
            _faults.Add($"{what}: {string.Join("; ", errors.Distinct().Take(8))}");
        }
    }
}
