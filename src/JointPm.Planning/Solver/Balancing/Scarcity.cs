using JointPm.Planning.Solver.Bounds;
using JointPm.Planning.Solver.Polishing;

namespace JointPm.Planning.Solver.Balancing;

/// <summary>
/// Where a plant cannot meet demand, a unit is worth every period of shortfall that it would end: hundreds of times its
/// cost. An ascent would take long to climb so far, so it starts there.
/// </summary>
internal static class Scarcity
{
    /// <summary>
    /// The prices, raised wherever the stocks would be short even if every machine made all that it can.
    /// </summary>
    public static Prices Added(Prices prices, Workbench bench)
    {
        var instance = bench.Instance;
        var curves = StockCurves.Relaxed(instance, instance.Warehouses);
        var anyPrice = prices with { Unit = [.. instance.Periods.Select(_ => instance.MostUnitValue)] };
        var flatOut = bench.Pricer.Ask(new MachineAnswers(instance, anyPrice, instance.Rules, links: [])).Schedules;
        var supply = ShipmentTargets.SupplyOf(instance, flatOut!);

        var unit = prices.Unit.ToArray();
        var worth = 0.0;
        for (var k = unit.Length - 1; k >= 0; k--)
        {
            worth = Math.Max(0, worth - curves[k].SlopeAt(supply[k]));
            unit[k] = worth > instance.UsualUnitCost ? Math.Max(unit[k], worth) : unit[k];
        }

        return prices with
        {
            Unit = unit,
        };
    }
}
