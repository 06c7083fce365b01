using JointPm.Twin.Grains.Interfaces;
using JointPm.Twin.Storage.Log;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace JointPm.Twin.Grains.Cluster;

/// <summary>
/// Wakes every planner when this silo starts, and whenever another comes or goes. A planner's timers and its solve die
/// with its silo, and its reminder is minutes away.
/// </summary>
internal sealed partial class PlannerWaker(
    IClusterMembershipService membership,
    IGrainFactory grains,
    EventLog log,
    IHostApplicationLifetime lifetime,
    TimeProvider clock,
    ILogger<PlannerWaker> logger
) : BackgroundService
{
    private static readonly TimeSpan Pause = TimeSpan.FromSeconds(2);

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        // Grains can be called only once the silo is up, which cancels this wait.
        var untilStarted = Task.Delay(Timeout.Infinite, lifetime.ApplicationStarted);
        await untilStarted.WaitAsync(stoppingToken).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await foreach (var _ in membership.MembershipUpdates.WithCancellation(stoppingToken))
        {
            while (!lifetime.ApplicationStopping.IsCancellationRequested && !await WakeAll())
            {
                await Task.Delay(Pause, clock, stoppingToken);
            }
        }
    }

    [LoggerMessage(LogLevel.Debug, "The planners could not be woken yet: {Cause}")]
    private static partial void LogAsleep(ILogger logger, string cause);

    private async Task<bool> WakeAll()
    {
        try
        {
            var fleets = await log.Fleets();
            await Task.WhenAll(fleets.Select(fleet => grains.GetGrain<IPlannerGrain>(fleet.Name).Nudge()));
            return true;
        }
        catch (Exception error) when (Outages.Explains(error))
        {
            LogAsleep(logger, error.Message);
            return false;
        }
    }
}
