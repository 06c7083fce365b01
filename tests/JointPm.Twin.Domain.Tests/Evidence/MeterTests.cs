using JointPm.Twin.Domain.Doubts;
using static JointPm.Twin.Domain.Tests.PaperFleet;

namespace JointPm.Twin.Domain.Tests.Evidence;

public class MeterTests
{
    private readonly PaperFleet _fleet = new(OnWeekdays);

    [Theory]
    [InlineData(0, new double[] { 5000, 5008, 0, 5024, 5032 })]
    [InlineData(0, new double[] { 5000, 5008, 516, 5024, 5032 })]
    [InlineData(0, new double[] { 5000, 5008, 50160, 5024, 5032 })]
    [InlineData(0, new double[] { 5000, 5008, 5006, 5024, 5032 })]
    [InlineData(0, new double[] { 5000, 5008, 65535, 5024, 5032 })]
    [InlineData(0, new double[] { 5000, 5008, 4294967295, 5024, 5032 })]
    [InlineData(0, new double[] { 5000, 0, 0, 0, 5032 })]
    [InlineData(0, new double[] { 5000, 500, 50160, 5024, 5032 })]
    [InlineData(8, new double[] { 500, 5008, 5016, 5024, 5032 })]
    [InlineData(8, new double[] { 50000, 5008, 5016, 5024, 5032 })]
    [InlineData(8, new double[] { 0, 5008, 5016, 5024, 5032 })]
    public void A_wrong_reading_is_set_aside_and_named(double hoursLost, double[] readings)
    {
        Read("hoursCounter", readings);

        Assert.Equal(32 - hoursLost, _fleet.Machine().TotalHours);
        var doubt = Assert.Single(_fleet.Doubts("A"));
        Assert.Equal(DoubtKind.ImpossibleReading, doubt.Kind);
        Assert.NotEmpty(doubt.Events);
    }

    [Theory]
    [InlineData(65_536)]
    [InlineData(4_294_967_296)]
    [InlineData(10_000)]
    [InlineData(1_000_000)]
    public void A_counter_wraps_with_no_doubt(double end)
    {
        Read("unitsCounter", end - 110, end - 30, 50, 130);

        Assert.Equal(240, _fleet.Machine().Units);
        Assert.Empty(_fleet.Doubts("A"));
    }

    [Theory]
    [InlineData(8 + 3 + 8 + 8, new double[] { 5000, 5008, 3, 11, 19 })]
    [InlineData(8 + 8 + 8, new double[] { 5000, 5008, 21_000, 21_008, 21_016 })]
    [InlineData(8 + 8 + 8, new double[] { 5000, 5008, 1200, 1208, 1216 })]
    public void A_replaced_meter_counts_on(double hours, double[] readings)
    {
        Read("hoursCounter", readings);

        Assert.Equal(hours, _fleet.Machine().TotalHours);
        Assert.Equal([DoubtKind.MeterRestarted], _fleet.Kinds("A"));
    }

    [Fact]
    public void A_later_reading_changes_the_verdict_on_an_earlier_one()
    {
        Read("hoursCounter", 5000, 5008, 5);
        Assert.Equal(13, _fleet.Machine().TotalHours);

        _fleet.Send(24, "machine.produced", "A", new { hoursCounter = 5017 });
        Assert.Equal(17, _fleet.Machine().TotalHours);
    }

    [Fact]
    public void A_thousand_glitches_are_one_doubt_with_a_count()
    {
        for (var hour = 0; hour <= 1000; hour++)
        {
            _fleet.Send(hour, "machine.produced", "A", new { hoursCounter = 5000 + (hour / 2.0) });
            _fleet.Send(hour - 0.5, "machine.produced", "A", new { hoursCounter = hour > 0 ? 0 : 5000 });
        }

        var doubt = Assert.Single(_fleet.Doubts("A"));
        Assert.Equal((1000, 10, 500), (doubt.Count, doubt.Events.Count, _fleet.Machine().TotalHours));
    }

