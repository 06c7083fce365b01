using System.Runtime.CompilerServices;
using JointPm.Planning.Rules;
using JointPm.Planning.Scenarios;
using JointPm.Planning.Solver.Instances;
using JointPm.Planning.Solver.Machines;
using JointPm.Planning.Solver.Shipping;

namespace JointPm.Planning.Solver.Polishing;

/// <summary>
/// The store's stock by period under a plan that is being polished, and what a change to it would cost.
/// </summary>
internal sealed class StoreLedger(Instance instance)
{
    private readonly int _horizon = instance.Horizon;
    private readonly Store _store = instance.Store;
    private readonly double _mostUnitValue = instance.MostUnitValue;
    private readonly double[] _stock = new double[instance.Horizon];
    private readonly double[] _change = new double[instance.Horizon];

    /// <summary>At a period's end.</summary>
    public double this[int period] => _stock[period];

    public void Count(Schedule[] schedules, Deliveries[] deliveries)
    {
        var stock = _store.Stock;
        for (var k = 0; k < _horizon; k++)
        {
            stock += schedules.Sum(schedule => schedule.Output[k]);
            stock -= deliveries.Sum(sent => sent.Units[k]);
            _stock[k] = stock;
        }
    }

    /// <summary>Applies a change in each period's net inflow if it pays, counting what it costs elsewhere.</summary>
    public bool TryChange(Func<int, double> inflow, double extraCost)
    {
        var change = 0.0;
        for (var k = 0; k < _horizon; k++)
        {
            change += inflow(k);
            _change[k] = change;
            extraCost += CostOfMovingTo(k, _stock[k] + change);
        }

        var pays = extraCost < -SolverTuning.Polishing.LeastSaving;
        for (var k = 0; pays && k < _horizon; k++)
        {
            _stock[k] += _change[k];
        }

        return pays;
    }

    /// <summary>How much more one period would cost with another stock.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double CostOfMovingTo(int period, double stock) => CostOf(stock) - CostOf(_stock[period]);

    /// <summary>Shipping units that the store does not have costs about what holding them back would.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double CostOf(double stock)
    {
        var ofOverdraft = stock < 0 ? -stock * _mostUnitValue / _horizon : 0;
        return Objective.OfStock(_store, stock).Total + ofOverdraft;
    }
}
