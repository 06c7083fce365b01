using JointPm.Models.Reliability;
using JointPm.Planning.Precision;
using JointPm.Planning.Scenarios;

namespace JointPm.Planning.Rules;

/// <summary>How hours run turn into failures, and what is left of those hours as output.</summary>
internal static class Ageing
{
    // Limits on a scale that is derived, so that a machine that never fails, or always does, still has a law.
    private const double LeastScale = 1e-9;
    private const double MostScale = 1e100;

    /// <summary>A repair is minimal, so failures depend on the age and the hours alone.</summary>
    public static double ExpectedFailures(this MachineType type, double ageHours, double hours) =>
        type.WearAtEnd(ageHours + hours) - type.WearAtStart(ageHours);

    /// <summary>
    /// Under either law a period's failures are a function of the final age less one of the first, which is what lets
    /// the solver tabulate them by age alone. Additive: a·Λ′(U) + (h / U)·Λ(U) = Λ(U)/U · ((a + h) − (1 − shape)·a).
    /// </summary>
    public static double WearAtEnd(this MachineType type, double ageHours) =>
        type.Failure.Law == WearLaw.Usage
            ? type.Failure.Weibull.CumulativeHazard(ageHours)
            : type.Failure.Weibull.CumulativeHazard(type.FullLoadHours) / type.FullLoadHours * ageHours;

    /// <inheritdoc cref="WearAtEnd"/>
    public static double WearAtStart(this MachineType type, double ageHours) =>
        type.WearAtEnd(ageHours) * (type.Failure.Law == WearLaw.Usage ? 1 : 1 - type.Failure.Shape);

    /// <summary>How far into a run of some hours the expected failures reach a number.</summary>
    public static double HoursUntil(this MachineType type, double failures, double ageHours, double hours)
    {
        if (type.Failure.Law == WearLaw.Additive)
        {
            return hours * failures / type.ExpectedFailures(ageHours, hours);
        }

        var law = type.Failure.Weibull;
        return law.AgeAtCumulativeHazard(law.CumulativeHazard(ageHours) + failures) - ageHours;
    }

    /// <summary>How failures grow with age at a steady load.</summary>
    public static Weibull WearAt(this MachineType type, double hoursPerPeriod)
    {
        if (type.Failure.Law == WearLaw.Usage)
        {
            return type.Failure.Weibull;
        }

        // Under the additive law the rate rises linearly, which is a shape of 2.
        var scale = Math.Sqrt(2 * hoursPerPeriod / (type.Failure.Shape * type.WearAtEnd(1)));
        return new Weibull(2, Math.Clamp(scale, LeastScale, MostScale));
    }

    /// <summary>Whether the lessor allows a machine to run up to this age without a service.</summary>
    public static bool Allows(this ServiceTerms pm, double ageHours) => ageHours <= pm.HoursAllowed + Tolerances.Hours;

    /// <summary>What is left of a period's hours after its service and its repairs.</summary>
    public static double UsefulHours(this MachineType type, double hours, bool serviced, double failures) =>
        Math.Max(0, hours - (serviced ? type.Pm.Hours : 0) - (type.Failure.RepairHours * failures));

    public static double Output(this MachineType type, double hours, bool serviced, double failures) =>
        type.UnitsPerHour * type.UsefulHours(hours, serviced, failures);

    /// <summary>The output where the hours lost are known, and not merely expected.</summary>
    public static double OutputAfterLosing(this MachineType type, double hours, double lostHours) =>
        type.Output(hours - lostHours, serviced: false, failures: 0);
}
