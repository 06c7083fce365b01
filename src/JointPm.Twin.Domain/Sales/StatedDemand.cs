using JointPm.Planning.Scenarios;
using JointPm.Twin.Domain.Terms;
using JointPm.Twin.Domain.Warehouses;

namespace JointPm.Twin.Domain.Sales;

/// <summary>
/// What the user has said of one warehouse's demand, in scenarios and in events. The latest word counts, and a revision
/// has a word only on what it changes.
/// </summary>
internal sealed class StatedDemand
{
    // Demand is unlikely to be further from its mean than this many standard deviations.
    private const double Spreads = 2;

    // Adding a period up from its days must not turn 8,000 into 7,999.999999999999.
    private const int Decimals = 6;

    private readonly PeriodGrid _grid;
    private readonly List<Statement> _statements;
    private readonly bool _hasOtherPeriods;

    public StatedDemand(FleetMoment at, LineId line, WarehouseState state)
    {
        var ofEvents = state.Forecasts.Select(update => new Statement(
            update.Time,
            new DatedForecast(at.Terms.Before(update.Time).Grid, update)
        ));
        _grid = at.Grid;
        _statements = [.. ofEvents.Concat(OfRevisions(at, line)).OrderBy(statement => statement.Time)];
        _hasOtherPeriods = _statements.Exists(statement => statement.Says?.Grid.AgreesWith(_grid) is false);
    }

    /// <summary>Null where nothing is stated.</summary>
    public double? Mean(int period) => Of(period, Moment.Mean, DateTimeOffset.MaxValue);

    /// <inheritdoc cref="Mean"/>
    public double? StdDev(int period) => Of(period, Moment.StdDev, DateTimeOffset.MaxValue);

    /// <summary>A demand that the forecast makes unlikely. Null where nothing is stated.</summary>
    public double? High(int period) => Mean(period) + (Spreads * (StdDev(period) ?? 0));

    /// <summary>Whether the forecast makes a period with no sale unlikely.</summary>
    public bool SellsEachPeriod(int period) => Mean(period) > Spreads * (StdDev(period) ?? 0);

    /// <summary>What the user had forecast for a period by the time that it began.</summary>
    public double? MeanAtItsStart(int period) => Of(period, Moment.Mean, _grid.StartOf(period));

    private static IEnumerable<Statement> OfRevisions(FleetMoment at, LineId line)
    {
        DatedForecast? last = null;
        foreach (var revision in at.Terms.BackFrom(at.Revision).Reverse())
        {
            var says = DatedForecast.Of(revision, at.Terms.Products.LineIn(revision, line));
            if (says is null || last is null ? says == last : says.Repeats(last))
            {
                continue;
            }

            yield return new Statement(at.Terms.IsFirst(revision) ? DateTimeOffset.MinValue : revision.Time, says)
            {
                IsRevision = true,
                Replaces = last,
                From = last is null ? DateOnly.MinValue : revision.Grid.DateOf(revision.Grid.PeriodOf(revision.Time)),
            };
            last = says;
        }
    }

    private double? Of(int period, Moment moment, DateTimeOffset madeBy)
    {
        var first = _grid.DateOf(period);
        if (!_hasOtherPeriods)
        {
            return On(first, moment, madeBy)?.Value;
        }

        var days = _grid.DateOf(period + 1).DayNumber - first.DayNumber;
        var perDay = Enumerable.Range(0, days).Average(day => On(first.AddDays(day), moment, madeBy)?.PerDay);
        if (days * perDay is not { } sum)
        {
            return null;
        }

        return Math.Round(moment == Moment.Mean ? sum : Math.Sqrt(sum), Decimals);
    }

    private PeriodFigure? On(DateOnly day, Moment moment, DateTimeOffset madeBy)
    {
        // The scenario's newest figure, which stands unless an update has come since it last changed.
        PeriodFigure? ofScenario = null;
        for (var i = _statements.FindLastIndex(statement => statement.Time <= madeBy); i >= 0; i--)
        {
            var statement = _statements[i];
            if (day < statement.From)
            {
                continue;
            }

            if (statement.Says is not { } says)
            {
                break;
            }

            if (says.On(day, moment) is not { } figure)
            {
                continue;
            }

            if (!statement.IsRevision)
            {
                return figure;
            }

            ofScenario ??= figure;
            if (!says.AgreesOn(day, moment, statement.Replaces))
            {
                break;
            }
        }

        return ofScenario;
    }

    /// <param name="Says">Null for a revision that took the user's forecast away.</param>
    private sealed record Statement(DateTimeOffset Time, DatedForecast? Says)
    {
        public bool IsRevision { get; init; }

        /// <summary>The forecast of the revision before it.</summary>
        public DatedForecast? Replaces { get; init; }

        /// <summary>A revision leaves the periods that had ended as they were.</summary>
        public DateOnly From { get; init; }
    }
}
