using System.Runtime.CompilerServices;
using JointPm.Planning.Solver.Products.Catalogues;

namespace JointPm.Planning.Solver.Products.Markets;

internal readonly record struct PlannedLot(int Period, LotQuote Quote, double Units);

/// <param name="Value">Of its stocks and its lots together, at the prices that it answers.</param>
/// <param name="UnitCosts">By period, of a unit that is made in a long run then or earlier.</param>
internal sealed record LotPlan(double Value, double CostOfStock, List<PlannedLot> Lots, double[] UnitCosts);

/// <summary>
/// One product's best lots at given prices, with no limit on their size. Between two set-ups the total made stays at a
/// kink of one of those periods' curves, so a dynamic programme over the kinks is exact. An instance is one thread's
/// workspace.
/// </summary>
internal sealed class LotProgramme(Catalogue catalogue, MarketRows rows)
{
    private const int NoLot = -1;

    // By product: the totals that can matter, rising from 0.
    private readonly double[]?[] _totals = new double[]?[catalogue.Products.Length];
    private readonly List<LotQuote> _quotes = [];

    // By period and total: the quote of the lot that reached it, and the total before.
    private (int Quote, int From)[] _choices = [];

    public LotPlan Solve(int product, double[] prices)
    {
        var curves = catalogue.Curves[product];
        var totals = _totals[product] ??= [.. curves.SelectMany(curve => curve.Kinks).Append(0).Distinct().Order()];
        if (_choices.Length < totals.Length * curves.Length)
        {
            _choices = new (int, int)[totals.Length * curves.Length];
        }

        var (values, before) = (new double[totals.Length], new double[totals.Length]);
        var unitCosts = new double[curves.Length];
        values.AsSpan(1).Fill(double.PositiveInfinity);
        _quotes.Clear();
        for (var k = 0; k < curves.Length; k++)
        {
            var choices = _choices.AsSpan(k * totals.Length, totals.Length);
            choices.Fill((NoLot, 0));
            values.CopyTo(before, 0);
            unitCosts[k] = k == 0 ? double.PositiveInfinity : unitCosts[k - 1] + curves[k - 1].Holding;
            foreach (var way in catalogue.Products[product].Ways)
            {
                if (LotQuote.Of(way, k, rows, prices) is { } quote)
                {
                    Offer(quote, totals, before, values, choices);
                    unitCosts[k] = Math.Min(unitCosts[k], quote.OfLongRun);
                }
            }

            AddStock(curves[k], totals, values);
        }

        return Trace(curves, totals, values, Finite(unitCosts));
    }

    /// <summary>Before a product can first be made, it costs what it will then.</summary>
    private static double[] Finite(double[] unitCosts)
    {
        var first = Array.Find(unitCosts, double.IsFinite);
        return Array.ConvertAll(unitCosts, cost => double.IsFinite(cost) ? cost : first);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddStock(EchelonCurve curve, double[] totals, double[] values)
    {
        for (var i = 0; i < totals.Length; i++)
        {
            values[i] += curve.At(totals[i]);
        }
    }

    /// <summary>A lot's cost is linear in its size, so one running minimum serves every total.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Offer(LotQuote quote, double[] totals, double[] before, double[] values, Span<(int, int)> choices)
    {
        var cheapest = double.PositiveInfinity;
        var from = 0;
        for (var i = 0; i < totals.Length; i++)
        {
            var ofUnits = quote.PerUnit * totals[i];
            if (cheapest + quote.Fixed + ofUnits < values[i])
            {
                values[i] = cheapest + quote.Fixed + ofUnits;
                choices[i] = (_quotes.Count, from);
            }

            if (before[i] - ofUnits < cheapest)
            {
                cheapest = before[i] - ofUnits;
                from = i;
            }
        }

        _quotes.Add(quote);
    }

    private LotPlan Trace(EchelonCurve[] curves, double[] totals, double[] values, double[] unitCosts)
    {
        var value = values.Min();
        var total = Array.IndexOf(values, value);
        var lots = new List<PlannedLot>();
        var ofStock = 0.0;
        for (var k = curves.Length - 1; k >= 0; k--)
        {
            ofStock += curves[k].At(totals[total]);
            if (_choices[(k * totals.Length) + total] is (not NoLot and var quote, var from))
            {
                lots.Add(new PlannedLot(k, _quotes[quote], totals[total] - totals[from]));
                total = from;
            }
        }

        return new LotPlan(value, ofStock, lots, unitCosts);
    }
}
