using System.Text.Json.Serialization;

namespace JointPm.Planning.Scenarios;

/// <summary>One product at the store or at a warehouse.</summary>
/// <param name="Product">Null in a fleet that lists none.</param>
internal readonly record struct LineId(string Place, string? Product)
{
    /// <summary>What a planner is asked to count.</summary>
    [JsonIgnore]
    public string Stock => Product is null ? $"{Place}'s stock" : $"{this}";

    public static LineId InStore(string? product) => new(Store.Id, product);

    /// <summary>As a planner would say it.</summary>
    public override string ToString() =>
        this switch
        {
            { Product: null } => Place,
            { Place: Store.Id } => $"{Product} in the store",
            _ => $"{Product} at {Place}",
        };
}

/// <summary>
/// Each product is stocked as if it were the only one. So a warehouse is taken apart into <em>lines</em>, each a
/// warehouse of one product, and the store likewise. A fleet that lists no products is its own single line.
/// </summary>
internal static class ProductLines
{
    public static IEnumerable<Warehouse> Lines(this Scenario scenario) => scenario.Warehouses.SelectMany(Lines);

    public static IEnumerable<Warehouse> Lines(this Warehouse warehouse) =>
        warehouse.Products?.Select(stocked => LineOf(warehouse, stocked)) ?? [warehouse];

    /// <summary>The same warehouse with each line's stock, transit and demand changed.</summary>
    public static Warehouse WithLines(this Warehouse warehouse, Func<Warehouse, Warehouse> change)
    {
        return warehouse.Products is null
            ? change(warehouse)
            : warehouse with
            {
                Products = [.. warehouse.Products.Select(Changed)],
            };

        StockedProduct Changed(StockedProduct stocked)
        {
            var line = change(LineOf(warehouse, stocked));
            return stocked with { Stock = line.Stock, InTransit = line.InTransit, Demand = line.Demand };
        }
    }

    /// <inheritdoc cref="WithLines(Warehouse, Func{Warehouse, Warehouse})"/>
    public static Scenario WithLines(this Scenario scenario, Func<Warehouse, Warehouse> change) =>
        scenario with
        {
            Warehouses = [.. scenario.Warehouses.Select(warehouse => warehouse.WithLines(change))],
        };

    /// <summary>The store of each product, in their order.</summary>
    public static IEnumerable<Store> Stores(this Scenario scenario) =>
        scenario.Products?.Select(product => StoreOf(scenario.Store, product)) ?? [scenario.Store];

    /// <summary>The same scenario with each store's stock and reserve changed.</summary>
    public static Scenario WithStores(this Scenario scenario, Func<Store, Store> change)
    {
        return scenario.Products is null
            ? scenario with
            {
                Store = change(scenario.Store),
            }
            : scenario with
            {
                Products = [.. scenario.Products.Select(Changed)],
            };

        Product Changed(Product product)
        {
            var store = change(StoreOf(scenario.Store, product));
            Reserve? reserve = store.Reserve == default ? null : store.Reserve;
            return product with { Store = (product.Store ?? new()) with { Stock = store.Stock, Reserve = reserve } };
        }
    }

    private static Warehouse LineOf(Warehouse warehouse, StockedProduct stocked) =>
        warehouse with
        {
            Product = stocked.Product,
            Products = null,
            Stock = stocked.Stock,
            InTransit = stocked.InTransit,
            HoldingCost = stocked.HoldingCost ?? warehouse.HoldingCost,
            ServiceLevel = stocked.ServiceLevel ?? warehouse.ServiceLevel,
            ShortfallCost = stocked.ShortfallCost ?? warehouse.ShortfallCost,
            Demand = stocked.Demand,
        };

    private static Store StoreOf(Store shared, Product product) =>
        new()
        {
            Product = product.Id,
            Stock = product.Store?.Stock ?? 0,
            HoldingCost = product.Store?.HoldingCost ?? shared.HoldingCost,
            Reserve = product.Store?.Reserve ?? default,
            ShortfallCost = product.Store?.ShortfallCost ?? shared.ShortfallCost,
        };
}
