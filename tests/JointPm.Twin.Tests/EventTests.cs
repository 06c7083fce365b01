namespace JointPm.Twin.Tests;

public class EventTests(Cluster cluster)
{
    [Fact]
    public async Task Production_ages_a_machine_and_fills_the_store()
    {
        var fleet = await cluster.Fleet(Sample.Yaml.Replace("effort: 0", "learn: false"));
        await fleet.Send(1, "machine.produced", "A", new { hours = 8, units = 70 });
        await fleet.Send(2, "machine.produced", "A", new { hours = 2 });
        await fleet.Send(3, "machine.produced", "A", new { units = 100 });

        var machine = await fleet.Machine();
        Assert.Equal((120, 20, 190, 690), (machine.AgeHours, machine.TotalHours, machine.Units, await fleet.Store()));
        Assert.Equal(2 * 120 / (400.0 * 400), machine.HazardPerHour, 1e-12);
    }

    [Fact]
    public async Task A_counter_starts_from_its_first_reading_and_restarts_when_it_falls()
    {
        var fleet = await cluster.Fleet();
        await fleet.Send(
            new[] { 1000, 1006, 1010, 3 }.Select(
                (reading, i) => fleet.Event(i, "machine.produced", "A", new { hoursCounter = reading })
            )
        );

        Assert.Equal((13, 130), await fleet.Machine() is var machine ? (machine.TotalHours, machine.Units) : default);
    }

    [Fact]
    public async Task Failures_repairs_services_and_leases_change_state_and_age()
    {
        var fleet = await cluster.Fleet();
        (string Type, object Data, MachineCondition State, double Age)[] steps =
        [
            ("failed", null, MachineCondition.Down, 0),
            ("produced", new { hours = 5 }, MachineCondition.Down, 5),
            ("repaired", null, MachineCondition.Running, 5),
            ("repaired", new { renewed = true }, MachineCondition.Running, 0),
            ("produced", new { hours = 7 }, MachineCondition.Running, 7),
            ("serviced", null, MachineCondition.Running, 0),
            ("returned", null, MachineCondition.OffSite, 0),
            ("leased", new { ageHours = 30 }, MachineCondition.Running, 30),
        ];
        foreach (var (hour, step) in steps.Index())
        {
            await fleet.Send(hour, $"machine.{step.Type}", "B", step.Data);
            Assert.Equal(
                (step.State, step.Age),
                await fleet.Machine("B") is var machine ? (machine.State, machine.AgeHours) : default
            );
        }

        Assert.Equal(
            ["it produced while down", "it was repaired with no failure"],
            (await fleet.Machine("B")).Flags.Select(flag => flag.What)
        );
    }

    [Fact]
    public async Task Stock_moves_from_the_store_through_transit_to_demand()
    {
        var fleet = await cluster.Fleet();
        await fleet.Send(1, "shipment.dispatched", "W", new { shipment = "s1", units = 300 });
        await fleet.Send(2, "demand.recorded", "W", new { units = 1000 });
        Assert.Equal(
            (200, -100, 300),
            await fleet.Warehouse() is var before ? (await fleet.Store(), before.Stock, before.InTransit) : default
        );

        await fleet.Send(170, "shipment.received", "W", new { shipment = "s1" });
        await fleet.Send(171, "shipment.received", "W", new { shipment = "stray", units = 5 });
        var after = await fleet.Warehouse();
        Assert.Equal(
            (205, 0, 0.5, 0.9, 1),
            (after.Stock, after.InTransit, after.ServiceLevel.Achieved, after.ServiceLevel.FillRate, after.FlagCount)
        );
        Assert.Equal(1.2815516 * 50 * Math.Sqrt(2), after.SafetyStock, 1e-4);
    }

