using System.ComponentModel;
using JointPm.Models.Inputs;
using JointPm.Planning.Precision;

namespace JointPm.Planning.Scenarios;

/// <summary>The rates and terms that machines of one kind share.</summary>
public sealed record MachineType
{
    public required string Id { get; init; }

    /// <summary>With <see cref="Makes"/> it is 1, since such a machine's output is counted in useful hours.</summary>
    [Positive, Unless(nameof(Makes)), Description("Needed unless the type has makes.")]
    public double UnitsPerHour
    {
        get => Makes is null ? field : 1;
        init;
    }

    [Description("What it can make, and how fast, in a fleet that lists products.")]
    public IReadOnlyList<Making>? Makes { get; init; }

    [Positive, Description("Machines run in whole shifts of this length.")]
    public required double ShiftHours { get; init; }

    [Amount, Description("Hours a period at the regular rate.")]
    public required double RegularHours { get; init; }

    [Amount, Description("Further hours a period at the overtime rate.")]
    public required double OvertimeHours { get; init; }

    [Amount]
    public required double RegularHourCost { get; init; }

    [Amount]
    public required double OvertimeHourCost { get; init; }

    [Description("Needed unless every machine of the type is owned, or has a lease of its own.")]
    public LeaseTerms? Lease { get; init; }

    public required FailureTerms Failure { get; init; }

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
    [Amount, Description("The cost of one service, besides the visit.")]
    public required double Cost { get; init; }

    [Amount, Description("Production hours that a service takes.")]
    public required double Hours { get; init; }

    [Positive, Description("The most hours allowed between services. No limit if left out.")]
    public double? MaxHours { get; init; }

    [
        Within(1, ScenarioLimits.LongestTerm),
        Description("The most days allowed between services. The twin turns it into each machine's serviceBy.")
    ]
    public int? MaxDays { get; init; }

    internal double HoursAllowed => MaxHours ?? double.PositiveInfinity;
}
