using JointPm.Planning.Scenarios;
using JointPm.Twin.Domain.Terms;

namespace JointPm.Twin.Domain.Plans;

/// <summary>When the passing of time alone calls for a new plan.</summary>
internal static class PlanSchedule
{
    /// <summary>Whether the fleet is planned only on request.</summary>
    public static bool IsManual(FleetTerms terms) => terms.Current.Planning.ReplanEvery == 0;

    /// <summary>
    /// Whether enough boundaries have passed since a plan's start, or a void has put the clock back before it.
    /// </summary>
    public static bool HasExpired(FleetMoment at, DateTimeOffset planStart)
    {
        var passed = at.NextPeriod - at.Grid.FirstPeriodFrom(planStart);
        return passed < 0 || passed >= at.Terms.Current.Planning.ReplanEvery;
    }

    /// <summary>Deadlines pass and orders fall overdue by the day, with no event to tell of it.</summary>
    public static bool IsLaterDay(FleetMoment at, DateTimeOffset plannedAt) => at.Today > at.Grid.DayOf(plannedAt);

    /// <summary>Null under the events clock, which no waiting moves.</summary>
    public static TimeSpan? UntilNextBoundary(FleetMoment at) =>
        at.Terms.Current.Planning.Clock == FleetClock.Wall
            ? at.Grid.StartOf(Math.Max(0, at.Period + 1)) - at.Now
            : null;
}
