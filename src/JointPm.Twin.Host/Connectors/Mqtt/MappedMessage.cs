using System.Text.Json;
using System.Text.Json.Nodes;
using JointPm.Models.Inputs;
using JointPm.Twin.Contracts;
using JointPm.Twin.Domain.Events;
using JointPm.Twin.Host.Connectors.Mapping;
using NodaTime;

namespace JointPm.Twin.Host.Connectors.Mqtt;

/// <param name="IsState">Whether one of the rule's state words gave the events their type.</param>
internal sealed record MappedEvents(string Fleet, FleetEvent[] Events, bool IsState);

/// <summary>One of a plant's own messages, read by the rule that its topic matches.</summary>
/// <remarks>Its methods throw <see cref="InvalidInputException"/> if it lacks something, or cannot be read.</remarks>
/// <param name="zoneOf">Gives the zone of a fleet's local times.</param>
internal sealed class MappedMessage(
    TopicRule rule,
    BrokerMessage message,
    JsonElement payload,
    Func<string, Task<DateTimeZone>> zoneOf
)
{
    private static readonly string[] GoodQualities = ["true", "good", "192"];

    public async Task<MappedEvents> Read()
    {
        var word = Need(FieldRule.Type);
        var subject = rule.SubjectNamed(Need(FieldRule.Subject));
        var kinds = rule.KindsOf(word);

        // Without its own time, a message that is delivered again could not be told from a new one.
        var time = await TimeOf(Need("time"));
        return new(
            Need(FieldRule.Fleet),
            Array.ConvertAll(kinds, kind => EventOf(kind, subject, time)),
            rule.IsState(word)
        );
    }

    /// <summary>
    /// For a rule whose payloads hold a list of metrics. Those that it does not name are passed over.
    /// </summary>
    public async Task<List<Moment>> ReadMetrics(MetricList form)
    {
        if ((form.List is null ? payload : At(payload, form.List)) is not { ValueKind: JsonValueKind.Array } list)
        {
            throw new InvalidInputException(
                form.List ?? "the payload",
                "is not a list in the message; correct the rule's metrics.list"
            );
        }

        var metrics = new List<Metric>();
        foreach (var item in list.EnumerateArray())
        {
            var name = At(item, form.Name)?.ToString()
                ?? throw new InvalidInputException(
                    form.Name,
                    "is not in every metric; correct the rule's metrics.name"
                );
            if (rule.Wants(name) && IsGood(item, form))
            {
                var time = await TimeOf(At(item, form.Time)?.ToString() ?? Need("time"));
                metrics.Add(new(name, time.Time, ValueOf(item, form)));
            }
        }

        return Moment.AllOf([rule], message.Topic, metrics, name => Find(name)?.ToString());
    }

    /// <summary>A value may be null, but a metric with no such key shows that the rule is wrong.</summary>
    private static JsonNode? ValueOf(JsonElement item, MetricList form) =>
        item.ValueKind == JsonValueKind.Array || item.TryGetProperty(form.Value.Split('.')[0], out _)
            ? NodeOf(At(item, form.Value))
            : throw new InvalidInputException(form.Value, "is not in every metric; correct the rule's metrics.value");

    private static bool IsGood(JsonElement item, MetricList form) =>
        form.Quality is null
        || At(item, form.Quality) is not { } quality
        || GoodQualities.Contains(quality.ToString().ToLowerInvariant());

    private static JsonNode? NodeOf(JsonElement? found) =>
        found switch
        {
            null => null,
            { ValueKind: JsonValueKind.String } text => text.GetString(),
            { } other => JsonNode.Parse(other.GetRawText()),
        };

    /// <param name="path">Keys, or places in a list from 0, with full stops between them.</param>
    private static JsonElement? At(JsonElement root, string path)
    {
        JsonElement? at = root;
        foreach (var key in path.Split('.'))
        {
            at = at switch
            {
                { ValueKind: JsonValueKind.Object } map when map.TryGetProperty(key, out var inner) => inner,
                { ValueKind: JsonValueKind.Array } list
                    when uint.TryParse(key, out var i) && i < list.GetArrayLength() => list[(int)i],
                _ => null,
            };
        }

        return at?.ValueKind == JsonValueKind.Null ? null : at;
    }

    private ValueTask<MessageTime> TimeOf(string text) =>
        MessageTime.Read(text, () => zoneOf(Need(FieldRule.Fleet)), message.ReceivedAt);

    private FleetEvent EventOf(EventKind kind, string subject, MessageTime time)
    {
        var fields = new JsonObject();
        foreach (var field in kind.Fields)
        {
            if (Find(field.Name) is { } value)
            {
                fields[field.Name] = rule.InItsForm(value, field);
            }
        }

        // In a void, the id is that of the event to take back.
        var data = fields.ToJsonString();
        var given = kind.Name == EventTypes.EventVoided ? null : Find("id")?.ToString();
        var id = given ?? Digest.Of($"{subject}\n{time.Identity}\n{kind.Identifying(fields).ToJsonString()}");
        return new FleetEvent($"mqtt:{message.Topic}", $"{kind.Rank}{id}", kind.Name, subject, time.Time, data);
    }

    private string Need(string name) =>
        Find(name)?.ToString()
        ?? throw new InvalidInputException(
            name,
            "is not in the message; send it, or map it in the rule's fields or defaults"
        );

    /// <summary>
    /// From the topic, else the payload, else the defaults. A default hides the payload's field unless it is mapped.
    /// </summary>
    private JsonNode? Find(string name)
    {
        var readsPayload = rule.Fields.ContainsKey(name) || !rule.Defaults.ContainsKey(name);
        var path = rule.Fields.GetValueOrDefault(name)?.FirstOrDefault() ?? name;
        return rule.FromPlace(name, message.Topic)
            ?? NodeOf(readsPayload ? At(payload, path) : null)
            ?? rule.Fixed(name, message.Topic);
    }
}
