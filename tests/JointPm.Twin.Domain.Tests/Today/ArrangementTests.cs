using JointPm.Models.Inputs;

namespace JointPm.Twin.Domain.Tests.Today;

/// <summary>The shop's leases take two periods to order and two to give notice on, and last four at least.</summary>
public class ArrangementTests
{
    private const string Confirmed = "planning: {commitments: confirmed}";

    public static IEnumerable<TheoryDataRow<PeriodLength, FleetClock>> Shops => Shop.All;

    [Theory, MemberData(nameof(Shops))]
    public void Advice_that_nobody_acted_on_lapses(PeriodLength length, FleetClock clock)
    {
        var twin = Busy(new(length, clock), Confirmed);
        twin.Replan();
        Assert.Equal(twin.Shop.Date(2), twin.MoveOf("C").Date);

        twin.PassTo(1);
        Assert.True(twin.Fleet.HasDrifted());
        twin.Replan();

        Assert.Equal([false, false, true], twin.OnSite("C")[..3]);
        Assert.Equal(twin.Shop.Date(1), twin.MoveOf("C").DecideBy);
    }

    [Theory, MemberData(nameof(Shops))]
    public void Assumed_advice_keeps_its_date_deadline_and_id_in_every_plan(PeriodLength length, FleetClock clock)
    {
        var twin = Busy(new(length, clock));
        twin.Replan();
        var first = twin.MoveOf("C");

        foreach (var time in new[] { 0.001, 0.5, 0.99, 1, 1.001, 1.7, 2, 2.01 })
        {
            twin.ReplanAt(time);
            var move = twin.MoveOf("C");
            Assert.Equal((twin.Shop.Date(2), twin.Shop.Date(0), first.Id), (move.Date, move.DecideBy, move.Id));
        }

        Assert.Equal(CommitmentRule.Assumed, twin.MoveOf("C").Arranged);
        Assert.Empty(twin.Fleet.Work().Leases);
        Assert.True(twin.Hours("C") > 0);
    }

    [Theory, MemberData(nameof(Shops))]
    public void Assumed_advice_ends_when_it_is_cancelled(PeriodLength length, FleetClock clock)
    {
        var twin = Busy(new(length, clock));
        twin.Replan();
        twin.ReplanAt(1);

        twin.Send(1, "lease.cancelled", "C");
        twin.Replan();

        Assert.Equal(twin.Shop.Date(3), twin.MoveOf("C").Date);
    }

    [Theory, MemberData(nameof(Shops))]
    public void An_order_binds_with_its_minimum_term_until_it_is_cancelled(PeriodLength length, FleetClock clock)
    {
        var twin = new ShopTwin(new(length, clock), $"{Confirmed}\nmachines: [{{id: B, status: owned}}]");
        twin.Send(0, "lease.ordered", "C", new { from = twin.Shop.Date(2) });

        twin.ReplanAt(0.5);
        Assert.Equal([false, true, true, true, true, false], twin.OnSite("C")[..6]);
        Assert.Equal(CommitmentRule.Confirmed, twin.MoveOf("C").Arranged);

        twin.Send(0.6, "lease.cancelled", "C");
        twin.Replan();
        Assert.DoesNotContain(true, twin.OnSite("C"));
    }

    [Theory, MemberData(nameof(Shops))]
    public void An_order_leaves_the_work_list_at_once(PeriodLength length, FleetClock clock)
    {
        var twin = Busy(new(length, clock), Confirmed);
        twin.Replan();
        Assert.Contains("leaseNoticeNear:C", twin.Fleet.Alerts());

        twin.Send(0.01, "lease.ordered", "C", new { from = twin.Shop.Date(2) });

        Assert.Empty(twin.Fleet.Work().Leases);
        Assert.DoesNotContain("leaseNoticeNear:C", twin.Fleet.Alerts());
    }

