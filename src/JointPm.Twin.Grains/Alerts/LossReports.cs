using JointPm.Twin.Contracts;
using JointPm.Twin.Domain.Doubts;
using JointPm.Twin.Grains.Interfaces;
using JointPm.Twin.Grains.Reading;
using JointPm.Twin.Storage;
using JointPm.Twin.Storage.Log;

namespace JointPm.Twin.Grains.Alerts;

/// <summary>Keeps what connections have lost as doubts, and has the alerts follow.</summary>
internal sealed class LossReports(LossStore store, EventLog log, FleetReader reader, IGrainFactory grains)
{
    /// <summary>What belongs to no fleet or machine of this twin leaves nothing in doubt.</summary>
    public async Task Add(string fleet, string machine, Loss loss)
    {
        if (await log.Fleet(fleet) is not null && await reader.OpenLog(fleet) is var at && at.Terms.HasMachine(machine))
        {
            await store.Add(at.Id, machine, loss);
            await Review(fleet);
        }
    }

    /// <summary>For a loss of which nobody can say whose messages it took.</summary>
    public async Task AddToEveryFleet(Loss loss)
    {
        foreach (var fleet in await log.Fleets())
        {
            await store.Add(fleet.Id, Doubt.OfFleet, loss);
            await Review(fleet.Name);
        }
    }

    /// <inheritdoc cref="Losses.Without"/>
    public async Task Withdraw(string fleet, string machine, DateTimeOffset from)
    {
        if (await log.Fleet(fleet) is { } row)
        {
            await store.Withdraw(row.Id, machine, from);
            await Review(fleet);
        }
    }

    /// <summary>A person has checked them.</summary>
    /// <param name="subject">Null for all.</param>
    /// <exception cref="NotFoundException">There is no such fleet.</exception>
    public async Task Settle(string fleet, string? subject)
    {
        var id = (await reader.OpenLog(fleet)).Id;
        foreach (var losses in (await store.All(id)).Where(losses => subject is null || losses.Subject == subject))
        {
            await store.Settle(id, losses.Subject);
        }

        await Review(fleet);
    }

    private Task Review(string fleet) => grains.GetGrain<IAlertsGrain>(fleet).Review();
}
