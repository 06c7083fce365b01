using JointPm.Planning.Scenarios;
using JointPm.Twin.Domain.Terms;

namespace JointPm.Twin.Domain.Outlook;

/// <summary>
/// A machine's key that counts periods, such as its commitment. It counts from the calendar's start in the revision
/// that last changed it, whatever has been revised since.
/// </summary>
internal readonly record struct StatedCount(FleetMoment At, Revision Stating)
{
    // Keeps the end of a count within the calendar.
    private const int MostPeriodsToConvert = 5000;

    /// <summary>An event after this can end what was stated.</summary>
    public DateTimeOffset StatedAt => At.Terms.OpeningOf(Stating);

    /// <param name="key">Reads what must not have changed.</param>
    public static StatedCount Of<T>(Machine listed, FleetMoment at, Func<Machine, T> key)
    {
        var same = at
            .Terms.BackFrom(at.Revision)
            .TakeWhile(revision =>
                revision.Machines.TryGetValue(listed.Id, out var was) && Equals(key(was), key(listed))
            );
        return new StatedCount(at, same.Last());
    }

    /// <summary>The first of today's periods after some that were counted in another grid.</summary>
    public static int End(PeriodGrid own, int from, int periods, PeriodGrid today) =>
        own.AgreesWith(today)
            ? today.PeriodOf(own.DateOf(from)) + periods
            : today.FirstPeriodFrom(own.StartOf(from + Math.Min(periods, MostPeriodsToConvert)));

    /// <summary>The first of today's periods after so many.</summary>
    public int After(int periods) => End(Stating.Grid, from: 0, periods, At.Grid);
}
