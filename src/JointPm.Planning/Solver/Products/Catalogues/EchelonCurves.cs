using static JointPm.Planning.Solver.ProductTuning.Curves;

namespace JointPm.Planning.Solver.Products.Catalogues;

/// <summary>
/// Makes a product's curves. Each period shares out all that has been made by then, as if a warehouse could hand back
/// what it was sent, and vehicles are divisible. No real shipments cost less, so the curves can prove a bound.
/// </summary>
internal static class EchelonCurves
{
    /// <param name="covered">The last period whose need a line is to have been sent by a period.</param>
    public static EchelonCurve[] Of(ProductModel product, int horizon, Func<Line, int, int> covered) =>
        [.. Enumerable.Range(0, horizon).Select(k => In(product, k, horizon, covered))];

    private static EchelonCurve In(ProductModel product, int k, int horizon, Func<Line, int, int> covered)
    {
        var store = product.Store;
        var withNothing = store.ShortfallCost * store.Reserve.Units;
        List<Use> uses =
        [
            new(store.HoldingCost - store.ShortfallCost, store.Reserve.Units),
            new(store.HoldingCost, double.PositiveInfinity),
        ];
        foreach (var line in product.Lines)
        {
            var period = covered(line, k);
            withNothing += line.Model.CostOfStock(period, total: 0);
            uses.AddRange(UsesOf(line, period, Freight(line, product.Product.Room, horizon - 1 - k)));
        }

        return new EchelonCurve(Few(Tangents(uses, withNothing, product.Settled(k))));
    }

    /// <summary>
    /// A unit's share of a vehicle is charged on the totals of the last periods, and in none at more than a shortfall
    /// costs. Totals never fall, so the charges come to no more than the freight.
    /// </summary>
    private static double Freight(Line line, double room, int periodsLeft)
    {
        var terms = line.Terms;
        var whole = room * terms.VehicleCost / terms.VehicleCapacity;
        var most = terms.ShortfallCost > 0 ? terms.ShortfallCost : whole;
        return Math.Clamp(whole - (periodsLeft * most), 0, most);
    }

    private static Use[] UsesOf(Line line, int k, double freight)
    {
        var (holding, shortfall) = (line.Terms.HoldingCost, line.Terms.ShortfallCost);
        var (empty, safe) = (Math.Max(0, line.Model.Empty[k]), Math.Max(0, line.Model.Safe[k]));
        return
        [
            new(freight - shortfall, Math.Min(empty, safe)),
            new(freight + (empty < safe ? holding - shortfall : 0), Math.Abs(safe - empty)),
            new(freight + holding, double.PositiveInfinity),
        ];
    }

    /// <summary>The units go to their cheapest uses first, and the settled ones are there already.</summary>
    private static List<Tangent> Tangents(List<Use> uses, double withNothing, double settled)
    {
        var tangents = new List<Tangent>();
        var made = -settled;
        var cost = withNothing;
        foreach (var use in uses.Where(use => use.Units > 0).OrderBy(use => use.Cost))
        {
            var isNewSlope = tangents.Count == 0 || use.Cost > tangents[^1].Slope;
            if (made + use.Units > 0 && isNewSlope)
            {
                tangents.Add(new Tangent(cost - (use.Cost * made), use.Cost));
            }

            if (double.IsInfinity(use.Units))
            {
                break;
            }

            made += use.Units;
            cost += use.Cost * use.Units;
        }

        return tangents;
    }

    /// <summary>
    /// Leaving a tangent out only lowers the curve. The two ends stay, and so do the two that meet at the bottom.
    /// </summary>
    private static Tangent[] Few(List<Tangent> all)
    {
        var rising = all.FindIndex(tangent => tangent.Slope >= 0);
        var kept = all;
        for (var alike = AlikeSlopes; ReferenceEquals(kept, all) || kept.Count > MostTangents; alike *= 2)
        {
            var falling = Distinct([.. all.Take(rising).Reverse()], alike);
            kept = [.. falling.Reverse(), .. Distinct([.. all.Skip(rising)], alike)];
        }

        return [.. kept];
    }

    /// <param name="side">From the bottom outward.</param>
    private static IEnumerable<Tangent> Distinct(List<Tangent> side, double alike)
    {
        var last = 0.0;
        foreach (var (i, tangent) in side.Index())
        {
            if (i == 0 || i == side.Count - 1 || Math.Abs(tangent.Slope - last) > alike * Math.Abs(tangent.Slope))
            {
                last = tangent.Slope;
                yield return tangent;
            }
        }
    }

    /// <summary>Somewhere for so many units to go, at a cost for each.</summary>
    private readonly record struct Use(double Cost, double Units);
}
