using System.Collections.Immutable;
using JointPm.Twin.Domain.Events;
using JointPm.Twin.Domain.Folds;
using JointPm.Twin.Domain.Terms;

namespace JointPm.Twin.Domain.Warehouses;

/// <summary>Keeps a warehouse's forecast updates, each in the periods that the fleet had when it was sent.</summary>
internal sealed class Forecasts(FleetTerms terms)
{
    /// <summary>All that it takes from the terms, for a fold's basis.</summary>
    public IEnumerable<object> Calendars =>
        from pair in terms.Revisions.Take(terms.EndsWith + 1 ?? terms.Revisions.Count).Zip(terms.Revisions.Skip(1))
        where pair.First.Grid != pair.Second.Grid
        select new { Until = pair.Second.Time, Periods = new PeriodCursor(pair.First.Grid) };

    /// <summary>
    /// Keeps of the last update what the new one leaves standing, and what it said of periods that have begun.
    /// </summary>
    public ImmutableList<ForecastUpdate> After(ImmutableList<ForecastUpdate> updates, ForecastUpdated e)
    {
        var grid = terms.Before(e.Time).Grid;
        int? until = e.Until >= e.From ? grid.PeriodOf(e.Until.Value) : null;
        var update = new ForecastUpdate(e.Time, grid.PeriodOf(e.From), e.Mean, e.StdDev, until);
        if (until is not null || updates is not [.., var last] || terms.Before(last.Time).Grid != grid)
        {
            return updates.Add(update);
        }

        var firstReplaced = Math.Max(update.From, grid.PeriodOf(e.Time) + 1);
        var kept = Math.Max(1, firstReplaced - last.From);
        var shortened = last with
        {
            Mean = [.. last.Mean.Take(kept)],
            StdDev = update.StdDev is null ? last.StdDev : last.StdDev?.Take(kept).ToArray(),
        };
        return updates.SetItem(updates.Count - 1, shortened).Add(update);
    }
}
