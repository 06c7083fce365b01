using JointPm.Models.Inputs;
using JointPm.Planning.Scenarios;

namespace JointPm.Planning.Questionnaire;

/// <summary>What must hold before answers can be made into a scenario. Each problem is named by its answer.</summary>
internal sealed class AnswerChecks(Answers answers)
{
    private const int HoursPerWeek = 168;
    private const int MostTypes = 1_000;
    private const int MostSalesRows = 20_000;

    private readonly List<string> _types = [.. answers.MachineTypes.Select(type => type.Id)];
    private readonly List<string> _products = [.. answers.Products.Select(product => product.Id).Distinct()];
    private readonly List<string> _warehouses = [.. answers.Warehouses.Select(warehouse => warehouse.Id)];

    /// <summary>The problems of the first stage that finds any, since each relies on those before it.</summary>
    public static IEnumerable<InputProblem> Check(Answers answers)
    {
        var checks = new AnswerChecks(answers);
        Func<IEnumerable<InputProblem>>[] stages =
        [
            () => [.. InputShape.OutOfRange(answers), .. checks.OfCalendar(), .. checks.OfLists()],
            () => [.. checks.OfNames(), .. checks.OfReferences().Take(Documents.Binder.MostProblems)],
            () => [.. checks.OfHours(), .. checks.OfRents(), .. checks.OfProducts(), .. checks.OfSales()],
        ];
        return stages.Select(stage => stage().ToList()).FirstOrDefault(found => found.Count > 0) ?? [];
    }

    private static InputProblem? Reference(string place, string? name, string what, List<string> known) =>
        name switch
        {
            null when known.Count > 1 => new(place, $"is missing; say which {what}, since there are several"),
            not null when !known.Contains(name) => new(place, Spelling.IsNot($"a {what} above", name, known)),
            _ => null,
        };

    /// <summary>Each row whose key an earlier row has too.</summary>
    private static IEnumerable<int> Repeats<TRow, TKey>(IEnumerable<TRow> rows, Func<TRow, TKey> keyOf) =>
        rows.Index().GroupBy(row => keyOf(row.Item), row => row.Index).SelectMany(alike => alike.Skip(1));

    private IEnumerable<InputProblem> OfCalendar()
    {
        var calendar = FirstScenario.CalendarOf(answers, FirstScenario.SomeMonday);
        return ScenarioChecks
            .OfCalendar(calendar)
            .Concat(WorkingWeek.Check(calendar))
            .Select(problem => problem with { Field = problem.Field.Split('.')[^1].Split('[')[0] });
    }

    private IEnumerable<InputProblem> OfLists()
    {
        (string Key, int Count, int Most)[] lists =
        [
            ("machineTypes", _types.Count, MostTypes),
            ("machines", answers.Machines.Count, ScenarioLimits.MostMachines),
            ("products", answers.Products.Count, ScenarioLimits.MostProducts),
            ("warehouses", _warehouses.Count, ScenarioLimits.MostWarehouses),
            ("sales", answers.Sales.Count, MostSalesRows),
        ];
        return from list in lists
            where list.Count == 0 || list.Count > list.Most
            select new InputProblem(list.Key, $"has {list.Count:N0} rows; give from 1 to {list.Most:N0}");
    }

    private IEnumerable<InputProblem> OfNames()
    {
        (string Key, IEnumerable<string> Names)[] lists =
        [
            ("machineTypes", _types),
            ("machines", answers.Machines.Select(machine => machine.Id)),
            ("warehouses", _warehouses),
        ];
        var repeated =
            from list in lists
            from row in Repeats(list.Names, name => name)
            select new InputProblem($"{list.Key}[{row}].id", "is the name of an earlier row too; give each its own");
        var unfit =
            from row in answers.Products.Index()
            let objection = ScenarioChecks.IdObjection(row.Item.Id)
            where objection is not null
            select new InputProblem($"products[{row.Index}].id", objection);
        return repeated.Concat(unfit);
    }

