using JointPm.Twin.Domain.Terms;
using JointPm.Twin.Domain.Warehouses;

namespace JointPm.Twin.Domain.Sales;

/// <summary>
/// What the user has said of one warehouse's demand, in scenarios and in events. The latest word counts.
/// </summary>
internal sealed class StatedDemand(FleetMoment at, string warehouse, WarehouseState state)
{
    // Demand is unlikely to be further from its mean than this many standard deviations.
    private const double Spreads = 2;

    private readonly List<Statement> _statements =
    [
        .. state
            .Forecasts.Select(update => new Statement(update.Time, update))
            .Concat(OfRevisions(at, warehouse))
            .OrderBy(statement => statement.Time),
    ];

    /// <summary>Null where nothing is stated.</summary>
    public double? Mean(int period) => Latest(period, DateTimeOffset.MaxValue, update => update.Mean);

    /// <inheritdoc cref="Mean"/>
    public double? StdDev(int period) => Latest(period, DateTimeOffset.MaxValue, update => update.StdDev);

    /// <summary>A demand that the forecast makes unlikely. Null where nothing is stated.</summary>
    public double? High(int period) => Mean(period) + (Spreads * (StdDev(period) ?? 0));

    /// <summary>Whether the forecast makes a period with no sale unlikely.</summary>
    public bool SellsEachPeriod(int period) => Mean(period) > Spreads * (StdDev(period) ?? 0);

    /// <summary>What the user had forecast for a period by the time that it began.</summary>
    public double? MeanAtItsStart(int period) => Latest(period, at.Grid.StartOf(period), update => update.Mean);

    private static IEnumerable<Statement> OfRevisions(FleetMoment at, string warehouse)
    {
        var inForce = at.Revision;
        ForecastUpdate? last = null;
        foreach (var revision in at.Terms.Revisions)
        {
            var time = at.Terms.IsFirst(revision) ? DateTimeOffset.MinValue : revision.Time;
            var update = revision.Warehouses.GetValueOrDefault(warehouse)?.Demand is { } demand
                ? new ForecastUpdate(
                    time,
                    at.Grid.PeriodOf(revision.Scenario.Calendar.Start),
                    [.. demand.Mean],
                    [.. demand.StdDev]
                )
                : null;

            // A revision that repeats the demand says nothing new, and must not undo the updates sent since.
            if (!SayTheSame(last, update))
            {
                last = update;
                yield return new Statement(time, update);
            }

            if (ReferenceEquals(revision, inForce))
            {
                yield break;
            }
        }
    }

    private static bool SayTheSame(ForecastUpdate? one, ForecastUpdate? other) =>
        one is null || other is null
            ? one == other
            : one.From == other.From && one.Mean.SequenceEqual(other.Mean) && one.StdDev!.SequenceEqual(other.StdDev!);

    private double? Latest(int period, DateTimeOffset madeBy, Func<ForecastUpdate, double[]?> series)
    {
        for (var i = _statements.FindLastIndex(statement => statement.Time <= madeBy); i >= 0; i--)
        {
            var update = _statements[i].Update;
            if (update is null)
            {
                return null;
            }

            if (update.From <= period && series(update) is { } values)
            {
                return values[Math.Min(period - update.From, values.Length - 1)];
            }
        }

        return null;
    }

    /// <param name="Update">Null for a revision that took the user's forecast away.</param>
    private sealed record Statement(DateTimeOffset Time, ForecastUpdate? Update);
}
