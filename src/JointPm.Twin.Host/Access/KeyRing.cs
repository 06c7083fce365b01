using JointPm.Twin.Contracts;

namespace JointPm.Twin.Host.Access;

/// <summary>
/// The keys as this process last read them. Requests never wait for the database, and keys go on working while it is
/// away.
/// </summary>
internal sealed class KeyRing(KeyStore store, TimeProvider clock) : BackgroundService
{
    public static readonly TimeSpan RefreshPeriod = TimeSpan.FromMilliseconds(250);

    private volatile Reading _reading = new([], [], IsGuarding: false);
    private CancellationTokenSource _changed = new();

    /// <summary>Whether requests need a key: from the moment that the first one is made.</summary>
    public bool IsGuarding => _reading.IsGuarding;

    /// <summary>
    /// Cancelled when keys next change, which ends the streams so that each has to show its key again.
    /// </summary>
    public CancellationToken Changed => _changed.Token;

    /// <summary>Looked up by hash, so the time that it takes says nothing of any secret.</summary>
    public ApiKey? Find(string? secret) =>
        secret is null ? null : _reading.Valid.GetValueOrDefault(ApiKey.HashOf(secret));

    /// <summary>A revoked key keeps its name.</summary>
    public SenderView ViewOf(string sender) => new(sender, _reading.BySender.GetValueOrDefault(sender)?.Name);

    public async Task Load()
    {
        var keys = await store.All();
        var before = _reading;
        var valid = keys.Where(key => key.RevokedAt is null).ToDictionary(key => key.Sha256);
        _reading = new(
            valid,
            keys.ToDictionary(key => key.AsSender()),
            IsGuarding: before.IsGuarding || keys.Exists(key => !key.IsCalendarToken())
        );

        var someWereRevoked = !before.Valid.Keys.All(valid.ContainsKey);
        if (IsGuarding != before.IsGuarding || someWereRevoked)
        {
            await Interlocked.Exchange(ref _changed, new()).CancelAsync();
        }
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var ticks = new PeriodicTimer(RefreshPeriod, clock);
        while (await ticks.WaitForNextTickAsync(stoppingToken))
        {
            try
            {
                await Load();
            }
            catch (StorageUnavailableException)
            {
                // Nobody can change the keys meanwhile either.
            }
        }
    }

    private sealed record Reading(
        Dictionary<string, ApiKey> Valid,
        Dictionary<string, ApiKey> BySender,
        bool IsGuarding
    );
}
