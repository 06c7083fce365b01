using System.Runtime.CompilerServices;

namespace JointPm.Planning.Solver.Shipping;

/// <summary>
/// One warehouse's best shipments if a part of a vehicle cost only its share. The least cost of reaching no more than a
/// total is convex and never rises, so it is known by its kinks, and each period only adds some and takes off the last.
/// </summary>
internal sealed class DivisibleShipments(int horizon)
{
    // Each kink with how much the slope changes there, the highest total first.
    private readonly PriorityQueue<double, double> _kinks = new();

    /// <summary>By period, the total shipped in the last solution.</summary>
    public double[] Totals { get; } = new double[horizon];

    /// <summary>Returns the priced cost.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Solve(WarehouseModel model, ShippingTerms terms)
    {
        var warehouse = model.Warehouse;
        var freight = warehouse.VehicleCost / warehouse.VehicleCapacity;
        var beyondSpare = terms.Spare is null ? 0 : terms.BeyondSpare;
        _kinks.Clear();
        for (var k = 0; k < horizon; k++)
        {
            var most = terms.Most[k];
            Add(terms.LeastBy(k), double.PositiveInfinity, most);
            Add(model.Empty[k], warehouse.HoldingCost, most);
            Add(model.Safe[k], warehouse.ShortfallCost, most);
            Add(terms.Spare?[k] ?? 0, beyondSpare, most);

            var lastSlope =
                warehouse.HoldingCost + beyondSpare + terms.PriceOfTotal(k) + (k == horizon - 1 ? freight : 0);
            Add(most, -lastSlope, most);
            Totals[k] = Flatten(Math.Max(0, lastSlope));
        }

        var cost = freight * Totals[^1];
        for (var k = horizon - 1; k >= 0; k--)
        {
            Totals[k] = k + 1 < horizon ? Math.Min(Totals[k], Totals[k + 1]) : Totals[k];
            cost += terms.CostOfTotal(model, k, Totals[k]);
        }

        return cost;
    }

    private void Add(double total, double bend, double most)
    {
        if (bend > 0 && total >= 0)
        {
            _kinks.Enqueue(bend, -Math.Min(total, most));
        }
    }

    /// <summary>Takes off the kinks past which the cost rises, and returns the total at which it is least.</summary>
    private double Flatten(double slope)
    {
        while (true)
        {
            _kinks.TryDequeue(out var bend, out var negatedTotal);
            if (bend > slope)
            {
                _kinks.Enqueue(bend - slope, negatedTotal);
                return -negatedTotal;
            }

            slope -= bend;
        }
    }
}
