using System.Runtime.CompilerServices;
using static JointPm.Planning.Solver.ProductTuning.Trading;

namespace JointPm.Planning.Solver.Products.Markets;

/// <summary>A way to take part in a market: what it costs, and what it takes of some rows, or gives to them.</summary>
/// <param name="Takes">Of each of the rows. Below 0, it gives.</param>
internal sealed record Bid(double Cost, int[] Rows, double[] Takes)
{
    /// <summary>The schedule that it stands for, if it is a machine's.</summary>
    public Machines.Schedule? Schedule { get; init; }
}

/// <summary>
/// Rows that may not be asked for more than they are given, each with a price that rises with the excess. These are the
/// multipliers of an augmented Lagrangian.
/// </summary>
internal sealed class Market
{
    private readonly double[] _centre;
    private readonly double[] _excess;
    private readonly double[] _stiffness;

    // The centre plus stiffness times excess, which is the price unless it is below zero.
    private readonly double[] _pressure;

    // One exchange at a time: what it takes of each row, and the rows that it touches.
    private readonly double[] _takes;
    private readonly int[] _touched;
    private int _count;

    public Market(double[] prices)
    {
        _centre = [.. prices];
        _pressure = [.. prices];
        _excess = new double[prices.Length];
        _stiffness = new double[prices.Length];
        _takes = new double[prices.Length];
        _touched = new int[2 * prices.Length];
    }

    public Market(Market other)
        : this(other._centre)
    {
        other._pressure.CopyTo(_pressure, 0);
        other._excess.CopyTo(_excess, 0);
        other._stiffness.CopyTo(_stiffness, 0);
    }

    public double[] Prices() => Array.ConvertAll(_pressure, pressure => Math.Max(0, pressure));

    /// <summary>What a bid costs with its rows paid for.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Priced(Bid bid)
    {
        var cost = bid.Cost;
        var rows = bid.Rows;
        var takes = bid.Takes;
        for (var i = 0; i < rows.Length; i++)
        {
            cost += takes[i] * double.MaxNative(0, _pressure[rows[i]]);
        }

        return cost;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(Bid bid, double weight)
    {
        for (var i = 0; i < bid.Rows.Length; i++)
        {
            Take(bid.Rows[i], weight * bid.Takes[i]);
        }
    }

    /// <summary>Moves weight from one bid to another for as long as that pays, and says how much.</summary>
    /// <param name="less">Null for nothing, and so is the other.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Exchange(Bid? less, Bid? more, double most)
    {
        _count = 0;
        Gather(less, -1);
        Gather(more, 1);
        var weight = WeightThatPays((more?.Cost ?? 0) - (less?.Cost ?? 0), most);
        foreach (var row in _touched.AsSpan(0, _count))
        {
            Take(row, weight * _takes[row]);
            _takes[row] = 0;
        }

        return weight;
    }

    /// <summary>Takes the prices as the new centre, and sets how fast each row's answers from there.</summary>
    /// <param name="share">Of the way from the old centre to the prices.</param>
    /// <param name="stiffnessOf">By row and price.</param>
    public void Recentre(double share, Func<int, double, double> stiffnessOf)
    {
        for (var row = 0; row < _centre.Length; row++)
        {
            _centre[row] += share * (Math.Max(0, _pressure[row]) - _centre[row]);
            _stiffness[row] = stiffnessOf(row, _centre[row]);
            _pressure[row] = _centre[row] + (_stiffness[row] * _excess[row]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Take(int row, double amount)
    {
        _excess[row] += amount;
        _pressure[row] += _stiffness[row] * amount;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Gather(Bid? bid, double sign)
    {
        for (var i = 0; i < bid?.Rows.Length; i++)
        {
            var row = bid.Rows[i];
            if (_takes[row] == 0 && bid.Takes[i] != 0)
            {
                _touched[_count++] = row;
            }

            _takes[row] += sign * bid.Takes[i];
        }
    }

    /// <summary>
    /// The slope of the cost is piecewise linear and rises, so Newton's method is kept within a bracket.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double WeightThatPays(double cost, double most)
    {
        var (low, high) = (0.0, most);
        var weight = 0.0;
        var enough = 0.0;
        for (var step = 0; step < NewtonSteps; step++)
        {
            var (slope, curvature) = SlopeAt(weight, cost);
            enough = step == 0 ? -SlopeLeft * slope : enough;
            if (Math.Abs(slope) <= enough || (slope < 0 && weight == most))
            {
                return weight;
            }

            low = slope < 0 ? weight : low;
            high = slope < 0 ? high : weight;
            var next = Math.Min(most, weight - (slope / curvature));
            weight = next > low && (next < high || high == most) ? next : (low + high) / 2;
        }

        return low;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (double Slope, double Curvature) SlopeAt(double weight, double cost)
    {
        var (slope, curvature) = (cost, 0.0);
        foreach (var row in _touched.AsSpan(0, _count))
        {
            var answer = _stiffness[row] * _takes[row];
            var price = _pressure[row] + (weight * answer);
            slope += price > 0 ? _takes[row] * price : 0;
            curvature += price > 0 ? _takes[row] * answer : 0;
        }

        return (slope, curvature);
    }
}
