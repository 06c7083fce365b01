namespace JointPm.Planning.Tests;

/// <summary>
/// One machine that must run its one shift every week, so that a plan's figures can be worked by hand.
/// </summary>
internal static class Small
{
    public const string Yaml = """
        name: small
        currency: EUR
        calendar: {start: 2027-01-04, period: week, horizon: 4, timeZone: Europe/Paris}
        machineTypes:
          - id: press
            unitsPerHour: 10
            shiftHours: 40
            regularHours: 40
            overtimeHours: 0
            regularHourCost: 5
            overtimeHourCost: 9
            lease: {fee: 100, installCost: 50, returnCost: 20, minTerm: 3, leadTime: 2, notice: 1}
            failure: {shape: 2, scaleHours: 400, repairCost: 4000, repairHours: 0}
            pm: {cost: 700, hours: 0, maxHours: 600}
        machines:
          - {id: A, type: press, status: owned}
        maintenance: {visitCost: 300, machinesPerVisit: 1, maxVisits: 1}
        store: {stock: 0, holdingCost: 1}
        warehouses:
          - id: W
            stock: 0
            leadTime: 0
            holdingCost: 1
            serviceLevel: 0.5
            shortfallCost: 50
            vehicleCapacity: 300
            vehicleCost: 10
            demand: {mean: 400, stdDev: 0}
        """;

    public static Scenario Scenario(int horizon = 4, params (string Id, MachineStatus Status)[] more)
    {
        var small = Scenarios.Scenario.Parse(Yaml);
        var added = more.Select(machine => new Machine
        {
            Id = machine.Id,
            Type = "press",
            Status = machine.Status,
        });
        return small with
        {
            Calendar = small.Calendar with { Horizon = horizon },
            Machines = [.. small.Machines, .. added],
        };
    }
}
