using System.Text.Json.Serialization;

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

    [JsonIgnore]
    public double Length => (To - From).TotalHours;

    [JsonIgnore]
    public bool IsStopped => Standing != Standing.Up;

    /// <summary>Whether any report covers it.</summary>
    [JsonIgnore]
    public bool IsSeen => Hours is not null || Units is not null;

    public Amount? Of(Quantity quantity) => quantity == Quantity.Hours ? Hours : Units;

    public Slice With(Quantity quantity, Amount amount, double rate) =>
        quantity == Quantity.Hours
            ? this with
            {
                Hours = amount,
                Rate = rate,
            }
            : this with
            {
                Units = amount,
                Rate = rate,
            };

    /// <summary>What was reported, or else what follows from the other quantity.</summary>
    public double? Known(Quantity quantity) =>
        quantity == Quantity.Hours ? Hours?.Value ?? (Units?.Value / Rate) : Units?.Value ?? (Hours?.Value * Rate);

    public bool IsLike(Slice other) =>
        (Mark, other.Mark) == (Mark.None, Mark.None)
        && Standing == other.Standing
        && Rate == other.Rate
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

    private int FailuresHeld() => Mark == Mark.Failure ? 1 : Failures;

    private Slice Scaled(double share) => this with { Hours = Hours?.Times(share), Units = Units?.Times(share) };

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
