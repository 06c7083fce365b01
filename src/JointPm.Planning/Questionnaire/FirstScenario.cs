using JointPm.Models.Inputs;
using JointPm.Planning.Scenarios;

namespace JointPm.Planning.Questionnaire;

/// <summary>Makes a planner's answers into a weekly scenario that starts on the latest Monday.</summary>
internal sealed class FirstScenario
{
    private const double WeeksPerYear = PeriodGrid.DaysPerYear / PeriodGrid.DaysPerWeek;
    private const double WeeksPerMonth = WeeksPerYear / PeriodGrid.MonthsPerYear;

    // The failure rate is taken to rise in proportion to the age, until the twin has learned better.
    private const double WearShape = 2;

    private const double OvertimeMarkUp = 1.5;

    // Of a month's rent. If moves were free, plans would send a machine back for a single week.
    private const double MoveShareOfRent = 0.5;

    // Of a unit's price: the usual rule of thumb for interest, space and spoilage.
    private const double HoldingSharePerYear = 0.2;

    // A derived figure is rounded to this many digits, since a planner will see it among the terms.
    private const string Digits = "G4";

    private readonly Answers _answers;
    private readonly double _weeklyHours;
    private readonly Dictionary<string, TypeAnswers> _types;
    private readonly OrderedDictionary<string, ProductAnswers> _products;

    private FirstScenario(Answers answers)
    {
        _answers = answers;
        _weeklyHours = WeeklyHoursOf(answers);
        _types = answers.MachineTypes.ToDictionary(type => type.Id);
        _products = new(answers.Products.DistinctBy(row => row.Id).Select(row => KeyValuePair.Create(row.Id, row)));
    }

    public static DateOnly SomeMonday { get; } = new(2001, 1, 1);

    private bool HasSeveralProducts => _products.Count > 1;

    private ProductAnswers FirstProduct => _answers.Products[0];

    /// <param name="answers">They have passed their <see cref="AnswerChecks"/>.</param>
    /// <exception cref="InvalidInputException">No valid scenario follows from them.</exception>
    public static Scenario Of(Answers answers, DateTimeOffset now)
    {
        var weeks = new PeriodGrid(SomeMonday, PeriodLength.Week, answers.TimeZone);
        var scenario = new FirstScenario(answers).From(weeks.DateOf(weeks.PeriodOf(now)));
        InvalidInputException.ThrowIfAny(ScenarioChecks.CheckForPlanning(scenario));
        return scenario;
    }

    public static PlanCalendar CalendarOf(Answers answers, DateOnly start) =>
        new()
        {
            Start = start,
            Period = PeriodLength.Week,
            Horizon = answers.Horizon,
            TimeZone = answers.TimeZone,
            WorkingTime =
            [
                new WorkingHours
                {
                    Days = answers.Days.Split(',', StringSplitOptions.TrimEntries),
                    From = answers.From,
                    To = answers.To,
                },
            ],
        };

    public static double WeeklyHoursOf(Answers answers)
    {
        var calendar = CalendarOf(answers, SomeMonday);
        return new WorkingWeek(calendar).HoursBetween(calendar.StartOf(0), calendar.StartOf(1));
    }

    private static double Rounded(double value) => double.Parse(value.ToString(Digits, null), null);

    private static int WeeksIn(double months) => (int)Math.Round(months * WeeksPerMonth);

    private static double HoldingCostOf(ProductAnswers product) =>
        Rounded(product.Price * HoldingSharePerYear / WeeksPerYear);

    private static DemandForecast DemandOf(SalesAnswers sales) =>
        new() { Mean = sales.Weekly, StdDev = new(sales.Weekly.Select(units => Rounded(units * sales.UsualMiss))) };

    private static LeaseTerms? LeaseOf(TypeAnswers type) =>
        type.MonthlyRent is { } rent
            ? new()
            {
                Fee = rent,
                FeePer = FeePeriod.Month,
                InstallCost = type.InstallCost ?? (MoveShareOfRent * rent),
                ReturnCost = type.ReturnCost ?? (MoveShareOfRent * rent),
                MinTerm = Math.Max(1, WeeksIn(type.ShortestLeaseMonths)),
                LeadTime = type.DeliveryWeeks,
                Notice = type.NoticeWeeks,
            }
            : null;

