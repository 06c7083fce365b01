using JointPm.Models.Buffer;
using JointPm.Models.Distribution;
using JointPm.Models.Hedging;
using JointPm.Models.Leasing;
using JointPm.Models.Studies;
using JointPm.Models.Tooling;
using JointPm.Twin.Files.Sheets;
using JointPm.Twin.Host.Reports;

namespace JointPm.Twin.Host.Studies;

/// <summary>Each study's result for a reader.</summary>
internal static class StudyReport
{
    // From here on, a figure's decimals are noise.
    private const double Large = 1e6;

    public static void Write(Report report, PaperTable table)
    {
        List<(string Heading, Func<PaperCase, object?> Value)> columns = [("", row => row.Name)];
        foreach (var figures in table.Cases.SelectMany(row => row.Figures).GroupBy(figure => figure.Name))
        {
            var name = figures.Key;
            var isPublished = figures.Any(figure => figure.Published is not null);
            if (isPublished)
            {
                columns.Add(($"{name}, paper", row => Two(FigureOf(row, name)?.Published)));
            }

            columns.Add((isPublished ? "ours" : name, row => Two(FigureOf(row, name)?.Computed)));
        }

        columns.Add((" ", row => row.Remark));
        report.Table(Sheet.Of(table.Title, table.Cases, [.. columns]), evenIfEmpty: true);
        report.Line(table.Note);

        static Figure? FigureOf(PaperCase row, string name) =>
            row.Figures.FirstOrDefault(figure => figure.Name == name);
    }

    public static void Write(Report report, BufferResult result)
    {
        (string Name, BufferPolicy Policy)[] policies =
        [
            ("best", result),
            ("no reserve", result.BufferOnly),
            ("no buffer", result.ReserveOnly),
            ("neither", result.Neither),
        ];
        report.Table(
            Sheet.Of(
                "Buffer and reserve",
                policies,
                ("", row => row.Name),
                ("buffer Z", row => Two(row.Policy.Buffer)),
                ("reserve R", row => Two(row.Policy.Reserve)),
                ("cost a year", row => Two(row.Policy.Cost))
            )
        );
        report.Table(
            Sheet.Of(
                "The cost when a level is off",
                result.Errors,
                ("by", error => $"{error.Share:+0%;-0%;0%}"),
                ("in Z", error => Two(error.InBuffer)),
                ("in R", error => Two(error.InReserve)),
                ("in both", error => Two(error.InBoth))
            )
        );
    }

    public static void Write(Report report, HedgingResult result)
    {
        report.Table(
            Sheet.Of(
                "The best levels, by direct search (simulated; intervals are 95%)",
                result.Policies,
                ("policy", best => HedgingPaper.Name(best.Policy)),
                ("stock S", best => Two(best.Stock)),
                ("interval T", best => Two(best.Interval)),
                ("skip age", best => Two(best.SkipAge)),
                ("cost a day", best => Report.Interval(best.CostInterval, 1)),
                ("availability", best => new Share(best.Availability)),
                ("gain on the surface", best => Report.Interval(best.Gain, 1))
            )
        );
        report.Line(
            $"{HedgingPaper.Name(result.Best)} is the cheapest. "
                + $"The cell must be up more than {result.NeededAvailability:0.0%} of the time."
        );
        report.Table(
            Sheet.Of(
                "Paired differences in cost",
                result.Differences,
                ("", pair => $"{HedgingPaper.Name(pair.Dearer)} − {HedgingPaper.Name(pair.Cheaper)}"),
                ("a day", pair => Report.Interval(pair.Difference, 1))
            )
        );
        foreach (var best in result.Policies)
        {
            report.Table(
                Sheet.Of(
                    $"{HedgingPaper.Name(best.Policy)}: analysis of variance, "
                        + $"adjusted R² {best.Surface.AdjustedRSquared:0.0%}",
                    best.Surface.Anova,
                    ("term", term => term.Name),
                    ("coefficient", term => Two(term.Coefficient)),
                    ("SS", term => Two(term.SumOfSquares)),
                    ("df", term => term.DegreesOfFreedom),
                    ("F", term => Two(term.F)),
                    ("p", term => term.P is { } p ? new Precise(p, 4) : null)
                )
            );
        }
    }

    public static void Write(Report report, DistributionResult result)
    {
        report.Line(
            $"Production, stock and delivery cost {result.Cost:N2}. With the horizon in N "
                + $"= {result.PmCount} intervals, maintenance costs {result.MaintenanceCost:N2}."
        );
        var warehouses = result.Shipments.Select((_, i) => $"to warehouse {i + 1}");
        report.Table(new Sheet("", ["period", "production", .. warehouses], result.Production.Select(RowOf)));

        object?[] RowOf(double produced, int k) =>
            [k + 1, Two(produced), .. result.Shipments.Select(sent => k < sent.Count ? Two(sent[k]) : null)];
    }

    public static void Write(Report report, ToolingResult result)
    {
        report.Line(
            result.RunToFailure
                ? "Run each mold until it fails."
                : $"Replace each mold after {result.Uses:N0} uses; {result.FailureShare:0.0%} fail before that."
        );
        report.Line(
            $"Use it {result.Rate:N2} times a period while it runs, and make {result.MoldsPerPeriod:N4} molds a period."
        );
        (string Name, double Cost)[] parts =
        [
            ("amortisation", result.Amortisation),
            ("replacement", result.Replacement),
            ("holding", result.Holding),
            ("lost sales", result.LostSales),
            ("total", result.Cost),
        ];
        report.Table(Sheet.Of("", parts, ("cost a period", part => part.Name), ("", part => Two(part.Cost))));
    }

    public static void Write(Report report, LeasingResult result)
    {
        var standing = result.Optimal ? "which is the optimum" : "the best found";
        var exploration = result.RandomExplorationCost is { } explored
            ? $"reaches {explored:N0}"
            : "finds no plan that meets the service level";
        report.Line($"Production costs {result.ProductionCost:N0}, {standing}. Random exploration {exploration}.");
        report.Table(
            Sheet.Of(
                "",
                result.Periods.Index(),
                ("period", row => row.Index + 1),
                ("machines", row => row.Item.Machines),
                ("regular hours", row => Two(row.Item.RegularHours)),
                ("overtime hours", row => Two(row.Item.OvertimeHours))
            )
        );

        (string Name, ServicePlan Plan)[] plans =
        [
            .. result.Individual.Machines.Select((plan, i) => ($"machine {i + 1} alone", plan)),
            ("grouped, centre of gravity", result.Grouped),
            ("grouped, direct search", result.Searched),
        ];
        report.Table(
            Sheet.Of(
                "Services",
                plans,
                ("", row => row.Name),
                ("interval", row => new Precise(row.Plan.Interval, 3)),
                ("services", row => row.Plan.Services),
                ("failures", row => new Precise(row.Plan.ExpectedFailures, 4)),
                ("cost", row => Two(row.Plan.Cost))
            )
        );
        report.Line(
            $"Each on its own, the machines cost {result.Individual.Cost:N2}. "
                + $"Grouping stops them all at once, and making up those hours costs {result.LostHoursCost:N0}."
        );
    }

    /// <summary>With two decimals, as the papers print them.</summary>
    private static Precise? Two(double? value) =>
        value switch
        {
            null => null,
            > -Large and < Large => new Precise(value.Value, 2),
            _ => new Precise(value.Value, 0),
        };
}
