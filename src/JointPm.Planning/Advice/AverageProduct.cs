using JointPm.Planning.Scenarios;

namespace JointPm.Planning.Advice;

/// <summary>The single-machine models know one product, so several are put to them as their mix.</summary>
internal static class AverageProduct
{
    /// <summary>Each product's share of the horizon's demand. With no demand at all, the shares are equal.</summary>
    public static Dictionary<string, double> Shares(Scenario scenario)
    {
        var periods = Enumerable.Range(0, scenario.Calendar.Horizon);
        var demands = scenario
            .Lines()
            .ToLookup(line => line.Product, line => periods.Sum(k => line.Demand?.Mean[k] ?? 0));
        var total = demands.Sum(ofProduct => ofProduct.Sum());
        return scenario.Products!.ToDictionary(
            product => product.Id,
            product => total > 0 ? demands[product.Id].Sum() / total : 1.0 / scenario.Products!.Count
        );
    }

    /// <summary>The same fleet making only the mix, with no set-ups, and each line as a warehouse of it.</summary>
    public static Scenario Of(Scenario scenario)
    {
        if (scenario.Products is null)
        {
            return scenario;
        }

        var shares = Shares(scenario);
        var types = scenario.MachineTypes.Select(type =>
            type with
            {
                UnitsPerHour = RateOf(type, shares),
                Makes = null,
            }
        );
        var holding = scenario.Stores().Sum(store => shares[store.Product!] * store.HoldingCost);
        return scenario with
        {
            Products = null,
            MachineTypes = [.. types],
            Store = scenario.Store with { HoldingCost = holding },
            Warehouses = [.. scenario.Lines()],
        };
    }

    /// <summary>Of the part of the mix that a type can make.</summary>
    private static double RateOf(MachineType type, Dictionary<string, double> shares)
    {
        var hours = type.Makes!.Sum(making => shares[making.Product] / making.UnitsPerHour);
        return hours > 0
            ? type.Makes!.Sum(making => shares[making.Product]) / hours
            : type.Makes!.Select(making => making.UnitsPerHour).DefaultIfEmpty(1).Average();
    }
}