    [Theory, MemberData(nameof(Shops))]
    public void An_overdue_order_raises_an_alert_and_is_not_counted_on(PeriodLength length, FleetClock clock)
    {
        var twin = Busy(new(length, clock), Confirmed);
        twin.Send(0, "lease.ordered", "C", new { from = twin.Shop.Date(2) });
        twin.ReplanAt(2.01);
        Assert.True(twin.Hours("C") > 0);
        Assert.DoesNotContain("orderOverdue:C", twin.Fleet.Alerts());

        twin.Send(3.5, "machine.produced", "A", new { hours = 1 });
        Assert.True(twin.Fleet.HasDrifted());
        var plan = twin.Replan();

        Assert.Contains("orderOverdue:C", twin.Fleet.Alerts());
        Assert.Contains(plan.Warnings, warning => warning.StartsWith("C was to come", StringComparison.Ordinal));
        Assert.Equal(0, twin.Hours("C"));
        Assert.False(twin.OnSite("C")[0]);

        twin.Send(3.6, "machine.leased", "C");
        Assert.DoesNotContain("orderOverdue:C", twin.Fleet.Alerts());
    }

    [Theory, MemberData(nameof(Shops))]
    public void A_notice_binds_although_the_machine_is_needed_and_committed(PeriodLength length, FleetClock clock)
    {
        var twin = Busy(new(length, clock), $"{Confirmed}\nmachines: [{{id: B, committedPeriods: 30}}]");
        twin.Send(0.5, "lease.noticeGiven", "B", new { from = twin.Shop.Date(3) });

        twin.Replan();
        Assert.Equal([true, true, false], twin.OnSite("B")[..3]);

        twin.Send(4.5, "machine.produced", "A", new { hours = 1 });
        twin.Replan();
        Assert.Contains("returnOverdue:B", twin.Fleet.Alerts());
        Assert.Equal(0, twin.Hours("B"));
    }

    [Fact]
    public void A_machine_that_comes_or_goes_in_mid_week_has_that_part_of_it()
    {
        var twin = Busy(new(PeriodLength.Week, FleetClock.Events), Confirmed);
        twin.Send(0, "lease.ordered", "C", new { from = twin.Shop.Date(1).AddDays(2) });
        twin.Send(0, "lease.noticeGiven", "B", new { from = twin.Shop.Date(1).AddDays(2) });

        var (_, input) = twin.Fleet.Replan();

        Assert.Equal([true, true, false], twin.OnSite("B")[..3]);
        Assert.Equal([false, true], twin.OnSite("C")[..2]);
        Assert.Equal(2.0 / 7, input.Machines[1].AvailableShare[1], 1e-3);
        Assert.Equal(5.0 / 7, input.Machines[2].AvailableShare[1], 1e-3);
    }

    [Fact]
    public void A_pinned_lease_is_a_decision_taken_even_where_advice_is_not()
    {
        var twin = new ShopTwin(
            new(PeriodLength.Week, FleetClock.Events),
            $"{Confirmed}\npins: [{{machine: C, period: 3, onSite: true}}]"
        );
        twin.Replan();

        twin.ReplanAt(1.5);

        Assert.True(twin.OnSite("C")[0]);
    }

    [Theory]
    [InlineData("lease.ordered", "C", "{}", "data.from")]
    [InlineData("lease.noticeGiven", "B", """{"from": "soon"}""", "data.from")]
    [InlineData("lease.cancelled", "W", "{}", "subject")]
    [InlineData("forecast.updated", "W", """{"from": "2027-02-08", "until": "2027-02-01", "mean": 1}""", "data.until")]
    public void Bad_paperwork_is_refused_by_its_field(string type, string subject, string data, string field)
    {
        var fleet = new PaperFleet();

        var refusal = Assert.Throws<InvalidInputException>(() =>
            fleet.Send(fleet.Event(0, type, subject) with { Data = data })
        );

        Assert.Equal(field, refusal.Problems.Single().Field);
    }

    /// <summary>It needs a third machine as soon as it can have one.</summary>
    private static ShopTwin Busy(Shop shop, string change = "") =>
        new(shop, $"{ShopTwin.DemandOf(shop, times: 2.2)}\n{change}");
}
