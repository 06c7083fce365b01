using System.Collections.Concurrent;
using System.Text;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Logging;

namespace JointPm.EndToEnd.Tests;

public class TelemetryTests(Bench bench)
{
    private static readonly string Deploy = Path.Combine(Repository.Root, "deploy", "prometheus");

    [Fact]
    public async Task The_alert_rules_pass_their_own_tests() =>
        Assert.Contains(
            "SUCCESS",
            await Bench.Execute(Outside.Program("promtool"), "test", "rules", Path.Combine(Deploy, "alerts.test.yml"))
        );

    [Fact]
    public async Task Every_panel_gets_data_from_a_Prometheus_that_scrapes_the_demo()
    {
        using var demo = await TwinProcess.Start(
            ["demo", "--week-seconds", "3"],
            ("TMPDIR", Directory.CreateDirectory(bench.NewPath("")).FullName)
        );
        using var prometheus = new Prometheus(
            bench,
            File.ReadAllText(Path.Combine(Deploy, "prometheus.yml"))
                .Replace("127.0.0.1:5080", new Uri(demo.Url).Authority)
                .Replace("alerts.yml", Path.Combine(Deploy, "alerts.yml"))
        );
        var queries = Directory
            .GetFiles(Path.Combine(Repository.Root, "dashboards"))
            .SelectMany(file => JsonElement.Parse(File.ReadAllText(file)).At("panels").EnumerateArray())
            .SelectMany(panel => panel.At("targets").EnumerateArray())
            .Select(target => target.Text("expr").Replace("$fleet", "demo").Replace("$__rate_interval", "1m"))
            .ToList();

        Assert.NotEmpty(queries);
        foreach (var query in queries)
        {
            await Eventually.Holds(async () => (await prometheus.Values(query)).Any(value => value != "NaN"), query);
        }
    }

    [Fact]
    public async Task Metrics_count_each_outcome_and_leave_out_what_has_no_value()
    {
        var fleet = await bench.Fleet();
        foreach (
            var body in (string[])
                [
                    Sample.Event("1", 1),
                    Sample.Event("1", 1),
                    Sample.Event("2", 2),
                    $"[{Sample.Event("3", 3)}, {Sample.Event("4", 4, subject: "nobody")}]",
                ]
        )
        {
            await bench.Post($"{fleet}/events", body);
        }

        string[] lines = [];
        await Eventually.Holds(async () =>
            (lines = (await bench.Twin.Http.GetStringAsync("/metrics")).Split('\n')).Length > 0
            && Value("jointpm_machine_age_hours", "\"A\"") == "102"
        );

        Assert.Equal(
            ["2", "1", "2"],
            [
                Value("jointpm_ingest_events_total", "accepted"),
                Value("jointpm_ingest_events_total", "duplicate"),
                Value("jointpm_ingest_events_total", "refused"),
            ]
        );
        Assert.Null(Value("jointpm_warehouse_service_level_achieved", "\"W\""));
        Assert.DoesNotContain(lines, line => line.EndsWith("NaN", StringComparison.Ordinal));

        string Value(string name, string label) =>
            Array
                .Find(lines, line =>
                    line.StartsWith($"{name}{{", StringComparison.Ordinal)
                    && line.Contains($"\"{fleet}\"")
                    && line.Contains(label)
                )
                ?.Split(' ')[^1];
    }

    [Fact]
    public async Task One_trace_follows_an_event_from_the_request_to_the_log_to_its_grain()
    {
        var received = new ConcurrentQueue<(string Signal, string Body)>();
        var builder = WebApplication.CreateSlimBuilder();
        var trace = ActivityTraceId.CreateRandom().ToHexString();
        builder.Logging.ClearProviders();
        await using var collector = builder.Build();
        collector.Urls.Add("http://127.0.0.1:0");
        collector.MapPost("/v1/{signal}", async (string signal, HttpRequest request) =>
            received.Enqueue((signal, await new StreamReader(request.Body, Encoding.Latin1, false).ReadToEndAsync()))
        );
        await collector.StartAsync();
        using var twin = await TwinProcess.Start(
            ["serve", "--data", bench.NewPath("")],
            ("OTEL_EXPORTER_OTLP_ENDPOINT", collector.Urls.First()),
            ("OTEL_EXPORTER_OTLP_PROTOCOL", "http/protobuf"),
            ("OTEL_BSP_SCHEDULE_DELAY", "100"),
            ("OTEL_METRIC_EXPORT_INTERVAL", "1000")
        );
        await twin.Http.PutAsync("f", new StringContent(Sample.Yaml));

        twin.Http.DefaultRequestHeaders.Add("traceparent", $"00-{trace}-00f067aa0ba902b7-01");
        await twin.Http.PostAsync("f/events", new StringContent(Sample.Event("1", 1)));
        await twin.Http.PostAsync("f/plans", null);

        // In OTLP's encoding a span's name comes right after its three ids.
        var id = Encoding.Latin1.GetString(Convert.FromHexString(trace));
        foreach (var name in (string[])["POST /api/v1/fleets/{fleet}/events", "commit events", "/Apply"])
        {
            await Eventually.Holds(
                () =>
                    Task.FromResult(
                        received.Any(sent =>
                            sent.Signal == "traces"
                            && sent.Body.Split(id)
                                .Skip(1)
                                .Any(span => span[..Math.Min(span.Length, 100)].Contains(name))
                        )
                    ),
                name
            );
        }

        await Eventually.Holds(() =>
            Task.FromResult(
                received.Any(sent => sent.Signal == "metrics" && sent.Body.Contains("jointpm.machine.age"))
                    && received.Any(sent => sent.Signal == "logs")
            )
        );
    }
}
