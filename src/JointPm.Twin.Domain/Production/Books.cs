using System.Collections.Immutable;
using JointPm.Twin.Domain.Folds;
using JointPm.Twin.Domain.Terms;

namespace JointPm.Twin.Domain.Production;

/// <summary>What a machine has run and made, as far as that is settled.</summary>
[GenerateSerializer, Immutable, Alias("jointpm.Books")]
internal sealed record Books
{
    private const int MostGaps = 50;

    // A failure this soon after the last reported hour has a known age. Stops this short do not part two gaps.
    private static readonly TimeSpan Day = TimeSpan.FromDays(1);

    // A machine that fails after this long with no word of its hours has been running, to an age that nobody knows.
    private static readonly TimeSpan LongUnseen = TimeSpan.FromDays(14);

    [Id(0)]
    public double AgeHours { get; init; }

    [Id(1)]
    public double TotalHours { get; init; }

    [Id(2)]
    public double Units { get; init; }

    /// <summary>The <see cref="ProductKey.Sole"/> product's <see cref="SinceCountOf"/>.</summary>
    [Id(3)]
    public double UnitsSinceCount { get; init; }

    /// <summary>The period of its latest production, and the hours that it ran in it.</summary>
    [Id(4)]
    public int Period { get; init; }

    [Id(5)]
    public double PeriodHours { get; init; }

    [Id(6)]
    public Wear Wear { get; init; } = Wear.None;

    /// <summary>The end of the last time that a report covers. Null if none covers any.</summary>
    [Id(7)]
    public DateTimeOffset? SeenUntil { get; init; }

    /// <summary>When its age was last set.</summary>
    [Id(8)]
    public DateTimeOffset? RenewedAt { get; init; }

    /// <summary>When the store was last counted, or the scenario opened.</summary>
    [Id(9)]
    public DateTimeOffset? CountedAt { get; init; }

    /// <summary>
    /// The times in which it could run and no report covers, while its age or the store depends on them.
    /// </summary>
    [Id(10)]
    public ImmutableArray<Stretch> Gaps { get; init; } = [];

    [Id(11)]
    public Pace Pace { get; init; }

    /// <summary>Its hours by period, as far back as <see cref="Workplace.PeriodsPooled"/>.</summary>
    [Id(12)]
    public ImmutableArray<PooledRun> Pooled { get; init; } = [];

    /// <summary>By key, in a fleet that has listed products.</summary>
    [Id(13)]
    public ImmutableDictionary<string, ProductBooks> Products { get; init; } = [];

    public ProductBooks Of(string key) => Products.GetValueOrDefault(key, ProductBooks.None);

    /// <summary>The units of a product that it has added to the store since that was last counted.</summary>
    public double SinceCountOf(string key) => key == ProductKey.Sole ? UnitsSinceCount : Of(key).SinceCount;

    /// <summary>Some figure of each listed product, where it is above 0. Null in a fleet that lists none.</summary>
    public Dictionary<string, double>? ByProduct(FleetMoment at, Func<ProductBooks, double> figure) =>
        at
            .Stated.Products?.Select(product => (product.Id, Figure: figure(Of(at.Terms.Products.KeyOf(product.Id)))))
            .Where(own => own.Figure > 0)
            .ToDictionary();

    public double HoursIn(int period) => period == Period ? PeriodHours : 0;

    /// <summary>Only a machine with a pool or an allowance remembers any.</summary>
    public double PooledHoursSince(DateTimeOffset time) =>
        Clean(Pooled.Sum(run => run.Time.From >= time ? run.Hours : run.Hours * run.Time.ShareAfter(time)));

    /// <param name="slice">With both its amounts, or neither.</param>
    public Books After(Slice slice, Workplace workplace) =>
        slice switch
        {
            { Mark: Mark.Failure } => Failed(slice.To),
            { Mark: Mark.Renewal } => Renewed(slice).WithoutStaleGaps(),
            { Mark: Mark.Count } => Counted(slice).WithoutStaleGaps(),
            { Mark: Mark.Opening } => Renewed(slice).Counted(slice) with { Gaps = [] },
            { IsSeen: true } => Ran(slice, workplace),
            { Failures: > 0 } => Missed(slice).Failed(slice.To),
            _ => Missed(slice),
        };

    /// <summary>
    /// Spreading a total over slices and adding them up again must not turn 80 into 79.99999999999999.
    /// </summary>
    public Books Rounded() =>
        this with
        {
            AgeHours = Clean(AgeHours),
            TotalHours = Clean(TotalHours),
            Units = Clean(Units),
            UnitsSinceCount = Clean(UnitsSinceCount),
            PeriodHours = Clean(PeriodHours),
            Products = Products.IsEmpty
                ? Products
                : Products.ToImmutableDictionary(own => own.Key, own => Rounded(own.Value)),
        };

    private static ProductBooks Rounded(ProductBooks own) =>
        own with
        {
            Units = Clean(own.Units),
            SinceCount = Clean(own.SinceCount),
            PeriodUnits = Clean(own.PeriodUnits),
        };

