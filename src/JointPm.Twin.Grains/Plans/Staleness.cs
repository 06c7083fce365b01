using JointPm.Twin.Domain.Events;
using JointPm.Twin.Domain.Outlook;
using JointPm.Twin.Domain.Plans;
using JointPm.Twin.Grains.Reading;
using JointPm.Twin.Storage.Log;
using JointPm.Twin.Storage.Plans;

namespace JointPm.Twin.Grains.Plans;

/// <summary>Says from what is stored whether a fleet's plan is out of date.</summary>
internal sealed class Staleness(FleetReader reader, EventLog log, PlanStore plans, Estimates estimates)
{
    public async Task<bool> NeedsPlan(FleetAt at)
    {
        if (PlanSchedule.IsManual(at.Terms))
        {
            return false;
        }

        if (await plans.Latest(at.Id, failedToo: true) is not { } last)
        {
            return true;
        }

        if (
            PlanSchedule.HasExpired(at.Moment, last.Start)
            || await log.HasEventAfter(at.Id, last.Sequence, EventKind.Replanning)
        )
        {
            return true;
        }

        // Without news there is nothing to weigh, and so no plan can call for itself.
        var hasNews = at.Sequence > last.Sequence || PlanSchedule.IsLaterDay(at.Moment, last.Now);
        return hasNews && last.Failure is null && await HasDrifted(at.Name, last.Version);
    }

    private async Task<bool> HasDrifted(string fleet, int version)
    {
        var at = await reader.Open(fleet);
        var estimate = await estimates.Of(at);
        var latest = await plans.Load(at.Id, version);
        return await Task.Run(() => Drift.IsMaterial(estimate, latest));
    }
}
