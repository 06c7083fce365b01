using JointPm.Planning.Rolling;

namespace JointPm.Planning.Tests;

/// <summary>The small fleet's leases have a lead time of two weeks and a week's notice.</summary>
public class CommitmentTests
{
    private static readonly DateOnly ThirdWeek = new(2027, 1, 18);

    private static readonly Scenario Growing = WithDemand(
        Small.Scenario(8, ("B", MachineStatus.Available)),
        [400, 400, 800]
    );

    [Fact]
    public void An_order_whose_deadline_has_passed_arrives_on_time()
    {
        var first = Planner.Solve(Growing);

        var carried = Commitments.Carry(Growing.From(1), first);
        var second = Planner.Solve(carried, new() { Previous = first });

        Assert.Equal([new("B", CommitmentKind.Order, 1)], Commitments.AssumedFrom(first, Growing.From(1)));
        Assert.Equal(["press"], carried.MachineTypes.Select(type => type.Id));
        Audit.Check(carried, second);
        Assert.Equal((ThirdWeek, ThirdWeek), (LeaseDate(first), LeaseDate(second)));

        // From the bare terms the lead time would begin again.
        Assert.Equal(ThirdWeek.AddDays(7), LeaseDate(Planner.Solve(Growing.From(1))));
    }

    [Fact]
    public void An_order_that_can_still_be_placed_is_no_commitment() =>
        Assert.Empty(Commitments.AssumedFrom(Planner.Solve(Growing), Growing));

    [Fact]
    public void A_machine_under_notice_leaves_on_time()
    {
        var scenario = Small.Scenario(4, ("B", MachineStatus.Leased));

        var carried = Commitments.Carry(scenario.From(1), Planner.Solve(scenario));

        Assert.Equal(new LeaseOverrides { Notice = 0 }, carried.Machines[1].Lease);
        Assert.False(Planner.Solve(carried).Machines[1].Periods[0].OnSite);
    }

    [Fact]
    public void A_planners_own_pin_overrules_an_assumed_order()
    {
        var pinned = Growing.From(1) with
        {
            Pins =
            [
                new()
                {
                    Machine = "B",
                    Date = ThirdWeek,
                    OnSite = false,
                },
            ],
        };

        var plan = Planner.Solve(Commitments.Carry(pinned, Planner.Solve(Growing)));

        Assert.Equal(ThirdWeek.AddDays(7), LeaseDate(plan));
    }

    private static DateOnly LeaseDate(Plan plan) =>
        plan.Decisions.Single(decision => decision.Kind == DecisionKind.Lease).Date;

    private static Scenario WithDemand(Scenario scenario, double[] means)
    {
        var demand = scenario.Warehouses[0].Demand with { Mean = new Series(means) };
        return scenario with { Warehouses = [scenario.Warehouses[0] with { Demand = demand }] };
    }
}
