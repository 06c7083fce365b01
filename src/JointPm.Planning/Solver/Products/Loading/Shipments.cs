using JointPm.Planning.Plans;
using JointPm.Planning.Precision;
using JointPm.Planning.Scenarios;
using JointPm.Planning.Solver.Products.Catalogues;

namespace JointPm.Planning.Solver.Products.Loading;

/// <summary>Decides what each vehicle carries, once it is known what is made.</summary>
internal static class Shipments
{
    /// <summary>By warehouse and period.</summary>
    /// <param name="make">By machine and period.</param>
    public static WarehousePeriod[][] Of(Catalogue catalogue, IReadOnlyDictionary<string, double>[][] make)
    {
        var periods = catalogue.Instance.Periods;
        var lines = catalogue
            .Products.Zip(Supplies(catalogue, make))
            .SelectMany(own => LinesOf(own.First, own.Second))
            .ToLookup(line => line.Warehouse);
        var warehouses = catalogue.Instance.Scenario.Warehouses;
        foreach (var (w, warehouse) in warehouses.Index())
        {
            new Convoy(warehouse, [.. lines[w]], catalogue.Horizon).Consolidate();
        }

        return [.. warehouses.Select((_, w) => periods.Select(k => CargoOf(lines[w], k)).ToArray())];
    }

    /// <summary>
    /// Curves that ask for a slow warehouse's units in time for a vehicle every few periods. Null if every warehouse is
    /// worth one in each.
    /// </summary>
    public static EchelonCurve[][]? CurvesInRhythm(Catalogue catalogue)
    {
        var lines = catalogue
            .Products.SelectMany(product => product.Lines, (product, line) => (product, line))
            .ToLookup(own => own.line.Warehouse);
        var intervals = catalogue
            .Instance.Scenario.Warehouses.Select((warehouse, w) => IntervalOf(warehouse, lines[w]))
            .ToList();
        return intervals.Exists(interval => interval > 1)
            ? Array.ConvertAll(catalogue.Products, product => EchelonCurves.Of(product, catalogue.Horizon, LastCovered))
            : null;

        int LastCovered(Line line, int k)
        {
            var interval = intervals[line.Warehouse];
            return Math.Min(catalogue.Horizon, ((k / interval) + 1) * interval) - 1;
        }
    }

    /// <summary>The economic order interval, as far as one vehicle holds it.</summary>
    private static int IntervalOf(Warehouse warehouse, IEnumerable<(ProductModel Product, Line Line)> lines)
    {
        var room = lines.Sum(own => own.Product.Product.Room * UsualUnits(own.Line));
        var holding = lines.Sum(own => own.Line.Terms.HoldingCost * UsualUnits(own.Line));
        var economic = Math.Sqrt(2 * warehouse.VehicleCost / Math.Max(Tolerances.LeastDivisor, holding));
        var fitting = warehouse.VehicleCapacity / Math.Max(Tolerances.LeastDivisor, room);
        return (int)Math.Clamp(Math.Min(Math.Round(economic), fitting), 1, ScenarioLimits.MostPeriodsPlanned);

        static double UsualUnits(Line line) => Math.Max(0, line.Model.Safe[^1]) / line.Model.Safe.Length;
    }

    /// <summary>By product and period, all that the store has had.</summary>
    private static double[][] Supplies(Catalogue catalogue, IReadOnlyDictionary<string, double>[][] make)
    {
        var supplies = Array.ConvertAll(catalogue.Products, _ => new double[catalogue.Horizon]);
        var totals = Array.ConvertAll(catalogue.Products, product => product.Store.Stock);
        for (var k = 0; k < catalogue.Horizon; k++)
        {
            foreach (var (id, units) in make.SelectMany(ofMachine => ofMachine[k]))
            {
                totals[catalogue.PlaceOfProduct[id]] += units;
            }

            for (var p = 0; p < totals.Length; p++)
            {
                supplies[p][k] = totals[p];
            }
        }

        return supplies;
    }

    private static IEnumerable<Consignee> LinesOf(ProductModel product, double[] supply)
    {
        var totals = new Sharing(product, supply).Totals();
        double[] store = [.. supply.Select((had, k) => had - totals.Sum(sent => sent[k]))];
        return product.Lines.Zip(totals, (line, sent) => new Consignee(product, line, sent, store));
    }

    private static WarehousePeriod CargoOf(IEnumerable<Consignee> lines, int k) =>
        WarehousePeriod.Carrying(lines.Select(line => KeyValuePair.Create(line.Product, line.UnitsIn(k))));
}
