using System.Collections.Concurrent;
using System.Text.RegularExpressions;
using MQTTnet;
using MQTTnet.Protocol;
using YamlDotNet.Serialization;

namespace JointPm.EndToEnd.Tests;

/// <summary>
/// The services of <c>docker-compose.yml</c> but Grafana, as processes. Only names, ports and paths differ from the
/// files'.
/// </summary>
[Collection<ManySilos>]
public partial class ComposeTests(Bench bench)
{
    private static readonly string[] Silos = ["silo1", "silo2"];

    private readonly int _brokerPort = Computer.FreePort();
    private readonly Dictionary<string, int> _httpPorts = Silos.ToDictionary(silo => silo, _ => Computer.FreePort());
    private readonly Dictionary<string, TwinProcess> _running = [];
    private readonly Dictionary<string, string> _local = [];
    private JsonElement _services;

    [Fact]
    public async Task Every_file_that_it_mounts_exists_and_every_port_is_on_loopback()
    {
        var services = (await Resolved()).EnumerateObject().Select(service => service.Value).ToList();

        Assert.Equal(6, services.Count);
        Assert.All(Of("volumes").Select(volume => volume.Split(':')[0]).Where(Path.IsPathRooted), path =>
            Assert.True(Path.Exists(path), path)
        );
        Assert.All(Of("ports"), port => Assert.StartsWith("127.0.0.1:", port));

        List<string> Of(string key) =>
            [
                .. services
                    .Where(service => service.TryGetProperty(key, out _))
                    .SelectMany(service => service.At(key).EnumerateArray())
                    .Select(item => item.ToString()),
            ];
    }

    [Fact]
    public async Task Two_silos_take_each_message_publish_each_plan_and_export_each_gauge_once_whichever_stops()
    {
        using var postgres = new PostgresServer(Outside.Program("initdb"));
        _services = await Resolved();
        postgres.NewDatabase(_services.Text("postgres.environment.POSTGRES_USER"));
        _local["Host=postgres"] = $"Host=127.0.0.1;Port={postgres.Port}";
        _local["mosquitto:1883"] = $"127.0.0.1:{_brokerPort}";
        _local["listener 1883"] = $"listener {_brokerPort} 127.0.0.1";
        _local["/mosquitto/data"] = Directory.CreateDirectory(bench.NewPath("")).FullName;
        string[] database = ["--postgres", Local(_services.Text("silo1.environment.Twin__Postgres"))];
        var key = await Bench.NewKey("admin", database);
        _local["/run/secrets/prometheus_key"] = bench.Save(
            (await Bench.Run(["keys", "create", "--role", "read", .. database])).Output,
            ".key"
        );
        _local["/etc/prometheus/alerts.yml"] = Mounted("prometheus", "/etc/prometheus/alerts.yml");
        Array.ForEach(Silos, silo => _local[$"{silo}:5080"] = $"127.0.0.1:{_httpPorts[silo]}");
        using var broker = await Broker.Configured(
            bench,
            _brokerPort,
            Local(File.ReadAllText(Mounted("mosquitto", "/mosquitto/config/mosquitto.conf")))
        );
        using var prometheus = new Prometheus(
            bench,
            Local(File.ReadAllText(Mounted("prometheus", "/etc/prometheus/prometheus.yml")))
        );
        using var plant = await Broker.Connect(_brokerPort);
        var notices = new ConcurrentQueue<double>();
        plant.ApplicationMessageReceivedAsync += received =>
        {
            notices.Enqueue(JsonElement.Parse(received.ApplicationMessage.ConvertPayloadToString()).Number("version"));
            return Task.CompletedTask;
        };
        await plant.SubscribeAsync("jointpm/f/plans", MqttQualityOfServiceLevel.AtLeastOnce);
        try
        {
            await Task.WhenAll(Silos.Select(silo => Start(silo, key)));
            await _running["silo1"].Http.PutAsync("f", new StringContent(Sample.Yaml));
            await Publish(0, 1, retain: true);
            await Eventually.Holds(async () => await Hours("silo2") == 1);
            foreach (var version in (int[])[1, 2, 3])
            {
                await _running[Silos[version % 2]].Http.PostAsync("f/plans?wait=true", null);
                await Eventually.Holds(() => Task.FromResult(notices.Contains(version)));
            }

            await Eventually.Holds(async () =>
                await prometheus.Values("up") is ["1", "1"]
                && await prometheus.Values("jointpm_machine_age_hours{jointpm_machine_id='A'}") is ["101"]
            );
            Assert.Equal([1, 2, 3], notices);

            // One of the two has the broker's session, so one of these ends hands it over. Nothing is sent twice.
            _running["silo1"].Dispose();
            await Publish(1, 200);
            await Eventually.Holds(async () => await Hours("silo2") == 200);
            await Start("silo1", key);
            var exit = _running["silo2"].Terminate();
            await Publish(200, 400);
            await Eventually.Holds(async () => await Hours("silo1") == 400);
            await Eventually.Holds(async () =>
                await prometheus.Values("jointpm_machine_age_hours{jointpm_machine_id='A'}") is ["500"]
            );
            Assert.Equal((0, 400), (await exit, (await _running["silo1"].Get("f")).Number("events")));
        }
        finally
        {
            _running.Values.ToList().ForEach(silo => silo.Dispose());
        }

        async Task Publish(int from, int to, bool retain = false)
        {
            for (var i = from; i < to; i++)
            {
                await plant.PublishStringAsync(
                    "jointpm/f/events",
                    Sample.Event($"{i}", i),
                    MqttQualityOfServiceLevel.AtLeastOnce,
                    retain
                );
            }
        }
    }

