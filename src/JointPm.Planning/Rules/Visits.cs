using JointPm.Planning.Scenarios;

namespace JointPm.Planning.Rules;

/// <summary>The services of one period share visits, which is what makes grouping them pay.</summary>
internal static class Visits
{
    /// <summary>With no lead time stated, a Monday's visit is booked by the Friday before.</summary>
    public const int UsualBookingDays = 3;

    /// <summary>The last day on which to book a visit.</summary>
    public static DateOnly BookBy(this Crew crew, DateOnly visit) =>
        visit.AddDays(-(crew.BookingDays ?? UsualBookingDays));

    public static int VisitsFor(this Crew crew, int services) =>
        (services + crew.MachinesPerVisit - 1) / crew.MachinesPerVisit;

    /// <summary>How many services so many visits have room for.</summary>
    public static long PlacesIn(this Crew crew, int visits) => (long)visits * crew.MachinesPerVisit;

    public static int MostVisits(this Crew crew, int period) => (int)crew.MaxVisits[period];

    public static long MostServices(this Crew crew, int period) => crew.PlacesIn(crew.MostVisits(period));

    /// <summary>What one service bears of a visit that is as full as a fleet of this size can make it.</summary>
    public static double ShareOfVisit(this Crew crew, int machines) =>
        crew.VisitCost / Math.Min(crew.MachinesPerVisit, machines);
}
