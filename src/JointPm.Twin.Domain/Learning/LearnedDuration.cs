namespace JointPm.Twin.Domain.Learning;

/// <summary>How long a repair or a service usually takes, by what was stated and what has been timed.</summary>
/// <param name="Timed">How many have been, ever.</param>
internal readonly record struct LearnedDuration(double Hours, int Timed)
{
    // The stated duration counts as this many observed ones.
    private const int PriorOccasions = 3;

    // One that takes more than this many times the usual is a wait for something, and not the work. Of repair times
    // that are exponential, that passes over one in four hundred.
    private const double MostTimesUsual = 6;

    // Each observation can move the logarithm of the stated duration by this much at most.
    private const double ReachOfOne = 0.2;

    /// <summary>
    /// The mean of those that are not far above it. The search starts at the median, which a few waits cannot move.
    /// </summary>
    public static LearnedDuration Of(double stated, List<double> recent, int timed)
    {
        if (recent.Count == 0)
        {
            return new(stated, timed);
        }

        List<double> all = [.. recent, .. Enumerable.Repeat(stated, PriorOccasions)];
        all.Sort();
        var usual = all[all.Count / 2];
        var kept = 0;
        var sum = 0.0;
        while (kept < all.Count && all[kept] <= MostTimesUsual * usual)
        {
            sum += all[kept];
            kept++;
            usual = Math.Max(usual, sum / kept);
        }

        var reach = Math.Exp(ReachOfOne * recent.Count);
        return new(stated > 0 ? Math.Clamp(sum / kept, stated / reach, stated * reach) : sum / kept, timed);
    }
}
