using JointPm.Models.Inputs;
using JointPm.Twin.Host.Connectors.Mqtt;
using NodaTime;

namespace JointPm.EndToEnd.Tests.Wires;

[Collection(OnFloor.Name)]
public class MqttMessageTests(Floor floor)
{
    private TwinProcess Twin => floor.Twin;

    [Fact]
    public async Task Binary_mode_is_taken_with_data_or_without_and_its_dead_letter_keeps_the_attributes()
    {
        var fleet = await floor.Fleet();

        await Publish("machine.produced", "A", """{"hours": 8}""");
        await Publish("machine.failed", "A", "");
        await Publish("machine.failed", "Z", "");
        var letter = await Twin.Letter($"jointpm/{fleet}/");
        await Twin.Put(fleet, Sample.Yaml.Replace("id: B,", "id: Z,"));

        Assert.Equal(HttpStatusCode.NoContent, await Twin.Retry(letter));
        Assert.Equal(("down", 8, 80, 1), await Twin.Machine(fleet));
        Assert.Equal(1, (await Twin.Machine(fleet, "Z")).Failures);

        Task Publish(string type, string subject, string data)
        {
            string[] attributes =
            [
                "specversion",
                "1.0",
                "id",
                type + subject,
                "source",
                "/plc",
                "type",
                $"jointpm.{type}",
                "subject",
                subject,
                "time",
                "2027-01-05T14:00:00Z",
            ];
            var properties = attributes
                .Chunk(2)
                .SelectMany(pair => (string[])["-D", "publish", "user-property", .. pair]);
            return Broker.Publish(floor.Port, $"jointpm/{fleet}/events", data, [.. properties]);
        }
    }

    [Fact]
    public async Task A_broad_rule_reads_lists_of_local_times_and_none_of_the_twins_own_topics()
    {
        var fleet = await floor.Fleet(Sample.Yaml.Replace("horizon: 6", "horizon: 6, timeZone: Asia/Tokyo"));
        await Twin.Http.PostAsync($"{fleet}/plans?wait=true", null);
        await Broker.Hear(floor.Port, $"jointpm/{fleet}/plans");

        await Broker.Publish(floor.Port, $"jointpm/{fleet}/events", Sample.Event("1", 1));
        await Broker.Publish(
            floor.Port,
            $"plant/{fleet}/A",
            """[{"ts": "2027-01-05 14:00:00", "readings": [2]}, {"ts": "5.1.2027 22:00", "readings": ["4"]}]"""
        );
        await Twin.Reaches($"{fleet}/machines/A", "totalHours", 7);

        Assert.Equal(Sample.Start.AddHours(24 + 22 - 9), (await Twin.Get(fleet)).At("now").GetDateTimeOffset());
        Assert.Empty(await Twin.Letters($"/{fleet}/"));

        // A removed fleet's last plan is cleared, which a subscriber hears as an empty message.
        using var client = await Broker.Connect(floor.Port);
        var cleared = new TaskCompletionSource();
        client.ApplicationMessageReceivedAsync += heard =>
            Task.FromResult(heard.ApplicationMessage.Payload.IsEmpty && cleared.TrySetResult());
        await MQTTnet.MqttClientExtensions.SubscribeAsync(client, $"jointpm/{fleet}/plans");
        await Twin.Http.DeleteAsync($"{fleet}?confirm={fleet}");
        await cleared.Task.WaitAsync(TimeSpan.FromSeconds(90));
    }

    [Fact]
    public async Task A_list_of_metrics_gives_each_its_own_time_and_leaves_out_those_of_bad_quality()
    {
        const string Values = """
            {"sent": "2027-01-05T12:00:00Z", "values": [
              {"id": "Line.press-1.Minutes", "v": 6300, "q": true},
              {"id": "Line.press-1.Minutes", "v": 6000, "q": 192, "t": "2027-01-05T06:00:00Z"},
              {"id": "Line.press-1.Minutes", "v": 6999, "q": false, "t": "2027-01-05T23:00:00Z"},
              {"id": "Line.press-1.Alarm", "v": 17, "t": "2027-01-05T12:30:00Z"},
              {"id": "Line.press-1.Alarm", "v": 18, "t": "2027-01-05T12:40:00Z"},
              {"id": "Line.press-1.Alarm", "v": 0, "t": "2027-01-05T13:00:00Z"},
              {"id": "Line.press-1.Oil", "v": "warm", "t": "never"}]}
            """;
        var fleet = await floor.Fleet();

        await Broker.Publish(floor.Port, $"list/{fleet}/values", Values);
        await Broker.Publish(floor.Port, $"list/{fleet}/values", Values);
        await Broker.Publish(floor.Port, $"list/{fleet}/values", """{"values": 3}""");

        Assert.Contains("values: is not a list", (await Twin.Letter($"list/{fleet}/")).Text("reason"));
        Assert.Equal(("running", 5, 50, 1), await Twin.Machine(fleet));
        Assert.Equal(4, (await Twin.Get(fleet)).Number("events"));
    }

    [Fact]
    public async Task A_rule_may_name_a_shared_subscription()
    {
        var fleet = await floor.Fleet();

        await Broker.Publish(floor.Port, $"shared/{fleet}/A", """{"time": 1799150000, "hours": 3}""");

        await Twin.Reaches($"{fleet}/machines/A", "totalHours", 3);
    }

    [Theory]
    [InlineData("2027-10-31T02:30:00", "2027-10-31T00:31:00Z", "2027-10-31T00:30:00Z")]
    [InlineData("2027-10-31T02:30:00", "2027-10-31T01:31:00Z", "2027-10-31T01:30:00Z")]
    [InlineData("2027/01/05 2:00 pm", "2027-10-31T00:00:00Z", "2027-01-05T13:00:00Z")]
    [InlineData("2027-01-05T14:00:00+0530", "2027-10-31T00:00:00Z", "2027-01-05T08:30:00Z")]
    [InlineData("1799625599.999999999", "2027-10-31T00:00:00Z", "2027-01-10T23:59:59.9999999Z")]
    [InlineData("1799625599999.999999", "2027-10-31T00:00:00Z", "2027-01-10T23:59:59.9999999Z")]
    [InlineData("05/01/2027 14:00", "2027-10-31T00:00:00Z", null)]
    [InlineData("2027-01-05", "2027-10-31T00:00:00Z", null)]
    public async Task A_time_is_placed_in_the_zone_or_refused(string text, string received, string? expected)
    {
        if (expected is null)
        {
            await Assert.ThrowsAsync<InvalidInputException>(() => Read(DateTimeOffset.Parse(received, null)));
            return;
        }

        var read = await Read(DateTimeOffset.Parse(received, null));

        Assert.Equal(DateTimeOffset.Parse(expected, null), read.Time);
        Assert.Equal(read.Identity, (await Read(Sample.Start.AddYears(2))).Identity);

        async Task<MessageTime> Read(DateTimeOffset at) =>
            await MessageTime.Read(text, () => Task.FromResult(DateTimeZoneProviders.Tzdb["Europe/Berlin"]), at);
    }
}
