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

        // The real plant's failures were one draw too, whose variance is their number.
        var failures = actual.Failures.Mean;
        var ofLuck = failures > 0 ? Estimate.Z95 * actual.Cost.Corrective / Math.Sqrt(failures) : 0;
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
}
