namespace JointPm.Tests;

/// <summary>
/// One small plant under each length of period and each clock. Its hours, costs and demand scale with the period, so it
/// has the same plan in each. Daylight saving begins in its first period.
/// </summary>
public sealed record Shop(PeriodLength Length, FleetClock Clock)
{
    public const double UnitsPerHour = 10;

    public static IEnumerable<TheoryDataRow<PeriodLength, FleetClock>> All =>
        from length in Enum.GetValues<PeriodLength>()
        from clock in Enum.GetValues<FleetClock>()
        select new TheoryDataRow<PeriodLength, FleetClock>(length, clock);

    public double Regular => 12 * Days;

    public double Full => 1.5 * Regular;

    public double Shift => Regular / 8;

    /// <summary>What two machines make in three quarters of their regular hours.</summary>
    public double Demand => 1.5 * Regular * UnitsPerHour;

    public string Yaml =>
        FormattableString.Invariant(
            $$"""
            name: shop
            currency: EUR
            calendar: {start: {{Start}}, period: {{Length}}, horizon: 8, timeZone: Europe/Paris}
            planning: {clock: {{Clock}}, effort: 0, replanEvery: 0, learn: false}
            machineTypes:
              - id: press
                unitsPerHour: {{UnitsPerHour}}
                shiftHours: {{Shift}}
                regularHours: {{Regular}}
                overtimeHours: {{Full - Regular}}
                regularHourCost: 10
                overtimeHourCost: 18
                lease: {fee: {{20 * Days}}, installCost: {{20
                * Days}}, returnCost: 0, minTerm: 4, leadTime: 2, notice: 2}
                failure: {shape: 2, scaleHours: {{10 * Regular}}, repairCost: {{150 * Days}}, repairHours: {{Shift
                / 2}}}
                pm: {cost: {{15 * Days}}, hours: {{Shift / 4}}, maxHours: {{12 * Regular}}}
            machines:
              - {id: A, type: press, status: owned, ageHours: {{2 * Regular}}}
              - {id: B, type: press, status: leased, ageHours: {{Regular}}}
              - {id: C, type: press, status: available}
            maintenance: {visitCost: {{20 * Days}}, machinesPerVisit: 3, maxVisits: 1}
            store: {stock: 0, holdingCost: 0.1}
            warehouses:
              - id: W
                stock: {{Demand / 10}}
                leadTime: 0
                holdingCost: 0.12
                serviceLevel: 0.95
                shortfallCost: 10
                vehicleCapacity: {{Demand}}
                vehicleCost: 0
                demand: {mean: {{Demand}}, stdDev: {{Demand / 20}}}
            toolTypes:
              - {id: die, life: {shape: 3, scaleUses: 900}, cost: 30, failureCost: 200}
            """
        );

    private int Days =>
        Length switch
        {
            PeriodLength.Day => 1,
            PeriodLength.Week => 7,
            _ => 30,
        };

    private string Start =>
        Length switch
        {
            PeriodLength.Day => "2027-03-28",
            PeriodLength.Week => "2027-03-22",
            _ => "2027-03-01",
        };

    private PlanCalendar Calendar => field ??= Scenario.Parse(Yaml).Calendar;

    public DateOnly Date(int period) => Calendar.DateOf(period);

    /// <summary>An instant in periods from the start: 2.5 is the middle of the third.</summary>
    public DateTimeOffset At(double periods)
    {
        var whole = (int)periods;
        return Calendar.StartOf(whole) + ((periods - whole) * (Calendar.StartOf(whole + 1) - Calendar.StartOf(whole)));
    }
}
