using System.Collections.Concurrent;
using JointPm.Twin.Client;
using JointPm.Twin.Contracts;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace JointPm.EndToEnd.Tests;

/// <summary>Twins of their own, started and killed as real processes.</summary>
public class ProcessTests(Bench bench)
{
    [Fact]
    public async Task After_a_kill_in_mid_stream_every_acknowledged_event_is_there_once_and_plans_resume()
    {
        string[] serve = ["serve", "--data", bench.NewPath("")];
        var acknowledged = new ConcurrentBag<string>();
        var first = await TwinProcess.Start(serve, ("Twin__ReplanDebounce", "01:00:00"));
        await first.Http.PutAsync("f", new StringContent(Sample.Yaml.Replace(", replanEvery: 0", "")));
        await first.Http.PostAsync("f/plans?wait=true", null);
        await first.Http.PostAsync(
            "f/events",
            new StringContent(Sample.Event("fault", 1, "machine.failed", "B", "{}"))
        );
        var senders = Enumerable
            .Range(0, 8)
            .Select(sender =>
                Record
                    .ExceptionAsync(async () =>
                    {
                        for (var batch = 0; ; batch++)
                        {
                            var ids = Enumerable.Range(0, 5).Select(i => $"{sender}-{batch}-{i}").ToList();
                            (
                                await first.Http.PostAsync(
                                    "f/events",
                                    new StringContent(
                                        string.Join(
                                            '\n',
                                            ids.Select(id =>
                                                Sample.Event(id, batch / 100.0, data: """{"hours": 0.125}""")
                                            )
                                        )
                                    )
                                )
                            ).EnsureSuccessStatusCode();
                            ids.ForEach(acknowledged.Add);
                        }
                    })
                    .AsTask()
            )
            .ToList();
        await Eventually.Holds(() => Task.FromResult(acknowledged.Count > 3000));
        first.Dispose();
        await Task.WhenAll(senders);

        using var second = await TwinProcess.Start(serve);
        var stored = (await Bench.Run("export", "--fleet", "f", "--server", second.Url))
            .Output.Split('\n')[2..^1]
            .Select(line => JsonElement.Parse(line).Text("id"))
            .ToList();

        Assert.Superset(acknowledged.ToHashSet(), stored.ToHashSet());
        Assert.Equal(
            (stored.Count, 0, stored.Count / 8.0),
            (stored.Distinct().Count(), stored.Count % 5, (await second.Get("f/machines/A")).Number("totalHours"))
        );
        await Eventually.Holds(async () => (await second.Get("f/plan")).Number("version") == 2);
    }

    [Fact]
    public async Task The_demo_shows_hours_rising_and_new_plans_on_its_page()
    {
        using var demo = await TwinProcess.Start(
            ["demo", "--week-seconds", "1"],
            ("TMPDIR", Directory.CreateDirectory(bench.NewPath("")).FullName)
        );
        var (hours, version) = await Look();

        Assert.True(hours > 26 * 100);
        await Eventually.Holds(async () => await Look() is var now && now.Hours > hours && now.Version > version + 1);
        Assert.Contains("app/main.js", await demo.Http.GetStringAsync("/"));

        async Task<(double Hours, double Version)> Look() =>
            (
                (await demo.Get("demo/machines"))
                    .At("items")
                    .EnumerateArray()
                    .Sum(machine => machine.Number("totalHours")),
                (await demo.Get("demo/plan")).Number("version")
            );
    }

    [Fact]
    public async Task The_client_is_validated_like_any_sender_and_carries_on_through_a_restart()
    {
        var port = Computer.FreePort();
        string[] serve = ["serve", "--data", bench.NewPath(""), "--gateway-port", $"{port}"];
        var first = await TwinProcess.Start(serve);
        await first.Http.PutAsync("f", new StringContent(Sample.Yaml));
        var builder = Host.CreateEmptyApplicationBuilder(null);
        builder.Services.AddJointPmTwin(new IPEndPoint(IPAddress.Loopback, port));
        using var host = builder.Build();
        await host.StartAsync();
        var fleet = host.Services.GetRequiredService<TwinClient>().Fleet("f");
        var events = Enumerable
            .Range(0, 2500)
            .Select(i => new FleetEvent(
                "/client",
                $"{i}",
                EventTypes.MachineProduced,
                "A",
                Sample.Start.AddMinutes(i),
                """{"hours": 1}"""
            ))
            .ToList();

        var refusal = await Assert.ThrowsAsync<EventsRefusedException>(() =>
            fleet.SendAsync([.. events[..1200], events[1200] with { Subject = "Z" }])
        );
        Assert.Equal(
            (1200, "subject", 1000),
            (refusal.Problems[0].Index, refusal.Problems[0].Field, refusal.Sent.Accepted)
        );
        await Assert.ThrowsAsync<NotFoundException>(() => fleet.GetMachineAsync("Z"));

        first.Dispose();
        var sending = fleet.SendAsync(events);
        using var second = await TwinProcess.Start(serve);

        Assert.Equal(new Receipt(1500, 1000, 2501), await sending);
        Assert.Equal(
            (2500, 61),
            (
                (await fleet.GetMachinesAsync())[0].TotalHours,
                (await fleet.GetMachineAsync("A", asOf: Sample.Start.AddHours(1))).TotalHours
            )
        );
        await host.StopAsync();
    }

    [Fact]
    public async Task The_curl_and_client_examples_run()
    {
        var port = Computer.FreePort();
        using var twin = await TwinProcess.Start(["serve", "--data", bench.NewPath(""), "--gateway-port", $"{port}"]);
        Outside.Program("curl");

        Assert.Contains(
            "\"ageHours\":428",
            await Bench.Execute(Outside.Program("bash"), Path.Combine(Repository.Root, "examples", "curl.sh"), twin.Url)
        );
        Assert.Matches(
            @"P2 is Down at 158 hours.\s+Plan \d+ costs",
            await Bench.Execute(
                Path.Combine(
                    AppContext.BaseDirectory.Replace(
                        Path.Combine("tests", "JointPm.EndToEnd.Tests"),
                        Path.Combine("examples", "client")
                    ),
                    "Example"
                ),
                $"{port}"
            )
        );
    }
}
