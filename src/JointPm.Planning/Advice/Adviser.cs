using JointPm.Models.Inputs;
using JointPm.Planning.Scenarios;

namespace JointPm.Planning.Advice;

/// <summary>Puts a scenario into the terms of the buffer, hedging and tooling models.</summary>
public static class Adviser
{
    private const int MostMachines = 8;

    /// <param name="machine">The machine to advise on. By default, the first on site of each type, up to eight.</param>
    /// <exception cref="InvalidInputException">The scenario is not valid, or has no such machine.</exception>
    public static FleetAdvice Advise(Scenario scenario, string? machine = null)
    {
        InvalidInputException.ThrowIfAny(ScenarioChecks.CheckForPlanning(scenario));
        var load = new Workload(scenario);
        var chosen = machine is null
            ? load.Machines.DistinctBy(typed => typed.Type.Id).Take(MostMachines)
            : [Named(load.Scenario, machine)];
        return new FleetAdvice(
            BufferAdviser.Advise(load),
            [.. chosen.Select(typed => HedgingAdviser.Advise(load, typed))],
            [.. scenario.ToolTypes.Select(type => ToolingAdviser.Advise(load, type))]
        );
    }

    internal static Scenario WithReserveSized(Scenario scenario)
    {
        if (!scenario.Stores().Any(store => store.Reserve.IsAuto))
        {
            return scenario;
        }

        var reserve = BufferAdviser.Advise(new Workload(scenario)).Reserve;
        var shares = scenario.Products is null ? [] : AverageProduct.Shares(scenario);
        return scenario.WithStores(store => store.Reserve.IsAuto ? store with { Reserve = PartOf(store) } : store);

        double PartOf(Store store) => Math.Round(reserve * (store.Product is null ? 1 : shares[store.Product]));
    }

    /// <summary>The uses after which a tool of a type is replaced, or null for never.</summary>
    internal static double? ReplaceAfter(Scenario scenario, ToolType type) =>
        type.ReplaceAfterUses ?? ToolingAdviser.Advise(new Workload(scenario), type).ReplaceAfterUses;

    private static TypedMachine Named(Scenario scenario, string id)
    {
        var machines = scenario.TypedMachines().ToDictionary(typed => typed.Id);
        return machines.TryGetValue(id, out var found)
            ? found
            : throw new InvalidInputException("machine", Spelling.IsNot("a machine", id, machines.Keys));
    }
}
