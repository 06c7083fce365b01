using JointPm.Twin.Domain.Warehouses;

namespace JointPm.Twin.Domain.Sales;

/// <summary>The sales that are dated in one period, with the demand that they are believed to show.</summary>
internal sealed record SalesReport(int Period, SalesTally Tally, double Units)
{
    /// <summary>Where it says that it starts, if that is before its own period.</summary>
    public double? From => Tally.From < Period ? Tally.From : null;

    public double Until => Tally.Until;
}

/// <summary>Some time, in positions on the period grid.</summary>
internal readonly record struct Extent(double From, double To)
{
    public double Length => Math.Max(0, To - From);

    /// <summary>Each period that it reaches into, and the share of that period.</summary>
    public IEnumerable<(int Period, double Share)> Periods()
    {
        for (var period = (int)Math.Floor(From); period < To && From < To; period++)
        {
            yield return (period, Math.Min(To, period + 1) - Math.Max(From, period));
        }
    }

    public Extent Within(double from, double to) => new(Math.Max(From, from), Math.Min(To, to));

    public double ShareWithin(double from, double to) => Length > 0 ? Within(from, to).Length / Length : 0;
}

internal static class Medians
{
    /// <summary>The lower of two middle values, so that one large value of two is not taken for usual.</summary>
    public static double? MedianOrNull(this IEnumerable<double> values) =>
        values.Order().ToList() is { Count: > 0 } sorted ? sorted[(sorted.Count - 1) / 2] : null;

    /// <summary>The items within some places of one, without it. The place may be just past the end.</summary>
    public static List<T> Around<T>(this List<T> items, int place, int reach) =>
        [
            .. items[Math.Max(0, place - reach)..Math.Min(place, items.Count)],
            .. items[Math.Min(place + 1, items.Count)..Math.Min(place + 1 + reach, items.Count)],
        ];
}
