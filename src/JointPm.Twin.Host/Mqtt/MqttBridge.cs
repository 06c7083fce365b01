using System.Buffers;
using System.Threading.Channels;
using MQTTnet;
using MQTTnet.Protocol;

namespace JointPm.Twin.Host;

/// <summary>
/// Keeps the twin's one session with the broker, on whichever silo has that role. A message is acknowledged only once it is in the log
/// or the dead letters; on any fault the connection is dropped, and the broker delivers the rest again.
/// </summary>
internal sealed partial class MqttBridge(
    MqttSettings settings, MessageIntake intake, DeadLetters deadLetters, Announcements announcements, EventLog log, RecordStore records, TimeProvider clock,
    Roles roles, IHostApplicationLifetime lifetime, ILogger<MqttBridge> logger) : BackgroundService
{
    public const int MostInFlight = 500;

    private const string Kind = "mqtt";
    private static readonly TimeSpan LongestBackOff = TimeSpan.FromSeconds(8);
    private static readonly TimeSpan Term = TimeSpan.FromSeconds(10);
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(500);

    private int _failures;

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        // Grains can be called only once the silo is up.
        await Task.Delay(Timeout.Infinite, lifetime.ApplicationStarted).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        while (settings.IsConfigured && !stoppingToken.IsCancellationRequested)
        {
            try
            {
                await (await roles.Claim(Kind, Term) ? Session(stoppingToken) : Task.Delay(Pause, clock, stoppingToken));
            }
            catch (Exception error) when (!stoppingToken.IsCancellationRequested)
            {
                var wait = TimeSpan.FromSeconds(Math.Min(LongestBackOff.TotalSeconds, 0.25 * Math.Pow(2, _failures++)) * (1 + (0.2 * Random.Shared.NextDouble())));
                LogLost(logger, error.GetBaseException().Message, wait.TotalSeconds);
                await Task.Delay(wait, clock, stoppingToken);
            }
        }
    }

    private async Task Session(CancellationToken stopping)
    {
        using var ended = CancellationTokenSource.CreateLinkedTokenSource(stopping);
        using var client = new MqttClientFactory().CreateMqttClient();
        var inbox = Channel.CreateBounded<MqttApplicationMessageReceivedEventArgs>(MostInFlight);
        client.ApplicationMessageReceivedAsync += received =>
        {
            received.AutoAcknowledge = false;
            return inbox.Writer.WriteAsync(received).AsTask();
        };
        client.DisconnectedAsync += lost => Task.FromResult(inbox.Writer.TryComplete(new IOException($"the connection ended ({lost.Reason})")));

        var connected = await client.ConnectAsync(settings.For(await ClientId()), stopping);
        if (connected.ResultCode != MqttClientConnectResultCode.Success)
        {
            throw new IOException($"the broker refused the connection ({connected.ResultCode}); check Twin:Mqtt:Username, Password and Version");
        }

        Task[] loops = [Receive(inbox.Reader, ended.Token), Publish(client, ended.Token), KeepRole(ended.Token)];
        try
        {
            await await Task.WhenAny([.. loops, SubscribeAndStay(client, ended.Token)]);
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
        foreach (var filter in settings.Mapping.Rules.Select(rule => rule.Filter).Prepend(MessageIntake.EventsFilter).Distinct())
        {
            if ((await client.SubscribeAsync(filter, MqttQualityOfServiceLevel.AtLeastOnce, ended)).Items.Single().ResultCode is not MqttClientSubscribeResultCode.GrantedQoS1 and var answer)
            {
                throw new IOException($"the broker did not grant QoS 1 on {filter} ({answer}); check its access rules");
            }
        }

        LogConnected(logger);
        await Task.Delay(LongestBackOff, clock, ended);
        _failures = 0;
        await Task.Delay(Timeout.Infinite, ended);
    }

    /// <summary>Takes the messages that are waiting together, so that they share commits, and acknowledges them in order.</summary>
    private async Task Receive(ChannelReader<MqttApplicationMessageReceivedEventArgs> inbox, CancellationToken ended)
    {
        while (await inbox.WaitToReadAsync(ended))
        {
            var taken = new List<(MqttApplicationMessageReceivedEventArgs Received, Task Stored)>();
            while (taken.Count < MostInFlight && inbox.TryRead(out var received))
            {
                await (intake.NeedsOrder(received.ApplicationMessage.Topic) ? Task.WhenAll(taken.Select(entry => entry.Stored)) : Task.CompletedTask);
                taken.Add((received, Store(received.ApplicationMessage.Topic, received.ApplicationMessage.Payload.ToArray())));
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

    /// <summary>The mark moves only after the broker has the message, so a crash repeats one and never loses it.</summary>
    private async Task Publish(IMqttClient client, CancellationToken ended)
    {
        while (true)
        {
            foreach (var fleet in await log.Fleets())
            {
                var mark = Bookmark.Parse(await records.Get(fleet.Id, Kind, "published") ?? "") ?? default;
                foreach (var news in await announcements.Since(fleet.Id, fleet.Name, mark))
                {
                    var sent = await client.PublishStringAsync($"jointpm/{fleet.Name}/{news.Kind}s", news.Json, MqttQualityOfServiceLevel.AtLeastOnce, retain: news.Kind == "plan", ended);
                    if (!sent.IsSuccess)
                    {
                        LogUnpublished(logger, fleet.Name, sent.ReasonCode);
                    }

                    await records.Put(fleet.Id, [(Kind, "published", $"{news.Bookmark}")]);
                }
            }

            await Task.Delay(Pause, clock, ended);
        }
    }

    private async Task<string> ClientId()
    {
        if ((settings.ClientId ?? await records.Get(RecordStore.NoFleet, Kind, "client")) is not { } id)
        {
            await records.Put(RecordStore.NoFleet, [(Kind, "client", id = $"jointpm{Guid.NewGuid():N}"[..23])]);
        }

        return id;
    }

    [LoggerMessage(LogLevel.Information, "Connected to the MQTT broker.")]
    private static partial void LogConnected(ILogger logger);

    [LoggerMessage(LogLevel.Warning, "No MQTT session: {Cause}. Trying again in {Seconds:0.#} s.")]
    private static partial void LogLost(ILogger logger, string cause, double seconds);

    [LoggerMessage(LogLevel.Warning, "{Fleet}: the broker refused a plan or alert ({Reason}); check its access rules.")]
    private static partial void LogUnpublished(ILogger logger, string fleet, MqttClientPublishReasonCode reason);
}
