using System.Runtime.CompilerServices;
using JointPm.Planning.Rules;
using JointPm.Planning.Scenarios;

namespace JointPm.Planning.Solver.Shipping;

/// <summary>A warehouse in terms of the total shipped to it so far, by period of dispatch.</summary>
internal sealed class WarehouseModel
{
    public WarehouseModel(Warehouse warehouse, Scenario scenario)
    {
        Warehouse = warehouse;
        Empty = new double[scenario.Calendar.Horizon];
        Safe = new double[scenario.Calendar.Horizon];
        var need = -warehouse.Stock;
        for (var arrival = 0; arrival < Empty.Length + warehouse.LeadTime; arrival++)
        {
            need -= warehouse.NetInflow(arrival);
            var sent = arrival - warehouse.LeadTime;
            if (sent >= 0)
            {
                Empty[sent] = need;
                Safe[sent] = need + warehouse.SafetyStock(arrival, scenario);
            }
        }
    }

    public Warehouse Warehouse { get; }

    /// <summary>The totals that leave the warehouse exactly empty.</summary>
    public double[] Empty { get; }

    /// <summary>The totals that leave it exactly its safety stock.</summary>
    public double[] Safe { get; }

    public Deliveries Evaluate(double[] units)
    {
        var total = 0.0;
        var cost = 0.0;
        for (var k = 0; k < units.Length; k++)
        {
            total += units[k];
            var ofStock = Objective.OfStock(Warehouse, stock: total - Empty[k], safetyStock: Safe[k] - Empty[k]);
            cost += ofStock.Total + Objective.OfDelivery(Warehouse, units[k]).Delivery;
        }

        return new Deliveries(units, cost);
    }

    /// <summary>
    /// <see cref="Objective.OfStock(Scenarios.Warehouse, double, double)"/> for the innermost loops, in terms of the
    /// total shipped. A test holds the two together.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double CostOfStock(int period, double total) =>
        (Warehouse.HoldingCost * double.MaxNative(0, total - Empty[period]))
        + (Warehouse.ShortfallCost * double.MaxNative(0, Safe[period] - total));
}
