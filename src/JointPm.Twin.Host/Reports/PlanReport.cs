using JointPm.Models.Inputs;
using JointPm.Planning.Documents;
using JointPm.Planning.Plans;
using JointPm.Planning.Scenarios;
using JointPm.Twin.Files.Plans;
using JointPm.Twin.Files.Sheets;
using JointPm.Twin.Host.Api;

namespace JointPm.Twin.Host.Reports;

/// <summary>A plan for a plant manager: what to arrange and by when, then the detail.</summary>
internal static class PlanReport
{
    // A screen's worth. The files have everything.
    private const int MostDecisions = 60;
    private const int MostRows = 40;
    private const int PeriodsAcross = 13;

    // Less than this rounds to no unit at all.
    private const double HalfUnit = 0.5;

    private const string DateFormat = "MM-dd";

    public static void Write(Report report, Plan whole)
    {
        var plan = whole.UpToHorizon();
        var withLookAhead =
            plan.LookAhead > 0
                ? $", or {plan.Cost.Total:N0} with the {plan.LookAhead} periods that it looks ahead"
                : "";
        report.Line(
            $"{plan.Name}: {JsonFormat.NameOf(plan.Policy)} plan for "
                + $"{plan.Periods.Count} periods from {plan.Periods[0].Start:O}"
        );
        report.Line(
            $"It costs {plan.CostInHorizon.Total:N0} {plan.Currency}{withLookAhead}. "
                + $"No plan costs less than {plan.LowerBound:N0}: the gap is {plan.Gap:0.00%}."
        );
        var unserved = plan.Warehouses.SelectMany(Unserved).ToList();
        if (unserved.Count > 0)
        {
            var preposition = plan.Periods[0].Products is null ? "at" : "of";
            report.Line($"Demand is not fully met: a backlog is expected {preposition} {Spelling.Some(unserved)}.");
        }

        foreach (var warning in plan.Warnings)
        {
            report.Line($"Warning: {warning}");
        }

        foreach (var suggestion in plan.Suggestions)
        {
            report.Line($"Suggestion: {suggestion}");
        }

        report.Table(PlanSheets.Costs(plan.CostInHorizon));
        WriteDecisions(report, plan.Decisions);
        report.Table(PlanSheets.Of(plan, PlanTable.Periods));

        var everOnSite = plan.Machines.Where(machine => machine.Periods.Any(period => period.OnSite));
        WriteGrid(
            report,
            plan,
            "Hours (* a service, - off site)",
            [.. everOnSite.Select(machine => new GridRow(machine.Id, [.. machine.Periods.Select(CellOf)]))]
        );
        WriteProducts(report, plan);
        WriteGrid(
            report,
            plan,
            "Shipments (! it leaves the warehouse under its safety stock)",
            [.. plan.Warehouses.Select(warehouse => new GridRow(warehouse.Id, [.. warehouse.Periods.Select(CellOf)]))]
        );
        WriteGrid(
            report,
            plan,
            "New tools to have ready",
            [.. plan.Tools.Select(tool => new GridRow(tool.Id, [.. tool.Periods.Select(period => $"{period.Ready}")]))]
        );
    }

    private static IEnumerable<string> Unserved(WarehousePlan warehouse) =>
        from product in warehouse.Periods[0].Products?.Keys ?? Enumerable.Repeat<string?>(null, 1)
        where warehouse.Periods.Any(period => period.Of(product).Stock < -HalfUnit)
        select $"{new LineId(warehouse.Id, product)}";

    private static void WriteProducts(Report report, Plan plan)
    {
        if (plan.Periods[0].Products is not { } products)
        {
            return;
        }

        var rows = products.Keys.Select(id => new GridRow(
            id,
            [.. plan.Periods.Select(period => $"{period.Products![id].Output:#,0;;-}")]
        ));
        WriteGrid(report, plan, "Units to make", [.. rows]);
        var running = plan.Machines.Where(machine => machine.Periods[0].Make?.Count > 0).ToList();
        report.Table(
            Sheet.Of(
                $"Lots from {plan.Periods[0].Start:O}",
                running.Take(MostRows),
                ("machine", machine => machine.Id),
                ("makes", machine => WorkReport.InWords(machine.Periods[0].Make!))
            )
        );
        report.Line("--format xlsx lists every period's lots and cargo.");
    }

    private static void WriteDecisions(Report report, IReadOnlyList<Decision> decisions)
    {
        report.Table(
            Sheet.Of(
                "Leases, returns and visits",
                decisions.Take(MostDecisions),
                ("date", decision => decision.Date),
                ("decide by", decision =>
                    decision.Arranged is { } how ? JsonFormat.NameOf(how) : $"{decision.DecideBy:O}"
                ),
                ("what", decision => JsonFormat.NameOf(decision.Kind)),
                ("machines", decision => Spelling.Some(decision.Machines)),
                ("a period earlier", decision => CellOf(decision.Earlier)),
                ("a period later", decision => CellOf(decision.Later))
            )
        );
        report.Line(
            decisions.Count > MostDecisions
                ? $"… and {decisions.Count - MostDecisions} later ones. --format xlsx lists them all."
                : null
        );
    }

    private static string CellOf(Alternative move) =>
        move.ExtraCost is { } extra ? $"{Math.Max(0, extra):+#,0;;0}" : $"no: {move.BlockedBy}";

    private static string CellOf(MachinePeriod period) =>
        period switch
        {
            { OnSite: false } => "-",
            { Pm: true } => $"*{period.Hours:0.##}",
            _ => $"{period.Hours:0.##}",
        };

    private static string CellOf(WarehousePeriod period) =>
        period.Shortfall >= HalfUnit ? $"!{period.Ship:N0}" : $"{period.Ship:N0}";

    /// <summary>A column for each period, in as many tables as a screen's width calls for.</summary>
    private static void WriteGrid(Report report, Plan plan, string title, GridRow[] rows)
    {
        var shown = rows.Take(MostRows).ToList();
        var width = shown.SelectMany(row => row.Cells).Append(DateFormat).Max(cell => cell.Length);
        foreach (var periods in Enumerable.Range(0, plan.Periods.Count).Chunk(PeriodsAcross))
        {
            var dates = periods.Select(k => plan.Periods[k].Start.ToString(DateFormat, null).PadLeft(width));
            report.Table(new Sheet(periods[0] == 0 ? title : "", ["", .. dates], shown.Select(CellsOf)));

            object?[] CellsOf(GridRow row) => [row.Id, .. periods.Select(k => row.Cells[k].PadLeft(width))];
        }

        report.Line(
            rows.Length > MostRows ? $"… and {rows.Length - MostRows} more. --format xlsx lists them all." : null
        );
    }

    private sealed record GridRow(string Id, string[] Cells);
}
