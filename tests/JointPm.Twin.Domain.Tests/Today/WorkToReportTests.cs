using JointPm.Twin.Contracts;
using static JointPm.Twin.Domain.Tests.PaperFleet;

namespace JointPm.Twin.Domain.Tests.Today;

/// <summary>What the work list offers for one click must be work that can have been done.</summary>
public class WorkToReportTests
{
    // A must run 40 hours in the first week, at 10 units an hour, less its expected repairs.
    private static readonly string OnTheWall =
        OnWeekdays.Replace("clock: events", "clock: wall") + "\npins: [{machine: A, period: 1, hours: 40, pm: false}]";

    [Theory]
    [
        InlineData(5, 0),
        InlineData(9, 0),
        InlineData(Day + 22, 16),
        InlineData((3 * Day) + 22, 32),
        InlineData((4 * Day) + 15, 40)
    ]
    public void It_offers_the_planned_hours_at_the_pace_of_the_working_time(double hour, double hours)
    {
        var fleet = Planned(at: 0);

        fleet.WallClock = Sample.Start.AddHours(hour);

        Assert.Equal(hours, Offered(fleet).Sum(run => run.Hours));
    }

    [Fact]
    public void Recording_what_it_offers_finishes_the_task_with_the_plans_output_and_raises_no_doubt()
    {
        var fleet = Planned(at: 0);
        var output = fleet.Latest.Machines[0].Periods[0].Output;
        foreach (var hour in (double[])[Day + 22, (4 * Day) + 22])
        {
            fleet.WallClock = Sample.Start.AddHours(hour);
            var run = Assert.Single(Offered(fleet));
            fleet.Send(
                hour,
                "machine.produced",
                "A",
                new
                {
                    run.Hours,
                    run.Units,
                    From = Progress(fleet).PlannedFrom,
                }
            );
        }

        Assert.Empty(Offered(fleet));
        Assert.Equal((40, 0), (Progress(fleet).ReportedHours, fleet.Work().Machines[0].Hours));
        Assert.Equal(500 + output, fleet.Store, tolerance: 1);
        Assert.Empty(fleet.Snapshot().Fleet[0].State.Ledger.Notes);
    }

    [Fact]
    public void Work_that_is_ticked_off_in_mid_week_does_not_end_the_week()
    {
        var fleet = Planned(at: 0);
        fleet.WallClock = Sample.Start.AddHours(Day + 22);
        fleet.Send(Day + 22, "machine.produced", "A", new { hours = 16, from = Sample.Start });

        fleet.WallClock = Sample.Start.AddHours((4 * Day) + 21);
        fleet.Replan();

        Assert.Equal(40 - 16, Offered(fleet).Sum(run => run.Hours), tolerance: 1);
        Assert.Equal(100 + 40, fleet.Estimate().Machines["A"].AgeHours, tolerance: 1);
    }

    [Fact]
    public void Work_that_was_planned_just_now_is_marked_as_early()
    {
        var fleet = Planned(at: (2 * Day) + 10, OnTheWall.Replace("hours: 40", "hours: 16"));

        Assert.True(Progress(fleet).IsEarly);

        fleet.WallClock = Sample.Start.AddHours((4 * Day) + 20);
        Assert.Equal(
            (false, Sample.Start.AddHours((2 * Day) + 10)),
            (Progress(fleet).IsEarly, Progress(fleet).PlannedFrom)
        );
    }

    [Fact]
    public void A_machine_that_is_down_is_offered_only_the_hours_before_it_failed()
    {
        var fleet = Planned(at: 0);
        fleet.WallClock = Sample.Start.AddHours(4 * Day);

        fleet.Send(Day + 22, "machine.failed", "A");

        Assert.Equal(16, Offered(fleet).Sum(run => run.Hours));
    }

    [Fact]
    public void A_load_is_listed_until_it_is_received_or_a_count_has_taken_it_in()
    {
        var fleet = Planned(at: 0);
        fleet.WallClock = Sample.Start.AddHours(Week + (3 * Day));
        fleet.Send(8, "shipment.dispatched", "W", new { shipment = "1", units = 100 });
        fleet.Send(9, "shipment.dispatched", "W", new { shipment = "2", units = 200 });
        fleet.Send(Week + 9, "shipment.dispatched", "W", new { shipment = "3", units = 300 });
        Assert.Equal([100, 200, 300], fleet.Work().Arrivals.Select(load => load.Units));

        fleet.Send(Week + 10, "shipment.received", "W", new { shipment = "1" });
        fleet.Send(Week + (2 * Day), "stock.counted", "W", new { units = 500 });

        Assert.Equal(
            new ArrivalTask("W", null, "3", 300, new DateOnly(2027, 1, 18)),
            Assert.Single(fleet.Work().Arrivals)
        );
    }

    private static PaperFleet Planned(double at, string yaml = null)
    {
        var fleet = new PaperFleet(yaml ?? OnTheWall) { WallClock = Sample.Start.AddHours(at) };
        fleet.Replan();
        return fleet;
    }

    private static MachineProgress Progress(PaperFleet fleet) => fleet.Work().Machines[0].Progress;

    private static IReadOnlyList<RunToReport> Offered(PaperFleet fleet) => Progress(fleet).ToReport;
}
