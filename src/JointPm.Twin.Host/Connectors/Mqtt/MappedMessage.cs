using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;
using JointPm.Models.Inputs;
using JointPm.Planning.Documents;
using JointPm.Twin.Contracts;
using JointPm.Twin.Domain.Events;
using JointPm.Twin.Files.Cells;
using JointPm.Twin.Files.Events;

namespace JointPm.Twin.Host.Connectors.Mqtt;

/// <param name="IsState">Whether one of the rule's state words gave the events their type.</param>
internal sealed record MappedEvents(string Fleet, FleetEvent[] Events, bool IsState);

/// <summary>One of a plant's own messages, read by the rule that its topic matches.</summary>
internal sealed class MappedMessage(TopicRule rule, string topic, JsonElement payload)
{
    // Unix times from 1979 on. Those past the year 5000 as seconds are milliseconds.
    private const double FirstUnixTime = 3e8;
    private const double FirstInMilliseconds = 1e11;
    private const double LastUnixTime = 1e13;

    /// <exception cref="InvalidInputException">
    /// The message lacks something, or has it in a form that cannot be read.
    /// </exception>
    public MappedEvents Read()
    {
        var word = Need("type");
        var subject = Need("subject");
        var words = new TypeWords(rule.Types);
        var kinds = words.Find(word)
            ?? throw new InvalidInputException(
                "type",
                $"'{Spelling.Clip(word)}' is not mapped; add it to the rule's types"
            );

        // Without its own time, a message that is delivered again could not be told from a new one.
        var time = TimeOf(Need("time"));
        return new MappedEvents(
            Need("fleet"),
            Array.ConvertAll(kinds, kind => EventOf(kind, subject, time)),
            words.IsUsers(word)
        );
    }

    private static DateTimeOffset TimeOf(string text)
    {
        if (Rfc3339.Parse(text) is { } exact)
        {
            return exact;
        }

        if (
            !double.TryParse(text, CultureInfo.InvariantCulture, out var unix)
            || unix is not (>= FirstUnixTime and < LastUnixTime)
        )
        {
            throw new InvalidInputException(
                "time",
                $"is '{Spelling.Clip(text)}'; use Unix seconds or milliseconds, or {Rfc3339.Wanted}"
            );
        }

        return DateTimeOffset.UnixEpoch.AddMilliseconds(
            unix < FirstInMilliseconds ? TimeSpan.MillisecondsPerSecond * unix : unix
        );
    }

    /// <summary>Gateways often send their numbers and flags as text.</summary>
    private static JsonNode InItsForm(JsonNode value, EventField field)
    {
        if (value.GetValueKind() != JsonValueKind.String)
        {
            return value;
        }

        var text = value.ToString();
        JsonNode? converted = field switch
        {
            { IsNumber: true } => Scalars.PlainNumber(text),
            { Form: FieldForm.Flag } => Flags.Parse(text),
            _ => null,
        };
        return converted ?? value;
    }

    private FleetEvent EventOf(EventKind kind, string subject, DateTimeOffset time)
    {
        var fields = new JsonObject();
        foreach (var field in kind.Fields)
        {
            if (Find(field.Name) is { } value)
            {
                fields[field.Name] = InItsForm(value, field);
            }
        }

        // In a void, the id is that of the event to take back.
        var data = fields.ToJsonString();
        var given = kind.Name == EventTypes.EventVoided ? null : Find("id")?.ToString();
        var id = given ?? Digest.Of($"{subject}\n{time.UtcTicks}\n{kind.Identifying(fields).ToJsonString()}");
        return new FleetEvent($"mqtt:{topic}", $"{kind.Rank}{id}", kind.Name, subject, time, data);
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
        if (rule.LevelOf(name) is >= 0 and var level)
        {
            return topic.Split('/')[level];
        }

        var readsPayload = rule.Fields.ContainsKey(name) || !rule.Defaults.ContainsKey(name);
        var path = rule.Fields.GetValueOrDefault(name)?.FirstOrDefault() ?? name;
        if (readsPayload && InPayload(path) is { } found)
        {
            return found.ValueKind == JsonValueKind.String ? found.GetString() : JsonNode.Parse(found.GetRawText());
        }

        return rule.Defaults.GetValueOrDefault(name)?.FirstOrDefault();
    }

    private JsonElement? InPayload(string path)
    {
        var at = payload;
        foreach (var key in path.Split('.'))
        {
            if (
                at.ValueKind != JsonValueKind.Object
                || !at.TryGetProperty(key, out var inner)
                || inner.ValueKind == JsonValueKind.Null
            )
            {
                return null;
            }

            at = inner;
        }

        return at;
    }
}
