using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using JointPm.Planning.Solver.Polishing;

namespace JointPm.Planning.Solver.Balancing;

/// <summary>
/// Sets the price of a unit in each period. Some stocks take a given supply, and can buy more or sell some at a price
/// that moves away from a centre with the amount. One pass over the periods finds their best trades exactly.
/// </summary>
/// <param name="curves">By period, what the stocks cost.</param>
internal sealed class UnitMarket(double openingStock, StockCurve[] curves)
{
    // For each period in turn, the marginal cost of a total by its end, before that period's stocks are paid for.
    private readonly List<Point> _reached = [];
    private readonly int[] _starts = new int[curves.Length + 1];

    // The same for the latest period, with its stocks paid for.
    private readonly List<Point> _carried = [];

    /// <summary>Whether no period can take in less than nothing, as at a warehouse.</summary>
    public bool KeepsAll { get; init; }

    /// <inheritdoc cref="WorkCount"/>
    public long Work { get; private set; }

    /// <summary>The stocks' share of the Lagrangian value, with divisible vehicles.</summary>
    public double ValueAt(double[] prices)
    {
        var value = -prices[0] * openingStock;
        for (var k = 0; k < prices.Length; k++)
        {
            value += curves[k].LeastAt(prices[k] - (k + 1 < prices.Length ? prices[k + 1] : 0));
        }

        return value;
    }

    /// <summary>
    /// Lowers any price at which it would pay to hold a unit over from the period before, or to waste it.
    /// </summary>
    public void RuleOutHoarding(double[] prices)
    {
        var least = 0.0;
        for (var k = prices.Length - 1; k >= 0; k--)
        {
            least -= curves[k].Slopes[^1];
            prices[k] = Math.Max(prices[k], least);
        }

        for (var k = 1; k < prices.Length; k++)
        {
            prices[k] = Math.Min(prices[k], prices[k - 1] + curves[k - 1].Slopes[^1]);
        }
    }

    /// <param name="stiffness">By period, how far each unit that is bought raises the price.</param>
    /// <param name="reach">The most units that are traded in a period.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Clear(double[] output, double[] centre, double[] stiffness, double reach, double[] prices)
    {
        _reached.Clear();
        _carried.Clear();
        _carried.Add(new Point(openingStock, 0));
        var supplied = openingStock;
        for (var k = 0; k < prices.Length; k++)
        {
            var deal = DealIn(k);
            Trade(deal, LowestPrice(deal, reach, supplied), highest: centre[k] + (reach * stiffness[k]));
            supplied += output[k];
            _starts[k + 1] = _reached.Count;
            PayForStocks(ReachedIn(k), curves[k]);
        }

        // A unit after the horizon is worth nothing.
        var total = TotalAt(CollectionsMarshal.AsSpan(_carried), cost: 0);
        for (var k = prices.Length - 1; k >= 0; k--)
        {
            prices[k] = CostAt(ReachedIn(k), total);
            total -= DealIn(k).UnitsAt(prices[k]);
        }

        Work += WorkCount.Trades(_reached.Count);

        Deal DealIn(int k) => new(output[k], centre[k], stiffness[k], KeepsAll ? 0 : double.NegativeInfinity);
    }

    private static double TotalAt(ReadOnlySpan<Point> curve, double cost)
    {
        var i = 0;
        while (i < curve.Length && curve[i].Cost < cost)
        {
            i++;
        }

        if (i == 0 || i == curve.Length)
        {
            return curve[Math.Min(i, curve.Length - 1)].Total;
        }

        var share = (cost - curve[i - 1].Cost) / (curve[i].Cost - curve[i - 1].Cost);
        return curve[i - 1].Total + (share * (curve[i].Total - curve[i - 1].Total));
    }

    private static double CostAt(ReadOnlySpan<Point> curve, double total)
    {
        var i = 0;
        while (i < curve.Length && curve[i].Total < total)
        {
            i++;
        }

        if (i == 0 || i == curve.Length)
        {
            return curve[Math.Min(i, curve.Length - 1)].Cost;
        }

        return CostBetween(curve[i - 1], curve[i], total);
    }

    private static double CostBetween(Point low, Point high, double total) =>
        low.Cost + ((total - low.Total) / (high.Total - low.Total) * (high.Cost - low.Cost));

    private ReadOnlySpan<Point> ReachedIn(int k) => CollectionsMarshal.AsSpan(_reached)[_starts[k].._starts[k + 1]];

    /// <summary>
    /// Corners below it are dropped, which keeps the curves short. Stocks that keep all may value a unit far below its
    /// price, so theirs go by how far their total falls.
    /// </summary>
    private double LowestPrice(Deal deal, double reach, double supplied) =>
        KeepsAll
            ? Math.Min(deal.Floor, CostAt(CollectionsMarshal.AsSpan(_carried), supplied - reach))
            : deal.Centre - (reach * deal.Stiffness);

    /// <summary>At any one marginal cost, what is carried in and what is taken in add up.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Trade(Deal deal, double lowest, double highest)
    {
        var carried = CollectionsMarshal.AsSpan(_carried);
        var floor = Math.Max(lowest, deal.Floor);
        if (floor > lowest)
        {
            AddCorners(carried, deal, lowest, floor);
        }

        AddCorners(carried, deal, floor, highest);
        _reached.Add(new Point(TotalAt(carried, highest) + deal.UnitsAt(highest), highest));
    }

    /// <summary>One at the first price, and each that is carried in below the second.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddCorners(ReadOnlySpan<Point> carried, Deal deal, double from, double until)
    {
        _reached.Add(new Point(TotalAt(carried, from) + deal.UnitsAt(from), from));
        foreach (var (total, cost) in carried)
        {
            if (cost > from && cost < until)
            {
                _reached.Add(new Point(total + deal.UnitsAt(cost), cost));
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void PayForStocks(ReadOnlySpan<Point> reached, StockCurve curve)
    {
        _carried.Clear();
        var piece = 0;
        for (var i = 0; i < reached.Length; i++)
        {
            for (; piece < curve.Kinks.Length && curve.Kinks[piece] < reached[i].Total; piece++)
            {
                if (i > 0)
                {
                    var cost = CostBetween(reached[i - 1], reached[i], curve.Kinks[piece]);
                    _carried.Add(new Point(curve.Kinks[piece], cost + curve.Slopes[piece]));
                    _carried.Add(new Point(curve.Kinks[piece], cost + curve.Slopes[piece + 1]));
                }
            }

            _carried.Add(reached[i] with { Cost = reached[i].Cost + curve.Slopes[piece] });
        }
    }

    /// <summary>What one period takes in at each price.</summary>
    private readonly record struct Deal(double Output, double Centre, double Stiffness, double Least)
    {
        /// <summary>The price below which it takes in the least.</summary>
        public double Floor => Centre + ((Least - Output) * Stiffness);

        public double UnitsAt(double price) => double.MaxNative(Least, Output + ((price - Centre) / Stiffness));
    }

    /// <summary>A corner of a curve that never falls.</summary>
    /// <param name="Cost">Of one more unit.</param>
    private readonly record struct Point(double Total, double Cost);
}
