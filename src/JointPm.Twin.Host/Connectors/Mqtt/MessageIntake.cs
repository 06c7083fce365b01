using System.Text.Json;
using JointPm.Models.Inputs;
using JointPm.Planning.Documents;
using JointPm.Twin.Domain.Intake;
using JointPm.Twin.Files.Cells;
using JointPm.Twin.Files.Events;
using JointPm.Twin.Grains.Reading;
using JointPm.Twin.Host.Api;
using JointPm.Twin.Host.Connectors.Mapping;
using NodaTime;

namespace JointPm.Twin.Host.Connectors.Mqtt;

/// <summary>Takes one MQTT message into the log, whether it comes from the broker or from the dead letters.</summary>
internal sealed class MessageIntake(
    MqttSettings settings,
    FleetReader reader,
    MappedIntake mapped,
    ILogger<MessageIntake> logger
)
{
    /// <summary>Whether it is the twin's own news or Sparkplug's, which a broad rule subscribes to as well.</summary>
    public bool IsNotForRules(string topic) =>
        topic.Split('/') switch
        {
            ["jointpm", _, "plans" or "alerts"] => true,
            ["spBv1.0", ..] or ["STATE", _] => settings.HasSparkplug,
            _ => false,
        };

    /// <summary>Whether the message's meaning may depend on those before it, as a state word's does.</summary>
    public bool NeedsOrder(string topic) => RuleFor(topic) is { Types.Count: > 0 } or { Otherwise: not null };

    /// <summary>
    /// Null once the message is on disk, or else why it never can be. It throws if trying again may help.
    /// </summary>
    public Task<string?> Take(BrokerMessage message) =>
        Refusals.ReasonOf(() =>
            (FleetOf(message.Topic), RuleFor(message.Topic)) switch
            {
                ({ } fleet, _) => TakeCloudEvents(fleet, message),
                (_, { } rule) => TakeMapped(rule, message),
                _ => throw new InvalidInputException("topic", "matches no rule of the mapping; add one"),
            }
        );

    private static string? FleetOf(string topic) => topic.Split('/') is ["jointpm", var fleet, "events"] ? fleet : null;

    private TopicRule? RuleFor(string topic) =>
        FleetOf(topic) is null ? settings.Mapping.Rules.FirstOrDefault(rule => rule.Matches(topic)) : null;

    private string TextOf(BrokerMessage message) => TextFile.Decode(message.Payload, logger.Assumed, "An MQTT message");

    private string DataOf(BrokerMessage binary) => binary.Payload.Length == 0 ? "{}" : TextOf(binary);

    private async Task<string?> TakeCloudEvents(string fleet, BrokerMessage message)
    {
        var read = message.Attributes is { } attributes
            ? [CloudEvents.FromParts(attributes.GetValueOrDefault, DataOf(message))]
            : CloudEvents.ReadAll(message.Payload);
        await reader.Grain(fleet).Append(read);
        return null;
    }

    private async Task<string?> TakeMapped(TopicRule rule, BrokerMessage message)
    {
        using var json = JsonDocument.Parse(TextOf(message), JsonTree.Shallow);
        var root = json.RootElement;
        if (root.ValueKind != JsonValueKind.Array || rule.Metrics is { List: null })
        {
            return await TakeRecord(rule, new(rule, message, root, ZoneOf));
        }

        // Each record of a list is a message of its own. A retry finds those that were taken to be duplicates.
        string? firstReason = null;
        foreach (var (i, record) in root.EnumerateArray().Index())
        {
            var reason = await Refusals.ReasonOf(() => TakeRecord(rule, new(rule, message, record, ZoneOf)));
            firstReason ??= reason is null ? null : $"record {i}: {reason}";
        }

        return firstReason;

        async Task<DateTimeZone> ZoneOf(string fleet) =>
            rule.TimeZone is { } name ? ZoneNames.Named(name)! : (await reader.OpenLog(fleet)).Terms.Grid.Zone;
    }

    private async Task<string?> TakeRecord(TopicRule rule, MappedMessage record)
    {
        if (rule.Metrics is { } form)
        {
            var refused = await mapped.Take(DeadLetter.OfMqtt, await record.ReadMetrics(form));
            return refused is [var first, ..] ? first.Reason : null;
        }

        var (fleet, events, isState) = await record.Read();
        if (events.Length > 0 && !(isState && await mapped.ChangesNothing(fleet, events)))
        {
            (await reader.Grain(fleet).Append(events)).OrThrow();
        }

        return null;
    }
}
