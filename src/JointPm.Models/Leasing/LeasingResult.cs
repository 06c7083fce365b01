namespace JointPm.Models.Leasing;

/// <summary>The hours are those of all the period's machines together.</summary>
public readonly record struct LeasingPeriod(int Machines, double RegularHours, double OvertimeHours);

/// <param name="Interval">In periods.</param>
public sealed record ServicePlan(double Interval, int Services, double ExpectedFailures, double Cost);

public sealed record IndividualServices(double Cost, IReadOnlyList<ServicePlan> Machines);

/// <param name="ProductionCost">Equation 15 without its maintenance.</param>
/// <param name="ManufacturingAndHolding">That without leases and the constant variance term.</param>
/// <param name="Optimal">False only if the search over machine counts was cut short.</param>
/// <param name="RandomExplorationCost">
/// The paper's method's best; null if none of its draws met the service level.
/// </param>
/// <param name="Grouped">At the centre of gravity of the machines' own intervals.</param>
/// <param name="Searched">At the best common interval.</param>
/// <param name="LostHoursCost">
/// Equation 3's cost of making up the hours that <paramref name="Grouped"/> stops the whole fleet for.
/// </param>
public sealed record LeasingResult(
    double ProductionCost,
    double ManufacturingAndHolding,
    bool Optimal,
    double? RandomExplorationCost,
    IReadOnlyList<LeasingPeriod> Periods,
    IndividualServices Individual,
    ServicePlan Grouped,
    ServicePlan Searched,
    double LostHoursCost
);
