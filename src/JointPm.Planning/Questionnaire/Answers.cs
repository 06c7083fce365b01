using System.ComponentModel;
using JointPm.Models.Inputs;
using JointPm.Planning.Scenarios;
using JointPm.Planning.Vocabulary;

namespace JointPm.Planning.Questionnaire;

/// <summary>
/// A plant as its planner would describe it today, in weeks. Each label is a question, and each initial value is the
/// answer for one who does not know.
/// </summary>
internal sealed record Answers
{
    [Term("What is the plant called?", Example = "North works")]
    public required string Name { get; init; }

    [Term("In which currency do you count?", Example = "GBP")]
    public string Currency { get; init; } = "EUR";

    [Term("In which time zone is it?", Example = "Europe/Paris")]
    public string TimeZone { get; init; } = "UTC";

    [Term("On which days do machines run?", Example = "mon-sat")]
    public string Days { get; init; } = "mon-fri";

    [Term("From what time?", Example = "08:00")]
    public string From { get; init; } = "06:00";

    [Term("Until what time?", Example = "16:00")]
    [Description("For work around the clock, give the same time twice.")]
    public string To { get; init; } = "22:00";

    [Term("How far ahead do you plan?", Measures.Periods, Example = "26")]
    [Within(1, ScenarioLimits.LongestHorizon)]
    public int Horizon { get; init; } = 13;

    [Term("What does the service crew charge for coming?", Measures.Money, Example = "400")]
    [Description("This is paid once for a visit, however many machines are serviced.")]
    [Amount]
    public double VisitCost { get; init; }

    [Term("Kinds of machine")]
    public required IReadOnlyList<TypeAnswers> MachineTypes { get; init; }

    [Term("Machines")]
    public required IReadOnlyList<MachineAnswers> Machines { get; init; }

    [Term("Products")]
    public required IReadOnlyList<ProductAnswers> Products { get; init; }

    [Term("Warehouses")]
    public required IReadOnlyList<WarehouseAnswers> Warehouses { get; init; }

    [Term("Sales")]
    public required IReadOnlyList<SalesAnswers> Sales { get; init; }
}

internal sealed record TypeAnswers
{
    [Term("What do you call this kind?", Example = "Press")]
    public required string Id { get; init; }

    [Term("What does an hour of running cost?", Measures.MoneyPerHour, Example = "42")]
    [Description("Count wages, power and all else that you pay only while it runs.")]
    [Amount]
    public required double HourCost { get; init; }

    [Term("About every how many weeks does one break down?", Measures.Periods, Example = "10")]
    [Description("A rough figure will do. The twin learns from the breakdowns that you record.")]
    [Within(0.1, 10_000)]
    public required double WeeksBetweenBreakdowns { get; init; }

    [Term("What does a repair cost?", Measures.Money, Example = "3000")]
    [Amount]
    public required double RepairCost { get; init; }

    [Term("What does a service cost?", Measures.Money, Example = "450")]
    [Amount]
    public required double ServiceCost { get; init; }

    [Term("What is the monthly rent?", Measures.MoneyPerMonth, Example = "6500", Default = "none is leased")]
    [Amount]
    public double? MonthlyRent { get; init; }

    [Term("How often is one serviced today?", Measures.Months, Example = "3")]
    [Description("With the breakdowns, this tells how fast it wears. The plan finds its own dates.")]
    [Within(0.1, 1_000)]
    public double MonthsBetweenServices { get; init; } = 6;

    [Term("How long does a repair take?", Measures.Hours, Example = "10")]
    [Amount]
    public double RepairHours { get; init; } = 8;

    [Term("How long does a service take?", Measures.Hours, Example = "6")]
    [Amount]
    public double ServiceHours { get; init; } = 4;

    [Term("How long is a shift?", Measures.Hours, Example = "12")]
    [Within(0.5, 24)]
    public double ShiftHours { get; init; } = 8;

    [Term("How much overtime can one run?", Measures.HoursPerPeriod, Example = "16")]
    [Description("An hour of overtime is taken to cost half as much again.")]
    [Within(0, 168)]
    public double OvertimeHours { get; init; }

