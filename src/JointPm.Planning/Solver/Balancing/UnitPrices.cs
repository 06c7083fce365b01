using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using JointPm.Planning.Solver.Instances;
using JointPm.Planning.Solver.Polishing;
using static JointPm.Planning.Solver.SolverTuning.Ascending;

namespace JointPm.Planning.Solver.Balancing;

/// <summary>
/// The fleet's output by period, and the prices that answer it: a centre, and how far they are from it now.
/// </summary>
internal sealed class UnitPrices
{
    private readonly UnitMarket _market;
    private readonly double _usualOutput;
    private readonly double _usualPrice;

    // By period, the output that the buyers leave.
    private readonly double[] _left;

    // By period: how much stiffer the price has become by moving one way, and its last move.
    private readonly double[] _haste;
    private readonly double[] _lastMove;

    /// <param name="curves">By period, what the stocks cost.</param>
    public UnitPrices(Instance instance, StockCurve[] curves, double[] centre, IEnumerable<double[]> outputs)
    {
        _market = new UnitMarket(instance.Store.Stock, curves);
        _usualOutput = instance.UsualOutput;
        _usualPrice = instance.UsualUnitCost;
        Centre = [.. centre];
        _market.RuleOutHoarding(Centre);
        Now = [.. Centre];
        Output = new double[centre.Length];
        _left = new double[centre.Length];
        Stiffness = new double[centre.Length];
        _haste = [.. Enumerable.Repeat(1.0, centre.Length)];
        _lastMove = new double[centre.Length];
        foreach (var output in outputs)
        {
            TensorPrimitives.Add(Output, output, Output);
        }
    }

    /// <summary>Warehouses that are not in the curves.</summary>
    public Buyer[] Buyers { get; init; } = [];

    public double[] Output { get; }

    public double[] Centre { get; }

    public double[] Now { get; }

    /// <summary>By period, how far each unit more of output lowers the price.</summary>
    public double[] Stiffness { get; }

    /// <inheritdoc cref="WorkCount"/>
    public long Work => _market.Work + Buyers.Sum(buyer => buyer.Work);

    /// <inheritdoc cref="UnitMarket.ValueAt"/>
    public double ValueAt(double[] prices) => _market.ValueAt(prices) + Buyers.Sum(buyer => buyer.ValueAt(prices));

    /// <summary>Lets the stocks answer the output as it is.</summary>
    /// <param name="response">The share by which a price moves when a period's whole usual output is missing.</param>
    public void Clear(double response)
    {
        for (var k = 0; k < Centre.Length; k++)
        {
            Stiffness[k] = response * _haste[k] * Math.Max(_usualPrice, Centre[k]) / _usualOutput;
        }

        if (Buyers.Length > 0)
        {
            ClearWhatIsLeft();
            Array.ForEach(Buyers, buyer => buyer.Trade(Now, Stiffness));
        }

        ClearWhatIsLeft();
        _market.RuleOutHoarding(Now);
    }

    /// <summary>
    /// Moves a machine's output a share of the way to another. Until the market is next cleared, prices take all of
    /// that.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Move(double[] from, double[] to, double share)
    {
        for (var k = 0; k < Output.Length; k++)
        {
            var units = share * (to[k] - from[k]);
            Output[k] += units;
            Now[k] -= Stiffness[k] * units;
        }
    }

    /// <summary>
    /// Stiffens each price that keeps moving one way. In a plant that cannot meet demand, prices have to rise a
    /// hundredfold on a small shortage.
    /// </summary>
    public void Hasten()
    {
        for (var k = 0; k < Centre.Length; k++)
        {
            var move = Now[k] - Centre[k];
            var keepsOn = move * _lastMove[k] > 0 && Math.Abs(move / _lastMove[k]) > SteadyMove;
            _haste[k] = Math.Clamp(_haste[k] * (keepsOn ? Hastening : Slowing), 1, MostHaste);
            _lastMove[k] = move;
        }
    }

    /// <summary>Moves the centre a share of the way to the prices as they are.</summary>
    public void Recentre(double share)
    {
        for (var k = 0; k < Centre.Length; k++)
        {
            Centre[k] += share * (Now[k] - Centre[k]);
        }
    }

    private void ClearWhatIsLeft()
    {
        Output.CopyTo(_left, 0);
        Array.ForEach(Buyers, buyer => TensorPrimitives.Subtract(_left, buyer.Units, _left));
        _market.Clear(_left, Centre, Stiffness, reach: _usualOutput, Now);
    }
}
