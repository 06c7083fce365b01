using System.Collections.Concurrent;
using JointPm.Planning.Plans;
using JointPm.Twin.Domain.Plans;
using JointPm.Twin.Domain.Terms;

namespace JointPm.Twin.Storage.Plans;

/// <summary>
/// Reads what the plans said for recent periods. A plan is large, so the little that is needed is kept.
/// </summary>
internal sealed class PlanTrails(PlanStore plans)
{
    // Enough for the present trail and one of the past.
    private const int MostKeptOfFleet = 2 * (PlanTrail.MostPeriods + 1);

    private readonly ConcurrentDictionary<int, ConcurrentDictionary<(int Version, DateOnly Start), Excerpt>> _kept =
        new();

    /// <summary>
    /// From some period up to the running one, each by the last plan that had been made when it began.
    /// </summary>
    public async Task<PlanTrail> Since(Func<int> firstPeriod, int fleet, FleetMoment at, ReadPoint point)
    {
        if (await plans.Latest(fleet, point) is not { } latest)
        {
            return PlanTrail.None;
        }

        var periods = new Dictionary<int, PeriodDecisions>();
        var first = firstPeriod();
        var inForce = latest;
        for (var period = at.Period; period >= first && inForce is not null; period--)
        {
            var start = at.Grid.StartOf(period);
            inForce = inForce.Start <= start ? inForce : await plans.Latest(fleet, point, startedBy: start);
            if (inForce is not null && (await Of(fleet, inForce, at.Grid.DateOf(period))).Decisions is { } decisions)
            {
                periods[period] = decisions;
            }
        }

        var ofLatest = await Of(fleet, latest, at.Grid.DateOf(at.Grid.PeriodOf(latest.Start)));
        return new PlanTrail(periods, ofLatest.Shock);
    }

    private async ValueTask<Excerpt> Of(int fleet, PlanHeader header, DateOnly start)
    {
        var kept = _kept.GetOrAdd(fleet, _ => new());
        if (kept.TryGetValue((header.Version, start), out var known))
        {
            return known;
        }

        if (kept.Count >= MostKeptOfFleet)
        {
            kept.Clear();
        }

        var plan = await plans.Load(fleet, header.Version);
        var decisions = plan.IndexOfPeriod(start) >= 0 ? PeriodDecisions.Of(plan, start) : null;
        return kept[(header.Version, start)] = new Excerpt(decisions, plan.Shock);
    }

    /// <param name="Decisions">Null if the plan does not reach the period.</param>
    private sealed record Excerpt(PeriodDecisions? Decisions, LearningShock? Shock);
}
