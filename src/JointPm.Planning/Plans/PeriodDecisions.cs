namespace JointPm.Planning.Plans;

/// <summary>What a plan says to do in one period.</summary>
/// <param name="Machines">By machine.</param>
/// <param name="Shipments">By warehouse.</param>
internal sealed record PeriodDecisions(
    IReadOnlyDictionary<string, MachinePeriod> Machines,
    IReadOnlyDictionary<string, double> Shipments
)
{
    /// <param name="k">Counted from 0 in the plan.</param>
    public static PeriodDecisions Of(Plan plan, int k) =>
        new(
            plan.Machines.ToDictionary(machine => machine.Id, machine => machine.Periods[k]),
            plan.Warehouses.ToDictionary(warehouse => warehouse.Id, warehouse => warehouse.Periods[k].Ship)
        );
}
