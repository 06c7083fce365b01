using System.Runtime.CompilerServices;
using JointPm.Planning.Solver.Products.Catalogues;

namespace JointPm.Planning.Solver.Products.Markets;

/// <summary>What it costs a product to be made one way in one period, at some prices.</summary>
/// <param name="Length">Of the run that its set-up pays for, the set-up included.</param>
/// <param name="OfLongRun">A unit's cost where there are so many that each set-up is used to the full.</param>
internal readonly record struct LotQuote(Way Way, double Length, double Fixed, double PerUnit, double OfLongRun)
{
    /// <summary>
    /// Null if no machine has room for the set-up. The price of running time is held to what a further set-up would
    /// cost for each of its hours, so that none earns anything and the bound can leave them out.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static LotQuote? Of(Way way, int k, MarketRows rows, double[] prices)
    {
        var lengths = rows.Lengths(way.Type, k);
        if (lengths.Length == 0 || lengths[^1] <= way.SetupHours)
        {
            return null;
        }

        var ofHour = prices[rows.Hours(way.Type, k)];
        var ofFullRun = double.PositiveInfinity;
        Span<double> ofSetup = stackalloc double[lengths.Length];
        for (var i = 0; i < lengths.Length; i++)
        {
            var length = Math.Max(lengths[i], way.SetupHours);
            ofSetup[i] = way.SetupCost + (ofHour * way.SetupHours);
            for (var l = 0; l < lengths.Length - 1; l++)
            {
                ofSetup[i] += prices[rows.Past(way.Type, k, l)] * Math.Max(0, length - lengths[l]);
            }

            ofFullRun =
                length > way.SetupHours ? Math.Min(ofFullRun, ofSetup[i] / (length - way.SetupHours)) : ofFullRun;
        }

        var ofRun = Math.Min(ofFullRun, prices[rows.Run(way, k)]);
        var best = new LotQuote(
            way,
            0,
            double.PositiveInfinity,
            (ofHour + ofRun) * way.HoursPerUnit,
            (ofHour + ofFullRun) * way.HoursPerUnit
        );
        for (var i = 0; i < lengths.Length; i++)
        {
            var length = Math.Max(lengths[i], way.SetupHours);
            var rest = Math.Max(0, ofSetup[i] - (ofRun * (length - way.SetupHours)));
            best = rest < best.Fixed ? best with { Length = length, Fixed = rest } : best;
        }

        return best;
    }
}
