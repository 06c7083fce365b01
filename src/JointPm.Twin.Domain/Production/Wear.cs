using System.Collections.Immutable;
using JointPm.Models.Reliability;

namespace JointPm.Twin.Domain.Production;

/// <summary>
/// All that the likelihood of a power-law process needs of a machine's history. It holds only hours that were reported,
/// and only the failures that fell within them.
/// </summary>
/// <param name="EntryAge">The age at which the present life was first seen. Null while its age is not known.</param>
/// <param name="PastLives">The ages between which each earlier life was seen.</param>
[GenerateSerializer, Immutable, Alias("jointpm.Wear")]
internal sealed record Wear(
    [property: Id(0)] double? EntryAge,
    [property: Id(1)] ImmutableList<AgeSpan> PastLives,
    [property: Id(2)] double SumOfLogFailureAges,
    [property: Id(3)] int Failures
)
{
    // A failure at age 0 has no likelihood, so it counts at this one.
    private const double LeastFailureAge = 0.5;

    // Failures in quick succession are one trouble, and would pin the whole law to one age. So a few may teach at once,
    // and after those only one for so many hours run.
    private const double MostFailuresAtOnce = 3;
    private const double HoursForAnother = 8;

    public static Wear None { get; } = new(EntryAge: null, [], 0, 0);

    /// <summary>The age by which the failures that have taught so far are paid for in hours run.</summary>
    [Id(4)]
    public double PaidUpAt { get; init; }

    public Wear FailedAt(double age) =>
        EntryAge is null || PaidUpAt - age > (MostFailuresAtOnce - 1) * HoursForAnother
            ? this
            : this with
            {
                SumOfLogFailureAges = SumOfLogFailureAges + Math.Log(Math.Max(LeastFailureAge, age)),
                Failures = Failures + 1,
                PaidUpAt = Math.Max(PaidUpAt, age) + HoursForAnother,
            };

    /// <summary>Ends the present life at one age, and enters the next at another.</summary>
    public Wear Renewed(double endAge, double? entryAge) =>
        this with
        {
            EntryAge = entryAge,
            PaidUpAt = 0,
            PastLives = endAge > EntryAge ? PastLives.Add(new AgeSpan(EntryAge.Value, endAge)) : PastLives,
        };

    public WearEvidence Evidence(double age) =>
        new(Failures, SumOfLogFailureAges, [.. Renewed(age, null).PastLives.Select(life => (life.From, life.To))]);
}

[GenerateSerializer, Immutable, Alias("jointpm.AgeSpan")]
internal readonly record struct AgeSpan([property: Id(0)] double From, [property: Id(1)] double To);
