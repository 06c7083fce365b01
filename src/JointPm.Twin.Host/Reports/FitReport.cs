using JointPm.Models.Inputs;
using JointPm.Models.Numerics;
using JointPm.Models.Reliability;
using JointPm.Models.Studies;
using JointPm.Planning.Documents;
using JointPm.Twin.Files.Sheets;

namespace JointPm.Twin.Host.Reports;

/// <summary>Fitted laws for a reader, and beside the data in a chart.</summary>
internal static class FitReport
{
    public static void Write(Report report, FitResult fit, bool ofRepairs)
    {
        report.Line(
            $"{fit.Units:N0} {(ofRepairs ? "machines" : "lives")}, {fit.Failures:N0} failures. Intervals are 95%."
        );
        report.Table(
            Sheet.Of(
                "",
                fit.Laws,
                ("law", law => ofRepairs && law.Law == LawFamily.Weibull ? "power law" : JsonFormat.NameOf(law.Law)),
                ("parameters", law => string.Join(", ", law.Parameters.Select(Describe))),
                ("log-likelihood", law => new Precise(law.LogLikelihood, 3)),
                ("AIC", law => new Precise(law.Aic, 1))
            )
        );
        report.Line($"For a scenario: failure: {{shape: {fit.Shape:G6}, scaleHours: {fit.Scale:G6}}}");
    }

    public static Chart Survival(FitResult fit, List<Life> lives)
    {
        var observed = Steps(
            "Kaplan-Meier",
            [(0, 1), .. EmpiricalCurves.KaplanMeier(lives)],
            lives.Max(life => life.Age)
        );
        return new Chart(
            "Survival",
            "age",
            "share surviving",
            [observed, .. Fitted(fit, observed, hazard => Math.Exp(-hazard))]
        );
    }

    public static Chart FailuresByAge(FitResult fit, List<RepairHistory> repairs)
    {
        var observed = Steps(
            "mean cumulative function",
            [(0, 0), .. EmpiricalCurves.MeanCumulative(repairs)],
            repairs.Max(machine => machine.End)
        );
        return new Chart(
            "Failures by age",
            "age",
            "failures a machine",
            [observed, .. Fitted(fit, observed, hazard => hazard)]
        );
    }

    private static string Describe(KeyValuePair<string, Estimate> parameter)
    {
        var (mean, low, high) = parameter.Value;
        var range = high switch
        {
            _ when low == high => "given",
            >= WithinAttribute.Largest => $"{low:G4} or more",
            _ => $"{low:G4} to {high:G4}",
        };
        return $"{parameter.Key} {mean:G6} ({range})";
    }

    /// <param name="end">The highest age seen, to which the last step runs on.</param>
    private static Curve Steps(string name, (double Age, double Value)[] steps, double end) =>
        new(
            name,
            [.. steps.Select(step => step.Age), end],
            [.. steps.Select(step => step.Value), steps[^1].Value],
            Steps: true
        );

    /// <summary>Each law over the ages that were observed.</summary>
    private static IEnumerable<Curve> Fitted(FitResult fit, Curve observed, Func<double, double> fromHazard) =>
        fit.Laws.Select(law =>
            Curve.Of(JsonFormat.NameOf(law.Law), age => fromHazard(law.CumulativeHazard(age)), 0, observed.X[^1])
        );
}
