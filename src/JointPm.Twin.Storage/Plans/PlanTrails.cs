using System.Collections.Concurrent;
using JointPm.Planning.Plans;
using JointPm.Planning.Scenarios;
using JointPm.Twin.Domain.Folds;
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

    private readonly ConcurrentDictionary<int, ConcurrentDictionary<(int Version, PeriodGrid From), Excerpt>> _kept =
        new();

    /// <summary>From some period up to the running one, each by the last plan that was made before it ended.</summary>
    public async Task<PlanTrail> Since(Func<int> firstPeriod, int fleet, FleetMoment at, ReadPoint point)
    {
        if (await plans.Latest(fleet, point) is not { } latest)
        {
            return PlanTrail.None;
        }

        var periods = new Dictionary<int, PeriodWork>();
        var first = firstPeriod();
        var inForce = latest;
        for (var period = at.Period; period >= first && inForce is not null; period--)
        {
            var span = at.Grid.SpanOf(period);
            var beforeEnd = point with { AsOf = Stretch.Earlier(span.End.AddTicks(-1), point.AsOf) };
            inForce = inForce.Now < span.End ? inForce : await plans.Latest(fleet, beforeEnd);
            if (inForce is not null && await WorkIn(fleet, inForce, at.Grid, period, beforeEnd) is { } work)
            {
                periods[period] = work;
            }
        }

        return new PlanTrail(periods, (await Of(fleet, latest, at.Grid, at.Period)).Shock);
    }

    /// <summary>A plan's leases, returns and visits.</summary>
    public async Task<Decision[]> Decisions(int fleet, PlanHeader header, FleetMoment at) =>
        (await Of(fleet, header, at.Grid, at.Period)).Decisions;

    /// <summary>Lets go of what is kept for a removed fleet.</summary>
    public void Forget(int fleet) => _kept.TryRemove(fleet, out _);

    /// <summary>A plan of an earlier release left the period in which it was made to the plan before it.</summary>
    private async Task<PeriodWork?> WorkIn(int fleet, PlanHeader header, PeriodGrid grid, int period, ReadPoint point)
    {
        var work = (await Of(fleet, header, grid, period)).Work;
        if (work is not null || header.Start <= grid.StartOf(period))
        {
            return work;
        }

        var begun = await plans.Latest(fleet, point, startedBy: grid.StartOf(period));
        return begun is null ? null : (await Of(fleet, begun, grid, period)).Work;
    }

    private async ValueTask<Excerpt> Of(int fleet, PlanHeader header, PeriodGrid grid, int period)
    {
        var kept = _kept.GetOrAdd(fleet, _ => new());
        var key = (header.Version, grid.From(period));
        if (kept.TryGetValue(key, out var known))
        {
            return known;
        }

        if (kept.Count >= MostKeptOfFleet)
        {
            kept.Clear();
        }

        var plan = await plans.Load(fleet, header.Version);
        return kept[key] = new Excerpt(plan.WorkIn(grid, period), plan.AllDecisions(), plan.Shock);
    }

    /// <param name="Work">Null if the plan does not cover the period.</param>
    private sealed record Excerpt(PeriodWork? Work, Decision[] Decisions, LearningShock? Shock);
}
