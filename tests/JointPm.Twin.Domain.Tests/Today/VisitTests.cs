using JointPm.Twin.Domain.Plans;

namespace JointPm.Twin.Domain.Tests.Today;

public class VisitTests
{
    public static IEnumerable<TheoryDataRow<PeriodLength, FleetClock>> Shops => Shop.All;

    [Theory, MemberData(nameof(Shops))]
    public void A_visit_keeps_its_id_when_it_moves_and_stays_through_its_own_period(
        PeriodLength length,
        FleetClock clock
    )
    {
        var twin = new ShopTwin(new(length, clock), OnlyVisitIn(3));
        var first = VisitOf(twin.Replan());
        Assert.Equal((twin.Shop.Date(2), twin.Shop.Date(2).AddDays(-3)), (first.Date, first.DecideBy));

        twin.Fleet.Change(OnlyVisitIn(2));
        var moved = VisitOf(twin.ReplanAt(0.5));
        Assert.Equal((twin.Shop.Date(1), first.Id), (moved.Date, moved.Id));

        Assert.Equal(first.Id, VisitOf(twin.ReplanAt(1.001)).Id);
        moved.Machines.ToList().ForEach(machine => twin.Send(1.01, "machine.serviced", machine));
        Assert.Equal((first.Id, 0), (VisitOf(twin.ReplanAt(1.2)).Id, VisitOf(twin.ReplanAt(1.99)).Period));
        Assert.DoesNotContain(twin.ReplanAt(2.1).AllDecisions(), decision => decision.Id == first.Id);

        static Decision VisitOf(PlanVersion plan) =>
            plan.AllDecisions().Single(decision => decision.Kind == DecisionKind.Visit);
    }

    [Fact]
    public void A_visit_that_is_under_way_goes_on_to_its_other_machines()
    {
        var twin = new ShopTwin(new(PeriodLength.Week, FleetClock.Events), Worn);
        twin.Replan();
        twin.Send(0.01, "machine.serviced", "A");

        twin.Replan();

        Assert.Equal([false, true, false], twin.Fleet.Work().Machines.Select(task => task.Pm));
    }

    [Fact]
    public void No_visit_is_planned_at_shorter_notice_than_its_booking_takes()
    {
        var twin = new ShopTwin(new(PeriodLength.Week, FleetClock.Wall), $"{Worn}\nmaintenance: {{bookingDays: 10}}");

        var visit = twin.Replan().Decisions[0];
        Assert.Equal((twin.Shop.Date(2), twin.Shop.Date(0).AddDays(4)), (visit.Date, visit.DecideBy));
        Assert.Equal([visit.DecideBy], twin.Fleet.Work().Visits.Select(task => task.DecideBy));

        // Once its deadline has passed it is taken to be booked.
        Assert.Equal(visit.Date, twin.ReplanAt(1.5).Decisions[0].Date);
        twin.ReplanAt(2.01);
        Assert.True(twin.Fleet.Work().Machines[0].Pm);
    }

    [Theory, InlineData(0.1, "null", true), InlineData(0.2, "null", false), InlineData(0.2, "0", true)]
    public void After_a_weeks_first_day_only_a_crew_on_call_can_still_come(double time, string bookingDays, bool comes)
    {
        var change = $"machines: [{{id: A, ageHours: 2000}}]\nmaintenance: {{bookingDays: {bookingDays}}}";
        var twin = new ShopTwin(new(PeriodLength.Week, FleetClock.Wall), change);

        var plan = twin.ReplanAt(time);

        Assert.Equal((comes, !comes), (twin.Fleet.Work().Machines[0].Pm, plan.Machines[0].Periods[0].Pm));
    }

    private static string Worn => "machines: [{id: A, ageHours: 700}, {id: B, ageHours: 700, status: owned}]";

    private static string OnlyVisitIn(int period) =>
        $$"""
            maintenance: {maxVisits: [{{string.Concat(Enumerable.Repeat("0, ", period - 1))}}1, 0]}
            pins: [{machine: A, period: {{period}}, pm: true}]
            """;
}
