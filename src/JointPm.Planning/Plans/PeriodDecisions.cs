namespace JointPm.Planning.Plans;

/// <summary>What a plan says to do in one period.</summary>
/// <param name="Machines">By machine.</param>
/// <param name="Shipments">By warehouse.</param>
internal sealed record PeriodDecisions(
    IReadOnlyDictionary<string, MachinePeriod> Machines,
    IReadOnlyDictionary<string, double> Shipments
)
{
    /// <summary>Empty if there is no plan, or it has no period that starts on that date.</summary>
    public static PeriodDecisions Of(Plan? plan, DateOnly start)
    {
        if (plan?.IndexOfPeriod(start) is not (>= 0 and var k))
        {
            return new(new Dictionary<string, MachinePeriod>(), new Dictionary<string, double>());
        }

        return new(
            plan.Machines.ToDictionary(machine => machine.Id, machine => machine.Periods[k]),
            plan.Warehouses.ToDictionary(warehouse => warehouse.Id, warehouse => warehouse.Periods[k].Ship)
        );
    }
}
