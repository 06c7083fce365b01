namespace JointPm.Models.Tooling;

/// <summary>A policy, and what it costs a period.</summary>
/// <param name="Uses">N: the uses after which a mold is replaced.</param>
/// <param name="Rate">n: uses a period while a mold runs.</param>
/// <param name="MoldsPerPeriod">The rate at which molds must be made.</param>
/// <param name="FailureShare">The share of molds that fail before they reach N.</param>
public sealed record ToolingResult(
    double Uses,
    double Rate,
    double MoldsPerPeriod,
    double FailureShare,
    double Amortisation,
    double Replacement,
    double Holding,
    double LostSales
)
{
    private const double NearlyAll = 1 - 1e-6;

    public double Cost => Amortisation + Replacement + Holding + LostSales;

    /// <summary>Whether no planned replacement pays. <see cref="Uses"/> is then a count that no mold reaches.</summary>
    public bool RunToFailure => FailureShare > NearlyAll;
}