    private static double Clean(double sum)
    {
        const int Decimals = 6;
        const double Rounding = 1e-12;
        var round = Math.Round(sum, Decimals);
        return Math.Abs(sum - round) <= Rounding * Math.Max(1, Math.Abs(sum)) ? round : sum;
    }

    private Books Ran(Slice slice, Workplace workplace)
    {
        var hours = slice.Hours!.Value.Value;
        var units = slice.Units!.Value.Value;
        var period = workplace.Periods.PeriodOf(slice.From);
        var (products, ofOthers) = ProductsWith(slice, workplace);
        var wear = Wear;
        for (var i = 1; i <= slice.Failures; i++)
        {
            wear = wear.FailedAt(AgeHours + (hours * i / (slice.Failures + 1)));
        }

        return this with
        {
            AgeHours = AgeHours + hours,
            TotalHours = TotalHours + hours,
            Units = Units + units,
            UnitsSinceCount = UnitsSinceCount + (units - ofOthers),
            Products = products,
            Pooled = workplace.PeriodsPooled > 0 ? PooledWith(slice, period, workplace.PeriodsPooled) : Pooled,
            Period = period,
            PeriodHours = HoursIn(period) + hours,
            Wear = wear,
            SeenUntil = slice.To,
            Pace = slice.IsStopped
                ? Pace
                : Pace.With(hours, units, workplace.WorkingHours(slice.From, slice.To), slice.Length),
        };
    }

    /// <summary>Each product's books with a slice in them, and its units that are not of the sole product.</summary>
    private (ImmutableDictionary<string, ProductBooks> Products, double OfOthers) ProductsWith(
        Slice slice,
        Workplace workplace
    )
    {
        var (products, ofOthers) = (Products, 0.0);
        foreach (var (key, units) in slice.ByProduct())
        {
            var before = products.GetValueOrDefault(key, ProductBooks.None);
            products = products.SetItem(key, before.With(units, key, new Stretch(slice.From, slice.To), workplace));
            ofOthers += key == ProductKey.Sole ? 0 : units;
        }

        return (products, ofOthers);
    }

    private ImmutableArray<PooledRun> PooledWith(Slice slice, int period, int periodsKept)
    {
        var hours = slice.Hours!.Value.Value;
        if (Pooled is [.., var last] && last.Period == period)
        {
            var longer = new PooledRun(period, last.Time with { To = slice.To }, last.Hours + hours);
            return Pooled.SetItem(Pooled.Length - 1, longer);
        }

        // The oldest that is kept may run on into the pool.
        var stale = Math.Max(0, Pooled.Count(run => run.Period <= period - periodsKept) - 1);
        return [.. Pooled.Skip(stale), new PooledRun(period, new Stretch(slice.From, slice.To), hours)];
    }

    private Books Missed(Slice slice)
    {
        if (slice.IsStopped || slice.Length == 0)
        {
            return this;
        }

        var goesOn = Gaps is [.., var last] && slice.From - last.To < Day && !(SeenUntil > last.From);
        return this with
        {
            Gaps = goesOn
                ? Gaps.SetItem(Gaps.Length - 1, Gaps[^1] with { To = slice.To })
                : [.. Gaps.TakeLast(MostGaps - 1), new Stretch(slice.From, slice.To)],
        };
    }

    /// <summary>A failure teaches only over hours that were observed.</summary>
    private Books Failed(DateTimeOffset time)
    {
        if (time - SeenUntil <= Day)
        {
            return this with { Wear = Wear.FailedAt(AgeHours) };
        }

        var isAgeLost = Gaps is [.., var gap] && gap.After(RenewedAt).Hours > LongUnseen.TotalHours;
        return isAgeLost ? this with { Wear = Wear.Renewed(AgeHours, entryAge: null) } : this;
    }

    private Books Renewed(Slice mark) =>
        mark.Age is { } age
            ? this with
            {
                AgeHours = age,
                Wear = Wear.Renewed(AgeHours, age),
                RenewedAt = mark.To,
            }
            : this;

    private Books Counted(Slice mark) => this with { UnitsSinceCount = 0, CountedAt = mark.To };

    private Books WithoutStaleGaps() =>
        this with
        {
            Gaps = Gaps.RemoveAll(gap => gap.To <= RenewedAt && gap.To <= CountedAt),
        };
}

/// <summary>The hours of some time that begins in a period. It runs on only where slices had to be joined.</summary>
[GenerateSerializer, Immutable, Alias("jointpm.PooledRun")]
internal readonly record struct PooledRun(
    [property: Id(0)] int Period,
    [property: Id(1)] Stretch Time,
    [property: Id(2)] double Hours
);

/// <summary>What a machine has lately run and made, and in how much working time. Older weeks count for less.</summary>
[GenerateSerializer, Immutable, Alias("jointpm.Pace")]
internal readonly record struct Pace(
    [property: Id(0)] double Hours,
    [property: Id(1)] double Units,
    [property: Id(2)] double WorkingHours
)
{
    private const double HalfLifeHours = 4 * 7 * 24;

    public Pace With(double hours, double units, double workingHours, double hoursPassed)
    {
        var kept = Math.Pow(2, -hoursPassed / HalfLifeHours);
        return new((kept * Hours) + hours, (kept * Units) + units, (kept * WorkingHours) + workingHours);
    }
}
