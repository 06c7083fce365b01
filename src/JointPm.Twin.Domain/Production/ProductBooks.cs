using JointPm.Twin.Domain.Folds;

namespace JointPm.Twin.Domain.Production;

/// <summary>What one machine has made of one product.</summary>
[GenerateSerializer, Immutable, Alias("jointpm.ProductBooks")]
internal sealed record ProductBooks
{
    private const double HalfLifeHours = 4 * 7 * 24;

    public static ProductBooks None { get; } = new();

    [Id(0)]
    public double Units { get; init; }

    /// <summary>Those that it has added to the store since the product was last counted there.</summary>
    [Id(1)]
    public double SinceCount { get; init; }

    [Id(2)]
    public DateTimeOffset? CountedAt { get; init; }

    /// <summary>The period in which it last made some, and how many.</summary>
    [Id(3)]
    public int Period { get; init; }

    [Id(4)]
    public double PeriodUnits { get; init; }

    [Id(5)]
    public DateTimeOffset? LastMade { get; init; }

    /// <summary>Its units until then, with older weeks counting for less.</summary>
    [Id(6)]
    public double Recent { get; init; }

    public double UnitsIn(int period) => period == Period ? PeriodUnits : 0;

    public double RecentAt(DateTimeOffset time) =>
        LastMade is { } last ? Recent * Math.Pow(2, -(time - last).TotalHours / HalfLifeHours) : 0;

    public ProductBooks With(double units, string key, Stretch time, Workplace workplace)
    {
        var period = workplace.Periods.PeriodOf(time.From);

        // The opening comes before the events of its instant, and a count after them.
        var counted = Stretch.Later(workplace.OpeningOfProduct(key).AddTicks(-1), CountedAt);
        return this with
        {
            Units = Units + units,
            SinceCount = SinceCount + (units * workplace.ShareAfter(time, counted)),
            Period = period,
            PeriodUnits = UnitsIn(period) + units,
            LastMade = time.To,
            Recent = RecentAt(time.To) + units,
        };
    }

    /// <summary>What it made before a count is in that count.</summary>
    public ProductBooks Counted(DateTimeOffset time) =>
        this with
        {
            CountedAt = time,
            SinceCount = LastMade > time ? SinceCount : 0,
        };
}
