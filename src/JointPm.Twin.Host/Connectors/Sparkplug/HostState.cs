using System.Text.Json;
using JointPm.Planning.Documents;
using MQTTnet;
using MQTTnet.Protocol;

namespace JointPm.Twin.Host.Connectors.Sparkplug;

/// <summary>
/// The STATE messages of one connection, by which edge nodes know whether their primary host listens.
/// </summary>
/// <param name="connectedAt">
/// Birth and will both give this time, so that a node can tell an old will from a new one.
/// </param>
internal sealed class HostState(SparkplugSettings settings, DateTimeOffset connectedAt)
{
    public string Topic { get; } =
        settings.IsOlderVersion ? $"STATE/{settings.HostId}" : $"{NodeTopic.Namespace}/STATE/{settings.HostId}";

    public static bool SaysOffline(MqttApplicationMessage message)
    {
        var text = message.ConvertPayloadToString() ?? "";
        try
        {
            return text == "OFFLINE" || JsonFormat.Read<Body>(text) is { Online: false };
        }
        catch (JsonException)
        {
            return false;
        }
    }

    public MqttClientOptionsBuilder WithWill(MqttClientOptionsBuilder options) =>
        options
            .WithWillTopic(Topic)
            .WithWillPayload(Payload(isOnline: false))
            .WithWillQualityOfServiceLevel(MqttQualityOfServiceLevel.AtLeastOnce)
            .WithWillRetain();

    /// <summary>A twin that may only listen is refused, and goes on as one host among others.</summary>
    public Task<MqttClientPublishResult> Publish(IMqttClient client, bool isOnline, CancellationToken cancellation) =>
        client.PublishStringAsync(
            Topic,
            Payload(isOnline),
            MqttQualityOfServiceLevel.AtLeastOnce,
            retain: true,
            cancellation
        );

    private string Payload(bool isOnline) =>
        (settings.IsOlderVersion, isOnline) switch
        {
            (true, true) => "ONLINE",
            (true, false) => "OFFLINE",
            _ => JsonFormat.Write(new Body(isOnline, connectedAt.ToUnixTimeMilliseconds())),
        };

    private sealed record Body(bool Online, long Timestamp);
}
