namespace JointPm.Tests;

/// <summary>
/// Turns a scenario of one product into one of several, by a seed. The first products sell most, each type makes about
/// two in three of them, and the rates, set-ups, costs and room differ.
/// </summary>
internal sealed class SeveralProducts(Scenario single, int count, int seed)
{
    private readonly Random _random = new((seed * 31) + count);

    /// <summary>What a set-up takes at the most, as a share of a type's regular hours.</summary>
    public double SetupShare { get; init; } = 0.08;

    /// <summary>Whether lines have costs of their own, and warehouses leave some products out.</summary>
    public bool IsAwkward { get; init; }

    public Scenario Make()
    {
        var weights = Enumerable.Range(1, count).Select(rank => 1.0 / rank).ToList();
        var shares = weights.ConvertAll(weight => weight / weights.Sum());
        var used = single.Machines.Select(machine => machine.Type).Distinct().ToList();
        var mainTypes = shares.ConvertAll(_ => used[_random.Next(used.Count)]);
        return single with
        {
            Products = [.. shares.Select(Product)],
            MachineTypes = [.. single.MachineTypes.Select(type => Type(type, mainTypes))],
            Store = single.Store with { Stock = 0, Reserve = 0 },
            Warehouses = [.. single.Warehouses.Select(warehouse => Warehouse(warehouse, shares))],
        };
    }

    private static string Id(int product) => $"P{product + 1}";

    private double Between(double least, double most) => least + ((most - least) * _random.NextDouble());

    private bool Maybe(double chance) => _random.NextDouble() < chance;

    private double? OwnOf(double usual) => IsAwkward && Maybe(0.5) ? Between(0, 2) * usual : null;

    private Product Product(double share, int p) =>
        new()
        {
            Id = Id(p),
            Room = Maybe(0.5) ? 0.5 : 1,
            Store = new()
            {
                Stock = share * single.Store.Stock,
                Reserve = share * single.Store.Reserve.Units,
                HoldingCost = OwnOf(single.Store.HoldingCost),
            },
        };

    private MachineType Type(MachineType type, List<string> mainTypes)
    {
        var longestSetup = SetupShare * type.RegularHours;
        var makes =
            from p in Enumerable.Range(0, count)
            where mainTypes[p] == type.Id || p == 0 || Maybe(0.6)
            select new Making
            {
                Product = Id(p),
                UnitsPerHour = Between(0.85, 1.2) * type.UnitsPerHour,
                SetupHours = IsAwkward && Maybe(0.2) ? 0 : Between(0.3, 1) * longestSetup,
                SetupCost = IsAwkward && Maybe(0.2) ? 0 : Between(0.5, 2) * longestSetup * type.RegularHourCost,
            };
        return type with { Makes = [.. makes] };
    }

    private Warehouse Warehouse(Warehouse warehouse, List<double> shares)
    {
        var lines =
            from entry in shares.Index()
            where !IsAwkward || Maybe(0.85)
            let share = entry.Item
            select new StockedProduct
            {
                Product = Id(entry.Index),
                Stock = share * warehouse.Stock,
                InTransit = [.. warehouse.InTransit.Select(units => share * units)],
                HoldingCost = OwnOf(warehouse.HoldingCost),
                ShortfallCost = OwnOf(warehouse.ShortfallCost),
                Demand = new()
                {
                    Mean = new Series(warehouse.Demand.Mean.Select(units => Between(0.8, 1.2) * share * units)),
                    StdDev = new Series(warehouse.Demand.StdDev.Select(units => share * units)),
                },
            };
        return warehouse with { Stock = 0, InTransit = [], Demand = null, Products = [.. lines] };
    }
}
