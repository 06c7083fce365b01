using JointPm.Planning.Scenarios;
using JointPm.Twin.Domain.Terms;
using JointPm.Twin.Domain.Warehouses;

namespace JointPm.Twin.Domain.Sales;

/// <summary>
/// A forecast with the periods that it was given in, so that it means the same under any later calendar.
/// </summary>
internal sealed class DatedForecast(PeriodGrid grid, ForecastUpdate update)
{
    // Whoever restates a forecast for another length of period rounds it.
    private const double RoundingOfRestated = 0.01;

    private readonly DateOnly _first = grid.DateOf(update.From);

    public PeriodGrid Grid => grid;

    private ForecastUpdate Update => update;

    public static DatedForecast? Of(Revision revision, Warehouse? line) =>
        line?.Demand is { } demand
            ? new(
                revision.Grid,
                new ForecastUpdate(revision.Time, From: 0, [.. demand.Mean], [.. demand.StdDev], Until: null)
            )
            : null;

    public bool Repeats(DatedForecast other) =>
        grid == other.Grid
        && update.Mean.SequenceEqual(other.Update.Mean)
        && update.StdDev!.SequenceEqual(other.Update.StdDev!);

    /// <summary>What it says of the period that holds a day. Null if it says nothing.</summary>
    public PeriodFigure? On(DateOnly day, Moment moment)
    {
        if (day < _first || (moment == Moment.Mean ? update.Mean : update.StdDev) is not { } values)
        {
            return null;
        }

        var period = grid.PeriodOf(day);
        if (period > update.Until)
        {
            return null;
        }

        var value = values[Math.Min(period - update.From, values.Length - 1)];
        var days = grid.DateOf(period + 1).DayNumber - grid.DateOf(period).DayNumber;
        return new PeriodFigure(value, PerDay: (moment == Moment.Mean ? value : value * value) / days);
    }

    public bool AgreesOn(DateOnly day, Moment moment, DatedForecast? other)
    {
        if (On(day, moment) is not { } own || other?.On(day, moment) is not { } others)
        {
            return false;
        }

        return grid.Length == other.Grid.Length
            ? own.Value == others.Value
            : Math.Abs(own.PerDay - others.PerDay) <= RoundingOfRestated * others.PerDay;
    }
}

internal enum Moment
{
    Mean,
    StdDev,
}

/// <param name="PerDay">What adds up over days: a day's share of the mean, or of the variance.</param>
internal readonly record struct PeriodFigure(double Value, double PerDay);
