using JointPm.Twin.Contracts;
using JointPm.Twin.Grains.Cluster;
using JointPm.Twin.Grains.Interfaces;

namespace JointPm.Twin.Host.Connectors;

/// <summary>Keeps each connector running on one silo of the cluster, and starts it again after any fault.</summary>
internal sealed partial class Supervisor(
    IEnumerable<IProtocol> protocols,
    Roles roles,
    TimeProvider clock,
    IHostApplicationLifetime lifetime,
    ILogger<Supervisor> logger
) : BackgroundService
{
    // Waits are stretched by up to this share, so that twins do not all come back at once.
    private const double Jitter = 0.2;

    private static readonly TimeSpan FirstBackOff = TimeSpan.FromMilliseconds(250);
    private static readonly TimeSpan LongestBackOff = TimeSpan.FromSeconds(8);
    private static readonly TimeSpan Term = TimeSpan.FromSeconds(10);
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(500);

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        // Grains can be called only once the silo is up, and a connector must say goodbye before that goes down.
        using var stopping = CancellationTokenSource.CreateLinkedTokenSource(
            stoppingToken,
            lifetime.ApplicationStopping
        );
        await Task.Delay(Timeout.Infinite, lifetime.ApplicationStarted)
            .WaitAsync(stopping.Token)
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        var connectors = protocols.SelectMany(protocol => protocol.Connectors);
        await Task.WhenAll(connectors.Select(connector => Keep(connector, stopping.Token)))
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    [LoggerMessage(LogLevel.Warning, "No {Connection} session: {Cause}. Trying again in {Seconds:0.#} s.")]
    private static partial void LogLost(ILogger logger, string connection, string cause, double seconds);

    private static TimeSpan BackOff(int failures)
    {
        var seconds = Math.Min(LongestBackOff.TotalSeconds, FirstBackOff.TotalSeconds * Math.Pow(2, failures));
        return TimeSpan.FromSeconds(seconds * (1 + (Jitter * Random.Shared.NextDouble())));
    }

    private static async Task ShowDown(Connection connection, string cause)
    {
        try
        {
            connection.Down(cause);
            await connection.Save(atOnce: true);
        }
        catch (StorageUnavailableException)
        {
            // Nobody can read it meanwhile either.
        }
    }

    private async Task Keep(IConnector connector, CancellationToken stopping)
    {
        var connection = connector.Connection;
        var failures = 0;
        Sender.Current = connection.Name;
        while (!stopping.IsCancellationRequested)
        {
            var started = clock.GetTimestamp();
            var hasRole = false;
            try
            {
                hasRole = await roles.Claim(connection.Name, Term);
                await (hasRole ? Run(connector, stopping) : Task.Delay(Pause, clock, stopping));
            }
            catch (Exception error) when (!stopping.IsCancellationRequested)
            {
                // A session that fails at once, again and again, must go on backing off.
                failures = clock.GetElapsedTime(started) > LongestBackOff ? 0 : failures;
                var wait = BackOff(failures++);
                var cause = error.GetBaseException().Message.TrimEnd('.');
                LogLost(logger, connection.Name, cause, wait.TotalSeconds);
                if (hasRole)
                {
                    await ShowDown(connection, cause);
                }

                await Task.Delay(wait, clock, stopping);
            }
        }
    }

    private async Task Run(IConnector connector, CancellationToken stopping)
    {
        var connection = connector.Connection;
        var before = await connection.Load();
        connection.Down(before is { Alive: false, Problem: { } last } ? last : "it is connecting");
        await Together.UntilOneEnds([connector.Session, ended => KeepRole(connection, ended)], stopping);
    }

    private async Task KeepRole(Connection connection, CancellationToken ended)
    {
        while (await roles.Claim(connection.Name, Term).WaitAsync(ended))
        {
            await connection.Save();
            await Task.Delay(Pause, clock, ended);
        }
    }
}