    private IEnumerable<InputProblem> OfReferences()
    {
        const string Kind = "kind of machine";
        var ofMachines = answers.Machines.Select((row, i) => Reference($"machines[{i}].type", row.Type, Kind, _types));
        var ofProducts = answers.Products.Select(
            (row, i) => row.Type is null ? null : Reference($"products[{i}].type", row.Type, Kind, _types)
        );
        var ofSales = answers.Sales.SelectMany<SalesAnswers, InputProblem?>(
            (row, i) =>
                [
                    Reference($"sales[{i}].warehouse", row.Warehouse, "warehouse", _warehouses),
                    Reference($"sales[{i}].product", row.Product, "product", _products),
                ]
        );
        return ofMachines.Concat(ofProducts).Concat(ofSales).OfType<InputProblem>();
    }

    private IEnumerable<InputProblem> OfHours()
    {
        var regular = FirstScenario.WeeklyHoursOf(answers);
        foreach (var (index, type) in answers.MachineTypes.Index())
        {
            if (type.ShiftHours > regular)
            {
                yield return new($"machineTypes[{index}].shiftHours", $"is more than the week's {regular} hours");
            }

            if (regular + type.OvertimeHours > HoursPerWeek)
            {
                yield return new(
                    $"machineTypes[{index}].overtimeHours",
                    $"does not fit beside the week's {regular} regular hours; give {HoursPerWeek - regular} at most"
                );
            }
        }
    }

    private IEnumerable<InputProblem> OfRents()
    {
        var notOwned = answers
            .Machines.Where(machine => machine.Status != MachineStatus.Owned)
            .ToLookup(machine => machine.Type ?? _types[0]);
        return from row in answers.MachineTypes.Index()
            where row.Item.MonthlyRent is null && notOwned.Contains(row.Item.Id)
            select new InputProblem(
                $"machineTypes[{row.Index}].monthlyRent",
                $"is missing; give it, since {notOwned[row.Item.Id].First().Id} is not owned"
            );
    }

    private IEnumerable<InputProblem> OfProducts()
    {
        var withMachines = answers.Machines.Select(machine => machine.Type ?? _types[0]).ToHashSet();
        foreach (var rows in answers.Products.Index().GroupBy(row => row.Item.Id))
        {
            var (place, first) = rows.First();
            if (!rows.Any(row => row.Item.Type is null || withMachines.Contains(row.Item.Type)))
            {
                yield return new($"products[{place}].type", "has no machine; list one, or choose another kind");
            }

            foreach (var (index, later) in rows.Skip(1))
            {
                if (later.Price != first.Price)
                {
                    yield return new(
                        $"products[{index}].price",
                        $"differs from {first.Id}'s first row; make them equal"
                    );
                }

                if (later.Stock is not null && later.Stock != first.Stock)
                {
                    yield return new(
                        $"products[{index}].stock",
                        $"belongs in {first.Id}'s first row; leave it out here"
                    );
                }
            }
        }

        foreach (var row in Repeats(answers.Products, product => (product.Id, product.Type)))
        {
            yield return new($"products[{row}].id", "has an earlier row for the same kind of machine; remove one");
        }

        var makers = answers.Products.Select(product => product.Type).ToHashSet();
        foreach (var (index, type) in _types.Index().Where(row => !makers.Contains(row.Item) && !makers.Contains(null)))
        {
            yield return new($"machineTypes[{index}].id", $"makes nothing; add a product that is made on {type}");
        }
    }

    private IEnumerable<InputProblem> OfSales()
    {
        var repeated = Repeats(answers.Sales, row => (row.Warehouse ?? _warehouses[0], row.Product ?? _products[0]))
            .Select(row => new InputProblem(
                $"sales[{row}].warehouse",
                "has an earlier row for this product; join them"
            ));
        var selling = answers.Sales.Select(row => row.Warehouse ?? _warehouses[0]).ToHashSet();
        var silent =
            from row in _warehouses.Index()
            where !selling.Contains(row.Item)
            select new InputProblem($"warehouses[{row.Index}].id", "has no sales; add a row for it below");
        return repeated.Concat(silent);
    }
}
