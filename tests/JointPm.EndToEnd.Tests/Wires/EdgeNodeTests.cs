using Google.Protobuf;
using JointPm.Twin.Host.Connectors.Mqtt;
using JointPm.Twin.Host.Connectors.Sparkplug;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.Logging.Abstractions;

namespace JointPm.EndToEnd.Tests.Wires;

/// <summary>What needs a clock that can be set, or messages that Tahu's client does not make.</summary>
public class EdgeNodeTests
{
    private static readonly DateTimeOffset Now = new(2030, 1, 1, 0, 0, 0, TimeSpan.Zero);

    private readonly Harvest _harvest = new();
    private readonly EdgeNode _node;

    public EdgeNodeTests(Bench bench)
    {
        const string Rules = """
            rules:
              - device: G/N
                fields: {unitsCounter: "{subject}/Parts", type: "{subject}/Alarm"}
                types: {"0": machine.repaired}
                otherwise: machine.failed
                defaults: {fleet: f}
            """;
        var configuration = new ConfigurationBuilder()
            .AddInMemoryCollection([
                new("Twin:Mqtt:Url", "mqtt://127.0.0.1"),
                new("Twin:Sparkplug:Mapping", bench.Save(Rules, ".yaml")),
            ])
            .Build();
        var settings = new SparkplugSettings(
            configuration,
            new(configuration, NullLogger<MqttSettings>.Instance),
            NullLogger<SparkplugSettings>.Instance
        );
        _node = new(new("G/N", HeardAt: null, []), settings);
    }

    [Fact]
    public void A_living_nodes_counters_are_read_again_each_hour_and_a_dead_ones_are_not()
    {
        Receive("NBIRTH", 0, Life(7), Parts(40));
        Receive("NDEATH", null, Life(6));
        _node.Tick(Now.AddMinutes(59), _harvest);
        _node.Tick(Now.AddMinutes(61), _harvest);
        _node.Tick(Now.AddMinutes(62), _harvest);
        Receive("NDEATH", null, Life(7));
        _node.Tick(Now.AddHours(5), _harvest);

        Assert.Equal(
            [(Sample.Start, """{"unitsCounter":40}"""), (Sample.Start.AddHours(1), """{"unitsCounter":40}""")],
            Amounts()
        );
        Assert.Empty(_harvest.Rebirths);
    }

    [Fact]
    public void Templates_signs_nulls_and_bad_quality_are_read_as_the_specification_has_them()
    {
        var definition = new WireMetric
        {
            Name = "Press",
            Template = new() { IsDefinition = true, Members = { Parts(1, "Parts") } },
        };
        var instance = new WireMetric
        {
            Name = "A",
            Alias = 9,
            Template = new() { Members = { Parts(40, "Parts") } },
        };
        var stale = Parts(77);
        stale.Properties = new() { Keys = { "Quality" }, Values = { new WireProperty { Narrow = 500 } } };

        Receive("NBIRTH", 0, definition, instance);
        Receive(
            "NDATA",
            1,
            new WireMetric
            {
                Alias = 9,
                Template = new()
                {
                    Members =
                    {
                        new WireMetric { Name = "Parts", Narrow = 0xFFFE },
                    },
                },
            }
        );
        Receive("NDATA", 2, stale);
        Receive("NDATA", 3, new WireMetric { Name = "A/Parts", IsNull = true });
        _node.Tick(Now.AddHours(5), _harvest);

        Assert.Equal(["""{"unitsCounter":40}""", """{"unitsCounter":-2}"""], Amounts().Select(e => e.Data));
    }

    [Theory]
    [InlineData(0u, null), InlineData(217u, "jointpm.machine.failed")]
    public void The_first_word_that_is_known_can_begin_a_failure_but_repairs_nothing(uint alarm, string? type)
    {
        Receive("NBIRTH", 0, new WireMetric { Name = "A/Alarm", Narrow = alarm });

        Assert.Equal(type, _harvest.Moments.SelectMany(moment => moment.States("s")).SingleOrDefault()?.Type);
    }

    [Fact]
    public void A_node_that_sends_data_with_no_birth_is_asked_for_one_every_five_seconds_at_most()
    {
        foreach (var second in Enumerable.Range(0, 12))
        {
            _node.Receive(
                Message("NDATA", second, new WireMetric { Alias = 3, Narrow = 1 }),
                Now.AddSeconds(second),
                _harvest
            );
        }

        Assert.Equal(3, _harvest.Rebirths.Count);
        Assert.Empty(_harvest.Moments);
    }

    [Theory]
    [InlineData(1), InlineData(2), InlineData(3), InlineData(4)]
    public void Shuffled_and_doubled_messages_are_taken_once_and_in_order_and_only_a_lost_one_is_a_loss(int seed)
    {
        var random = new Random(seed);
        var lost = seed % 2 == 0 ? random.Next(1, 990) : 0;
        var sent = Enumerable.Range(1, 1000).Where(i => i != lost).ToList();
        var arriving = sent.Concat(sent.Where(_ => random.Next(10) == 0)).OrderBy(i => i + (8 * random.NextDouble()));
        Receive("NBIRTH", 0, Parts(0));

        foreach (var i in arriving)
        {
            Receive("NDATA", i, Parts((uint)i));
        }

        _node.Tick(Now.AddSeconds(3), _harvest);
        Assert.Equal(
            sent.Prepend(0),
            _harvest.Moments.Select(moment => int.Parse($"{moment.Values["unitsCounter"].Value}", null))
        );
        Assert.Equal(lost > 0 ? 1 : 0, _harvest.Losses.DistinctBy(entry => entry.Loss.From).Count());
        Assert.Equal(lost > 0, _harvest.Rebirths.Count > 0);
    }

    private static WireMetric Parts(uint count, string name = "A/Parts") =>
        new()
        {
            Name = name,
            DataType = 2,
            Narrow = count,
        };

    private static WireMetric Life(ulong number) => new() { Name = "bdSeq", Wide = number };

    /// <summary>Each is sent a millisecond after the one before it.</summary>
    private static NodeMessage Message(string verb, int? number, params WireMetric[] metrics)
    {
        var payload = new WirePayload
        {
            SentAt = (ulong)(Sample.Start.ToUnixTimeMilliseconds() + (number ?? 0)),
            Metrics = { metrics },
        };
        if (number is not null)
        {
            payload.Sequence = (ulong)number % 256;
        }

        return NodeMessage.Read(NodeTopic.Read($"spBv1.0/G/{verb}/N"), payload.ToByteArray());
    }

    private void Receive(string verb, int? number, params WireMetric[] metrics) =>
        _node.Receive(Message(verb, number, metrics), Now, _harvest);

    private IEnumerable<(DateTimeOffset Time, string Data)> Amounts() =>
        _harvest.Moments.Select(moment => moment.Amounts("s")).Where(e => e is not null).Select(e => (e.Time, e.Data));
}
