namespace JointPm.Models.Leasing;

/// <summary>The grouped interval of Askri, Hajej and Rezg (2017), equations 10 to 14.</summary>
internal static class CentreOfGravity
{
    /// <summary>Weights that differ by this share are equal.</summary>
    private const double Tie = 1e-12;

    /// <summary>
    /// The point that the iteration T ← Σ(w·t / d) / Σ(w / d), with d = |T − t|, converges to. It minimises Σ w·d, so
    /// on a line it is the weighted median. That is one of the points, where the iteration itself would divide by zero.
    /// </summary>
    public static double Of(IEnumerable<(double Point, double Weight)> points)
    {
        var sorted = points.OrderBy(entry => entry.Point).ToList();
        if (sorted.Sum(entry => entry.Weight) <= 0)
        {
            sorted = sorted.ConvertAll(entry => (entry.Point, 1.0));
        }

        var total = sorted.Sum(entry => entry.Weight);
        var i = 0;
        var below = sorted[0].Weight;
        while (below < total / 2 * (1 - Tie))
        {
            i++;
            below += sorted[i].Weight;
        }

        if (below > total / 2 * (1 + Tie) || i + 1 == sorted.Count)
        {
            return sorted[i].Point;
        }

        // With half the weight on each side, all of the gap is optimal: the iteration stops where it enters from the
        // mean (equation 14).
        var mean = sorted.Sum(entry => entry.Point * entry.Weight) / total;
        return Math.Clamp(mean, sorted[i].Point, sorted[i + 1].Point);
    }
}
