using JointPm.Twin.Storage;
using MQTTnet;

namespace JointPm.Twin.Host.Connectors.Mqtt;

/// <summary>
/// The twin's lasting session with the broker. A message is acknowledged only once it is in the log or the dead
/// letters; on any fault the connection is dropped, and the broker delivers the rest again.
/// </summary>
internal sealed partial class MqttBridge(
    MqttSettings settings,
    MessageIntake intake,
    LastingSession session,
    DeadLetters deadLetters,
    NewsPublisher publisher,
    RecordStore records,
    TimeProvider clock,
    ILogger<MqttBridge> logger
) : IProtocol, IConnector
{
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(500);

    private bool _mayAskForDrops = true;

    public string Name => DeadLetter.OfMqtt;

    public IReadOnlyList<IConnector> Connectors => settings.IsConfigured ? [this] : [];

    public Connection Connection =>
        LazyInitializer.EnsureInitialized(ref field, () => new(new(Name, "MQTT", settings.Address), records, clock));

    public Task<string?> Retake(DeadLetter letter) =>
        intake.Take(new(letter.Topic, letter.PayloadBase64, letter.ReceivedAt, letter.Attributes));

    public async Task Session(CancellationToken ended)
    {
        using var link = new BrokerLink();
        var clientId = settings.ClientId ?? await BrokerLink.OwnClientId(records, Name);
        var connected = await link.Connect(settings.For(clientId, isLasting: true), ended);
        await session.Resume(link, clientId, connected.IsSessionPresent, ended);
        await AskForDrops(link, ended);
        Connection.Up();
        LogConnected(logger);

        var hasRetained = !settings.IsVersion5 || connected.RetainAvailable;
        await Together.UntilOneEnds([token => Receive(link, token), token => Publish(link, hasRetained, token)], ended);
    }

    [LoggerMessage(
        LogLevel.Information,
        "Connected to the MQTT broker. It has to queue what comes while the twin is away, "
            + "and Mosquitto drops all past 1,000 messages unless its max_queued_messages is raised."
    )]
    private static partial void LogConnected(ILogger logger);

    /// <summary>Most brokers have no such topic, and some hang up on a client that asks for it.</summary>
    private async Task AskForDrops(BrokerLink link, CancellationToken ended)
    {
        if (_mayAskForDrops)
        {
            _mayAskForDrops = false;
            await link.Client.SubscribeAsync(LastingSession.DroppedTopic, cancellationToken: ended);
            _mayAskForDrops = true;
        }
    }

    /// <summary>
    /// Takes the messages that are waiting together, so that they share commits, and acknowledges them in order.
    /// </summary>
    private async Task Receive(BrokerLink link, CancellationToken ended)
    {
        while (await link.Inbox.WaitToReadAsync(ended))
        {
            var taken = link.Take(MqttSettings.MostInFlight);
            var storing = new List<Task>();
            foreach (
                var message in taken.Select(received =>
                    BrokerMessage.Of(received.ApplicationMessage, clock.GetUtcNow())
                )
            )
            {
                if (intake.NeedsOrder(message.Topic))
                {
                    await Task.WhenAll(storing);
                }

                storing.Add(Store(message));
            }

            await Task.WhenAll(storing);
            foreach (var received in taken)
            {
                await received.AcknowledgeAsync(ended);
            }
        }
    }

    private async Task Store(BrokerMessage message)
    {
        if (message.Topic == LastingSession.DroppedTopic)
        {
            await HearDropped(message);
            return;
        }

        if (message.IsEmpty || intake.IsNotForRules(message.Topic))
        {
            return;
        }

        session.Count();
        Connection.Heard(message.Topic);
        if (await intake.Take(message) is { } reason)
        {
            await deadLetters.Add(Name, message.Topic, message.Payload, reason, message.Attributes);
        }
    }

    private async Task HearDropped(BrokerMessage message)
    {
        if (long.TryParse(message.Payload, out var count) && await session.HearDropped(count) is { } warning)
        {
            Connection.Warn(warning);
        }
    }

    private async Task Publish(BrokerLink link, bool hasRetained, CancellationToken ended)
    {
        while (true)
        {
            await publisher.PublishNew(link.Client, hasRetained && settings.Retains, ended);
            await session.NoteAlive();
            await Task.Delay(Pause, clock, ended);
        }
    }
}
