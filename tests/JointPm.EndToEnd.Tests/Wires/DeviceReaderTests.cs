using System.Text;
using JointPm.Planning.Documents;
using JointPm.Twin.Contracts;
using JointPm.Twin.Host.Connectors.MtConnect;

namespace JointPm.EndToEnd.Tests.Wires;

/// <summary>From observations to events, with no agent. Times are minutes from the sample's start.</summary>
public class DeviceReaderTests
{
    private static readonly AgentSettings Settings = new()
    {
        Url = "http://127.0.0.1",
        Fleet = "f",
        Product = ["job"],
        Products = new() { ["O17"] = ["bolt"] },
        IgnoreFaults = ["DOOR"],
    };

    private readonly Outbox _outbox = new();
    private WatchState _state = new();
    private bool _isDiscrete;

    [Theory]
    [InlineData(1), InlineData(2), InlineData(3), InlineData(4), InlineData(5)]
    public void Hours_equal_a_count_of_the_active_minutes_however_the_stream_is_cut_and_never_overlap(int seed)
    {
        var random = new Random(seed);
        string[] words = ["ACTIVE", "ACTIVE", "READY", "FEED_HOLD", "UNAVAILABLE"];
        var paths = new Dictionary<string, string> { ["path1"] = "UNAVAILABLE", ["path2"] = "UNAVAILABLE" };
        var waiting = new List<Observation>();
        var active = 0;
        var known = 0;
        for (var minute = 0; minute < 3000; minute++)
        {
            if (random.Next(12) == 0)
            {
                var path = $"path{random.Next(1, 3)}";
                paths[path] = words[random.Next(words.Length)];
                waiting.Add(Seen(minute, path, paths[path]));
            }

            active += paths.ContainsValue("ACTIVE") ? 1 : 0;
            known += paths.Values.Any(word => word != "UNAVAILABLE") ? 1 : 0;
            if (random.Next(40) == 0)
            {
                Read(minute, [.. waiting]);
                waiting.Clear();
            }
        }

        Read(3000, [.. waiting, Seen(3000, "path1", "UNAVAILABLE"), Seen(3000, "path2", "UNAVAILABLE")]);

        var totals = _outbox
            .Events.Select(e => (Data: JsonElement.Parse(e.Data), To: e.Time))
            .Select(e => (Hours: e.Data.Number("hours"), From: e.Data.At("from").GetDateTimeOffset(), e.To))
            .ToList();
        Assert.Equal(active / 60.0, totals.Sum(total => total.Hours), 1e-9);
        Assert.Equal(known, totals.Sum(total => (total.To - total.From).TotalMinutes), 1e-9);
        Assert.All(totals.Zip(totals.Skip(1)), pair => Assert.True(pair.First.To <= pair.Second.From));
    }

    [Fact]
    public void One_alarm_after_another_is_one_failure_and_neither_a_warning_nor_silence_is_any()
    {
        Read(
            60,
            Condition(1, "Warning", "W1"),
            Condition(2, "Fault", "DOOR"),
            Condition(3, "Unavailable"),
            Condition(10, "Fault", "A"),
            Condition(20, "Normal", "A"),
            Condition(20, "Fault", "B"),
            Condition(30, "Unavailable"),
            Condition(40, "Warning", "B")
        );

        Assert.Equal(
            [(EventTypes.MachineFailed, 10), (EventTypes.MachineRepaired, 40)],
            _outbox.Events.Select(e => (e.Type, (e.Time - Sample.Start).TotalMinutes))
        );
    }

    [Fact]
    public void A_reset_that_is_announced_is_bridged_and_any_other_fall_is_left_to_the_twins_meter()
    {
        Read(
            9,
            Seen(0, "count", "10"),
            Seen(1, "count", "30"),
            Seen(2, "count", "0") with
            {
                IsReset = true,
            },
            Seen(3, "count", "25"),
            Seen(4, "count", "2")
        );

        Assert.Equal([10, 55, 32], Values("unitsCounter"));
        Assert.True(_outbox.Events[1].Time < _outbox.Events[2].Time);
    }

