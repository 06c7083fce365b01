using System.Text.Json;
using JointPm.Twin.Contracts;
using JointPm.Twin.Domain.Events;
using JointPm.Twin.Domain.Terms;

namespace JointPm.Twin.Domain.Views;

/// <summary>One subject's recent past, for charts.</summary>
/// <param name="Points">The state at evenly spaced times, over the last 26 periods or one horizon.</param>
/// <param name="Events">
/// Of that time, the latest first: the last hundred, and before those the failures and services.
/// </param>
internal sealed record History<TPoint>(IReadOnlyList<TPoint> Points, IReadOnlyList<PastEvent> Events);

internal sealed record MachinePoint(DateTimeOffset Time, double AgeHours, double HazardPerHour);

internal sealed record WarehousePoint(DateTimeOffset Time, double Stock);

internal sealed record PastEvent(
    DateTimeOffset Time,
    string Type,
    string Source,
    string Id,
    JsonElement Data,
    bool Voided
);

/// <summary>Which times and events a history shows.</summary>
internal sealed class HistoryWindow(FleetMoment at)
{
    private const int Samples = 200;
    private const int LeastPeriods = 26;
    private const int LatestEvents = 100;
    private const int MostEvents = 1000;

    private readonly int _first = Math.Max(0, at.Period - Math.Max(LeastPeriods, at.Terms.Current.Calendar.Horizon));

    /// <summary>Null if it reaches back to the opening, and so shows what is dated before that too.</summary>
    public DateTimeOffset? From => at.Grid.StartOf(_first) == at.Terms.Opening ? null : at.Grid.StartOf(_first);

    public static List<PastEvent> Select(IEnumerable<FleetEvent> events, HashSet<EventIdentity> voided) =>
        [
            .. events
                .OrderByDescending(e => e.Time)
                .Where((e, i) => i < LatestEvents || e.Type is EventTypes.MachineFailed or EventTypes.MachineServiced)
                .Take(MostEvents)
                .Select(e => new PastEvent(
                    e.Time,
                    e.Type,
                    e.Source,
                    e.Id,
                    JsonElement.Parse(e.Data),
                    voided.Contains(e)
                )),
        ];

    /// <summary>
    /// The same moments of every period, or a weekly delivery would show in some weeks and not in others.
    /// </summary>
    public IEnumerable<DateTimeOffset> Times()
    {
        var periods = Math.Max(0, at.Period - _first + 1);
        var steps = Math.Max(1, Samples / Math.Max(1, periods));
        var times =
            from period in Enumerable.Range(_first, periods)
            let span = at.Grid.SpanOf(period)
            from step in Enumerable.Range(0, steps)
            select span.Start + (span.Duration * step / steps);
        return times.Where(time => time < at.Now).Append(at.Now);
    }
}
