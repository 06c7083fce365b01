using JointPm.Planning.Plans;
using JointPm.Planning.Rules;
using JointPm.Planning.Scenarios;
using JointPm.Twin.Domain.Terms;

namespace JointPm.Twin.Domain.Outlook;

/// <summary>
/// Holds plans to <c>maintenance.bookingDays</c>. Once it is too late to book a visit, a period has those that the plan
/// in force had, and those that are pinned.
/// </summary>
internal static class VisitBookings
{
    // A visit is worth calling in for a running period if it can come while this share of it is left.
    private const double LeastShareLeft = 0.5;

    /// <summary>With no lead time stated, a period's first day is as good as its start.</summary>
    public static bool CanBookInRunning(FleetMoment at, Crew crew)
    {
        if (crew.BookingDays is { } days)
        {
            return days == 0;
        }

        var earliest = at.Now.AddDays(Visits.UsualBookingDays);
        var isFirstDay = at.Today == at.Grid.DateOf(at.Period);
        return isFirstDay || at.Grid.SpanOf(at.Period).ShareAfter(earliest) >= LeastShareLeft;
    }

    /// <summary>A period that has begun is left to <see cref="RunningPins"/>.</summary>
    public static Scenario Limit(Scenario scenario, Plan? latest, DateOnly today)
    {
        var (crew, calendar) = (scenario.Maintenance, scenario.Calendar);
        if (crew.BookingDays is null)
        {
            return scenario;
        }

        var pinned = scenario
            .Pins.Where(pin => pin.Visit is true || pin.Pm is true)
            .SelectMany(pin => pin.Periods(calendar))
            .ToHashSet();
        var closed = Enumerable
            .Range(0, calendar.Horizon)
            .Skip(scenario.PeriodsBegun)
            .TakeWhile(k => crew.BookBy(calendar.DateOf(k)) < today)
            .Where(k => !pinned.Contains(k));
        var limits = closed.Aggregate(crew.MaxVisits, (most, k) => most.With(k, Math.Min(most[k], Booked(k))));
        return scenario with { Maintenance = crew with { MaxVisits = limits } };

        int Booked(int k) =>
            latest?.IndexOfPeriod(calendar.Grid, k) is >= 0 and var place ? latest.Periods[place].Visits : 0;
    }
}
