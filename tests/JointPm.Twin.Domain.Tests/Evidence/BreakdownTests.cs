using JointPm.Twin.Contracts;
using JointPm.Twin.Domain.Doubts;
using JointPm.Twin.Domain.Views;
using static JointPm.Twin.Domain.Tests.PaperFleet;

namespace JointPm.Twin.Domain.Tests.Evidence;

public class BreakdownTests
{
    private readonly PaperFleet _fleet = new(OnWeekdays);

    private TypeTerms Learned => _fleet.Learning().Types[0].Learned;

    [Fact]
    public void A_burst_of_alarms_is_one_failure()
    {
        Enumerable.Range(0, 50).ToList().ForEach(minute => _fleet.Send(9 + (minute / 60.0), "machine.failed", "A"));
        _fleet.Send(13, "machine.repaired", "A");

        Assert.Equal(1, _fleet.Machine().Failures);
        Assert.Equal(4, Learned.RepairHours, 1e-9);
    }

    [Theory]
    [InlineData(0.25)]
    [InlineData(1)]
    public void A_day_of_alarms_that_clear_themselves_does_not_pin_the_law_to_one_age(double hoursApart)
    {
        for (var week = 0; week < 6; week++)
        {
            _fleet.Send((week * Week) + 118, "machine.produced", "A", new { hours = 40 });
        }

        for (var hour = 6.0; hour < 22; hour += hoursApart)
        {
            _fleet.Send((5 * Week) + hour, "machine.failed", "A");
            _fleet.Send((5 * Week) + hour + 0.1, "machine.repaired", "A");
        }

        Assert.InRange(Learned.Shape, 1.5, 3.5);
        Assert.InRange(Learned.ScaleHours, 200, 450);
        Assert.Equal(hoursApart < 0.5, _fleet.Kinds("A").Contains(DoubtKind.RepeatedFailure));
    }

    [Fact]
    public void A_failure_comes_before_the_repair_that_shares_its_date()
    {
        _fleet.Send(Day, "machine.repaired", "A");
        _fleet.Send(Day, "machine.failed", "A");

        Assert.Equal((MachineCondition.Running, 1), (_fleet.Machine().State, _fleet.Machine().Failures));
        Assert.Equal(0, _fleet.Learning().Types[0].TimedRepairs);
    }

    [Fact]
    public void A_machine_that_produces_is_not_down_and_its_repair_is_in_doubt_until_it_is_logged()
    {
        _fleet.Send(9, "machine.failed", "A");
        _fleet.Send(Day + 14, "machine.produced", "A", new { hours = 8 });

        Assert.Equal(MachineCondition.Running, _fleet.Machine().State);
        Assert.Equal([DoubtKind.RepairNotLogged], _fleet.Kinds("A"));
        Assert.Equal(0, _fleet.Learning().Types[0].TimedRepairs);

        _fleet.Send(12, "machine.repaired", "A");
        Assert.Empty(_fleet.Doubts("A"));
    }

    [Fact]
    public void Hours_that_were_run_before_a_failure_do_not_end_it()
    {
        _fleet.Send(0, "machine.produced", "A", new { hoursCounter = 100 });
        _fleet.Send((3 * Day) + 10, "machine.failed", "A");
        _fleet.Send(Week, "machine.produced", "A", new { hoursCounter = 130 });

        Assert.Equal(MachineCondition.Down, _fleet.Machine().State);
    }

    [Fact]
    public void Failures_with_no_hours_on_record_teach_nothing()
    {
        for (var week = 0; week < 30; week++)
        {
            _fleet.Send((week * Week) + 9, "machine.failed", "B");
            _fleet.Send((week * Week) + 13, "machine.repaired", "B");
        }

        Assert.Equal(2, Learned.Shape, 1e-6);
        Assert.Equal(400, Learned.ScaleHours, 1e-3);
    }

    [Theory]
    [InlineData(0.01)]
    [InlineData(1)]
    [InlineData(8)]
    public void One_early_failure_moves_the_law_little(double hours)
    {
        _fleet.Send(6 + hours, "machine.produced", "B", new { hours });
        _fleet.Send(6 + hours, "machine.failed", "B");

        Assert.InRange(_fleet.Machine("B").Failure.Shape, 2 / 1.3, 2 * 1.3);
        Assert.InRange(_fleet.Machine("B").Failure.ScaleHours, 400 / 1.3, 400);
    }

    [Fact]
    public void Repairs_are_timed_in_working_hours_and_one_wait_for_a_part_is_left_out()
    {
        for (var week = 0; week < 9; week++)
        {
            // Friday 19:00 to Monday 09:00 holds six working hours.
            _fleet.Send((week * Week) + 115, "machine.failed", "A");
            _fleet.Send(((week + 1) * Week) + 9, "machine.repaired", "A");
        }

        var usual = ((9 * 6) + (3 * 4)) / 12.0;
        Assert.Equal(usual, Learned.RepairHours, 1e-9);

        _fleet.Send(10 * Week, "machine.failed", "A");
        _fleet.Send(13 * Week, "machine.repaired", "A");
        Assert.Equal(usual, Learned.RepairHours, 1e-9);
        Assert.Contains(DoubtKind.LongRepair, _fleet.Kinds("A"));
    }

    [Fact]
    public void Many_long_repairs_do_move_the_usual_one()
    {
        for (var week = 0; week < 24; week++)
        {
            _fleet.Send(week * Week, "machine.failed", "A");
            _fleet.Send((week * Week) + (3 * Day), "machine.repaired", "A");
        }

        Assert.InRange(Learned.RepairHours, 40, 48);
    }

    [Fact]
    public void The_additive_law_is_said_not_to_be_learned()
    {
        var fleet = new PaperFleet(Sample.Yaml.Replace("shape: 2,", "law: additive, shape: 2,"));

        Assert.Contains("not learned", fleet.Learning().Types[0].Evidence);
    }

    [Fact]
    public void A_machine_that_never_fails_in_years_of_work_is_doubted()
    {
        for (var week = 0; week < 50; week++)
        {
            _fleet.Send((week * Week) + 118, "machine.produced", "A", new { hours = 40 });
        }

        Assert.Equal([DoubtKind.FailuresNotReported], _fleet.Kinds("A"));
    }

    [Fact]
    public void Production_off_site_is_in_doubt_until_the_lease_is_reported()
    {
        _fleet.Send(14, "machine.produced", "C", new { hours = 8 });
        Assert.Equal([DoubtKind.ProducedOffSite], _fleet.Kinds("C"));

        _fleet.Send(1, "machine.leased", "C");
        Assert.Empty(_fleet.Doubts("C"));
    }
}
