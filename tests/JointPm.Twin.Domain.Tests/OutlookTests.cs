using static JointPm.Twin.Domain.Tests.PaperFleet;

namespace JointPm.Twin.Domain.Tests;

/// <summary>What the planner is given, and what is raised, for a fleet that has no plan yet.</summary>
public class OutlookTests
{
    private readonly PaperFleet _fleet = new(Sample.Yaml.Replace("effort: 0", "learn: false"));

    [Fact]
    public void With_no_events_it_is_the_scenario_as_it_was_put() =>
        Assert.Equal(Scenario.Parse(Sample.Yaml).ToJson(), new PaperFleet().ToPlan().ToJson());

    [Fact]
    public void At_a_boundary_it_has_the_ages_and_stocks_of_that_moment()
    {
        _fleet.Send(50, "machine.produced", "A", new { hours = 40 });
        _fleet.Send(Week, "shipment.dispatched", "W", new { shipment = "s1", units = 300 });

        var scenario = _fleet.ToPlan();

        Assert.Equal(new DateOnly(2027, 1, 11), scenario.Calendar.Start);
        Assert.Equal((140, 1), (scenario.Machines[0].AgeHours, scenario.Machines[1].CommittedPeriods));
        Assert.Equal(500 + 400 - 300, scenario.Store.Stock);
        Assert.Equal([0, 300], scenario.Warehouses[0].InTransit);
    }

    [Fact]
    public void A_machine_that_an_event_leases_is_held_for_its_minimum_term()
    {
        _fleet.Send(1, "machine.leased", "C");

        var machine = _fleet.ToPlan().Machines[2];

        Assert.Equal((MachineStatus.Leased, 3 - 1), (machine.Status, machine.CommittedPeriods));
    }

    [Fact]
    public void A_machine_past_its_limit_raises_an_alert_until_it_is_serviced()
    {
        _fleet.Send(4 * Week, "machine.produced", "A", new { hours = 501 });
        Assert.Contains("pmOverdue:A", _fleet.Alerts());

        _fleet.Send(5 * Week, "machine.serviced", "A");
        Assert.DoesNotContain("pmOverdue:A", _fleet.Alerts());
    }
}