    [Fact]
    public void Discrete_parts_add_up_under_the_product_that_was_being_made()
    {
        _isDiscrete = true;

        Read(
            30,
            Seen(0, "job", "O17"),
            Seen(0, "path1", "ACTIVE"),
            Seen(1, "count", "1"),
            Seen(2, "count", "1"),
            Seen(5, "job", "nut"),
            Seen(20, "count", "4")
        );

        Assert.Equal([2, 4], Values("units"));
        Assert.Equal(["bolt", "nut"], _outbox.Events.Select(e => JsonElement.Parse(e.Data).Text("product")));
    }

    [Fact]
    public void A_quiet_machine_runs_on_by_its_own_clock_and_a_timestamp_from_1970_moves_nothing()
    {
        Read(600, Seen(0, "path1", "ACTIVE"));
        Read(630);
        Read(631, Seen(0, "path1", "READY") with { Timestamp = "1970-01-01T00:00:05Z" });
        Read(660);

        Assert.Equal([0.5, 0], Values("hours"));
        Assert.Equal(Sample.Start.AddMinutes(60), _outbox.Events[^1].Time);
        Assert.Contains("1970", Assert.Single(_outbox.Unreadable).Reason);
    }

    [Fact]
    public void A_new_watch_leaves_out_what_the_log_has_already()
    {
        _state = new() { Covered = Sample.Start.AddMinutes(45) };

        Read(
            120,
            Seen(0, "path1", "ACTIVE"),
            Condition(20, "Fault", "A"),
            Condition(30, "Normal"),
            Seen(120, "path1", "READY")
        );

        Assert.Equal([1.25], Values("hours"));
        Assert.Single(_outbox.Events);
    }

    [Theory]
    [InlineData("<html>Sign in</html>", "begins with html")]
    [InlineData("""<!DOCTYPE x [<!ENTITY a "b">]><MTConnectStreams/>""", "DTD")]
    [InlineData("""<MTConnectStreams><Header instanceId="1"/><Streams>""", "not MTConnect's XML")]
    public void An_answer_that_is_no_whole_document_is_refused(string xml, string cause) =>
        Assert.Contains(
            cause,
            Assert
                .Throws<AgentException>(() => AgentDocument.Read(new MemoryStream(Encoding.UTF8.GetBytes(xml))))
                .Message
        );

    private static Observation Seen(double minute, string item, string value) =>
        new("uuid", item, "Event", Sequence: 0, $"{Sample.Start.AddMinutes(minute):O}", value);

    private static Observation Condition(double minute, string state, string code = null) =>
        Seen(minute, "system", "") with
        {
            Element = state,
            NativeCode = code,
        };

    /// <summary>Each time from the state as it was stored, as after a restart.</summary>
    private void Read(double agentMinute, params Observation[] observations)
    {
        List<DataItem> items =
        [
            new("path1", null, "EVENT", "EXECUTION", null, false),
            new("path2", null, "EVENT", "EXECUTION", null, false),
            new("count", null, "EVENT", "PART_COUNT", null, _isDiscrete),
            new("job", null, "EVENT", "PROGRAM", null, false),
            new("system", null, "CONDITION", "SYSTEM", null, false),
        ];
        _state = JsonFormat.Read<WatchState>(JsonFormat.Write(_state));
        var reader = new DeviceReader(FollowedDevice.Of(new("A", "uuid", items), Settings), _state, Settings, _outbox);
        reader.ReadSample([.. observations], Sample.Start.AddMinutes(agentMinute), isCaughtUp: true);
    }

    private IEnumerable<double> Values(string field) =>
        _outbox.Events.Select(e => JsonElement.Parse(e.Data).Number(field));
}
