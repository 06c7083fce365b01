namespace JointPm.Tests;

/// <summary>A small fleet whose figures can be worked by hand. Its weeks begin on Mondays at 00:00 UTC.</summary>
internal static class Sample
{
    public const string Yaml = """
        name: sample
        currency: EUR
        calendar: {start: 2027-01-04, period: week, horizon: 6}
        planning: {clock: events, effort: 0, replanEvery: 0}
        machineTypes:
          - id: press
            unitsPerHour: 10
            shiftHours: 8
            regularHours: 40
            overtimeHours: 16
            regularHourCost: 5
            overtimeHourCost: 9
            lease: {fee: 100, installCost: 50, returnCost: 20, minTerm: 3, leadTime: 1, notice: 1}
            failure: {shape: 2, scaleHours: 400, repairCost: 900, repairHours: 4}
            pm: {cost: 100, hours: 2, maxHours: 600}
        machines:
          - {id: A, type: press, status: owned, ageHours: 100}
          - {id: B, type: press, status: leased, committedPeriods: 2}
          - {id: C, type: press, status: available}
        maintenance: {visitCost: 60, machinesPerVisit: 2, maxVisits: 1}
        store: {stock: 500, holdingCost: 0.05, reserve: 100, shortfallCost: 1}
        warehouses:
          - id: W
            stock: 900
            leadTime: 1
            holdingCost: 0.1
            serviceLevel: 0.9
            shortfallCost: 8
            vehicleCapacity: 400
            vehicleCost: 20
            demand: {mean: 700, stdDev: 50}
        toolTypes:
          - {id: die, unitsPerUse: 2, life: {shape: 3, scaleUses: 900}, cost: 30, failureCost: 200}
        """;

    /// <summary>A change that makes it a fleet of bolts, which keep its stocks and demand, and nuts.</summary>
    public const string ToProducts = """
        products:
          - {id: bolt, store: {stock: 500, reserve: 100}}
          - {id: nut, room: 0.5, store: {stock: 200}}
        machineTypes:
          - id: press
            makes:
              - {product: bolt, unitsPerHour: 10, setupHours: 1, setupCost: 10}
              - {product: nut, unitsPerHour: 40, setupHours: 2, setupCost: 15}
        store: {stock: 0, reserve: 0}
        warehouses:
          - id: W
            stock: null
            demand: null
            products:
              - {product: bolt, stock: 900, demand: {mean: 700, stdDev: 50}}
              - {product: nut, stock: 650, demand: {mean: 300, stdDev: 30}}
        """;

    /// <summary>The sample as it is with that change.</summary>
    public static string WithProducts => Planning.Scenarios.Scenario.Parse(Yaml).With(ToProducts).ToJson();

    public static DateTimeOffset Start { get; } = new(2027, 1, 4, 0, 0, 0, TimeSpan.Zero);

    /// <summary>A CloudEvent on one line, some hours after the start.</summary>
    public static string Event(
        string id,
        double hour,
        string type = "machine.produced",
        string subject = "A",
        string data = """{"hours": 1}"""
    ) =>
        $$"""{"specversion": "1.0", "id": "{{id}}", "source": "/test", "type": "jointpm.{{type}}", """
        + $$""" "subject": "{{subject}}", "time": "{{Start.AddHours(hour):O}}", "data": {{data}}}""";
}