    [Fact]
    public async Task A_count_of_the_store_wipes_out_what_came_before_it_however_late_that_arrives()
    {
        var fleet = await cluster.Fleet();
        await fleet.Send(5, "machine.produced", "A", new { units = 40 });
        await fleet.Send(4, "stock.counted", "store", new { units = 1000 });
        await fleet.Send(3, "machine.produced", "B", new { units = 7 });

        Assert.Equal(1040, await fleet.Store());
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_voided_event_never_happened_whichever_arrives_first(bool voidFirst)
    {
        var fleet = await cluster.Fleet();
        var slip = fleet.Event(9000, "machine.produced", "A", new { hours = 800 });
        var undo = fleet.Void(slip);
        await fleet.Send(1, "machine.produced", "A", new { hours = 8 });
        await fleet.Send(voidFirst ? undo : slip);
        await fleet.Send(voidFirst ? slip : undo);

        var view = await fleet.Views.Fleet(fleet.Name, default);
        Assert.Equal((108, Sample.Start.AddHours(1), 3), ((await fleet.Machine()).AgeHours, view.Now, view.Events));

        await fleet.Send(fleet.Void(undo));
        Assert.Equal(908, (await fleet.Machine()).AgeHours);
    }

    [Fact]
    public async Task A_repeat_changes_nothing_even_if_it_says_something_else()
    {
        var fleet = await cluster.Fleet();
        var e = fleet.Event(1, "machine.produced", "A", new { hours = 8 });

        Assert.Equal(new Receipt(1, 1, 2), await fleet.Send(e, e));
        Assert.Equal(
            new Receipt(0, 1, 2),
            await fleet.Send(fleet.Event(2, "machine.leased", "New", new { machineType = "press" }) with { Id = e.Id })
        );
        await Assert.ThrowsAsync<NotFoundException>(() => fleet.Machine("New"));
    }

    [Theory]
    [InlineData("machine.exploded", "A", "{}", "type")]
    [InlineData("fleet.revised", "A", "{}", "type")]
    [InlineData("machine.failed", "W", "{}", "subject")]
    [InlineData("demand.recorded", "A", "{\"units\":1}", "subject")]
    [InlineData("machine.produced", "A", "{\"hours\":-1}", "data.hours")]
    [InlineData("machine.produced", "A", "{\"units\":1e999}", "data.units")]
    [InlineData("machine.produced", "A", "{\"units\":\"7\"}", "data.units")]
    [InlineData("machine.produced", "A", "{}", "data")]
    [InlineData("machine.produced", "A", "[1]", "data")]
    [InlineData("machine.leased", "New", "{}", "data.machineType")]
    [InlineData("machine.leased", "New", "{\"machineType\":\"lathe\"}", "data.machineType")]
    [InlineData("shipment.dispatched", "W", "{\"units\":1}", "data.shipment")]
    [InlineData("forecast.updated", "W", "{\"from\":\"2027-01-11\",\"mean\":[1,-2]}", "data.mean[1]")]
    [InlineData("tool.failed", "D9", "{}", "subject")]
    [InlineData("event.voided", "B", "{\"source\":\"/test\",\"id\":\"000001\"}", "subject")]
    public async Task One_bad_event_refuses_its_batch_and_is_named(
        string type,
        string subject,
        string data,
        string field
    )
    {
        var fleet = await cluster.Fleet();

        var refusal = await Assert.ThrowsAsync<InvalidInputException>(() =>
            fleet.Send(fleet.Event(1, "machine.failed", "A"), fleet.Event(2, type, subject) with { Data = data })
        );

        Assert.Equal(
            (1, field),
            Assert.Single(refusal.Problems) is var problem ? (problem.Index.Value, problem.Field) : default
        );
        Assert.Equal(1, (await fleet.Open()).Sequence);
    }

    [Fact]
    public async Task A_lease_introduces_a_machine_wherever_it_stands_in_the_batch()
    {
        var fleet = await cluster.Fleet();
        await fleet.Send(
            fleet.Event(2, "machine.produced", "N/1", new { hours = 3 }),
            fleet.Event(1, "machine.leased", "N/1", new { machineType = "press", ageHours = 10 })
        );

        Assert.Equal(
            ("press", 13, 30),
            await fleet.Machine("N/1") is var machine ? (machine.Type, machine.AgeHours, machine.Units) : default
        );
        Assert.Equal(2, (await fleet.Replan()).Input.Machines.Single(listed => listed.Id == "N/1").CommittedPeriods);
    }

    [Fact]
    public async Task A_revision_changes_the_terms_from_then_on_and_leaves_ages_and_stocks_alone()
    {
        var fleet = await cluster.Fleet();
        await fleet.Send(1, "machine.produced", "A", new { hours = 10 });
        var revised = Sample
            .Yaml.Replace("unitsPerHour: 10", "unitsPerHour: 20")
            .Replace("ageHours: 100", "ageHours: 5")
            .Replace("stock: 500", "stock: 1");

        Assert.Equal((1, 0), ((await fleet.Put(revised)).Accepted, (await fleet.Put(revised)).Accepted));
        await fleet.Send(2, "machine.produced", "A", new { hours = 10 });

        Assert.Equal(
            (120, 800, 2),
            (
                (await fleet.Machine()).AgeHours,
                await fleet.Store(),
                (await fleet.Views.Fleet(fleet.Name, default)).Events
            )
        );
    }

    [Fact]
    public async Task Events_before_the_start_count_in_totals_but_not_in_the_opening_state()
    {
        var fleet = await cluster.Fleet();
        await fleet.Send(
            fleet.Event(-5, "machine.produced", "A", new { hours = 4 }),
            fleet.Event(1, "machine.produced", "A", new { hours = 1 })
        );

        Assert.Equal(
            (101, 5, 510),
            await fleet.Machine() is var machine ? (machine.AgeHours, machine.TotalHours, await fleet.Store()) : default
        );
    }

    [Fact]
    public async Task A_tool_counts_its_uses_on_every_machine_until_it_is_replaced()
    {
        var fleet = await cluster.Fleet();
        await fleet.Send(
            fleet.Event(1, "tool.replaced", "D1", new { toolType = "die" }),
            fleet.Event(2, "machine.produced", "A", new { unitsCounter = 500 }),
            fleet.Event(3, "machine.produced", "A", new { unitsCounter = 560, tool = "D1" }),
            fleet.Event(4, "machine.produced", "B", new { hours = 2, tool = "D1" })
        );
        Assert.Equal(40, (await fleet.Views.Tool(fleet.Name, "D1", default)).Uses);

        await fleet.Send(
            fleet.Event(5, "tool.failed", "D1"),
            fleet.Event(6, "tool.replaced", "D1"),
            fleet.Event(7, "machine.produced", "B", new { units = 8, tool = "D1" })
        );
        var tool = await fleet.Views.Tool(fleet.Name, "D1", default);
        Assert.Equal(
            ("die", ToolCondition.InUse, 4, 44, 1),
            (tool.Type, tool.State, tool.Uses, tool.TotalUses, tool.Failures)
        );
    }
}