    private Scenario From(DateOnly start) =>
        new()
        {
            Name = _answers.Name,
            Currency = _answers.Currency,
            Calendar = CalendarOf(_answers, start),
            Products = HasSeveralProducts ? [.. _products.Values.Select(ProductOf)] : null,
            MachineTypes = [.. _answers.MachineTypes.Select(TypeOf)],
            Machines = [.. _answers.Machines.Select(MachineOf)],
            Maintenance = new()
            {
                VisitCost = _answers.VisitCost,
                MachinesPerVisit = _answers.Machines.Count,
                MaxVisits = 1,
            },
            Store = new()
            {
                Stock = HasSeveralProducts ? 0 : FirstProduct.Stock ?? 0,
                HoldingCost = HoldingCostOf(FirstProduct),
            },
            Warehouses = [.. Warehouses()],
            Planning = new() { LookAhead = LookAhead.Auto, Commitments = CommitmentRule.Confirmed },
        };

    private static Product ProductOf(ProductAnswers product) =>
        new()
        {
            Id = product.Id,
            Store = new() { Stock = product.Stock, HoldingCost = HoldingCostOf(product) },
        };

    private MachineType TypeOf(TypeAnswers type)
    {
        // A row that names the kind comes before one for every kind.
        var makes = _answers
            .Products.Where(row => row.Type is null || row.Type == type.Id)
            .GroupBy(row => row.Id, (_, rows) => rows.MinBy(row => row.Type is null)!)
            .Select(row => new Making
            {
                Product = row.Id,
                UnitsPerHour = row.UnitsPerHour,
                SetupHours = row.SetupHours,
            })
            .ToList();
        return new()
        {
            Id = type.Id,
            UnitsPerHour = makes[0].UnitsPerHour,
            Makes = HasSeveralProducts ? makes : null,
            ShiftHours = type.ShiftHours,
            RegularHours = _weeklyHours,
            OvertimeHours = type.OvertimeHours,
            RegularHourCost = type.HourCost,
            OvertimeHourCost = type.HourCost * OvertimeMarkUp,
            Lease = LeaseOf(type),
            Failure = FailureOf(type),
            Pm = new() { Cost = type.ServiceCost, Hours = type.ServiceHours },
        };
    }

    /// <summary>The law that gives the stated number of breakdowns between two of today's services.</summary>
    private FailureTerms FailureOf(TypeAnswers type)
    {
        var weeks = type.MonthsBetweenServices * WeeksPerMonth;
        var breakdowns = weeks / type.WeeksBetweenBreakdowns;
        return new()
        {
            Shape = WearShape,
            ScaleHours = Rounded(weeks * _weeklyHours / Math.Pow(breakdowns, 1 / WearShape)),
            RepairCost = type.RepairCost,
            RepairHours = type.RepairHours,
        };
    }

    private Machine MachineOf(MachineAnswers machine)
    {
        var type = machine.Type is null ? _answers.MachineTypes[0] : _types[machine.Type];
        var weeksRun = machine.WeeksSinceService ?? (type.MonthsBetweenServices * WeeksPerMonth / 2);
        return new()
        {
            Id = machine.Id,
            Type = type.Id,
            Status = machine.Status,
            AgeHours = machine.Status == MachineStatus.Available ? 0 : Math.Round(weeksRun * _weeklyHours),
            CommittedPeriods = machine.Status == MachineStatus.Leased ? WeeksIn(machine.LeaseMonthsLeft) : 0,
        };
    }

    private IEnumerable<Warehouse> Warehouses()
    {
        var sales = _answers.Sales.ToLookup(row => row.Warehouse ?? _answers.Warehouses[0].Id);
        return _answers.Warehouses.Select(warehouse => WarehouseOf(warehouse, [.. sales[warehouse.Id]]));
    }

    /// <summary>A unit that a customer waits a week for is taken to cost its price.</summary>
    private Warehouse WarehouseOf(WarehouseAnswers warehouse, List<SalesAnswers> sales)
    {
        var shared = new Warehouse
        {
            Id = warehouse.Id,
            LeadTime = (int)Math.Round(warehouse.DaysOnRoad / PeriodGrid.DaysPerWeek, MidpointRounding.AwayFromZero),
            HoldingCost = HoldingCostOf(FirstProduct),
            ServiceLevel = warehouse.ServiceLevel,
            ShortfallCost = FirstProduct.Price,
            VehicleCapacity = warehouse.VehicleCapacity ?? Math.Max(1, sales.Sum(row => row.Weekly.Max())),
            VehicleCost = warehouse.VehicleCost,
        };
        return HasSeveralProducts
            ? shared with
            {
                Products = sales.ConvertAll(LineOf),
            }
            : shared with
            {
                Stock = sales[0].Stock,
                Demand = DemandOf(sales[0]),
            };
    }

    private StockedProduct LineOf(SalesAnswers sales) =>
        new()
        {
            Product = sales.Product!,
            Stock = sales.Stock,
            HoldingCost = HoldingCostOf(_products[sales.Product!]),
            ShortfallCost = _products[sales.Product!].Price,
            Demand = DemandOf(sales),
        };
}
