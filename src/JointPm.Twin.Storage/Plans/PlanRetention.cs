using JointPm.Twin.Domain.Plans;
using JointPm.Twin.Domain.Terms;

namespace JointPm.Twin.Storage.Plans;

/// <summary>Deletes old plans, but none that the twin still goes by.</summary>
internal sealed class PlanRetention(PlanStore plans)
{
    private const int PlansAtOnce = 100;

    public async Task DeleteBefore(DateTimeOffset time, int fleet, FleetMoment at)
    {
        var old = await plans.MadeBefore(fleet, time);
        var spare = old.Count > 0 ? old.Except(await Needed(fleet, at)) : [];
        foreach (var versions in spare.Chunk(PlansAtOnce))
        {
            await plans.Delete(fleet, versions);
        }
    }

    /// <summary>
    /// The last attempt, from which versions count on; the plan in force; and those that <see cref="PlanTrails"/> fills
    /// silences from.
    /// </summary>
    private async Task<IEnumerable<int>> Needed(int fleet, FleetMoment at)
    {
        List<PlanHeader?> needed = [await plans.Latest(fleet, failedToo: true), await plans.Latest(fleet)];
        for (var period = at.Period - PlanTrail.MostPeriods; period <= at.Period; period++)
        {
            var span = at.Grid.SpanOf(period);
            var beforeEnd = new ReadPoint(AsOf: span.End.AddTicks(-1));
            needed.Add(await plans.Latest(fleet, beforeEnd));
            needed.Add(await plans.Latest(fleet, beforeEnd, startedBy: span.Start));
        }

        return needed.OfType<PlanHeader>().Select(header => header.Version);
    }
}
