using System.Numerics.Tensors;
using JointPm.Planning.Precision;
using JointPm.Planning.Solver.Instances;
using JointPm.Planning.Solver.Machines;
using JointPm.Planning.Solver.Shipping;

namespace JointPm.Planning.Solver.Polishing;

/// <summary>The totals that machines work toward, by warehouse and period.</summary>
internal static class ShipmentTargets
{
    // From one period to the next, an eased price rises by at most the first and falls by at most the second.
    private const double ShareOfHolding = 0.9;
    private const double ShareOfShortfall = 0.5;

    public static double[][] Of(Deliveries[] deliveries) => Array.ConvertAll(deliveries, sent => TotalsOf(sent.Units));

    /// <summary>Each warehouse at its safety stock.</summary>
    public static double[][] Safe(Instance instance) => Array.ConvertAll(instance.Warehouses, Safe);

    public static double[] Safe(WarehouseModel model) => NeverFalling(model.Safe);

    /// <summary>
    /// The same in whole vehicles, at prices that are eased until they neither starve a warehouse nor flood it.
    /// </summary>
    public static double[][] InWholeVehicles(Instance instance, double[] prices, ShipmentProgramme programme) =>
        Array.ConvertAll(instance.Warehouses, model =>
        {
            var unlimited = Math.Max(0, model.Safe.Max()) + (2 * model.Warehouse.VehicleCapacity);
            var terms = new ShippingTerms(Eased(prices, model), [.. prices.Select(_ => unlimited)]);
            return TotalsOf(programme.Solve(model, terms, loads: 1).Units);
        });

    /// <summary>Targets, held down to a warehouse's relaxed totals wherever those leave it short on purpose.</summary>
    public static double[] HeldTo(double[] targets, double[] relaxed, WarehouseModel model)
    {
        var held = new double[targets.Length];
        var most = double.PositiveInfinity;
        for (var k = held.Length - 1; k >= 0; k--)
        {
            var isShort = relaxed[k] < model.Safe[k] - Tolerances.Totals.Corridor;
            most = Math.Min(most, isShort ? Math.Min(targets[k], relaxed[k]) : targets[k]);
            held[k] = most;
        }

        return held;
    }

    /// <summary>By period, the store's opening stock and all that has been made.</summary>
    public static double[] SupplyOf(Instance instance, Schedule[] schedules)
    {
        var output = new double[instance.Horizon];
        output[0] = instance.Store.Stock;
        foreach (var schedule in schedules)
        {
            TensorPrimitives.Add(output, schedule.Output, output);
        }

        return TotalsOf(output);
    }

    public static double[] UnitsOf(double[] totals) =>
        [.. totals.Select((total, k) => k == 0 ? total : Math.Max(0, total - totals[k - 1]))];

    public static double[] TotalsOf(double[] units)
    {
        var totals = new double[units.Length];
        var total = 0.0;
        for (var k = 0; k < units.Length; k++)
        {
            total += units[k];
            totals[k] = total;
        }

        return totals;
    }

    private static double[] NeverFalling(double[] totals)
    {
        var rising = new double[totals.Length];
        for (var k = 0; k < totals.Length; k++)
        {
            rising[k] = Math.Max(totals[k], k == 0 ? 0 : rising[k - 1]);
        }

        return rising;
    }

    private static double[] Eased(double[] prices, WarehouseModel model)
    {
        var warehouse = model.Warehouse;
        var eased = new double[prices.Length];
        for (var k = prices.Length - 1; k >= 0; k--)
        {
            var isLast = k == prices.Length - 1;
            var fall = isLast ? prices[k] : prices[k] - prices[k + 1];
            var limited = Math.Clamp(
                fall,
                -ShareOfHolding * warehouse.HoldingCost,
                ShareOfShortfall * warehouse.ShortfallCost
            );
            eased[k] = isLast ? limited : eased[k + 1] + limited;
        }

        return eased;
    }
}
