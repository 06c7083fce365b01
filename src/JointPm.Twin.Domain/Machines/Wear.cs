using System.Collections.Immutable;

namespace JointPm.Twin.Domain.Machines;

/// <summary>
/// All that the likelihood of a power-law process needs of a machine's history, but the count of failures.
/// </summary>
/// <param name="EntryAge">The age at which the present life was first seen.</param>
/// <param name="PastLives">The ages between which each earlier life was seen.</param>
[GenerateSerializer, Immutable, Alias("jointpm.Wear")]
internal sealed record Wear(
    [property: Id(0)] double EntryAge,
    [property: Id(1)] ImmutableList<AgeSpan> PastLives,
    [property: Id(2)] double SumOfLogFailureAges
)
{
    // A failure logged before any production has no age that a likelihood could use, so it counts at this one.
    private const double LeastFailureAge = 0.5;

    public Wear FailedAt(double age) =>
        this with
        {
            SumOfLogFailureAges = SumOfLogFailureAges + Math.Log(Math.Max(LeastFailureAge, age)),
        };

    /// <summary>Ends the present life at one age, and enters the next at another.</summary>
    public Wear Renewed(double endAge, double entryAge) =>
        this with
        {
            EntryAge = entryAge,
            PastLives = endAge > EntryAge ? PastLives.Add(new AgeSpan(EntryAge, endAge)) : PastLives,
        };
}

[GenerateSerializer, Immutable, Alias("jointpm.AgeSpan")]
internal readonly record struct AgeSpan([property: Id(0)] double From, [property: Id(1)] double To);
