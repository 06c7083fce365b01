using JointPm.Planning.WhatIfs;
using JointPm.Twin.Domain.WhatIfs;
using static JointPm.Twin.Domain.Tests.PaperFleet;

namespace JointPm.Twin.Domain.Tests.Today;

/// <summary>How the twin keeps each machine's contract from one plan to the next, in the sample's weeks.</summary>
public class ContractTests
{
    private const string Pool = "machines: [{id: B, lease: {excessHourCost: 3, pool: {hours: 130, periods: 4}}}]";

    [Theory]
    [InlineData(0, 130, 4)]
    [InlineData(3, 130 - 120, 1)]
    [InlineData(4, 130, 4)]
    [InlineData(6, 130 - 80, 2)]
    public void A_pool_becomes_what_is_left_of_its_running_round(int weeks, double hoursLeft, int periodsLeft)
    {
        var fleet = Fleet(Pool);
        Run(fleet, "B", weeks);

        var listed = fleet.Replan().Input.Machines[1];

        Assert.Equal(new Allowance { HoursLeft = hoursLeft, PeriodsLeft = periodsLeft }, listed.Allowance);
        Assert.Equal(130 / 4.0, listed.Lease.IncludedHours);
    }

    [Fact]
    public void A_meter_that_is_read_seldom_is_spread_over_the_pools_that_it_covers()
    {
        var fleet = Fleet(Pool);
        fleet.Send(0, "machine.produced", "B", new { hoursCounter = 1000 });
        fleet.Send(6 * Week, "machine.produced", "B", new { hoursCounter = 1000 + (6 * 30) });

        Assert.Equal(130 - (2 * 30), fleet.ToPlan().Machines[1].Allowance.HoursLeft, 1e-6);
    }

    [Fact]
    public void A_stated_allowance_runs_down_and_the_pools_follow_its_end()
    {
        var fleet = Fleet(Pool, "machines: [{id: B, allowance: {hoursLeft: 50, periodsLeft: 2}}]");

        Run(fleet, "B", weeks: 1);
        Assert.Equal(new Allowance { HoursLeft = 10, PeriodsLeft = 1 }, fleet.ToPlan().Machines[1].Allowance);

        Run(fleet, "B", weeks: 2, from: 1);
        Assert.Equal(new Allowance { HoursLeft = 90, PeriodsLeft = 3 }, fleet.ToPlan().Machines[1].Allowance);
    }

    [Fact]
    public void A_new_lease_has_its_own_term_and_begins_its_own_pool()
    {
        var fleet = Fleet("machines: [{id: C, lease: {minTerm: 20, pool: {hours: 130, periods: 4}}}]");
        fleet.Send(Week + 1, "machine.leased", "C");
        Run(fleet, "C", weeks: 2, from: 1);

        var listed = fleet.ToPlan().Machines[2];

        Assert.Equal(18, listed.CommittedPeriods);
        Assert.Equal(new Allowance { HoursLeft = 50, PeriodsLeft = 2 }, listed.Allowance);
    }

    [Fact]
    public void A_late_report_counts_against_the_pool_of_its_own_week()
    {
        var fleet = Fleet(Pool);
        Run(fleet, "B", weeks: 5);
        fleet.Send((3 * Week) + 130, "machine.produced", "B", new { hours = 8 });

        Assert.Equal(90, fleet.ToPlan().Machines[1].Allowance.HoursLeft);
    }

    [Fact]
    public void The_days_between_services_count_from_the_last_one_on_record()
    {
        var fleet = Fleet("machineTypes: [{id: press, pm: {maxDays: 30}}]");
        Assert.Equal(5, fleet.ToPlan().Machines[0].ServiceBy);

        // Thirty days from the Friday of the second week end in the sixth.
        fleet.Send(Week + (4 * Day), "machine.serviced", "A");
        fleet.PassTo(2 * Week);

        Assert.Equal([4, 3, null], fleet.Replan().Input.Machines.Select(machine => machine.ServiceBy));
    }

    [Fact]
    public void A_stated_date_comes_nearer_and_lapses_with_the_service()
    {
        var fleet = Fleet("machines: [{id: A, serviceBy: 3}]");

        fleet.PassTo(Week);
        Assert.Equal(2, fleet.ToPlan().Machines[0].ServiceBy);

        fleet.Send(2 * Week, "machine.serviced", "A");
        Assert.Null(fleet.ToPlan().Machines[0].ServiceBy);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(30)]
    [InlineData(Week - 1)]
    [InlineData(Week + 50)]
    public void A_plan_made_at_any_hour_looks_ahead_and_keeps_each_machines_own_terms(double hour)
    {
        var fleet = Fleet(
            Pool,
            "planning: {lookAhead: auto}",
            "machineTypes: [{id: press, pm: {maxDays: 30}}]",
            "machines: [{id: B, committedPeriods: 9, lease: {fee: 435, feePer: month, earlyReturnShare: 0.5}}]"
        );
        fleet.Replan();
        fleet.PassTo(hour);

        var (plan, input) = fleet.Replan();

        Assert.Equal((6, 4, 10), (input.Calendar.Horizon, plan.LookAhead, plan.Periods.Count));
        Assert.Equal(435, input.Machines[1].Lease.Fee);
        Assert.InRange(plan.CostInHorizon.Total, 0.4 * plan.Cost.Total, 0.8 * plan.Cost.Total);
        Assert.DoesNotContain(plan.Warnings, warning => warning.Contains("does not"));
    }

