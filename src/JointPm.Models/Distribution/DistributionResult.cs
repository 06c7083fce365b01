namespace JointPm.Models.Distribution;

/// <param name="Cost">Of production, stock and delivery: equation 12.</param>
/// <param name="PmCount">N: the horizon is cut into this many equal intervals, with a service between each two.</param>
/// <param name="Shipments">By warehouse and period of dispatch.</param>
/// <param name="MaintenanceCosts">For N = 1, 2, …</param>
public sealed record DistributionResult(
    double Cost,
    int PmCount,
    double MaintenanceCost,
    IReadOnlyList<double> Production,
    IReadOnlyList<IReadOnlyList<double>> Shipments,
    IReadOnlyList<double> MaintenanceCosts
)
{
    /// <summary>Parameters with no feasible plan are refused, so a result always has one.</summary>
    public bool Feasible { get; } = true;

    public double TotalCost => Cost + MaintenanceCost;
}
