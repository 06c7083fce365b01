using JointPm.Planning.WhatIfs;
using JointPm.Twin.Files.Sheets;

namespace JointPm.Twin.Host.Reports;

/// <summary>What-ifs for a planner: the savings side by side, then each one's verdict and decisions.</summary>
internal static class WhatIfTables
{
    // A screen's worth. The JSON has more.
    private const int MostDifferences = 20;

    public static Sheet Savings(IEnumerable<WhatIfReport> answers) =>
        Sheet.Of(
            "",
            answers,
            ("change", answer => answer.Name),
            ("cost as it is", answer => answer.Base!.Cost.Total),
            ("cost changed", answer => answer.Changed!.Cost.Total),
            ("saving", answer => answer.Saving!.Expected),
            ("at least", answer => answer.Saving!.Low),
            ("at most", answer => answer.Saving!.High)
        );

    public static void Write(Report report, List<WhatIfReport> answers)
    {
        var first = answers[0];
        var ahead = first.LookAhead > 0 ? $" ({first.LookAhead} of them look-ahead)" : "";
        report.Line($"Over {first.Periods} periods from {first.From:O}{ahead}, in {first.Currency}");
        report.Table(Savings(answers));
        foreach (var answer in answers)
        {
            report.Line("");
            report.Line($"{answer.Name}: {Verdict(answer.Saving!)}");
            foreach (var warning in answer.Warnings!)
            {
                report.Line($"  Warning: {warning}");
            }

            WriteDifferences(report, answer);
        }
    }

    private static string Verdict(ProvenSaving saving) =>
        saving switch
        {
            { Low: > 0 } => $"it saves about {saving.Expected:N0}, and is proven to save at least {saving.Low:N0}.",
            { High: < 0 } =>
                $"it costs about {-saving.Expected:N0} more, and is proven to cost at least {-saving.High:N0} more.",
            _ => $"too close to call. It saves at most {saving.High:N0}, "
                + $"and costs at most {Math.Abs(saving.Low):N0} more.",
        };

    private static void WriteDifferences(Report report, WhatIfReport answer)
    {
        var differences = answer.Differences!;
        foreach (var difference in differences.Take(MostDifferences))
        {
            report.Line($"  {difference.Message}");
        }

        var more = differences.Count + answer.DifferencesLeftOut - MostDifferences;
        report.Line(differences.Count == 0 ? "  No decision within the horizon differs." : null);
        report.Line(more > 0 ? $"  … and {more} more. --format json lists up to {WhatIf.MostDifferences}." : null);
    }
}
