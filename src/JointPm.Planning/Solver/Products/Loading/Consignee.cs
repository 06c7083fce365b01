using JointPm.Planning.Precision;
using JointPm.Planning.Rules;
using JointPm.Planning.Solver.Products.Catalogues;

namespace JointPm.Planning.Solver.Products.Loading;

/// <summary>One product's shipments to one warehouse, beside its stock in the store.</summary>
/// <param name="totals">Sent by each period.</param>
/// <param name="store">By period. The product's other lines share it.</param>
internal sealed class Consignee(ProductModel product, Line line, double[] totals, double[] store)
{
    public string Product => product.Product.Id;

    public int Warehouse => line.Warehouse;

    public double Room => product.Product.Room;

    public double UnitsIn(int period)
    {
        var units = totals[period] - (period > 0 ? totals[period - 1] : 0);
        return units > Tolerances.Totals.Shipment ? units : 0;
    }

    /// <summary>
    /// Of one period's shipment, what can leave earlier, or what can leave later and not be missed. If every unit would
    /// be missed, that is all of it.
    /// </summary>
    /// <param name="to">The horizon stands for never.</param>
    public double Movable(int from, int to)
    {
        var spare = double.PositiveInfinity;
        for (var k = Math.Min(from, to); k < Math.Max(from, to); k++)
        {
            spare = Math.Min(spare, to < from ? store[k] : totals[k] - line.Model.Safe[k]);
        }

        return to < from || spare > Tolerances.Units ? Math.Clamp(spare, 0, UnitsIn(from)) : UnitsIn(from);
    }

    /// <summary>What such a move adds to the cost of the stocks.</summary>
    public double CostOfMoving(int from, int to, double units)
    {
        var more = to < from ? units : -units;
        var cost = 0.0;
        for (var k = Math.Min(from, to); k < Math.Max(from, to); k++)
        {
            cost += line.Model.CostOfStock(k, totals[k] + more) - line.Model.CostOfStock(k, totals[k]);
            cost +=
                Objective.OfStock(product.Store, store[k] - more).Total
                - Objective.OfStock(product.Store, store[k]).Total;
        }

        return cost;
    }

    public void Move(int from, int to, double units)
    {
        var more = to < from ? units : -units;
        for (var k = Math.Min(from, to); k < Math.Max(from, to); k++)
        {
            totals[k] += more;
            store[k] -= more;
        }
    }
}
