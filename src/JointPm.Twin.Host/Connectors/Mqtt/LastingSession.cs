using JointPm.Planning.Documents;
using JointPm.Twin.Domain.Doubts;
using JointPm.Twin.Grains.Alerts;
using JointPm.Twin.Storage;
using MQTTnet;

namespace JointPm.Twin.Host.Connectors.Mqtt;

/// <summary>
/// What the twin knows of its session with the broker from one connection to the next. By that it finds the rules that
/// have been removed, and the messages that the broker has lost.
/// </summary>
internal sealed class LastingSession(MqttSettings settings, RecordStore records, LossReports losses, TimeProvider clock)
{
    /// <summary>Mosquitto's count of the messages that did not fit into some client's queue.</summary>
    public const string DroppedTopic = "$SYS/broker/publish/messages/dropped";

    private const string Kind = "mqtt";
    private const string Id = "session";

    // Fewer messages than this since connecting were no full queue, so it was another client's that overflowed.
    private const int ShortestQueue = 10;

    // Mosquitto tells its counts every ten seconds, so an earlier drop can be told this long after connecting.
    private static readonly TimeSpan CountsLag = TimeSpan.FromSeconds(30);

    // How exact the beginning of a loss is.
    private static readonly TimeSpan BetweenSigns = TimeSpan.FromMinutes(1);

    private Known _known = null!;
    private DateTimeOffset _awaySince;
    private DateTimeOffset _connectedAt;
    private long _received;

    /// <summary>Takes the session up, and subscribes to what the rules call for and to nothing else.</summary>
    public async Task Resume(BrokerLink link, string clientId, bool isPresent, CancellationToken cancellation)
    {
        _connectedAt = clock.GetUtcNow();
        _received = 0;
        var name = $"{clientId} at {settings.Address}";
        var before =
            await records.Read<Known>(RecordStore.NoFleet, Kind, Id) is { } stored && stored.Name == name
                ? stored
                : null;
        _awaySince = before?.AliveAt ?? _connectedAt;
        if (before is not null && !isPresent)
        {
            await Lose("The MQTT broker had forgotten the twin's session, with all that it held for it.");
        }

        // The new ones are stored first, so that a crash cannot leave a subscription that nobody knows of.
        var wanted = settings.Subscriptions;
        await Keep(
            new(name, [.. wanted.Union(before?.Filters ?? [])], _connectedAt, isPresent ? before?.Dropped : null)
        );
        foreach (var filter in wanted)
        {
            await link.Subscribe(filter, cancellation);
        }

        foreach (var filter in _known.Filters.Except(wanted))
        {
            await link.Client.UnsubscribeAsync(filter, cancellation);
        }

        await Keep(_known with { Filters = wanted });
    }

    /// <summary>Counts a message from the plant.</summary>
    public void Count() => _received++;

    public async Task NoteAlive()
    {
        if (clock.GetUtcNow() - _known.AliveAt > BetweenSigns)
        {
            await Keep(_known with { AliveAt = clock.GetUtcNow() });
        }
    }

    /// <summary>Returns a warning if the count has risen, whoever's messages those were.</summary>
    public async Task<string?> HearDropped(long count)
    {
        // A count that has fallen is that of a broker which has started again.
        var rise = count < _known.Dropped ? count : count - _known.Dropped;
        var isOfAbsence = clock.GetUtcNow() - _connectedAt <= CountsLag;
        if (rise > 0 && isOfAbsence && _received >= ShortestQueue)
        {
            await Lose($"The MQTT broker dropped {rise:N0} that did not fit a queue; raise its max_queued_messages.");
        }

        if (count != _known.Dropped)
        {
            await Keep(_known with { Dropped = count });
        }

        return rise > 0
            ? "the broker has dropped messages that did not fit some client's queue; raise its max_queued_messages"
            : null;
    }

    private Task Lose(string cause) =>
        losses.AddToEveryFleet(new Loss(_awaySince, _connectedAt, cause, clock.GetUtcNow()));

    private async Task Keep(Known known)
    {
        _known = known;
        await records.Put(RecordStore.NoFleet, Kind, Id, JsonFormat.Write(known));
    }

    /// <param name="Name">Of the session and its broker. With another, nothing is known.</param>
    /// <param name="Dropped">The broker's count when it last told it.</param>
    private sealed record Known(string Name, string[] Filters, DateTimeOffset AliveAt, long? Dropped);
}
