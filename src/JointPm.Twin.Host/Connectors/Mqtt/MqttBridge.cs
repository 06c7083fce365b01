using System.Buffers;
using System.Threading.Channels;
using JointPm.Twin.Grains.Cluster;
using JointPm.Twin.Storage;
using MQTTnet;
using MQTTnet.Protocol;

namespace JointPm.Twin.Host.Connectors.Mqtt;

/// <summary>
/// Keeps the twin's one session with the broker, on whichever silo has that role. A message is acknowledged only once
/// it is in the log or the dead letters; on any fault the connection is dropped, and the broker delivers the rest
/// again.
/// </summary>
internal sealed partial class MqttBridge(
    MqttSettings settings,
    MessageIntake intake,
    DeadLetters deadLetters,
    NewsPublisher publisher,
    RecordStore records,
    TimeProvider clock,
    Roles roles,
    IHostApplicationLifetime lifetime,
    ILogger<MqttBridge> logger
) : BackgroundService
{
    private const string Kind = "mqtt";
    private const string Client = "client";

    // Every broker must take a client's id of this length.
    private const int ClientIdLength = 23;

    // Waits are stretched by up to this share, so that twins do not all come back at once.
    private const double Jitter = 0.2;

    private static readonly TimeSpan FirstBackOff = TimeSpan.FromMilliseconds(250);
    private static readonly TimeSpan LongestBackOff = TimeSpan.FromSeconds(8);
    private static readonly TimeSpan Term = TimeSpan.FromSeconds(10);
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(500);

    private int _failures;

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        // Grains can be called only once the silo is up.
        await Task.Delay(Timeout.Infinite, lifetime.ApplicationStarted)
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        while (settings.IsConfigured && !stoppingToken.IsCancellationRequested)
        {
            try
            {
                await (
                    await roles.Claim(Kind, Term) ? Session(stoppingToken) : Task.Delay(Pause, clock, stoppingToken)
                );
            }
            catch (Exception error) when (!stoppingToken.IsCancellationRequested)
            {
                var wait = NextBackOff();
                LogLost(logger, error.GetBaseException().Message, wait.TotalSeconds);
                await Task.Delay(wait, clock, stoppingToken);
            }
        }
    }

    private TimeSpan NextBackOff()
    {
        var seconds = Math.Min(LongestBackOff.TotalSeconds, FirstBackOff.TotalSeconds * Math.Pow(2, _failures));
        _failures++;
        return TimeSpan.FromSeconds(seconds * (1 + (Jitter * Random.Shared.NextDouble())));
    }

    private async Task Session(CancellationToken stopping)
    {
        using var ended = CancellationTokenSource.CreateLinkedTokenSource(stopping);
        using var client = new MqttClientFactory().CreateMqttClient();
        var inbox = Channel.CreateBounded<MqttApplicationMessageReceivedEventArgs>(MqttSettings.MostInFlight);
        client.ApplicationMessageReceivedAsync += received =>
        {
            received.AutoAcknowledge = false;
            return inbox.Writer.WriteAsync(received).AsTask();
        };
        client.DisconnectedAsync += lost =>
            Task.FromResult(inbox.Writer.TryComplete(new IOException($"the connection ended ({lost.Reason})")));

        var connected = await client.ConnectAsync(settings.For(await ClientId()), stopping);
        if (connected.ResultCode != MqttClientConnectResultCode.Success)
        {
            throw new IOException(
                $"the broker refused the connection ({connected.ResultCode}); "
                    + "check Twin:Mqtt:Username, Password and Version"
            );
        }

        Task[] loops = [Receive(inbox.Reader, ended.Token), Publish(client, ended.Token), KeepRole(ended.Token)];
        try
        {
            // Whichever ends first ends the session, with its error if it has one.
            var first = await Task.WhenAny([.. loops, SubscribeAndStay(client, ended.Token)]);
            await first;
        }
        finally
        {
            inbox.Writer.TryComplete();
            await ended.CancelAsync();
            await Task.WhenAll(loops).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    private async Task KeepRole(CancellationToken ended)
    {
        while (await roles.Claim(Kind, Term).WaitAsync(ended))
        {
            await Task.Delay(Pause, clock, ended);
        }
    }

    private async Task SubscribeAndStay(IMqttClient client, CancellationToken ended)
    {
        foreach (
            var filter in settings
                .Mapping.Rules.Select(rule => rule.Filter)
                .Prepend(MessageIntake.EventsFilter)
                .Distinct()
        )
        {
            var subscribed = await client.SubscribeAsync(filter, MqttQualityOfServiceLevel.AtLeastOnce, ended);
            var answer = subscribed.Items.Single().ResultCode;
            if (answer != MqttClientSubscribeResultCode.GrantedQoS1)
            {
                throw new IOException($"the broker did not grant QoS 1 on {filter} ({answer}); check its access rules");
            }
        }

        LogConnected(logger);
        // A session that fails at once, again and again, must go on backing off.
        await Task.Delay(LongestBackOff, clock, ended);
        _failures = 0;
        await Task.Delay(Timeout.Infinite, ended);
    }

    /// <summary>
    /// Takes the messages that are waiting together, so that they share commits, and acknowledges them in order.
    /// </summary>
    private async Task Receive(ChannelReader<MqttApplicationMessageReceivedEventArgs> inbox, CancellationToken ended)
    {
        while (await inbox.WaitToReadAsync(ended))
        {
            var taken = new List<(MqttApplicationMessageReceivedEventArgs Received, Task Stored)>();
            while (taken.Count < MqttSettings.MostInFlight && inbox.TryRead(out var received))
            {
                var message = received.ApplicationMessage;
                if (intake.NeedsOrder(message.Topic))
                {
                    await Task.WhenAll(taken.Select(entry => entry.Stored));
                }

                taken.Add((received, Store(message.Topic, message.Payload.ToArray())));
            }

            foreach (var (received, stored) in taken)
            {
                await stored;
                await received.AcknowledgeAsync(ended);
            }
        }
    }

    /// <summary>An empty payload only clears a retained message.</summary>
    private async Task Store(string topic, byte[] payload)
    {
        if (payload.Length > 0 && await intake.Take(topic, payload) is { } reason)
        {
            await deadLetters.Add(topic, payload, reason);
        }
    }

    private async Task Publish(IMqttClient client, CancellationToken ended)
    {
        while (true)
        {
            await publisher.PublishNew(client, ended);
            await Task.Delay(Pause, clock, ended);
        }
    }

    /// <summary>The configured id, or else one that is made once and kept in the database.</summary>
    private async Task<string> ClientId()
    {
        if ((settings.ClientId ?? await records.Get(RecordStore.NoFleet, Kind, Client)) is { } known)
        {
            return known;
        }

        var id = $"jointpm{Guid.NewGuid():N}"[..ClientIdLength];
        await records.Put(RecordStore.NoFleet, Kind, Client, id);
        return id;
    }

    [LoggerMessage(LogLevel.Information, "Connected to the MQTT broker.")]
    private static partial void LogConnected(ILogger logger);

    [LoggerMessage(LogLevel.Warning, "No MQTT session: {Cause}. Trying again in {Seconds:0.#} s.")]
    private static partial void LogLost(ILogger logger, string cause, double seconds);
}
