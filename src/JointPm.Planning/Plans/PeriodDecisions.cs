using JointPm.Planning.Scenarios;

namespace JointPm.Planning.Plans;

/// <summary>What a plan says to do in one period.</summary>
/// <param name="Machines">By machine.</param>
/// <param name="Shipments">By warehouse.</param>
internal sealed record PeriodDecisions(
    IReadOnlyDictionary<string, MachinePeriod> Machines,
    IReadOnlyDictionary<string, WarehousePeriod> Shipments
)
{
    /// <param name="k">Counted from 0 in the plan.</param>
    public static PeriodDecisions Of(Plan plan, int k) =>
        new(
            plan.Machines.ToDictionary(machine => machine.Id, machine => machine.Periods[k]),
            plan.Warehouses.ToDictionary(warehouse => warehouse.Id, warehouse => warehouse.Periods[k])
        );

    public double UnitsFor(Warehouse line) => Shipments[line.Id].Of(line.Product).Ship;

    /// <param name="product">Null for all of them.</param>
    public double Shipped(string? product) => Shipments.Values.Sum(shipment => shipment.Of(product).Ship);
}
