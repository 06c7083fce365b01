using JointPm.Models.Demand;

namespace JointPm.Twin.Domain.Sales;

/// <summary>
/// Holds back a period that is far from those around it, until a neighbour or last year's season bears it out. So one
/// rush order does not become the forecast, and a new level does with its second period.
/// </summary>
internal static class LoneSpikes
{
    private const int Neighbours = 5;
    private const int LeastNeighbours = 3;

    // A period is far at this many median deviations, which is four standard ones, and this share of the median.
    private const double Deviations = 6;
    private const double LeastShare = 0.25;

    /// <param name="stride">Periods this far apart are alike: 7 for days, and otherwise 1.</param>
    public static List<SeenDemand> Tamed(List<SeenDemand> history, int stride, int season)
    {
        var bands = history.Select((_, t) => BandAt(history, t, stride)).ToList();
        return
        [
            .. history.Select((seen, t) => IsLone(t) ? seen with { Units = bands[t]!.Value.Clamp(seen.Units) } : seen),
        ];

        bool IsLone(int t) =>
            SideOf(t, strictness: 1) is not 0 and var side
            && !((int[])[t - 1, t + 1, t - season, t + season]).Any(other => SideOf(other, strictness: 0.5) == side);

        int SideOf(int t, double strictness) =>
            t >= 0 && t < history.Count && history[t].IsWhole && bands[t] is { } band
                ? band.SideOf(history[t].Units, strictness)
                : 0;
    }

    private static Band? BandAt(List<SeenDemand> history, int t, int stride)
    {
        var near = new List<double>();
        for (var other = t - (Neighbours * stride); other <= t + (Neighbours * stride); other += stride)
        {
            if (other != t && other >= 0 && other < history.Count && history[other].IsWhole)
            {
                near.Add(history[other].Units);
            }
        }

        // Among mostly empty periods every sale would be a spike.
        if (near.Count < LeastNeighbours || near.MedianOrNull() is not (> 0 and var median))
        {
            return null;
        }

        var deviation = near.Select(units => Math.Abs(units - median)).MedianOrNull()!.Value;
        return new Band(median, Math.Max(Deviations * deviation, LeastShare * median));
    }

    private readonly record struct Band(double Middle, double Width)
    {
        public double Clamp(double units) => Math.Clamp(units, Middle - Width, Middle + Width);

        public int SideOf(double units, double strictness) =>
            Math.Abs(units - Middle) > strictness * Width ? Math.Sign(units - Middle) : 0;
    }
}
