using JointPm.Models.Inputs;
using NodaTime;
using static JointPm.Planning.Scenarios.ScenarioLimits;

namespace JointPm.Planning.Scenarios;

/// <summary>What makes a scenario valid, beyond having the right keys.</summary>
internal static class ScenarioChecks
{
    public const string NamesTheStore = "names the plant's own store; choose another id";

    // Each stage relies on the ones before it.
    private static readonly Func<Scenario, IEnumerable<InputProblem>>[][] Stages =
    [
        [
            InputShape.OutOfRange,
            scenario => OfCalendar(scenario.Calendar),
            scenario => WorkingWeek.Check(scenario.Calendar),
            Sizes,
            Ids,
        ],
        [Machines, Tools, ProductChecks.CheckAll],
        [Types, ProductPeriods, ContractChecks.CheckAll, PinChecks.CheckAll],
    ];

    /// <summary>The problems of the first stage that finds any.</summary>
    public static IEnumerable<InputProblem> Check(Scenario scenario) =>
        Stages
            .Select(stage => stage.SelectMany(check => check(scenario)).ToList())
            .FirstOrDefault(found => found.Count > 0)
        ?? [];

    /// <summary>
    /// A fleet in the twin may leave its demand to be forecast; a scenario that is to be planned may not.
    /// </summary>
    public static IEnumerable<InputProblem> CheckForPlanning(Scenario scenario) =>
        Check(scenario).Concat(MissingDemand(scenario));

    public static string? IdObjection(string id) =>
        id switch
        {
            _ when string.IsNullOrWhiteSpace(id) => "is empty; give a name",
            { Length: > LongestId } => $"is longer than {LongestId} characters; shorten it",
            _ when id.Any(char.IsControl) => "holds a control character; remove it",
            _ => null,
        };

    public static IEnumerable<InputProblem> OfCalendar(PlanCalendar calendar)
    {
        var zones = DateTimeZoneProviders.Tzdb;
        var zone = calendar.TimeZone;
        if (zones.GetZoneOrNull(zone) is null)
        {
            yield return new(
                "calendar.timeZone",
                Spelling.IsNot("an IANA time zone", zone, zones.Ids.Prepend("Europe/Paris"))
            );
        }

        if (!Admits(calendar.Start.Year))
        {
            yield return new("calendar.start", YearObjection);
        }
        else if (calendar is { DayOfMonth: not null, Period: not PeriodLength.Month })
        {
            yield return new("calendar.dayOfMonth", "is for monthly periods only; leave it out");
        }
        else if (calendar is { DayOfMonth: >= 1 } months && months.DateOf(0) != months.Start)
        {
            yield return new(
                "calendar.dayOfMonth",
                $"would begin the first month on {months.DateOf(0):O}; make that the start, or leave it out"
            );
        }
    }

    private static IEnumerable<InputProblem> MissingDemand(Scenario scenario) =>
        from entry in scenario.Warehouses.Index()
        from line in entry.Item.Lines().Index()
        where line.Item.Demand is null
        let key = line.Item.Product is null ? "demand" : $"products[{line.Index}].demand"
        select new InputProblem($"warehouses[{entry.Index}].{key}", "is missing; add demand: {mean: …, stdDev: …}");

    private static IEnumerable<InputProblem> Sizes(Scenario scenario)
    {
        InputProblem?[] problems =
        [
            Size("machineTypes", scenario.MachineTypes.Count, least: 1, MostMachines),
            Size("machines", scenario.Machines.Count, least: 1, MostMachines),
            Size("warehouses", scenario.Warehouses.Count, least: 0, MostWarehouses),
            Size("products", scenario.Products?.Count ?? 1, least: 1, MostProducts),
            new AmountAttribute().Objection(scenario.Store.Reserve.Units) is { } objection
                ? new("store.reserve", objection)
                : null,
            LookAheadSize(scenario),
        ];
        return problems.OfType<InputProblem>();
    }

    private static InputProblem? LookAheadSize(Scenario scenario)
    {
        var most = MostPeriodsPlanned - Math.Clamp(scenario.Calendar.Horizon, 1, LongestHorizon);
        return scenario.Planning.LookAhead is { Periods: var periods } && (periods < 0 || periods > most)
            ? new(
                "planning.lookAhead",
                $"is {periods}; use auto or a number from 0 to {most:N0}, "
                    + $"since a plan covers at most {MostPeriodsPlanned:N0} periods with its horizon"
            )
            : null;
    }

