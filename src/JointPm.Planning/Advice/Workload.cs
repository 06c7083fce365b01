using JointPm.Planning.Rules;
using JointPm.Planning.Scenarios;

namespace JointPm.Planning.Advice;

/// <summary>
/// A fleet as the single-machine models need it: the machines on site, sharing mean demand at equal hours.
/// </summary>
internal sealed class Workload
{
    // Even an idle fleet is given a little work, so that rates stay finite.
    private const double LeastLoad = 1e-3;

    public Workload(Scenario scenario)
    {
        scenario = AverageProduct.Of(scenario);
        Scenario = scenario;
        var all = scenario.TypedMachines().ToList();
        Machines = all.FindAll(typed => typed.Machine.IsOnSite) is { Count: > 0 } onSite ? onSite : all;

        var demands = scenario.Warehouses.Select(MeanDemand).ToList();
        Demand = demands.Sum();
        Utilisation = Demand / Machines.Sum(typed => typed.Type.FullLoadUnits);

        var ofAllDemand = scenario
            .Warehouses.Zip(demands, (warehouse, demand) => warehouse.ShortfallCost * demand)
            .Sum();
        ShortfallCost = Demand > 0 ? ofAllDemand / Demand : scenario.Store.ShortfallCost;

        double MeanDemand(Warehouse warehouse) =>
            Enumerable.Range(0, scenario.Calendar.Horizon).Average(k => warehouse.Forecast.Mean[k]);
    }

    public Scenario Scenario { get; }

    public List<TypedMachine> Machines { get; }

    /// <summary>Units a period.</summary>
    public double Demand { get; }

    /// <summary>Demand over what the machines make in all their regular and overtime hours.</summary>
    public double Utilisation { get; }

    /// <summary>The share of those hours that a machine runs.</summary>
    public double Load => Math.Clamp(Utilisation, LeastLoad, 1);

    /// <summary>Of a unit for a period, over the warehouses by their demand.</summary>
    public double ShortfallCost { get; }

    /// <summary>The hours that a machine runs in a period.</summary>
    public double Hours(MachineType type) => Load * type.FullLoadHours;

    /// <summary>With its share of a visit.</summary>
    public double ServiceCost(MachineType type) => type.Pm.Cost + Scenario.Maintenance.ShareOfVisit(Machines.Count);
}
