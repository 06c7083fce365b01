using JointPm.Twin.Contracts;

namespace JointPm.Twin.Domain.Tests;

public class FoldTests
{
    private readonly PaperFleet _fleet = new(Sample.Yaml.Replace("effort: 0", "learn: false"));

    [Fact]
    public void Production_ages_a_machine_and_fills_the_store()
    {
        _fleet.Send(8, "machine.produced", "A", new { hours = 8, units = 70 });
        _fleet.Send(10, "machine.produced", "A", new { hours = 2 });
        _fleet.Send(20, "machine.produced", "A", new { units = 100 });

        var machine = _fleet.Machine();
        Assert.Equal((120, 20, 190, 690), (machine.AgeHours, machine.TotalHours, machine.Units, _fleet.Store));
        Assert.Equal(2 * 120 / (400.0 * 400), machine.HazardPerHour, 1e-12);
    }

    [Fact]
    public void A_counter_starts_from_its_first_reading_and_restarts_when_it_falls()
    {
        foreach (var (hour, reading) in ((int[])[1000, 1006, 1010, 3]).Index())
        {
            _fleet.Send(8 * hour, "machine.produced", "A", new { hoursCounter = reading });
        }

        Assert.Equal((13, 130), (_fleet.Machine().TotalHours, _fleet.Machine().Units));
    }

    [Fact]
    public void Failures_repairs_services_and_leases_change_state_and_age()
    {
        var hour = 0;

        After("failed", null, MachineCondition.Down, age: 0);
        After("produced", new { hours = 5 }, MachineCondition.Down, age: 5);
        After("repaired", null, MachineCondition.Running, age: 5);
        After("repaired", new { renewed = true }, MachineCondition.Running, age: 0);
        After("produced", new { hours = 7 }, MachineCondition.Running, age: 7);
        After("serviced", null, MachineCondition.Running, age: 0);
        After("returned", null, MachineCondition.OffSite, age: 0);
        After("leased", new { ageHours = 30 }, MachineCondition.Running, age: 30);

        Assert.Equal(
            ["it produced while down", "it was repaired with no failure"],
            _fleet.Machine("B").Flags.Select(flag => flag.What)
        );

        void After(string type, object data, MachineCondition state, double age)
        {
            _fleet.Send(hour += 8, $"machine.{type}", "B", data);
            Assert.Equal((state, age), (_fleet.Machine("B").State, _fleet.Machine("B").AgeHours));
        }
    }

    [Fact]
    public void Stock_moves_from_the_store_through_transit_to_demand()
    {
        _fleet.Send(1, "shipment.dispatched", "W", new { shipment = "s1", units = 300 });
        _fleet.Send(2, "demand.recorded", "W", new { units = 1000 });
        var before = _fleet.Warehouse();
        Assert.Equal((200, -100, 300), (_fleet.Store, before.Stock, before.InTransit));

        _fleet.Send(170, "shipment.received", "W", new { shipment = "s1" });
        _fleet.Send(171, "shipment.received", "W", new { shipment = "stray", units = 5 });
        var after = _fleet.Warehouse();
        Assert.Equal((205, 0, 1), (after.Stock, after.InTransit, after.FlagCount));
        Assert.Equal((0.5, 0.9), (after.ServiceLevel.Achieved, after.ServiceLevel.FillRate));
        Assert.Equal(1.2815516 * 50 * Math.Sqrt(2), after.SafetyStock, 1e-4);
    }

    [Fact]
    public void A_count_of_the_store_wipes_out_what_came_before_it()
    {
        _fleet.Send(3, "machine.produced", "B", new { units = 7 });
        _fleet.Send(4, "stock.counted", "store", new { units = 1000 });
        _fleet.Send(8, "machine.produced", "A", new { units = 40 });

        Assert.Equal(1040, _fleet.Store);
    }

    [Fact]
    public void Events_before_the_start_count_in_totals_but_not_in_the_opening_state()
    {
        _fleet.Send(-5, "machine.produced", "A", new { hours = 4 });
        _fleet.Send(1, "machine.produced", "A", new { hours = 1 });

        Assert.Equal((101, 5, 510), (_fleet.Machine().AgeHours, _fleet.Machine().TotalHours, _fleet.Store));
    }

    [Fact]
    public void A_tool_counts_its_uses_on_every_machine_until_it_is_replaced()
    {
        _fleet.Send(1, "tool.replaced", "D1", new { toolType = "die" });
        _fleet.Send(2, "machine.produced", "A", new { unitsCounter = 500 });
        _fleet.Send(3, "machine.produced", "A", new { unitsCounter = 560, tool = "D1" });
        _fleet.Send(4, "machine.produced", "B", new { hours = 2, tool = "D1" });
        Assert.Equal(40, _fleet.Tool().Uses);

        _fleet.Send(5, "tool.failed", "D1");
        _fleet.Send(6, "tool.replaced", "D1");
        _fleet.Send(7, "machine.produced", "B", new { units = 8, tool = "D1" });
        var tool = _fleet.Tool();
        Assert.Equal(
            ("die", ToolCondition.InUse, 4, 44, 1),
            (tool.Type, tool.State, tool.Uses, tool.TotalUses, tool.Failures)
        );
    }
}
