using System.Runtime.CompilerServices;

namespace JointPm.Planning.Solver.Polishing;

/// <summary>So many units that a stock has a use for.</summary>
/// <param name="Cost">Of each, and negative where it ends a shortfall.</param>
internal readonly record struct Use(double Units, double Cost);

/// <summary>
/// What some stocks cost together in one period, by the total supplied so far. Each unit goes where it saves most,
/// which makes the cost convex.
/// </summary>
internal sealed class StockCurve
{
    // Of each piece's line.
    private readonly double[] _intercepts;

    /// <param name="surplus">The cost of each unit that has no other use.</param>
    public StockCurve(double costOfNothing, List<Use> uses, double surplus)
    {
        uses.RemoveAll(use => use.Units <= 0 || use.Cost >= surplus);
        uses.Sort((one, other) => one.Cost.CompareTo(other.Cost));
        var kinks = new List<double>();
        var slopes = new List<double>();
        var total = 0.0;
        foreach (var (units, cost) in uses)
        {
            total += units;
            if (slopes is [.., var last] && last == cost)
            {
                kinks[^1] = total;
                continue;
            }

            kinks.Add(total);
            slopes.Add(cost);
        }

        Kinks = [.. kinks];
        Slopes = [.. slopes, surplus];
        _intercepts = new double[Slopes.Length];
        _intercepts[0] = costOfNothing;
        for (var i = 0; i < Kinks.Length; i++)
        {
            _intercepts[i + 1] = _intercepts[i] + ((Slopes[i] - Slopes[i + 1]) * Kinks[i]);
        }
    }

    /// <summary>The totals at which the slope rises.</summary>
    public double[] Kinks { get; }

    /// <summary>Before each kink, and after the last.</summary>
    public double[] Slopes { get; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double CostOf(double total)
    {
        var piece = PieceOf(total);
        return _intercepts[piece] + (Slopes[piece] * total);
    }

    public double SlopeAt(double total) => Slopes[PieceOf(total)];

    /// <summary>The least cost if each unit of the total costs so much more. Holding must not be made to pay.</summary>
    public double LeastAt(double surcharge)
    {
        var cost = _intercepts[0];
        for (var i = 0; i < Kinks.Length && Slopes[i] + surcharge < 0; i++)
        {
            cost += (Slopes[i] + surcharge) * (Kinks[i] - (i > 0 ? Kinks[i - 1] : 0));
        }

        return cost;
    }

    /// <summary>Most totals are near the last kink.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int PieceOf(double total)
    {
        var piece = Kinks.Length;
        while (piece > 0 && total < Kinks[piece - 1])
        {
            piece--;
        }

        return piece;
    }
}
