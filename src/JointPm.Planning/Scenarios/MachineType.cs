using System.ComponentModel;
using JointPm.Models.Inputs;
using JointPm.Planning.Precision;
using JointPm.Planning.Vocabulary;

namespace JointPm.Planning.Scenarios;

/// <summary>The rates and terms that machines of one kind share.</summary>
public sealed record MachineType
{
    [Term("Name", Example = "press")]
    [Description("What machines of this kind are called.")]
    public required string Id { get; init; }

    /// <summary>With <see cref="Makes"/> it is 1, since such a machine's output is counted in useful hours.</summary>
    [Term("Output", Measures.UnitsPerHour, Example = "50")]
    [Description("What one machine makes in an hour. Leave it out in a plant that lists products.")]
    [Positive, Unless(nameof(Makes))]
    public double UnitsPerHour
    {
        get => Makes is null ? field : 1;
        init;
    }

    [Term("Makes")]
    [Description("What it can make, and how fast, in a fleet that lists products.")]
    public IReadOnlyList<Making>? Makes { get; init; }

    [Term("Length of a shift", Measures.Hours, Example = "8")]
    [Description("Machines run in whole shifts of this length.")]
    [Positive]
    public required double ShiftHours { get; init; }

    [Term("Regular time", Measures.HoursPerPeriod, Example = "80")]
    [Description("The most that one machine runs at the regular cost.")]
    [Amount]
    public required double RegularHours { get; init; }

    [Term("Overtime", Measures.HoursPerPeriod, Example = "40")]
    [Description("The most that one machine runs on top of that, at the cost of overtime.")]
    [Amount]
    public required double OvertimeHours { get; init; }

    [Term("Cost of regular time", Measures.MoneyPerHour, Example = "42")]
    [Description("Wages, power and all else that is paid only while the machine runs.")]
    [Amount]
    public required double RegularHourCost { get; init; }

    [Term("Cost of overtime", Measures.MoneyPerHour, Example = "70")]
    [Description("The same for an hour of overtime.")]
    [Amount]
    public required double OvertimeHourCost { get; init; }

    [Term("Lease")]
    [Description("Needed unless every machine of the type is owned, or has a lease of its own.")]
    public LeaseTerms? Lease { get; init; }

    [Term("Breakdowns")]
    [Description("How a machine of this kind fails, and what that costs. A repair does not make it younger.")]
    public required FailureTerms Failure { get; init; }

    [Term("Service")]
    [Description("Preventive maintenance, which makes a machine as good as new.")]
    public required ServiceTerms Pm { get; init; }

    internal double FullLoadHours => RegularHours + OvertimeHours;

    /// <summary>The hours of a period with no overtime, and at least one shift.</summary>
    internal double UsualHours => Math.Max(ShiftHours, RegularHours);

    /// <summary>The units of a period at full load, if nothing stopped the machine.</summary>
    internal double FullLoadUnits => UnitsPerHour * FullLoadHours;

    /// <summary>Its units an hour, or with several products their mean.</summary>
    internal double UsualRate => Makes is { Count: > 0 } ? Makes.Average(making => making.UnitsPerHour) : UnitsPerHour;

    internal double UnitsPerShift => UnitsPerHour * ShiftHours;

    internal int MostShifts => ShiftsWithin(FullLoadHours);

    /// <summary>Null if it cannot make the product.</summary>
    internal Making? WayToMake(string product) => Makes?.FirstOrDefault(making => making.Product == product);

    internal int ShiftsWithin(double hours) => (int)Math.Min(int.MaxValue, (hours + Tolerances.Hours) / ShiftHours);

    internal double ShiftsIn(double hours) => Math.Round(hours / ShiftHours);

    /// <summary>This type with one machine's own terms, and the fee for one of a calendar's periods.</summary>
    internal MachineType For(Machine machine, PeriodGrid grid)
    {
        if (machine is { Failure: null, Lease: null } && Lease?.FeePer is null)
        {
            return this;
        }

        return this with
        {
            Failure = machine.Failure?.Over(Failure) ?? Failure,
            Lease = (machine.Lease?.Over(Lease) ?? Lease)?.PerPeriodOf(grid),
        };
    }
}

/// <summary>Preventive maintenance: a service makes a machine as good as new.</summary>
public sealed record ServiceTerms
{
    [Term("Cost", Measures.Money, Example = "450")]
    [Description("The cost of one service, besides the visit.")]
    [Amount]
    public required double Cost { get; init; }

    [Term("Time taken", Measures.Hours, Example = "4")]
    [Description("Production hours that a service takes.")]
    [Amount]
    public required double Hours { get; init; }

    [Term("Due after running", Measures.Hours, Example = "1000", Default = "no limit")]
    [Description("The most hours that a machine may run between two services.")]
    [Positive]
    public double? MaxHours { get; init; }

    [Term("Due after", Measures.Days, Example = "182", Default = "no limit")]
    [Description("The most days that may pass between two services.")]
    [Within(1, ScenarioLimits.LongestTerm)]
    public int? MaxDays { get; init; }

    internal double HoursAllowed => MaxHours ?? double.PositiveInfinity;
}
