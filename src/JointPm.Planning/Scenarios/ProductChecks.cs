using JointPm.Models.Inputs;

namespace JointPm.Planning.Scenarios;

/// <summary>What ties the products to the machine types that make them and the warehouses that stock them.</summary>
internal sealed class ProductChecks(Scenario scenario)
{
    private const string NeedsProducts = "needs the scenario's products; list them under products, or leave this out";

    private readonly HashSet<string> _known = [.. scenario.Products?.Select(product => product.Id) ?? []];

    public static IEnumerable<InputProblem> CheckAll(Scenario scenario)
    {
        var checks = new ProductChecks(scenario);
        var ofTypes = scenario.MachineTypes.SelectMany((type, i) => checks.Of(type, $"machineTypes[{i}].makes"));
        var ofWarehouses = scenario.Warehouses.SelectMany((warehouse, i) => checks.Of(warehouse, $"warehouses[{i}]"));

        // Finding the nearest name takes time, and a long list of problems helps nobody.
        return ofTypes.Concat(ofWarehouses).Concat(checks.OfProducts()).Take(Documents.Binder.MostProblems);
    }

    private IEnumerable<InputProblem> Of(MachineType type, string place) =>
        (type.Makes, scenario.Products) switch
        {
            (null, null) => [],
            (_, null) => [new(place, NeedsProducts)],
            (null, _) => [new(place, $"is missing; list what {type.Id} makes, like [{{product: …, unitsPerHour: …}}]")],
            var (makes, _) => OfNames(makes.Select(making => making.Product), place),
        };

    private IEnumerable<InputProblem> Of(Warehouse warehouse, string place) =>
        (warehouse.Products, scenario.Products) switch
        {
            (null, null) => [],
            (_, null) => [new($"{place}.products", NeedsProducts)],
            (null, _) =>
            [
                new(
                    $"{place}.products",
                    $"is missing; list what {warehouse.Id} stocks, like [{{product: …, demand: …}}]"
                ),
            ],
            var (stocked, _) => OfNames(stocked.Select(line => line.Product), $"{place}.products")
                .Concat(OfKeysWithNoProduct(warehouse, place)),
        };

    private static IEnumerable<InputProblem> OfKeysWithNoProduct(Warehouse warehouse, string place)
    {
        (string Key, bool IsGiven)[] keys =
        [
            ("stock", warehouse.Stock != 0),
            ("inTransit", warehouse.InTransit.Any(units => units > 0)),
            ("demand", warehouse.Demand is not null),
        ];
        return from key in keys
            where key.IsGiven
            select new InputProblem(
                $"{place}.{key.Key}",
                $"does not say of which product it is; move it into {warehouse.Id}'s products"
            );
    }

    private IEnumerable<InputProblem> OfNames(IEnumerable<string> names, string list)
    {
        var seen = new Dictionary<string, int>();
        foreach (var (index, name) in names.Index())
        {
            var place = $"{list}[{index}].product";
            if (!_known.Contains(name))
            {
                yield return new(place, Spelling.IsNot("a product", name, _known));
            }
            else if (!seen.TryAdd(name, index))
            {
                yield return new(place, $"'{name}' is also in {list}[{seen[name]}]; join the two entries");
            }
        }
    }

    private IEnumerable<InputProblem> OfProducts()
    {
        var used = scenario.Machines.Select(machine => machine.Type).ToHashSet();
        var makers = scenario
            .MachineTypes.SelectMany(type => type.Makes ?? [], (type, making) => (Type: type.Id, making.Product))
            .ToLookup(pair => pair.Product, pair => pair.Type);
        foreach (var (index, product) in (scenario.Products ?? []).Index())
        {
            if (!makers.Contains(product.Id))
            {
                var made = Spelling.Suggest(product.Id, makers.Select(types => types.Key));
                yield return new(
                    $"products[{index}].id",
                    $"no machine can make '{product.Id}'; add it to a type's makes, or of those that are made, {made}"
                );
            }
            else if (!makers[product.Id].Any(used.Contains))
            {
                yield return new(
                    $"products[{index}].id",
                    $"no machine can make '{product.Id}', since none is of the type {makers[product.Id].First()}; "
                        + "add such a machine, or add the product to another type's makes"
                );
            }

            if (
                product.WasOnlyProduct is true
                && product.Id != scenario.Products!.First(own => own.WasOnlyProduct is true).Id
            )
            {
                yield return new(
                    $"products[{index}].wasOnlyProduct",
                    "is true of an earlier product too; keep one of them"
                );
            }

            if (new AmountAttribute().Objection(product.Store?.Reserve?.Units ?? 0) is { } objection)
            {
                yield return new($"products[{index}].store.reserve", objection);
            }
        }
    }
}
