using JointPm.Planning.Scenarios;
using JointPm.Planning.Solver.Instances;
using JointPm.Planning.Solver.Shipping;

namespace JointPm.Planning.Solver.Products.Catalogues;

/// <summary>How one machine type makes one product.</summary>
/// <param name="Index">Among all of the catalogue's.</param>
internal sealed record Way(int Index, int Product, int Type, Making Making)
{
    public double HoursPerUnit { get; } = 1 / Making.UnitsPerHour;

    public double SetupHours { get; } = Making.SetupHours;

    public double SetupCost { get; } = Making.SetupCost;
}

/// <summary>One product at one warehouse.</summary>
/// <param name="Warehouse">Its place in the scenario.</param>
internal sealed record Line(int Warehouse, WarehouseModel Model)
{
    public Warehouse Terms => Model.Warehouse;
}

/// <summary>Units that a pin has settled. A machine makes no more and no less of that product in that period.</summary>
internal sealed record PinnedLot(int Machine, int Period, Way Way, double Units)
{
    public double Hours => Way.Making.HoursFor(Units);
}

/// <param name="Pinned">Its lots that pins have settled.</param>
internal sealed record ProductModel(Product Product, Store Store, Way[] Ways, Line[] Lines, PinnedLot[] Pinned)
{
    /// <summary>What the store has had by a period, besides the lots that are still to be decided.</summary>
    public double Settled(int period) => Store.Stock + Pinned.Where(lot => lot.Period <= period).Sum(lot => lot.Units);
}

/// <summary>The products of an instance, compiled for the solver. All its searches share it.</summary>
internal sealed class Catalogue
{
    // By type and product.
    private readonly Way?[][] _ways;

    public Catalogue(Instance instance)
    {
        var scenario = instance.Scenario;
        var types = instance.Machines.Select(machine => machine.Type).DistinctBy(type => type.Id).ToList();
        var placeOfType = types.Index().ToDictionary(entry => entry.Item.Id, entry => entry.Index);
        Instance = instance;
        Types = types;
        TypeOf = Array.ConvertAll(instance.Machines, machine => placeOfType[machine.Type.Id]);
        MachinesOf = [.. Enumerable.Range(0, TypeOf.Length).GroupBy(m => TypeOf[m]).Select(alike => alike.ToArray())];
        PlaceOfProduct = scenario.Products!.Index().ToDictionary(entry => entry.Item.Id, entry => entry.Index);
        Ways =
        [
            .. types
                .SelectMany((type, t) => type.Makes!.Select(making => (Type: t, Making: making)))
                .Select(
                    (entry, index) => new Way(index, PlaceOfProduct[entry.Making.Product], entry.Type, entry.Making)
                ),
        ];
        _ways = [.. types.Select(_ => new Way?[PlaceOfProduct.Count])];
        foreach (var way in Ways)
        {
            _ways[way.Type][way.Product] = way;
        }

        Pinned = [.. PinnedLots()];
        Products = [.. Compile(scenario)];
        Curves = Array.ConvertAll(Products, product =>
            EchelonCurves.Of(product, instance.Horizon, covered: (_, k) => k)
        );
    }

    public Instance Instance { get; }

    public int Horizon => Instance.Horizon;

    /// <summary>Those that some machine has.</summary>
    public IReadOnlyList<MachineType> Types { get; }

    /// <summary>By machine.</summary>
    public int[] TypeOf { get; }

    /// <summary>By type.</summary>
    public int[][] MachinesOf { get; }

    public Dictionary<string, int> PlaceOfProduct { get; }

    public Way[] Ways { get; }

    public PinnedLot[] Pinned { get; }

    public ProductModel[] Products { get; }

    /// <summary>By product and period.</summary>
    public EchelonCurve[][] Curves { get; }

    /// <summary>Null if the type cannot make the product.</summary>
    public Way? WayOf(int type, int product) => _ways[type][product];

    /// <summary>The hours that a product's demand takes in a mean period, if it is all made one way.</summary>
    public double UsualHours(Way way) => UsualUnits(way.Product) * way.HoursPerUnit;

    public double UsualUnits(int product) => Curves[product][^1].Best / Horizon;

    private IEnumerable<ProductModel> Compile(Scenario scenario)
    {
        var ways = Ways.ToLookup(way => way.Product);
        var pinned = Pinned.ToLookup(lot => lot.Way.Product);
        var lines = scenario
            .Warehouses.SelectMany((warehouse, w) => warehouse.Lines().Select(line => new Line(w, new(line, scenario))))
            .ToLookup(line => line.Terms.Product);
        return scenario
            .Products!.Zip(scenario.Stores())
            .Select(
                (own, p) =>
                    new ProductModel(own.First, own.Second, [.. ways[p]], [.. lines[own.First.Id]], [.. pinned[p]])
            );
    }

    /// <summary>Of two pins on the same lot, the later stands.</summary>
    private IEnumerable<PinnedLot> PinnedLots()
    {
        var placeOfMachine = Instance.Machines.Index().ToDictionary(entry => entry.Item.Id, entry => entry.Index);
        var lots =
            from pin in Instance.Scenario.Pins.Reverse()
            where pin.Product is not null
            let m = placeOfMachine[pin.Machine!]
            from k in pin.Periods(Instance.Calendar)
            select new PinnedLot(m, k, WayOf(TypeOf[m], PlaceOfProduct[pin.Product!])!, pin.Units!.Value);
        return lots.DistinctBy(lot => (lot.Machine, lot.Period, lot.Way.Index));
    }
}
