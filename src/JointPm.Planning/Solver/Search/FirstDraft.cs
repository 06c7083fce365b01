using JointPm.Planning.Rules;
using JointPm.Planning.Solver.Bounds;
using JointPm.Planning.Solver.Instances;
using JointPm.Planning.Solver.Machines;
using JointPm.Planning.Solver.Polishing;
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
        var unit = instance.UsualUnitCost;
        var place = instance.CostOfPlace;
        return new Prices(
            [.. Enumerable.Repeat(unit, instance.Horizon)],
            [.. Enumerable.Repeat(place, instance.Horizon)],
            Links: []
        );
    }

    /// <summary>Shipments that keep each warehouse at its safety stock.</summary>
    public static double[][] JustInTime(Instance instance) =>
        Array.ConvertAll(ShipmentTargets.Safe(instance), ShipmentTargets.UnitsOf);

    /// <summary>A schedule for each machine within its rules, and within the crew wherever this order allows.</summary>
    public static Schedule[] Schedules(Instance instance, double[][] shipments)
    {
        var wanted = shipments.Sum(units => units.Sum()) - instance.Store.Stock;
        var schedules = Array.Empty<Schedule>();
        foreach (var markup in Markups)
        {
            schedules = AtMarkup(instance, shipments, markup);
            if (schedules.Sum(schedule => schedule.Output.Sum()) >= EnoughOfDemand * wanted)
            {
                break;
            }
        }

        return schedules;
    }

    private static Schedule[] AtMarkup(Instance instance, double[][] shipments, double markup)
    {
        var wanted = instance.Periods.Select(k => shipments.Sum(units => units[k])).ToArray();
        wanted[0] += instance.Store.Reserve.Units - instance.Store.Stock;
        BringForward(instance, wanted);
        var places = instance.Rules.OpenPlaces(instance.Crew);
        var servicePrices = Enumerable
            .Repeat(instance.Crew.ShareOfVisit(instance.Machines.Length), instance.Horizon)
            .ToArray();

        var programme = new MachineProgramme(instance.Horizon);
        var schedules = new Schedule[instance.Machines.Length];
        (MachineKind? Kind, double[] Offer) last = (null, []);
        foreach (var m in InOrderOfChoice(instance))
        {
            var machine = instance.Machines[m];
            var rules = instance.Rules.Machines[m];
            var withinCrew = rules.And(k =>
                places[k] > 0 || rules[k].BooksService ? StepRule.Free : StepRule.NoService
            );

            // Until demand runs out, machines of a kind get the same offer and share its table.
            var offer = Offer(instance, machine, wanted, markup);
            if (machine.Kind != last.Kind || !offer.SequenceEqual(last.Offer))
            {
                programme.Begin(machine.Kind, offer, servicePrices, rough: true);
                last = (machine.Kind, offer);
            }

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

    /// <summary>What a period cannot make, as when the plant is closed, is wanted in the one before.</summary>
    private static void BringForward(Instance instance, double[] wanted)
    {
        for (var k = instance.Horizon - 1; k > 0; k--)
        {
            var capacity = UsualShareOfCapacity * (instance.MostSupply[k] - instance.MostSupply[k - 1]);
            var excess = Math.Max(0, wanted[k] - capacity);
            wanted[k] -= excess;
            wanted[k - 1] += excess;
        }
    }

    /// <summary>
    /// Machines with pinned hours go first, since they may need the crew. Then those on site, cheapest first.
    /// </summary>
    private static IEnumerable<int> InOrderOfChoice(Instance instance) =>
        Enumerable
            .Range(0, instance.Machines.Length)
            .OrderByDescending(m => instance.Rules.Machines[m].DemandHours())
            .ThenByDescending(m => instance.Machines[m].StartsOnSite)
            .ThenBy(m => instance.Machines[m].UnitCost);

    /// <summary>The price of a unit in each period, which fades as the demand that is left runs out.</summary>
    private static double[] Offer(Instance instance, MachineModel machine, double[] wanted, double markup)
    {
        var price = Math.Min(instance.MostUnitValue, markup * machine.UnitCost);
        return Array.ConvertAll(wanted, units =>
            price * Math.Clamp(Eagerness * units / machine.Type.FullLoadUnits, 0, 1)
        );
    }
}
