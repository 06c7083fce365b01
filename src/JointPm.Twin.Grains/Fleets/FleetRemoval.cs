using JointPm.Twin.Contracts;
using JointPm.Twin.Domain.Terms;
using JointPm.Twin.Grains.Interfaces;
using JointPm.Twin.Grains.Reading;
using JointPm.Twin.Storage;
using JointPm.Twin.Storage.Journal;
using JointPm.Twin.Storage.Log;
using JointPm.Twin.Storage.Plans;
using Microsoft.Extensions.Hosting;

namespace JointPm.Twin.Grains.Fleets;

/// <summary>Removes fleets, and now and then finishes the removals that a crash or another silo has left.</summary>
internal sealed class FleetRemoval(
    RemovedFleets removed,
    FleetReader reader,
    IGrainFactory grains,
    EventLog log,
    TermsCache termsCache,
    PlanTrails trails,
    Estimates estimates,
    IHostApplicationLifetime lifetime,
    TimeProvider clock
) : BackgroundService
{
    private static readonly TimeSpan BetweenSweeps = TimeSpan.FromHours(1);

    /// <exception cref="NotFoundException">There is no such fleet.</exception>
    public async Task Remove(string name)
    {
        var grain = reader.Grain(name);
        int id;
        try
        {
            id = await removed.Remove(name) ?? throw FleetNames.Missing(name);
        }
        finally
        {
            // A commit that was reported as failed may have happened.
            await grain.Forget();
        }

        await grains.GetGrain<IPlannerGrain>(name).Forget();
        await Clear(id, lifetime.ApplicationStopping);
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var ticks = new PeriodicTimer(BetweenSweeps, clock);
        do
        {
            try
            {
                foreach (var id in await removed.Ids())
                {
                    await Clear(id, stoppingToken);
                }
            }
            catch (StorageUnavailableException)
            {
                // Nobody can read those rows meanwhile, so the next sweep will do.
            }
        } while (await ticks.WaitForNextTickAsync(stoppingToken));
    }

    private async Task Clear(int id, CancellationToken cancellation)
    {
        await removed.Purge(id, cancellation);
        log.Forget(id);
        termsCache.Forget(id);
        trails.Forget(id);
        estimates.Forget(id);
    }
}
