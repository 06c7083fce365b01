namespace JointPm.Planning.Tests;

public class DecisionTests
{
    public static IEnumerable<TheoryDataRow<int>> Many => Seeds.UpTo(20);

    [Theory, MemberData(nameof(Many))]
    public void No_reason_of_any_policy_shows_a_negative_cost_and_each_decision_has_its_own_id(int seed)
    {
        var scenario = RandomScenarios.Make(seed, machines: 4, warehouses: 2, horizon: 6, shifts: 3);

        foreach (var decisions in Planner.Compare(scenario).Policies.Select(result => result.Plan.Decisions))
        {
            Assert.DoesNotContain(decisions, decision =>
                decision.Earlier.ExtraCost < 0 || decision.Later.ExtraCost < 0
            );
            Assert.Distinct(decisions.Select(decision => decision.Id));
        }
    }

    [Theory, InlineData(null, 3), InlineData(10, 10), InlineData(0, 0)]
    public void A_visit_is_decided_its_booking_days_ahead(int? stated, int days)
    {
        var visit = VisitIn(period: 3, previous: null, stated).Decisions[0];

        Assert.Equal(new DateOnly(2027, 1, 18).AddDays(-days), visit.DecideBy);
    }

    [Fact]
    public void A_visit_that_moves_keeps_its_id_and_so_does_one_of_an_earlier_release()
    {
        var first = VisitIn(period: 2, previous: null);
        var released = first with { Decisions = [first.Decisions[0] with { Id = null }] };

        Assert.Equal(first.Decisions[0].Id, VisitIn(period: 3, previous: null).Decisions[0].Id);
        Assert.Equal(first.Decisions[0].Id, VisitIn(period: 3, first).Decisions[0].Id);
        Assert.Equal("visit/2027-01-11/0", VisitIn(period: 3, released).Decisions[0].Id);
    }

    private static Plan VisitIn(int period, Plan previous, int? bookingDays = null)
    {
        var scenario = Small.Scenario().With($"pins: [{{machine: A, period: {period}, pm: true}}]");
        return Planner.Solve(
            scenario with
            {
                Maintenance = scenario.Maintenance with { BookingDays = bookingDays },
            },
            new() { Previous = previous }
        );
    }
}
