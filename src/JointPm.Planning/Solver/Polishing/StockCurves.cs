using JointPm.Planning.Solver.Instances;
using JointPm.Planning.Solver.Shipping;

namespace JointPm.Planning.Solver.Polishing;

/// <summary>
/// Makes a <see cref="StockCurve"/> for each period. Each period shares out its total anew, as if what had been shipped
/// could be taken back. That would pay only from one warehouse to another whose shortfall costs more.
/// </summary>
internal static class StockCurves
{
    /// <summary>
    /// For fitting output to shipments. Taking a unit back costs the dearest shortfall, so it gains nothing.
    /// </summary>
    /// <param name="targets">By warehouse and period, the total below which a unit is short.</param>
    public static StockCurve[] Toward(Instance instance, double[][] targets) =>
        WithStore(instance, [.. instance.Warehouses.Zip(targets)], takingBack: instance.DearestShortfall);

    /// <summary>
    /// For a relaxation, of the store and some warehouses at their safety stocks. It is never too high.
    /// </summary>
    public static StockCurve[] Relaxed(Instance instance, IEnumerable<WarehouseModel> warehouses) =>
        WithStore(instance, [.. warehouses.Select(model => (model, ShipmentTargets.Safe(model)))], takingBack: 0);

    public static StockCurve[] Alone(WarehouseModel model)
    {
        var targets = ShipmentTargets.Safe(model);
        return [.. targets.Select((_, k) => CurveIn(k))];

        StockCurve CurveIn(int k)
        {
            var uses = new List<Use>();
            return new StockCurve(AddUses(uses, model, targets, k, takingBack: 0), uses, SurplusAt(model, k));
        }
    }

    private static StockCurve[] WithStore(
        Instance instance,
        List<(WarehouseModel, double[])> warehouses,
        double takingBack
    )
    {
        var store = instance.Store;
        return [.. instance.Periods.Select(CurveIn)];

        StockCurve CurveIn(int k)
        {
            List<Use> uses = [new(store.Reserve.Units, store.HoldingCost - store.ShortfallCost)];
            var ofNothing = store.ShortfallCost * store.Reserve.Units;
            foreach (var (model, targets) in warehouses)
            {
                ofNothing += AddUses(uses, model, targets, k, takingBack);
            }

            var surplus = instance.Warehouses.Select(model => SurplusAt(model, k)).Append(store.HoldingCost).Min();
            return new StockCurve(ofNothing, uses, surplus);
        }
    }

    /// <summary>Vehicles are paid for once, on the last total.</summary>
    private static double FreightIn(WarehouseModel model, int k) =>
        k == model.Safe.Length - 1 ? model.Warehouse.VehicleCost / model.Warehouse.VehicleCapacity : 0;

    private static double SurplusAt(WarehouseModel model, int k) => model.Warehouse.HoldingCost + FreightIn(model, k);

    /// <summary>Returns what the warehouse costs if it gets nothing.</summary>
    /// <param name="takingBack">The least that it costs to lack a unit which an earlier period was to have.</param>
    private static double AddUses(List<Use> uses, WarehouseModel model, double[] targets, int k, double takingBack)
    {
        var (holding, shortfall) = (model.Warehouse.HoldingCost, model.Warehouse.ShortfallCost);
        var freight = FreightIn(model, k);
        var target = Math.Max(0, targets[k]);
        var empty = Math.Max(0, model.Empty[k]);
        var sold = Math.Min(target, empty);
        var earlier = k == 0 ? 0 : Math.Clamp(targets[k - 1], 0, sold);
        var ofEarlier = Math.Max(shortfall, takingBack);
        uses.Add(new Use(earlier, freight - ofEarlier));
        uses.Add(new Use(sold - earlier, freight - shortfall));
        uses.Add(new Use(target - empty, freight + holding - shortfall));
        return (ofEarlier * earlier) + (shortfall * (target - earlier)) + (holding * (empty - model.Empty[k]));
    }
}