    /// <summary>
    /// The services, once Compose itself has checked the file and filled in its anchors and variables.
    /// </summary>
    private static async Task<JsonElement> Resolved()
    {
        var yaml = await Bench.Execute(
            "env",
            "POSTGRES_PASSWORD=secret",
            Outside.Program("docker-compose"),
            "--file",
            Path.Combine(Repository.Root, "docker-compose.yml"),
            "config"
        );
        return JsonElement
            .Parse(
                new SerializerBuilder().JsonCompatible().Build().Serialize(new Deserializer().Deserialize<object>(yaml))
            )
            .At("services");
    }

    private string Local(string text) =>
        _local.Aggregate(text, (changed, name) => changed.Replace(name.Key, name.Value));

    private string Mounted(string service, string target) =>
        _services
            .At($"{service}.volumes")
            .EnumerateArray()
            .Select(volume => volume.GetString().Split(':'))
            .Single(parts => parts[1] == target)[0];

    private async Task<double?> Hours(string silo) =>
        await _running[silo].Http.GetAsync("f/machines/A") is { IsSuccessStatusCode: true } response
            ? (await response.Content.ReadFromJsonAsync<JsonElement>()).Number("totalHours")
            : null;

    /// <summary>Returns once the image's own health check has passed.</summary>
    private async Task Start(string silo, string key)
    {
        var twin = await TwinProcess.Start(
            [
                .. _services
                    .At($"{silo}.command")
                    .EnumerateArray()
                    .Select(word => word.GetString().Replace(silo, "127.0.0.1")),
            ],
            [
                ("Urls", $"http://127.0.0.1:{_httpPorts[silo]}"),
                .. _services
                    .At($"{silo}.environment")
                    .EnumerateObject()
                    .Select(variable => (variable.Name, Local(variable.Value.GetString()))),
            ]
        );
        lock (_running)
        {
            _running[silo] = twin.Showing(key);
        }

        var check = JsonSerializer.Deserialize<string[]>(
            HealthCheck()
                .Match(File.ReadAllText(Path.Combine(Repository.Root, "deploy", "Dockerfile")))
                .Groups[1]
                .Value.Replace("5080", $"{_httpPorts[silo]}")
        );
        await Bench.Execute(check[0], check[1..]);
    }

    [GeneratedRegex("HEALTHCHECK .* CMD (.*)")]
    private static partial Regex HealthCheck();
}
