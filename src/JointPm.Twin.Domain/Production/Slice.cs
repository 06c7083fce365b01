using System.Collections.Immutable;
using System.Text.Json.Serialization;
using JointPm.Twin.Domain.Terms;

namespace JointPm.Twin.Domain.Production;

/// <summary>Something that happened at an instant, and whose effect depends on the hours run until then.</summary>
internal enum Mark
{
    None,
    Failure,
    Renewal,

    /// <summary>Of the store, which takes in all that has been made so far.</summary>
    Count,

    /// <summary>The scenario's opening state, which overrides what came before.</summary>
    Opening,
}

/// <summary>Whether a machine could run in some time.</summary>
internal enum Standing
{
    Up,

    /// <summary>It had failed, and no repair says until when.</summary>
    Failed,

    /// <summary>It was away, or under a repair that is on record.</summary>
    Stopped,
}

/// <summary>
/// A stretch of a machine's time, or a mark between two, that later reports can still say something about.
/// </summary>
[GenerateSerializer, Immutable, Alias("jointpm.Slice")]
internal sealed record Slice([property: Id(0)] DateTimeOffset From, [property: Id(1)] DateTimeOffset To)
{
    [Id(2)]
    public Mark Mark { get; init; }

    /// <summary>The age that a renewal or the opening sets. Null if it leaves the age alone.</summary>
    [Id(3)]
    public double? Age { get; init; }

    [Id(4)]
    public Standing Standing { get; init; }

    [Id(5)]
    public Amount? Hours { get; init; }

    [Id(6)]
    public Amount? Units { get; init; }

    /// <summary>The machine's units an hour when the amounts were reported.</summary>
    [Id(7)]
    public double Rate { get; init; }

    /// <summary>The failures whose marks were given up to save room. They count as evenly spread.</summary>
    [Id(8)]
    public int Failures { get; init; }

    /// <summary>
    /// The key of the product that a reading, or a report of hours alone, named for this time. Null in a fleet that has
    /// never listed products.
    /// </summary>
    [Id(9)]
    public string? Product { get; init; }

    /// <summary>
    /// By key, the units that reports gave. A meter may change their sum, and keeps their proportions.
    /// </summary>
    [Id(10)]
    public ImmutableDictionary<string, double>? Lots { get; init; }

    [JsonIgnore]
    public double Length => (To - From).TotalHours;

    [JsonIgnore]
    public bool IsStopped => Standing != Standing.Up;

    /// <summary>Whether any report covers it.</summary>
    [JsonIgnore]
    public bool IsSeen => Hours is not null || Units is not null;

    public Amount? Of(Quantity quantity) => quantity == Quantity.Hours ? Hours : Units;

    /// <param name="rate">It gives way to that of a product that has been named.</param>
    public Slice With(Quantity quantity, Amount amount, double rate) =>
        this with
        {
            Hours = quantity == Quantity.Hours ? amount : Hours,
            Units = quantity == Quantity.Units ? amount : Units,
            Rate = Product is null ? rate : Rate,
        };

    /// <summary>Its units by key. Those of which no report named the product are of the one that was running.</summary>
    public IEnumerable<KeyValuePair<string, double>> ByProduct()
    {
        var units = Known(Quantity.Units) ?? 0;
        var reported = Lots?.Values.Sum() ?? 0;
        if (reported <= 0)
        {
            return Product is null || units <= 0 ? [] : [new(Product, units)];
        }

        return Lots!.Select(lot =>
            KeyValuePair.Create(
                lot.Key == ProductKey.Unknown ? Product ?? lot.Key : lot.Key,
                units * lot.Value / reported
            )
        );
    }

    /// <summary>What was reported, or else what follows from the other quantity.</summary>
    public double? Known(Quantity quantity) =>
        quantity == Quantity.Hours ? Hours?.Value ?? (Units?.Value / Rate) : Units?.Value ?? (Hours?.Value * Rate);

    public bool IsLike(Slice other) =>
        (Mark, other.Mark) == (Mark.None, Mark.None)
        && Standing == other.Standing
        && Rate == other.Rate
        && Product == other.Product
        && Hours?.IsMetered == other.Hours?.IsMetered
        && Units?.IsMetered == other.Units?.IsMetered;

    /// <summary>This and the slice or failure that follows it, as one.</summary>
    public Slice Joined(Slice next) =>
        new(From, next.To)
        {
            Standing = next.IsStopped || next.Mark == Mark.Failure ? Standing : Standing.Up,
            Hours = Sum(next, Quantity.Hours),
            Units = Sum(next, Quantity.Units),
            Rate = Math.Max(Rate, next.Rate),
            Failures = FailuresHeld() + next.FailuresHeld(),
            Product = next.Product ?? Product,
            Lots =
                (Lots ?? next.Lots) is null && Product == next.Product
                    ? null
                    : Summed(ByProduct().Concat(next.ByProduct())),
        };

    /// <param name="share">Of its amounts and failures, that fall before the time.</param>
    public (Slice Before, Slice After) Split(DateTimeOffset time, double share)
    {
        var failuresBefore = (int)Math.Round(share * Failures);
        return (
            Scaled(share) with
            {
                To = time,
                Failures = failuresBefore,
            },
            Scaled(1 - share) with
            {
                From = time,
                Failures = Failures - failuresBefore,
            }
        );
    }

    private static ImmutableDictionary<string, double> Summed(IEnumerable<KeyValuePair<string, double>> lots) =>
        lots.AggregateBy(lot => lot.Key, 0.0, (sum, lot) => sum + lot.Value).ToImmutableDictionary();

    private int FailuresHeld() => Mark == Mark.Failure ? 1 : Failures;

    private Slice Scaled(double share) =>
        this with
        {
            Hours = Hours?.Times(share),
            Units = Units?.Times(share),
            Lots = Lots?.ToImmutableDictionary(lot => lot.Key, lot => share * lot.Value),
        };

    private Amount? Sum(Slice next, Quantity quantity) =>
        (Of(quantity) ?? next.Of(quantity)) is { } some
            ? some with
            {
                Value = (Known(quantity) ?? 0) + (next.Known(quantity) ?? 0),
            }
            : null;
}

internal enum Quantity
{
    Hours,
    Units,
}

/// <param name="IsMetered">Whether a meter gave it, which outranks the totals that people report.</param>
[GenerateSerializer, Immutable, Alias("jointpm.Amount")]
internal readonly record struct Amount([property: Id(0)] double Value, [property: Id(1)] bool IsMetered = false)
{
    public Amount Times(double share) => this with { Value = share * Value };
}
