using JointPm.Planning.Plans;
using JointPm.Planning.Rules;
using JointPm.Planning.Scenarios;

namespace JointPm.Planning.Simulation;

/// <summary>What one machine did in a period, on a real floor or a simulated one.</summary>
internal sealed record MachineFacts(TypedMachine Machine)
{
    public required bool OnSite { get; init; }

    public required int Installs { get; init; }

    public required int Returns { get; init; }

    public required double Hours { get; init; }

    public required double Units { get; init; }

    /// <summary>Those units by product, in a fleet that lists products, and as far as that is known.</summary>
    public IReadOnlyDictionary<string, double>? Make { get; init; }

    /// <summary>Of a simulated machine, the age from which it ran those hours.</summary>
    public double StartAge { get; init; }

    public required int Services { get; init; }

    public required int Failures { get; init; }

    public required double DowntimeHours { get; init; }

    /// <summary>Of all its repairs.</summary>
    public required double RepairCost { get; init; }

    /// <summary>Of all its services, without the visits.</summary>
    public required double ServiceCost { get; init; }

    /// <summary>A machine that leaves within a period has paid that period's fee.</summary>
    private int CommittedAtReturn => Machine.Machine.CommittedPeriods - (OnSite ? 1 : 0);

    /// <param name="calendar">Whose first period this is.</param>
    public CostBreakdown Cost(PlanCalendar calendar) =>
        Objective.OfHours(Machine.Type, OnSite ? Machine.Lease : null, Hours, Machine.HoursIn(calendar, 0))
        + Objective.OfMoves(Machine.Lease, Installs, Returns, CommittedAtReturn)
        + new CostBreakdown(
            Production: Machine.Type.CostOfSetups(Make),
            Preventive: ServiceCost,
            Corrective: RepairCost
        );
}

/// <param name="Warehouse">One line of it.</param>
/// <param name="Stock">At the period's end.</param>
/// <param name="LikelyBacklog">Where demand is drawn at random, the backlog's mean given what was shipped.</param>
internal sealed record WarehouseFacts(
    Warehouse Warehouse,
    double Shipped,
    double Demand,
    double Stock,
    double? LikelyBacklog = null
)
{
    /// <summary>Safety stock is there to be drawn on, so once demand is known only a backlog is a shortfall.</summary>
    public CostBreakdown CostOfStock =>
        Objective.OfStockAndShortfall(Warehouse, Stock, LikelyBacklog ?? Math.Max(0, -Stock));
}

/// <summary>
/// What happened in one period. History and simulation are both costed here, so that they compare fairly.
/// </summary>
/// <param name="Terms">The scenario whose first period this is.</param>
/// <param name="StoreStocks">One for each of its stores.</param>
internal sealed record PeriodFacts(
    Scenario Terms,
    IReadOnlyList<MachineFacts> Machines,
    IReadOnlyList<WarehouseFacts> Warehouses,
    IReadOnlyList<double> StoreStocks
)
{
    public double StoreStock => StoreStocks.Sum();

    /// <summary>In a replay's last period, what puts the whole run on the real plant's footing.</summary>
    public CostBreakdown Adjustment { get; init; }

    public CostBreakdown Cost =>
        CostBreakdown.Sum([
            Adjustment,
            Objective.OfVisits(
                Terms.Maintenance,
                Terms.Maintenance.VisitsFor(Machines.Sum(machine => machine.Services))
            ),
            // The reserve is there to be drawn on too.
            .. Terms
                .Stores()
                .Zip(StoreStocks, (store, stock) => Objective.OfStock(store, stock) with { Shortfall = 0 }),
            .. Machines.Select(machine => machine.Cost(Terms.Calendar)),
            .. CostsOfWarehouses(),
        ]);

    /// <summary>The lines of a warehouse share its vehicles.</summary>
    private IEnumerable<CostBreakdown> CostsOfWarehouses()
    {
        var rooms = Terms.Rooms();
        return from line in Warehouses
            group line by line.Warehouse.Id into lines
            let room = lines.Sum(facts => facts.Shipped * (facts.Warehouse.Product is { } id ? rooms[id] : 1))
            select Objective.OfDelivery(lines.First().Warehouse, room)
                + CostBreakdown.Sum(lines.Select(facts => facts.CostOfStock));
    }
}