    private static IEnumerable<InputProblem> ProductPeriods(Scenario scenario)
    {
        var entries =
            scenario.MachineTypes.Sum(type => (long)(type.Makes?.Count ?? 0))
            + scenario.Warehouses.Sum(warehouse => (long)(warehouse.Products?.Count ?? 0));
        var periods = scenario.Calendar.Horizon + scenario.PeriodsToLookAhead();
        if (entries * periods > MostProductPeriods)
        {
            yield return new(
                "products",
                $"are made or stocked in {entries:N0} places for {periods:N0} periods, and the limit is "
                    + $"{MostProductPeriods:N0} of the two multiplied; "
                    + "plan fewer periods, or join products into families"
            );
        }
    }

    private static InputProblem? Size(string list, int count, int least, int most) =>
        count < least || count > most ? new(list, $"has {count} entries; give from {least} to {most:N0}") : null;

    private static IEnumerable<InputProblem> Ids(Scenario scenario) =>
        [
            .. Unique("machineTypes", scenario.MachineTypes.Select(type => type.Id)),
            .. Unique("machines", scenario.Machines.Select(machine => machine.Id), Store.Id),
            .. Unique("warehouses", scenario.Warehouses.Select(warehouse => warehouse.Id), Store.Id),
            .. Unique("products", scenario.Products?.Select(product => product.Id) ?? []),
            .. Unique("toolTypes", scenario.ToolTypes.Select(type => type.Id)),
            .. Unique("tools", scenario.Tools.Select(tool => tool.Id), Store.Id),
        ];

    private static IEnumerable<InputProblem> Unique(string list, IEnumerable<string> ids, string? reserved = null)
    {
        var seen = new Dictionary<string, int>();
        foreach (var (index, id) in ids.Index())
        {
            var place = $"{list}[{index}].id";
            if (IdObjection(id) is { } objection)
            {
                yield return new(place, objection);
            }
            else if (id == reserved)
            {
                yield return new(place, NamesTheStore);
            }
            else if (!seen.TryAdd(id, index))
            {
                yield return new(place, $"'{id}' is also the id of {list}[{seen[id]}]; give each its own");
            }
        }
    }

    private static IEnumerable<InputProblem> Types(Scenario scenario)
    {
        var periods = scenario.Calendar.Horizon + scenario.PeriodsToLookAhead();
        foreach (var (index, type) in scenario.MachineTypes.Index())
        {
            var place = $"machineTypes[{index}].shiftHours";
            var shifts = type.MostShifts;
            var states = SolverStates(type, periods);
            if (shifts < 1)
            {
                yield return new(
                    place,
                    $"is more than regularHours + overtimeHours ({type.FullLoadHours}), "
                        + "so no shift fits in a period; shorten it"
                );
            }
            else if (shifts > MostShifts || states > MostStates)
            {
                yield return new(
                    place,
                    $"makes {shifts:N0} shifts a period and {states:N0} solver states, "
                        + $"and the limits are {MostShifts:N0} and {MostStates:N0}; "
                        + "use longer shifts, a shorter horizon or look-ahead, or pm.maxHours"
                );
            }
        }
    }

    private static double SolverStates(MachineType type, int horizon)
    {
        var shiftsInHorizon = (double)type.MostShifts * horizon;
        var ages = Math.Min(shiftsInHorizon, type.Pm.HoursAllowed / type.ShiftHours);
        return horizon * ages;
    }

    private static IEnumerable<InputProblem> Machines(Scenario scenario)
    {
        var types = scenario.MachineTypes.ToDictionary(type => type.Id);
        foreach (var (index, machine) in scenario.Machines.Index())
        {
            var place = $"machines[{index}]";
            if (!types.TryGetValue(machine.Type, out var type))
            {
                yield return new($"{place}.type", Spelling.IsNot("a machine type", machine.Type, types.Keys));
            }
            else if (!machine.IsOwned && type.Lease is null && machine.Lease?.Fee is null)
            {
                yield return new(
                    $"{place}.status",
                    $"needs lease terms; add lease to the type '{type.Id}', "
                        + $"give {machine.Id} a lease with a fee, or make it owned"
                );
            }
        }
    }

    private static IEnumerable<InputProblem> Tools(Scenario scenario)
    {
        var toolTypes = scenario.ToolTypes.Select(type => type.Id).ToHashSet();
        foreach (var (index, tool) in scenario.Tools.Index().Where(entry => !toolTypes.Contains(entry.Item.Type)))
        {
            yield return new($"tools[{index}].type", Spelling.IsNot("a tool type", tool.Type, toolTypes));
        }

        var machineTypes = scenario.MachineTypes.Select(type => type.Id).ToHashSet();
        foreach (var (index, type) in scenario.ToolTypes.Index())
        {
            foreach (var unknown in type.MachineTypes.Where(id => !machineTypes.Contains(id)))
            {
                yield return new(
                    $"toolTypes[{index}].machineTypes",
                    Spelling.IsNot("a machine type", unknown, machineTypes)
                );
            }
        }
    }
}
