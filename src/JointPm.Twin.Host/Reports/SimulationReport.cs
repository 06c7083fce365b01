using JointPm.Models.Numerics;
using JointPm.Planning.Documents;
using JointPm.Planning.Scenarios;
using JointPm.Planning.Simulation;
using JointPm.Twin.Domain.Replays;
using JointPm.Twin.Files.Plans;
using JointPm.Twin.Files.Sheets;

namespace JointPm.Twin.Host.Reports;

/// <summary>A simulated future, or a replayed past, for a reader.</summary>
internal static class SimulationReport
{
    public static void Write(Report report, Scenario scenario, SimulationResult result)
    {
        report.Line(
            $"{scenario.Name}, simulated: {JsonFormat.NameOf(result.Policy)}, "
                + $"{result.Runs} runs of {result.Periods} periods"
        );
        report.Line(
            $"Cost {Report.Interval(result.Cost)} {scenario.Currency}; {Report.Interval(result.Failures)} "
                + $"failures; {Report.Interval(result.DowntimeHours)} hours down."
        );
        report.Table(PlanSheets.Costs(result.Parts));
        report.Table(
            Sheet.Of(
                "Periods that end with no backlog",
                result.Warehouses,
                ("warehouse", level => $"{new LineId(level.Id, level.Product)}"),
                ("target", level => new Share(level.Target)),
                ("achieved", level => new Share(level.Achieved)),
                ("low", level => new Share(level.Low)),
                ("high", level => new Share(level.High))
            )
        );
    }

    /// <param name="replay">One that is done.</param>
    public static void Write(Report report, ReplayReport replay)
    {
        var actual = replay.Actual!;
        var replayed = replay.Replayed!;
        report.Line(
            $"{replay.Periods!.Count} periods from {replay.From:yyyy-MM-dd}: what happened, "
                + $"and {JsonFormat.NameOf(replay.Policy!)} over {replay.Runs} simulated runs. Intervals are 95%."
        );
        report.Line(
            replay.IsSupported is false
                ? null
                : $"It would have saved {Report.Interval(replay.Saving!.Value)} {replay.Currency}."
        );
        foreach (var warning in replay.Warnings ?? [])
        {
            report.Line($"Warning: {warning}");
        }

        var services =
            from real in actual.Warehouses
            join other in replayed.Warehouses on (real.Id, real.Product) equals (other.Id, other.Product)
            select ServiceRow(real, other);
        object?[][] rows =
        [
            .. actual.Cost.Parts.Zip(replayed.Cost.Parts, (real, other) => Row(real.Name, real.Amount, other.Amount)),
            Row("total", actual.Total, replayed.Total),
            Row("failures", actual.Failures, replayed.Failures),
            Row("hours down", actual.DowntimeHours, replayed.DowntimeHours),
            Row("stock at the end", actual.EndStock, replayed.EndStock),
            .. services,
        ];
        report.Table(new Sheet("", ["", "actual", "replayed", "low", "high"], rows));
        if (replay.Adjustment is { } adjustment)
        {
            report.Line(
                $"The replayed cost includes {adjustment.Production:N0} for the difference in stock at the end, "
                    + $"and {adjustment.Preventive + adjustment.Corrective:N0} for the real bills and failure rates."
            );
        }
    }

    private static object?[] Row(string name, double actual, double replayed) => [name, actual, replayed, null, null];

    private static object?[] Row(string name, Estimate actual, Estimate replayed) =>
        [name, actual.Mean, replayed.Mean, replayed.Low, replayed.High];

    private static object?[] ServiceRow(ServiceResult actual, ServiceResult replayed) =>
        [
            actual.Product is null ? $"service at {actual.Id}" : $"service of {new LineId(actual.Id, actual.Product)}",
            new Share(actual.Achieved),
            new Share(replayed.Achieved),
            new Share(replayed.Low),
            new Share(replayed.High),
        ];
}
