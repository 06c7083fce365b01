using JointPm.Models.Inputs;
using JointPm.Twin.Contracts;

namespace JointPm.Twin.Tests;

public class EventTests(Cluster cluster)
{
    [Fact]
    public async Task A_count_of_the_store_wipes_out_what_came_before_it_however_late_that_arrives()
    {
        var fleet = await cluster.Fleet();
        await fleet.Send(8, "machine.produced", "A", new { units = 40 });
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
    [InlineData("machine.produced", "A", "{\"hours\":-1}", "data.hours")]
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

        var problem = Assert.Single(refusal.Problems);
        Assert.Equal((1, field), (problem.Index, problem.Field));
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

        var machine = await fleet.Machine("N/1");
        Assert.Equal(("press", 13, 30), (machine.Type, machine.AgeHours, machine.Units));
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
    public async Task A_tools_grain_follows_every_machine_that_has_used_it()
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
