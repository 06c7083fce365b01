namespace JointPm.Twin.Domain.Terms;

/// <summary>
/// Tells the dates that only a wrong clock gives, such as 1970 and 2099. Events so dated stay in the log, and move
/// nothing.
/// </summary>
internal static class WrongClocks
{
    // Longer than any history that plants import, and shorter than the way back to a clock's factory setting.
    public const int YearsOfHistory = 20;

    // The events clock does not follow a leap of more than this.
    public const int YearsOfLeap = 10;

    /// <summary>Events before this are not believed.</summary>
    public static DateTimeOffset Earliest(FleetTerms terms) => terms.Opening.AddYears(-YearsOfHistory);

    /// <summary>The latest time to which one event can move the events clock.</summary>
    /// <param name="clock">Null before any event has moved it.</param>
    public static DateTimeOffset Reach(FleetTerms terms, DateTimeOffset? clock) =>
        (clock > terms.Opening ? clock.Value : terms.Opening).AddYears(YearsOfLeap);

    /// <summary>Whether a log that ends at this time needs no search for leaps.</summary>
    public static bool IsPlain(FleetTerms terms, DateTimeOffset? latest) =>
        latest is null || (latest >= Earliest(terms) && latest <= Reach(terms, clock: null));
}
