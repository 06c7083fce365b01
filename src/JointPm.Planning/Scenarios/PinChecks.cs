using JointPm.Models.Inputs;
using JointPm.Planning.Precision;

namespace JointPm.Planning.Scenarios;

/// <summary>What makes a pin well formed. Whether a plan can keep it is the solver's to say.</summary>
internal sealed class PinChecks(Scenario scenario)
{
    private readonly Dictionary<string, MachineType> _typeOfMachine = scenario
        .TypedMachines()
        .ToDictionary(typed => typed.Id, typed => typed.Type);

    public static IEnumerable<InputProblem> CheckAll(Scenario scenario)
    {
        var checks = new PinChecks(scenario);
        return scenario.Pins.SelectMany((pin, index) => checks.Check(pin, $"pins[{index}]"));
    }

    public IEnumerable<InputProblem> Check(Pin pin, string path) =>
        new[] { OfPeriods(pin, path), OfDecision(pin, path) }.OfType<InputProblem>();

    private InputProblem? OfPeriods(Pin pin, string path)
    {
        if (pin.Date.HasValue == pin.Period.HasValue)
        {
            return new(path, "needs exactly one of date and period");
        }

        return pin.LastPeriod(scenario.Calendar) < pin.FirstPeriod(scenario.Calendar)
            ? new(InputShape.Join(path, "until"), "is before the pin's first period; move it later")
            : null;
    }

    private InputProblem? OfDecision(Pin pin, string path)
    {
        var namesMachine = pin.Machine is not null;
        var decidesForMachine = pin.OnSite is not null || pin.Pm is not null || (pin.Hours ?? pin.Units) is not null;
        var decidesVisit = pin.Visit is not null;
        if (pin.Product is null != pin.Units is null)
        {
            return new(path, "needs product and units together, or neither");
        }

        if (namesMachine != decidesForMachine || namesMachine == decidesVisit)
        {
            return new(path, "needs either a machine with onSite, pm or hours, or visit alone");
        }

        if (pin.Machine is null)
        {
            return null;
        }

        if (!_typeOfMachine.TryGetValue(pin.Machine, out var type))
        {
            return new(InputShape.Join(path, "machine"), Spelling.IsNot("a machine", pin.Machine, _typeOfMachine.Keys));
        }

        var oddHours = Math.Abs(Math.IEEERemainder(pin.Hours ?? 0, type.ShiftHours));
        return oddHours > Tolerances.PinnedHours
            ? new(
                InputShape.Join(path, "hours"),
                $"is not a whole number of shifts; use a multiple of {type.ShiftHours}"
            )
            : OfProduct(pin, type, InputShape.Join(path, "product"));
    }

    private InputProblem? OfProduct(Pin pin, MachineType type, string path)
    {
        if (pin.Product is not { } product || type.WayToMake(product) is not null)
        {
            return null;
        }

        var known = scenario.Products?.Select(listed => listed.Id).ToList() ?? [];
        return known.Contains(product)
            ? new(
                path,
                $"{pin.Machine} cannot make '{product}'; add it to the makes of {type.Id}, or pin another machine"
            )
            : new(path, Spelling.IsNot("a product", product, known));
    }
}
