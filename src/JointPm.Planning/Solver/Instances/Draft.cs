using JointPm.Planning.Plans;
using JointPm.Planning.Precision;
using JointPm.Planning.Rules;
using JointPm.Planning.Solver.Machines;
using JointPm.Planning.Solver.Shipping;

namespace JointPm.Planning.Solver.Instances;

/// <summary>A complete and feasible set of decisions, with the cost that the search minimises.</summary>
internal sealed record Draft(Schedule[] Schedules, Deliveries[] Deliveries, double Cost)
{
    /// <summary>In a fleet of several products, which has no <see cref="Deliveries"/>.</summary>
    public Allocation? Allocation { get; init; }

    /// <summary>Null if the schedules need more visits than there are.</summary>
    public static Draft? Of(Instance instance, Schedule[] schedules, Deliveries[] deliveries)
    {
        var cost = schedules.Sum(schedule => schedule.Cost) + deliveries.Sum(sent => sent.Cost);
        var stock = instance.Store.Stock;
        for (var k = 0; k < instance.Horizon; k++)
        {
            var visits = instance.VisitsFor(schedules, k);
            if (visits > instance.Rules.MostVisits[k])
            {
                return null;
            }

            stock += schedules.Sum(schedule => schedule.Output[k]) - deliveries.Sum(sent => sent.Units[k]);
            cost += Objective.OfStock(instance.Store, stock).Total + instance.Crew.CostOfVisits(visits);
        }

        return new Draft(schedules, deliveries, cost);
    }

    /// <summary>The first, unless the second is cheaper by more than rounding.</summary>
    public static Draft? Cheaper(Draft? held, Draft? other) =>
        other?.Cost < (held?.Cost ?? double.PositiveInfinity) - Tolerances.Money ? other : held;

    /// <summary>The decisions, costed afresh by the model's own rules.</summary>
    public Plan ToPlan(Instance instance)
    {
        var machines = instance.Machines.Zip(Schedules, (machine, schedule) => machine.ToPeriods(schedule.Steps));
        if (Allocation is not { } allocation)
        {
            return Costing.Cost(instance.Scenario, machines, Deliveries.Select(sent => sent.Units));
        }

        var making = machines.Zip(allocation.Make, (periods, lots) =>
            periods.Zip(lots, (period, make) => period with { Make = make }).ToArray()
        );
        return Costing.Cost(instance.Scenario, making, allocation.Shipments);
    }
}

/// <summary>What is made and shipped of each of several products.</summary>
/// <param name="Make">By machine and period.</param>
/// <param name="Shipments">By warehouse and period.</param>
internal sealed record Allocation(IReadOnlyDictionary<string, double>[][] Make, WarehousePeriod[][] Shipments);