    [Term("How long is the shortest lease?", Measures.Months, Example = "12")]
    [Within(0, 240)]
    public double ShortestLeaseMonths { get; init; } = 3;

    [Term("How long does a new one take to come?", Measures.Periods, Example = "4")]
    [Within(0, 520)]
    public int DeliveryWeeks { get; init; } = 2;

    [Term("How much notice does the lessor need?", Measures.Periods, Example = "8")]
    [Within(0, 520)]
    public int NoticeWeeks { get; init; } = 4;

    [Term("What does it cost to bring one in?", Measures.Money, Example = "2000", Default = "half a month's rent")]
    [Amount]
    public double? InstallCost { get; init; }

    [Term("What does it cost to send one back?", Measures.Money, Example = "900", Default = "half a month's rent")]
    [Amount]
    public double? ReturnCost { get; init; }
}

internal sealed record MachineAnswers
{
    [Term("Name", Example = "P1")]
    public required string Id { get; init; }

    [Term("Kind", Example = "Press", Default = "the only kind")]
    public string? Type { get; init; }

    [Term("Status", Example = "leased")]
    [Description("List the machines that you could lease too, as available.")]
    public required MachineStatus Status { get; init; }

    [Term("Time since its last service", Measures.Periods, Example = "8", Default = "half the interval")]
    [Within(0, 10_000)]
    public double? WeeksSinceService { get; init; }

    [Term("Its lease still runs for", Measures.Months, Example = "14")]
    [Within(0, 240)]
    public double LeaseMonthsLeft { get; init; }
}

/// <summary>A product has a further row for each kind of machine that makes it at another speed.</summary>
internal sealed record ProductAnswers
{
    [Term("Product", Example = "Crate")]
    public required string Id { get; init; }

    [Term("Price", Measures.MoneyPerUnit, Example = "4.5")]
    [Description("It sets what stock costs to hold, and what it costs to run short.")]
    [Positive]
    public required double Price { get; init; }

    [Term("A machine makes", Measures.UnitsPerHour, Example = "50")]
    [Positive]
    public required double UnitsPerHour { get; init; }

    [Term("Made on", Example = "Press", Default = "every kind")]
    public string? Type { get; init; }

    [Term("Time to set up", Measures.Hours, Example = "2")]
    [Description("It counts only if there are several products.")]
    [Amount]
    public double SetupHours { get; init; }

    [Term("In the plant's store now", Measures.Units, Example = "2500", Default = "0")]
    [Amount]
    public double? Stock { get; init; }
}

internal sealed record WarehouseAnswers
{
    [Term("Name", Example = "North")]
    public required string Id { get; init; }

    [Term("Time on the road", Measures.Days, Example = "2")]
    [Within(0, 366)]
    public double DaysOnRoad { get; init; } = 1;

    [Term("A vehicle holds", Measures.Units, Example = "1500", Default = "a week's sales")]
    [Positive]
    public double? VehicleCapacity { get; init; }

    [Term("Cost of a trip", Measures.Money, Example = "190")]
    [Amount]
    public double VehicleCost { get; init; }

    [Term("Service level", Measures.Share, Example = "0.98")]
    [Description("The share of weeks that should end with no customer waiting.")]
    [Within(0, 1, Open = true)]
    public double ServiceLevel { get; init; } = 0.95;
}

internal sealed record SalesAnswers
{
    [Term("Warehouse", Example = "North", Default = "the only one")]
    public string? Warehouse { get; init; }

    [Term("Product", Example = "Crate", Default = "the only one")]
    public string? Product { get; init; }

    [Term("Sales", Measures.UnitsPerPeriod, Example = "8500")]
    [Description("Give one figure, or one for each week from this one on, as 8500 | 9000.")]
    [Amount]
    public required Series Weekly { get; init; }

    [Term("Stock now", Measures.Units, Example = "2200")]
    [Description("Count in what is on the road to it.")]
    [Amount]
    public required double Stock { get; init; }

    [Term("A week is usually off by", Measures.Share, Example = "0.1")]
    [Within(0, 1)]
    public double UsualMiss { get; init; } = 0.2;
}
