namespace JointPm.Twin.Domain.Terms;

/// <summary>
/// Tells the dates that only a wrong clock gives, such as 1970 and 2099. Events so dated stay in the log, and move
/// nothing.
/// </summary>
internal static class WrongClocks
{
    // History may reach this far back from any opening.
    private const int YearsOfHistory = 20;

    // The events clock does not follow a leap of more than this.
    private const int YearsOfLeap = 10;

    // Clocks that lose their time start again at 1900, 1970 or 1980.
    private static readonly DateTimeOffset AfterFactorySettings = new(1990, 1, 1, 0, 0, 0, TimeSpan.Zero);

    /// <summary>Events before this are not believed.</summary>
    public static DateTimeOffset Earliest(FleetTerms terms) =>
        terms.Opening.AddYears(-YearsOfHistory) is var time && time < AfterFactorySettings
            ? time
            : AfterFactorySettings;

    /// <summary>The latest time to which one event can move the events clock.</summary>
    /// <param name="clock">Null before any event has moved it.</param>
    public static DateTimeOffset Reach(FleetTerms terms, DateTimeOffset? clock) =>
        (clock > terms.Opening ? clock.Value : terms.Opening).AddYears(YearsOfLeap);

    /// <summary>Whether a log that ends at this time needs no search for leaps.</summary>
    public static bool IsPlain(FleetTerms terms, DateTimeOffset? latest) =>
        latest is null || (latest >= Earliest(terms) && latest <= Reach(terms, clock: null));
}
