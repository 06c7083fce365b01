using JointPm.Twin.Domain.Terms;

namespace JointPm.Twin.Storage.Log;

/// <summary>Where the shop floor's time line ends. Voided events do not count.</summary>
/// <param name="Latest">The time of the latest event, if there is one.</param>
/// <param name="Believed">That of the latest whose date is believed, which the events clock shows.</param>
internal readonly record struct FleetTimes(DateTimeOffset? Latest, DateTimeOffset? Believed)
{
    public static async Task<FleetTimes> Read(EventLog log, int fleet, long through, FleetTerms terms) =>
        await EndingAt(await log.LatestTime(fleet, through), log, fleet, through, terms);

    /// <summary>Follows the log from the opening for as long as no leap is too long. Few logs need that.</summary>
    public static async ValueTask<FleetTimes> EndingAt(
        DateTimeOffset? latest,
        EventLog log,
        int fleet,
        long through,
        FleetTerms terms
    )
    {
        if (WrongClocks.IsPlain(terms, latest))
        {
            return new(latest, latest);
        }

        DateTimeOffset? clock = null;
        while (
            await log.LatestTime(fleet, through, until: WrongClocks.Reach(terms, clock)) is { } next
            && next != clock
            && next >= WrongClocks.Earliest(terms)
        )
        {
            clock = next;
        }

        return new(latest, clock);
    }
}
