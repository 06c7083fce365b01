using JointPm.Planning.Rules;
using JointPm.Planning.Solver.Bounds;
using JointPm.Planning.Solver.Instances;
using JointPm.Planning.Solver.Machines;
using JointPm.Planning.Solver.Shipping;
using static JointPm.Planning.Solver.SolverTuning.Drafting;

namespace JointPm.Planning.Solver.Search;

/// <summary>
/// A plan in one pass: the machines, cheapest first, each take what is left of the demand and the crew.
/// </summary>
internal static class FirstDraft
{
    /// <summary>A unit at the fleet's mean cost, and a place at its share of a full visit.</summary>
    public static Prices GuessPrices(Instance instance)
    {
        var unit = Math.Min(instance.MostUnitValue, instance.Machines.Average(UnitCost));
        var place = instance.Crew.VisitCost / instance.Crew.MachinesPerVisit;
        return new Prices(
            [.. Enumerable.Repeat(unit, instance.Horizon)],
            [.. Enumerable.Repeat(place, instance.Horizon)],
            Links: []
        );
    }

    /// <summary>Shipments that keep each warehouse at its safety stock.</summary>
    public static double[][] JustInTime(Instance instance) => Array.ConvertAll(instance.Warehouses, JustInTime);

    /// <summary>A schedule for each machine within its rules, and within the crew wherever this order allows.</summary>
    public static Schedule[] Schedules(Instance instance, double[][] shipments)
    {
        var wanted = instance.Periods.Select(k => shipments.Sum(units => units[k])).ToArray();
        wanted[0] += instance.Store.Reserve.Units - instance.Store.Stock;
        var places = instance.Rules.OpenPlaces(instance.Crew);
        var servicePrices = Enumerable
            .Repeat(instance.Crew.ShareOfVisit(instance.Machines.Length), instance.Horizon)
            .ToArray();

        var programme = new MachineProgramme(instance.Horizon);
        var schedules = new Schedule[instance.Machines.Length];
        foreach (var m in InOrderOfChoice(instance))
        {
            var machine = instance.Machines[m];
            var rules = instance.Rules.Machines[m];
            var withinCrew = rules.And(k =>
                places[k] > 0 || rules[k].BooksService ? StepRule.Free : StepRule.NoService
            );
            programme.Begin(machine.Kind, Offer(instance, machine, wanted), servicePrices);
            if (!double.IsFinite(programme.Solve(machine, withinCrew)))
            {
                programme.Solve(machine, rules);
            }

            schedules[m] = programme.Trace();
            for (var k = 0; k < instance.Horizon; k++)
            {
                wanted[k] -= schedules[m].Output[k];
                places[k] -= schedules[m].Steps[k].Service && !rules[k].BooksService ? 1 : 0;
            }
        }

        return schedules;
    }

    /// <summary>Roughly what a unit costs at full regular load, services and repairs included.</summary>
    private static double UnitCost(MachineModel machine)
    {
        var type = machine.Type;
        var rent = (machine.Kind.Lease?.Fee ?? 0) / type.UsualHours;
        var upkeep = (type.Pm.Cost + type.Failure.RepairCost) / type.Failure.ScaleHours;
        return (rent + type.RegularHourCost + upkeep) / type.UnitsPerHour;
    }

    private static double[] JustInTime(WarehouseModel warehouse)
    {
        var units = new double[warehouse.Safe.Length];
        var total = 0.0;
        for (var k = 0; k < units.Length; k++)
        {
            units[k] = Math.Max(0, warehouse.Safe[k] - total);
            total += units[k];
        }

        return units;
    }

    /// <summary>
    /// Machines with pinned hours go first, since they may need the crew. Then those on site, cheapest first.
    /// </summary>
    private static IEnumerable<int> InOrderOfChoice(Instance instance) =>
        Enumerable
            .Range(0, instance.Machines.Length)
            .OrderByDescending(m => instance.Rules.Machines[m].DemandHours())
            .ThenByDescending(m => instance.Machines[m].StartsOnSite)
            .ThenBy(m => UnitCost(instance.Machines[m]));

    /// <summary>The price of a unit in each period, which fades as the demand that is left runs out.</summary>
    private static double[] Offer(Instance instance, MachineModel machine, double[] wanted)
    {
        var price = Math.Min(instance.MostUnitValue, Markup * UnitCost(machine));
        return Array.ConvertAll(wanted, units =>
            price * Math.Clamp(Eagerness * units / machine.Type.FullLoadUnits, 0, 1)
        );
    }
}
