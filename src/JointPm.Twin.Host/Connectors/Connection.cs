using System.Collections.Concurrent;
using JointPm.Planning.Documents;
using JointPm.Twin.Storage;

namespace JointPm.Twin.Host.Connectors;

/// <summary>How one connection stands.</summary>
/// <param name="Name">Also the sender of its events.</param>
/// <param name="Address">Without any secret that the configured one holds.</param>
internal sealed record ConnectionView(string Name, string Protocol, string Address)
{
    public bool Alive { get; init; }

    /// <summary>When it last came up or went down.</summary>
    public DateTimeOffset? Since { get; init; }

    /// <summary>Why it is not alive, or what else needs attention.</summary>
    public string? Problem { get; init; }

    /// <summary>Whether it waits for a person to resume it.</summary>
    public bool Stopped { get; init; }

    public DateTimeOffset? LastMessageAt { get; init; }

    /// <summary>What that message was, such as its topic.</summary>
    public string? LastMessage { get; init; }

    public long DeadLetters { get; init; }

    /// <summary>The edge nodes or devices behind it.</summary>
    public IReadOnlyList<PeerView> Peers { get; init; } = [];
}

/// <param name="Note">Why it is not alive.</param>
internal sealed record PeerView(string Name, bool Alive, DateTimeOffset? LastMessageAt, string? Note);

/// <summary>
/// One connection's state. The silo that holds the connection keeps it in the database, so that any silo can show it.
/// </summary>
internal sealed class Connection(ConnectionView configured, RecordStore records, TimeProvider clock)
{
    private const string Kind = "connection";
    private const int LongestMessage = 200;

    // A new message alone is not worth a write more often than this.
    private static readonly TimeSpan BetweenWrites = TimeSpan.FromSeconds(2);

    private readonly Lock _lock = new();
    private readonly ConcurrentDictionary<string, PeerView> _peers = new();
    private readonly ConnectionView _configured = configured;
    private ConnectionView _state = configured;
    private ConnectionView? _saved;
    private long _savedAt;

    public string Name => _configured.Name;

    /// <summary>An address as it may be shown.</summary>
    public static string Shown(Uri address) => $"{address.Scheme}://{address.Authority}";

    public async Task<ConnectionView> Read() =>
        await records.Read<ConnectionView>(RecordStore.NoFleet, Kind, Name) is { } stored
        && stored.Address == _configured.Address
            ? stored
            : _configured;

    /// <summary>Carries on from what the last holder left.</summary>
    public async Task<ConnectionView> Load()
    {
        var stored = await Read();
        Change(_ => stored);
        _saved = stored;
        return stored;
    }

    public void Up() => Become(alive: true, problem: null);

    public void Down(string problem)
    {
        Become(alive: false, problem);
        _peers.Clear();
    }

    public void Warn(string? problem) => Change(state => state with { Problem = problem });

    public void Heard(string message) =>
        Change(state =>
            state with
            {
                LastMessageAt = clock.GetUtcNow(),
                LastMessage = message[..Math.Min(message.Length, LongestMessage)],
            }
        );

    public void Show(PeerView peer)
    {
        if (peer != _peers.GetValueOrDefault(peer.Name))
        {
            _peers[peer.Name] = peer;

            // Another instance is what makes it due for a write.
            Change(state => state with { });
        }
    }

    public void Change(Func<ConnectionView, ConnectionView> change)
    {
        lock (_lock)
        {
            _state = change(_state);
        }
    }

    /// <summary>Writes nothing while nothing changes.</summary>
    public async Task Save(bool atOnce = false)
    {
        var state = _state;
        var isDue = atOnce || state.Alive != _saved?.Alive || clock.GetElapsedTime(_savedAt) >= BetweenWrites;
        if (isDue && !ReferenceEquals(state, _saved))
        {
            var whole = state with { Peers = [.. _peers.Values.OrderBy(peer => peer.Name, StringComparer.Ordinal)] };
            await records.Put(RecordStore.NoFleet, Kind, Name, JsonFormat.Write(whole));
            _saved = state;
            _savedAt = clock.GetTimestamp();
        }
    }

    private void Become(bool alive, string? problem) =>
        Change(state =>
            state with
            {
                Alive = alive,
                Problem = problem,
                Since = alive == state.Alive ? state.Since ?? clock.GetUtcNow() : clock.GetUtcNow(),
            }
        );
}
