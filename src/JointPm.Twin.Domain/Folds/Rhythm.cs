namespace JointPm.Twin.Domain.Folds;

/// <summary>How often one stream of reports comes, by which its silences are judged. Gaps are in hours.</summary>
/// <param name="UsualGap">Null until two reports have come apart.</param>
/// <param name="LongestGap">Of recent times.</param>
/// <param name="RecurringGap">The second longest, which no single outage can stretch.</param>
[GenerateSerializer, Immutable, Alias("jointpm.Rhythm")]
internal sealed record Rhythm(
    [property: Id(0)] DateTimeOffset Last,
    [property: Id(1)] double? UsualGap = null,
    [property: Id(2)] double LongestGap = 0,
    [property: Id(3)] double RecurringGap = 0
)
{
    /// <summary>A report is late once this many of its gaps have passed.</summary>
    public const double Patience = 1.5;

    /// <summary>No stream is late over a long weekend.</summary>
    public const double LongWeekend = 4.5 * 24;

    /// <summary>Reports closer than this are one sitting.</summary>
    public const double Sitting = 1;

    // Each gap moves the usual one by this share, and counts as no more than so many times it.
    private const double Weight = 0.25;
    private const double MostTimesUsual = 2;

    // A long gap is half forgotten after eight weeks, or after a dozen of its own length.
    private const double HalfLife = 8 * 7 * 24;
    private const double GapsInHalfLife = 12;

    public static Rhythm After(Rhythm? earlier, DateTimeOffset time) => earlier?.With(time) ?? new Rhythm(time);

    /// <summary>Whether the stream has stopped, by the longest gap that it is known to leave.</summary>
    /// <param name="periodHours">Stands for the gap until the stream has shown its own.</param>
    public bool IsSilentAt(DateTimeOffset now, double periodHours)
    {
        var known = RecurringGap > 0 ? Math.Max(RecurringGap, UsualGap!.Value) : Math.Max(LongestGap, periodHours);
        return (now - Last).TotalHours > Math.Max(LongWeekend, Patience * known);
    }

    private static double Faded(double gap, double hours) =>
        gap * Math.Pow(2, -hours / Math.Max(HalfLife, GapsInHalfLife * gap));

    private Rhythm With(DateTimeOffset time)
    {
        var gap = (time - Last).TotalHours;
        if (gap < Sitting)
        {
            return this with { Last = time };
        }

        var usual = UsualGap ?? gap;
        var longest = Faded(LongestGap, gap);
        return new Rhythm(
            time,
            UsualGap: usual + (Weight * (Math.Min(gap, MostTimesUsual * usual) - usual)),
            LongestGap: Math.Max(gap, longest),
            RecurringGap: Math.Max(Math.Min(gap, longest), Faded(RecurringGap, gap))
        );
    }
}
