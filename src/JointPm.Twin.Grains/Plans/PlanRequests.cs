using JointPm.Twin.Grains.Interfaces;
using JointPm.Twin.Storage.Plans;

namespace JointPm.Twin.Grains.Plans;

internal static class PlanRequests
{
    /// <summary>
    /// The stored attempt of a version, once there is one. Null if it is lost, as when the database failed.
    /// </summary>
    public static async Task<PlanHeader?> Await(
        this IPlannerGrain planner,
        PlanStore plans,
        int fleet,
        int version,
        CancellationToken cancellation
    )
    {
        while (true)
        {
            await planner.WaitFor(version).WaitAsync(cancellation);
            var isPromised = await planner.LastPromised() >= version;
            var header = await plans.Find(fleet, version);
            if (header is not null || !isPromised)
            {
                return header;
            }
        }
    }
}
