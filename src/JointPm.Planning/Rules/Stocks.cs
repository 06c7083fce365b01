using JointPm.Planning.Plans;
using JointPm.Planning.Precision;
using JointPm.Planning.Scenarios;
using MathNet.Numerics.Distributions;

namespace JointPm.Planning.Rules;

/// <summary>How units move from the store through a warehouse, and how many it should hold.</summary>
internal static class Stocks
{
    // Where holding is free, any stock would pay.
    private const double HighestLevelThatPays = 0.999;

    /// <summary>What was already on its way when the scenario began.</summary>
    public static double Arriving(this Warehouse warehouse, int period) =>
        period < warehouse.InTransit.Count ? warehouse.InTransit[period] : 0;

    /// <summary>How a period changes the stock, apart from the plan's own shipments.</summary>
    public static double NetInflow(this Warehouse warehouse, int period) =>
        warehouse.Arriving(period) - warehouse.Forecast.Mean[period];

    /// <summary>z·√Σσ² over the periods whose demand a shipment can no longer react to.</summary>
    public static double SafetyStock(this Warehouse warehouse, int period, Scenario scenario)
    {
        // An open loop counts from the plan's start, which comes after a period that has begun.
        var sent = Math.Max(0, period - warehouse.LeadTime);
        var rule = scenario.Planning.Safety;
        var first = rule == SafetyRule.OpenLoop ? Math.Min(sent, scenario.PeriodsBegun) : sent;
        return Normal.InvCDF(0, 1, warehouse.LevelUnder(rule)) * warehouse.Spread(first, period);
    }

    /// <summary>The service level that a plan holds stock for.</summary>
    public static double LevelUnder(this Warehouse warehouse, SafetyRule rule) =>
        rule == SafetyRule.Economic
            ? Math.Max(warehouse.ServiceLevel, warehouse.LevelThatPays())
            : warehouse.ServiceLevel;

    /// <summary>The newsvendor's: at this level one more unit costs as much to hold as it saves in shortfall.</summary>
    public static double LevelThatPays(this Warehouse warehouse) =>
        warehouse.ShortfallCost > 0
            ? Math.Min(
                HighestLevelThatPays,
                warehouse.ShortfallCost / (warehouse.ShortfallCost + warehouse.HoldingCost)
            )
            : 0;

    /// <summary>The standard deviation of the demand of some periods together, the last included.</summary>
    public static double Spread(this Warehouse warehouse, int first, int last)
    {
        var variance = 0.0;
        for (var k = first; k <= last; k++)
        {
            variance += warehouse.Forecast.StdDev[k] * warehouse.Forecast.StdDev[k];
        }

        return Math.Sqrt(variance);
    }

    public static double Vehicles(this Warehouse warehouse, double units) =>
        Math.Max(0, Math.Ceiling((units / warehouse.VehicleCapacity) - Tolerances.Vehicles));

    /// <summary>What a shipment takes of the vehicles' capacity, which its products share.</summary>
    /// <param name="rooms">See <see cref="Rooms"/>.</param>
    public static double RoomTaken(this WarehousePeriod sent, IReadOnlyDictionary<string, double> rooms) =>
        sent.Cargo?.Sum(load => rooms[load.Key] * load.Value) ?? sent.Ship;

    /// <summary>What a unit of each product takes.</summary>
    public static Dictionary<string, double> Rooms(this Scenario scenario) =>
        scenario.Products?.ToDictionary(product => product.Id, product => product.Room) ?? [];

    public static bool IsBacklog(double stock) => stock < -Tolerances.Units;

    /// <summary>When the store is short, every shipment shrinks to this share of what was wanted.</summary>
    public static double ShippableShare(double storeStock, double wanted) =>
        Math.Min(1, storeStock / Math.Max(Tolerances.LeastDivisor, wanted));
}