    [Fact]
    public void A_reading_dated_1970_moves_nothing()
    {
        Read("hoursCounter", 5000, 5008);
        _fleet.Send(
            _fleet.Event(0, "machine.produced", "A", new { hoursCounter = 17 }) with
            {
                Time = DateTimeOffset.UnixEpoch,
            }
        );

        Assert.Equal((8, 108), (_fleet.Machine().TotalHours, _fleet.Machine().AgeHours));
    }

    [Fact]
    public void A_history_from_decades_before_the_scenario_still_counts()
    {
        _fleet.Send(-25 * 52 * Week, "machine.produced", "A", new { hours = 8 });

        Assert.Equal(8, _fleet.Machine().TotalHours);
    }

    [Theory]
    [InlineData(800, 80)]
    [InlineData(8, 80_000)]
    public void A_total_that_physics_rules_out_follows_from_its_other_half(double hours, double units)
    {
        _fleet.Send(14, "machine.produced", "A", new { hours = 8, units = 80 });
        _fleet.Send(Day + 14, "machine.produced", "A", new { hours, units });

        Assert.Equal((16, 160), (_fleet.Machine().TotalHours, _fleet.Machine().Units));
        Assert.Equal([DoubtKind.ImpossibleReading], _fleet.Kinds("A"));
    }

    [Theory]
    [InlineData(0.01)]
    [InlineData(30)]
    public void Hours_and_parts_from_two_counters_are_one_production(double hoursApart)
    {
        for (var week = 0; week <= 10; week++)
        {
            _fleet.Send((week * Week) + 118, "machine.produced", "A", new { hoursCounter = 40 * week });
            _fleet.Send((week * Week) + 118 + hoursApart, "machine.produced", "A", new { unitsCounter = 380 * week });
        }

        Assert.Equal((400, 3800), (_fleet.Machine().TotalHours, _fleet.Machine().Units));
        Assert.Empty(_fleet.Doubts("A"));
    }

    [Fact]
    public void Shift_reports_of_parts_and_a_weekly_hour_meter_are_one_production()
    {
        _fleet.Send(0, "machine.produced", "A", new { hoursCounter = 700 });
        for (var week = 0; week < 4; week++)
        {
            for (var day = 0; day < 5; day++)
            {
                _fleet.Send((week * Week) + (day * Day) + 14, "machine.produced", "A", new { units = 70 });
            }

            _fleet.Send((week + 1) * Week, "machine.produced", "A", new { hoursCounter = 740 + (40 * week) });
        }

        Assert.Equal((160, 1400), (_fleet.Machine().TotalHours, _fleet.Machine().Units));
    }

    [Fact]
    public void Totals_of_hours_and_of_parts_from_two_sources_are_one_production()
    {
        for (var day = 0; day < 5; day++)
        {
            _fleet.Send((day * Day) + 14, "machine.produced", "A", new { hours = 8 });
            _fleet.Send(
                _fleet.Event((day * Day) + 17, "machine.produced", "A", new { units = 75 }) with
                {
                    Source = "/erp",
                }
            );
        }

        Assert.Equal((40, 375), (_fleet.Machine().TotalHours, _fleet.Machine().Units));
    }

    [Fact]
    public void A_total_that_two_systems_send_counts_once()
    {
        for (var week = 0; week < 4; week++)
        {
            _fleet.Send((week * Week) + 118, "machine.produced", "A", new { hours = 40, units = 390 });
            _fleet.Send(
                _fleet.Event((week * Week) + 120, "machine.produced", "A", new { hours = 40.1 }) with
                {
                    Source = "/erp",
                }
            );
        }

        Assert.Equal((160, 1560), (_fleet.Machine().TotalHours, _fleet.Machine().Units));
        Assert.Equal([DoubtKind.ReportedTwice], _fleet.Kinds("A"));
    }

