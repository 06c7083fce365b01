using System.Buffers;
using JointPm.Twin.Grains.Interfaces;
using JointPm.Twin.Host.Connectors.Mqtt;
using JointPm.Twin.Storage;
using MQTTnet;

namespace JointPm.Twin.Host.Connectors.Sparkplug;

/// <summary>
/// The twin as a Sparkplug B host application. The specification asks for a clean session, so it has a connection of
/// its own beside the lasting one.
/// </summary>
internal sealed class SparkplugHost(
    SparkplugSettings settings,
    MqttSettings broker,
    SparkplugIntake intake,
    RecordStore records,
    TimeProvider clock
) : IProtocol, IConnector
{
    private const int MostInBatch = 2000;

    private static readonly TimeSpan BetweenTicks = TimeSpan.FromMilliseconds(250);
    private static readonly TimeSpan TimeForGoodbye = TimeSpan.FromSeconds(2);

    public string Name => SparkplugIntake.Name;

    public IReadOnlyList<IConnector> Connectors => settings.Rules.Count > 0 ? [this] : [];

    public Connection Connection =>
        LazyInitializer.EnsureInitialized(ref field, () =>
            new(new(Name, "Sparkplug B", broker.Address), records, clock)
        );

    public Task<string?> Retake(DeadLetter letter) => intake.Retake(letter);

    public async Task Session(CancellationToken ended)
    {
        var nodes = new EdgeNodes(settings, records, clock);
        await nodes.Load();

        using var link = new BrokerLink();
        var state = new HostState(settings, clock.GetUtcNow());
        await link.Connect(
            state.WithWill(broker.For(await BrokerLink.OwnClientId(records, Name), isLasting: false)),
            ended
        );
        try
        {
            foreach (var filter in Filters(state))
            {
                await link.Subscribe(filter, ended);
            }

            await state.Publish(link.Client, isOnline: true, ended);
            Connection.Up();
            await Follow(link, state, nodes, ended);
        }
        finally
        {
            await SayGoodbye(link, state).EndsWithin(TimeForGoodbye);
        }
    }

    private static async Task SayGoodbye(BrokerLink link, HostState state)
    {
        await state.Publish(link.Client, isOnline: false, CancellationToken.None);
        await link.Client.DisconnectAsync();
    }

    /// <summary>A node numbers its devices' messages together, so all of a group's are needed to see a gap.</summary>
    private IEnumerable<string> Filters(HostState state)
    {
        var groups = settings.Rules.Select(rule => rule.Group).Distinct().ToList();
        groups = groups.Contains("+") ? ["+"] : groups;
        return groups.Select(group => $"{NodeTopic.Namespace}/{group}/#").Append(state.Topic);
    }

    private async Task Follow(BrokerLink link, HostState state, EdgeNodes nodes, CancellationToken ended)
    {
        long tickedAt = 0;
        Task<bool>? waiting = null;
        while (true)
        {
            var harvest = new Harvest();
            foreach (var received in link.Take(MostInBatch))
            {
                await Receive(received, harvest);
            }

            if (link.Inbox.Count == 0 && clock.GetElapsedTime(tickedAt) >= BetweenTicks)
            {
                tickedAt = clock.GetTimestamp();
                nodes.Tick(harvest);
                nodes.Views.ToList().ForEach(Connection.Show);
            }

            await Reap(harvest);
            waiting ??= link.Inbox.WaitToReadAsync(ended).AsTask();
            if (await waiting.EndsWithin(BetweenTicks))
            {
                // It throws once the connection or the session has ended.
                await waiting;
                waiting = null;
            }
        }

        async Task Receive(MqttApplicationMessageReceivedEventArgs received, Harvest harvest)
        {
            var message = received.ApplicationMessage;
            if (message.Topic == state.Topic && !message.Retain && HostState.SaysOffline(message))
            {
                // The will of an earlier connection has come late.
                await state.Publish(link.Client, isOnline: true, ended);
            }

            // A retained birth is of a life that may be over.
            if (!message.Retain && nodes.Receive(message.Topic, message.Payload.ToArray(), harvest))
            {
                Connection.Heard(message.Topic);
            }

            // What has arrived is still stored if the connection has ended meanwhile.
            await received.AcknowledgeAsync(ended).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        async Task Reap(Harvest harvest)
        {
            await intake.Store(harvest);
            await nodes.Save();
            foreach (var node in harvest.Rebirths)
            {
                await link.Client.PublishBinaryAsync(
                    NodeTopic.OfCommands(node),
                    NodeMessage.RebirthRequest(clock.GetUtcNow()),
                    cancellationToken: ended
                );
            }
        }
    }
}

internal static class SparkplugRegistration
{
    public static IServiceCollection AddSparkplug(this IServiceCollection services) =>
        services
            .AddSingleton<SparkplugSettings>()
            .AddSingleton<SparkplugIntake>()
            .AddSingleton<IProtocol, SparkplugHost>();
}
