using JointPm.Models.Numerics;

namespace JointPm.Twin.Domain.Replays;

/// <summary>The saving that a replay can show, with all that is unsure about it in its interval.</summary>
internal sealed class SavingClaim(ReplaySide actual, ReplaySide replayed, IReadOnlyList<LegOutcome> legs)
{
    // With more than this share of its units not on record, a history shows nothing.
    private const double MostMissing = 0.25;

    public bool IsSupported =>
        legs.Sum(leg => leg.Gaps.Demand) > 0
        && legs.Sum(leg => leg.Gaps.Missing) <= MostMissing * legs.Sum(leg => leg.Gaps.Volume);

    public Estimate Saving()
    {
        var mean = actual.Cost.Total - replayed.Total.Mean;
        var ofDraws = replayed.Total.High - replayed.Total.Mean;

        var ofLuck = Math.Max(LuckOf(actual), LuckOf(replayed));
        var reach = double.Hypot(ofDraws, ofLuck) + legs.Sum(leg => leg.UnitValue * leg.Gaps.Missing);
        return IsSupported
            ? new(mean, mean - reach, mean + reach)
            : new(Math.Min(0, mean), Math.Min(0, mean - reach), mean + reach);
    }

    public IEnumerable<string> Warnings()
    {
        var gaps = legs.SelectMany(leg => leg.Gaps.InWords()).Distinct();
        return IsSupported
            ? gaps
            : gaps.Prepend("Too little of this history is on record to show a saving, so none is claimed.");
    }

    /// <summary>The real plant's failures were one draw too, and the variance of such a count is the count.</summary>
    private static double LuckOf(ReplaySide side) =>
        Estimate.Z95 * side.Cost.Corrective / Math.Sqrt(Math.Max(1, side.Failures.Mean));
}
