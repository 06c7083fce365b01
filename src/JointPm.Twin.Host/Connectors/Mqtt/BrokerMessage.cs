using System.Buffers;
using JointPm.Twin.Files.Events;
using MQTTnet;
using MQTTnet.Packets;

namespace JointPm.Twin.Host.Connectors.Mqtt;

/// <summary>All that the twin reads of one MQTT message.</summary>
/// <param name="Attributes">Set if it is a CloudEvent in binary mode, whose payload is its data.</param>
internal sealed record BrokerMessage(
    string Topic,
    byte[] Payload,
    DateTimeOffset ReceivedAt,
    IReadOnlyDictionary<string, string>? Attributes = null
)
{
    /// <summary>An empty payload alone only clears a retained message.</summary>
    public bool IsEmpty => Payload.Length == 0 && Attributes is null;

    public static BrokerMessage Of(MqttApplicationMessage message, DateTimeOffset now)
    {
        var payload = message.Payload.ToArray();
        var properties = (message.UserProperties ?? [])
            .DistinctBy(property => property.Name)
            .ToDictionary(property => property.Name, property => property.ReadValueAsString());

        // A structured event may repeat its attributes as properties, and many senders give no content type.
        var isStructured =
            CloudEvents.IsStructured(message.ContentType) || payload.AsSpan().IndexOf("\"specversion\""u8) >= 0;
        var hasAttributes =
            properties.ContainsKey("specversion")
            || (properties.ContainsKey("source") && properties.ContainsKey("type"));
        return new(message.Topic, payload, now, hasAttributes && !isStructured ? properties : null);
    }
}