    [Fact]
    public void Notice_on_a_committed_machine_keeps_the_price_of_its_early_return()
    {
        var fleet = Fleet(
            "machines: [{id: B, committedPeriods: 30, lease: {earlyReturnShare: 0.5}}, {id: C, remove: true}]",
            "warehouses: [{id: W, demand: {mean: 100}}]"
        );
        fleet.Send(0, "lease.noticeGiven", "B", new { from = "2027-01-18" });

        Assert.Equal((2 * 100) + 20 + (0.5 * 100 * 28), fleet.Replan().Plan.Cost.Lease, 1e-9);
    }

    [Fact]
    public void A_replay_charges_the_real_plant_for_its_pools_and_its_early_return()
    {
        var fleet = Fleet(Pool, "machines: [{id: B, committedPeriods: 20, lease: {earlyReturnShare: 0.5}}]");
        Run(fleet, "B", weeks: 6);
        fleet.Send((6 * Week) + 1, "machine.returned", "B");
        fleet.PassTo(7 * Week);

        var actual = fleet.Replay(Sample.Start, Sample.Start.AddDays(49)).Actual;

        Assert.Equal((6 * 100) + (3 * (160 - 130)) + 20 + (0.5 * 100 * 14), actual.Cost.Lease, 1e-6);
    }

    [Fact]
    public void A_longer_lead_time_does_not_turn_open_advice_into_an_order()
    {
        var fleet = Fleet(
            "warehouses: [{id: W, demand: {mean: [700, 700, 700, 700, 700, 1700]}}]",
            "store: {holdingCost: 5}"
        );
        var advice = fleet.Replan().Plan.Decisions.First(decision => decision.Kind == DecisionKind.Lease);
        Assert.True(advice.DecideBy > fleet.Terms.Grid.Start);

        fleet.Change("machineTypes: [{id: press, lease: {leadTime: 9}}]");

        Assert.DoesNotContain(fleet.Replan().Plan.Machines[2].Periods, period => period.OnSite);
    }

    [Fact]
    public void A_notice_for_tomorrow_outlasts_an_arrival_that_is_dated_in_another_zone()
    {
        var fleet = Fleet("calendar: {timeZone: America/Chicago}");
        fleet.Send(10, "lease.ordered", "C", new { from = "2027-01-05" });
        fleet.Send(11, "lease.noticeGiven", "C", new { from = "2027-01-06" });

        // In Chicago it is still the evening of the 5th.
        fleet.Send((2 * Day) + 1, "machine.leased", "C");

        Assert.Equal(new DateOnly(2027, 1, 6), fleet.Snapshot().Machines["C"].Paperwork.Notice);
    }

    [Theory]
    [InlineData("machines: [{id: D, type: press, status: available, lease: {fee: 10, minTerm: 9}}]")]
    [InlineData("machines: [{id: C, status: owned, ageHours: 30}]")]
    [InlineData("warehouses: [{id: W, leadTime: 2, demand: {mean: 900}}]")]
    [InlineData(
        "warehouses: [{id: V, stock: 50, leadTime: 0, holdingCost: 0.1, serviceLevel: 0.9, "
            + "shortfallCost: 8, vehicleCapacity: 400, vehicleCost: 20, demand: {mean: 100, stdDev: 9}}]"
    )]
    public void A_what_if_plans_what_the_same_revision_would_lead_to(string change)
    {
        var fleet = Fleet("planning: {lookAhead: 3, effort: 1, changeCost: 0}");
        Run(fleet, "B", weeks: 2);
        fleet.Replan();
        var question = new FleetWhatIf(fleet.Estimate(), fleet.Latest, new Question(change));

        var answer = question.Answer(new("1", null, WhatIfStatus.Running), new(), CancellationToken.None);
        fleet.Change(change);
        var revised = fleet.Replan().Plan;

        Assert.NotEqual(0, answer.Saving.Expected, 1.0);
        Assert.InRange(revised.Cost.Total, answer.Changed.LowerBound - 1e-6, 1.02 * answer.Changed.Cost.Total);
        Assert.InRange(answer.Changed.Cost.Total, revised.LowerBound - 1e-6, 1.02 * revised.Cost.Total);
    }

    private static PaperFleet Fleet(params string[] changes) =>
        new(changes.Aggregate(Scenario.Parse(Sample.Yaml), (scenario, change) => scenario.With(change)).ToJson());

    /// <summary>Forty hours in each week, reported on its Friday, and the clock moved to the boundary after.</summary>
    private static void Run(PaperFleet fleet, string machine, int weeks, int from = 0)
    {
        foreach (var week in Enumerable.Range(from, weeks))
        {
            fleet.Send((week * Week) + 110, "machine.produced", machine, new { hours = 40 });
        }

        fleet.PassTo((from + weeks) * Week);
    }
}
