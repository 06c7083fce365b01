using System.Text.Json;
using JointPm.Models.Inputs;
using JointPm.Planning.Documents;
using JointPm.Twin.Contracts;
using JointPm.Twin.Domain.Intake;
using JointPm.Twin.Domain.Terms;
using JointPm.Twin.Files.Events;
using JointPm.Twin.Grains.Reading;
using JointPm.Twin.Host.Api;
using MQTTnet;

namespace JointPm.Twin.Host.Connectors.Mqtt;

/// <summary>Takes one MQTT message into the log, whether it comes from the broker or from the dead letters.</summary>
internal sealed class MessageIntake(MqttSettings settings, FleetReader reader, ILogger<MessageIntake> logger)
{
    public const string EventsFilter = "jointpm/+/events";

    /// <summary>Whether the message's meaning may depend on those before it, as a state word's does.</summary>
    public bool NeedsOrder(string topic) => RuleFor(topic)?.Types.Count > 0;

    /// <summary>
    /// Null once the message is on disk, or else why it never can be. It throws if trying again may help.
    /// </summary>
    public async Task<string?> Take(string topic, byte[] payload)
    {
        try
        {
            await (RuleFor(topic) is { } rule ? TakeMapped(rule, topic, payload) : TakeCloudEvents(topic, payload));
            return null;
        }
        catch (JsonException error)
        {
            return JsonTree.Explain(error);
        }
        catch (Exception error)
            when (error
                    is InvalidInputException
                        or NotFoundException
                        or TooLargeException
                        or InvalidOperationException
                        or ArgumentException
            )
        {
            return error.Message;
        }
    }

    private TopicRule? RuleFor(string topic) =>
        settings.Mapping.Rules.FirstOrDefault(rule =>
            MqttTopicFilterComparer.Compare(topic, rule.Filter) == MqttTopicFilterCompareResult.IsMatch
        );

    private async Task TakeCloudEvents(string topic, byte[] payload)
    {
        if (topic.Split('/') is not ["jointpm", var fleet, "events"])
        {
            throw new InvalidInputException("topic", "matches no rule of the mapping; add one");
        }

        await reader.Grain(fleet).Append(CloudEvents.ReadAll(payload));
    }

    private async Task TakeMapped(TopicRule rule, string topic, byte[] payload)
    {
        var text = TextFile.Decode(payload, warning => logger.Assumed(warning), "A mapped message");
        using var json = JsonDocument.Parse(text, JsonTree.Shallow);
        var (fleet, events, isState) = new MappedMessage(rule, topic, json.RootElement).Read();
        if (events.Length == 0 || (isState && await ChangesNothing(fleet, events)))
        {
            return;
        }

        (await reader.Grain(fleet).Append(events)).OrThrow();
    }

    /// <summary>State topics repeat themselves, and an alarm that goes on is one failure.</summary>
    private async Task<bool> ChangesNothing(string fleet, FleetEvent[] events)
    {
        if (events is not [{ Type: EventTypes.MachineFailed or EventTypes.MachineRepaired } e])
        {
            return false;
        }

        var at = await reader.OpenSubject(fleet, e.Subject, new ReadPoint(AsOf: e.Time));
        if (!at.Terms.HasMachine(e.Subject))
        {
            return false;
        }

        var isDown = (await at.Machine(e.Subject)).Condition == MachineCondition.Down;
        return e.Type == EventTypes.MachineFailed ? isDown : !isDown;
    }
}
