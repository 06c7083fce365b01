using JointPm.Planning.Precision;
using JointPm.Planning.Solver.Instances;
using JointPm.Planning.Solver.Shipping;

namespace JointPm.Planning.Solver.Polishing;

/// <summary>
/// Shares out a supply that may fall short of the targets: safety stocks first, the dearest shortfall foremost, and
/// then what fills the vehicles.
/// </summary>
internal sealed class Rationing(Instance instance)
{
    private readonly double[][] _safe = ShipmentTargets.Safe(instance);
    private readonly int[] _byNeed =
    [
        .. Enumerable
            .Range(0, instance.Warehouses.Length)
            .OrderByDescending(w => instance.Warehouses[w].Warehouse.ShortfallCost),
    ];

    /// <summary>
    /// Holding units back pays for a much dearer shortfall, and not for an equal one, so both ways are tried.
    /// </summary>
    /// <param name="targets">By warehouse and period, the totals that it is meant to get.</param>
    /// <param name="supply">By period, the total that can have been shipped.</param>
    public Deliveries[] Share(double[][] targets, double[] supply)
    {
        double[][] urgent = [.. targets.Zip(_safe, (target, safe) => target.Zip(safe, Math.Min).ToArray())];
        var holdingBack = Shared(urgent, targets, supply, HoldingBack);
        var isShort = supply.Where((total, k) => urgent.Sum(totals => totals[k]) > total + Tolerances.Units).Any();
        if (!isShort)
        {
            return holdingBack;
        }

        var atOnce = Shared(urgent, targets, supply, AtOnce);
        return atOnce.Sum(sent => sent.Cost) < holdingBack.Sum(sent => sent.Cost) ? atOnce : holdingBack;
    }

    private Deliveries[] Shared(
        double[][] urgent,
        double[][] targets,
        double[] supply,
        Action<double[][], double[][], double[]> raise
    )
    {
        var left = supply.ToArray();
        var totals = Array.ConvertAll(targets, _ => new double[left.Length]);
        raise(totals, urgent, left);
        HoldingBack(totals, targets, left);
        return instance.Evaluate(totals.Select(ShipmentTargets.UnitsOf));
    }

    /// <summary>Each warehouse in turn gets all that it wants of what is left, even what it needs only later.</summary>
    private void HoldingBack(double[][] totals, double[][] wanted, double[] left)
    {
        foreach (var w in _byNeed)
        {
            var most = double.PositiveInfinity;
            for (var k = left.Length - 1; k >= 0; k--)
            {
                most = Math.Min(most, Math.Min(wanted[w][k], totals[w][k] + Math.Max(0, left[k])));
                left[k] -= most - totals[w][k];
                totals[w][k] = most;
            }
        }
    }

    /// <summary>
    /// Each period in turn sends what it has to those that want it then. Nothing has been shared yet.
    /// </summary>
    private void AtOnce(double[][] totals, double[][] wanted, double[] left)
    {
        var shipped = 0.0;
        for (var k = 0; k < left.Length; k++)
        {
            foreach (var w in _byNeed)
            {
                var before = k == 0 ? 0 : totals[w][k - 1];
                var units = Math.Max(0, Math.Min(wanted[w][k] - before, left[k] - shipped));
                totals[w][k] = before + units;
                shipped += units;
            }

            left[k] -= shipped;
        }
    }
}