    [Fact]
    public void Equal_shifts_from_two_terminals_both_count_and_so_much_work_is_doubted()
    {
        foreach (var day in Enumerable.Range(0, 28).Where(day => day % 7 < 5))
        {
            _fleet.Send((day * Day) + 14, "machine.produced", "A", new { hours = 8 });
            _fleet.Send(
                _fleet.Event((day * Day) + 22, "machine.produced", "A", new { hours = 8 }) with
                {
                    Source = "/late",
                }
            );
        }

        Assert.Equal(320, _fleet.Machine().TotalHours);
        Assert.Equal([DoubtKind.AboveFullLoad], _fleet.Kinds("A"));
    }

    [Theory]
    [InlineData(6, 40)]
    [InlineData(Day + 22, 24)]
    [InlineData(5 * Day, 0)]
    public void Hours_between_two_readings_are_spread_over_the_working_time(double servicedAt, double age)
    {
        _fleet.Send(0, "machine.produced", "A", new { hoursCounter = 1000 });
        _fleet.Send(servicedAt, "machine.serviced", "A");
        _fleet.Send(Week, "machine.produced", "A", new { hoursCounter = 1040 });

        Assert.Equal(age, _fleet.Machine().AgeHours, 1e-9);
    }

    [Fact]
    public void A_total_covers_the_time_since_its_from()
    {
        _fleet.Send(Week + 5, "machine.serviced", "A");
        _fleet.Send(3 * Week, "machine.produced", "A", new { hours = 120, from = "2027-01-04" });

        Assert.Equal(80, _fleet.Machine().AgeHours, 1e-9);
    }

    [Theory]
    [InlineData("machine.failed")]
    [InlineData("machine.repaired")]
    [InlineData("machine.serviced")]
    [InlineData("machine.returned")]
    public void Any_event_of_a_machine_may_carry_its_counters(string type)
    {
        _fleet.Send(0, "machine.produced", "B", new { hoursCounter = 1000, unitsCounter = 0 });
        _fleet.Send(2 * Day, type, "B", new { hoursCounter = 1020, unitsCounter = 190 });

        Assert.Equal((20, 190), (_fleet.Machine("B").TotalHours, _fleet.Machine("B").Units));
    }

    [Fact]
    public void Until_the_next_reading_an_age_is_an_estimate()
    {
        _fleet.Send(0, "machine.produced", "A", new { hoursCounter = 1000 });
        _fleet.Send(4 * Week, "machine.produced", "A", new { hoursCounter = 1120 });
        _fleet.PassTo(6 * Week);

        Assert.Equal(220, _fleet.Machine().AgeHours);
        Assert.Equal(220 + (2 * 30), _fleet.Machine().EstimatedAgeHours, 1e-6);
        Assert.Empty(_fleet.Doubts("A"));
    }

    [Fact]
    public void A_silent_machine_ran_as_planned_until_a_report_says_otherwise()
    {
        for (var week = 0; week < 6; week++)
        {
            _fleet.Plan(week, "A", hours: 48, output: 470);
        }

        for (var week = 0; week < 3; week++)
        {
            _fleet.Send((week * Week) + 118, "machine.produced", "A", new { hours = 40 });
        }

        _fleet.PassTo(6 * Week);
        Assert.Equal((220, 220 + (3 * 48)), (_fleet.Machine().AgeHours, _fleet.ToPlan().Machines[0].AgeHours));
        Assert.Equal(500 + 1200 + (3 * 470), _fleet.Estimate().StoreStock);
        Assert.Contains("144 hours, as planned", Assert.Single(_fleet.Doubts("A")).Assumed);

        _fleet.Send(6 * Week, "machine.produced", "A", new { hours = 0, from = "2027-01-25" });
        Assert.Equal(220, _fleet.Machine().EstimatedAgeHours);
        Assert.Empty(_fleet.Doubts("A"));
    }

    /// <summary>Eight hours apart.</summary>
    private void Read(string counter, params double[] readings)
    {
        foreach (var (i, reading) in readings.Index())
        {
            _fleet.Send(8 * i, "machine.produced", "A", new Dictionary<string, double> { [counter] = reading });
        }
    }
}
