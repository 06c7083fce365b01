using JointPm.Planning.Solver.Instances;
using JointPm.Planning.Solver.Polishing;
using JointPm.Planning.Solver.Shipping;
using static JointPm.Planning.Solver.SolverTuning.Ascending;

namespace JointPm.Planning.Solver.Balancing;

/// <summary>
/// A warehouse that trades on its own. In one market with others whose shortfall costs more, it would hand them units
/// that it had already been sent, and a shortage would look cheaper than it is.
/// </summary>
internal sealed class Buyer
{
    private readonly Instance _instance;
    private readonly UnitMarket _market;
    private readonly DivisibleShipments _shipments;
    private readonly double[] _values;

    private Buyer(Instance instance, int warehouse)
    {
        _instance = instance;
        Warehouse = warehouse;
        _market = new UnitMarket(openingStock: 0, StockCurves.Alone(Model)) { KeepsAll = true };
        _shipments = new DivisibleShipments(instance.Horizon);
        _values = new double[instance.Horizon];
        Units = ShipmentTargets.UnitsOf(ShipmentTargets.Safe(Model));
    }

    public int Warehouse { get; }

    public WarehouseModel Model => _instance.Warehouses[Warehouse];

    /// <summary>What it buys in each period.</summary>
    public double[] Units { get; }

    /// <inheritdoc cref="WorkCount"/>
    public long Work => _market.Work;

    /// <summary>The warehouses whose shortfall is cheapest, unless it is the dearest too.</summary>
    public static Buyer[] AllOf(Instance instance) =>
        [
            .. Enumerable
                .Range(0, instance.Warehouses.Length)
                .Where(w => instance.Warehouses[w].Warehouse.ShortfallCost < instance.DearestShortfall)
                .OrderBy(w => instance.Warehouses[w].Warehouse.ShortfallCost)
                .Take(MostBuyers)
                .Select(w => new Buyer(instance, w)),
        ];

    /// <summary>Its share of the Lagrangian value, with divisible vehicles.</summary>
    public double ValueAt(double[] prices) => _shipments.Solve(Model, new ShippingTerms(prices, _instance.MostSupply));

    /// <summary>Chooses its units anew, and moves the prices by what it buys more.</summary>
    public void Trade(double[] prices, double[] stiffness)
    {
        _market.Clear(Units, prices, stiffness, _instance.UsualOutput, _values);
        for (var k = 0; k < prices.Length; k++)
        {
            var more = Math.Max(-Units[k], (_values[k] - prices[k]) / stiffness[k]);
            Units[k] += more;
            prices[k] += stiffness[k] * more;
        }
    }
}
