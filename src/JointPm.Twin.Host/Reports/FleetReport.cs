using JointPm.Models.Hedging;
using JointPm.Planning.Advice;
using JointPm.Planning.Documents;
using JointPm.Planning.Scenarios;
using JointPm.Twin.Contracts;
using JointPm.Twin.Domain.Alerts;
using JointPm.Twin.Domain.Doubts;
using JointPm.Twin.Domain.Plans;
using JointPm.Twin.Domain.Views;
using JointPm.Twin.Files.Sheets;
using NodaTime;

namespace JointPm.Twin.Host.Reports;

/// <summary>All that <c>show</c> reads of a fleet.</summary>
internal sealed record ShownFleet(
    FleetView Fleet,
    IReadOnlyList<MachineView> Machines,
    IReadOnlyList<WarehouseView> Warehouses,
    IReadOnlyList<ToolView> Tools,
    IReadOnlyList<Alert> Alerts,
    IReadOnlyList<Doubt> Doubts,
    LearningReport Learning,
    FleetAdvice? Advice,
    WorkList? Work,
    PlanVersion? Plan
);

/// <summary>A fleet for a reader: what needs attention, how things stand, and the plan.</summary>
internal static class FleetReport
{
    private const int MostRows = 60;

    // Failure rates are easier to read over this many hours.
    private const int RateHours = 1000;

    public static void Write(Report report, ShownFleet shown)
    {
        var fleet = shown.Fleet;
        var now = Instant
            .FromDateTimeOffset(fleet.Now)
            .InZone(DateTimeZoneProviders.Tzdb[fleet.TimeZone])
            .ToDateTimeOffset();
        report.Line(
            $"{fleet.Name} at {now:yyyy-MM-dd HH:mm} {fleet.TimeZone}: "
                + $"{fleet.Events:N0} events, {fleet.Store.Stock:N2} units in the store"
                + (
                    Estimated(fleet.Store.EstimatedStock, fleet.Store.Stock) is { } stock
                        ? $", estimated at {stock:N0}"
                        : ""
                )
        );
        report.Table(
            Sheet.Of(
                "Alerts",
                shown
                    .Alerts.Where(alert => alert.Kind is not (AlertKind.Doubt or AlertKind.LearningShock))
                    .Take(MostRows),
                ("kind", alert => JsonFormat.NameOf(alert.Kind)),
                ("what", alert => alert.Message)
            )
        );
        WriteDoubts(report, shown.Doubts);
        if (shown.Work is not null)
        {
            WorkReport.Write(report, shown.Work);
        }
        report.Table(Machines(shown.Machines));
        report.Table(Products(fleet.Store.Products ?? []));
        report.Table(Warehouses(shown.Warehouses, shown.Learning));
        report.Table(Tools(shown.Tools));
        report.Table(Laws(shown.Learning));
        if (shown.Advice is not null)
        {
            WriteAdvice(report, shown.Advice);
        }

        if (fleet.Planner.Failure is { } failure)
        {
            report.Line($"\nThe last attempt to plan failed: {failure}");
        }

        if (shown.Plan is null)
        {
            report.Line("\nThere is no plan yet.");
            return;
        }

        report.Line($"\nPlan version {shown.Plan.Version}");
        var toldAlready = shown.Doubts.Select(doubt => doubt.InWords());
        var others = shown.Plan.Warnings.Except(toldAlready).ToList();
        report.Line(others.Count < shown.Plan.Warnings.Count ? "It rests on doubts that are listed above." : null);
        PlanReport.Write(report, shown.Plan with { Warnings = others });
    }

    private static void WriteDoubts(Report report, IReadOnlyList<Doubt> doubts)
    {
        report.Line(doubts.Count > 0 ? "\nDoubts" : null);
        foreach (var doubt in doubts.Take(MostRows))
        {
            var latest = doubt.Events is [.., var last] ? $" (event {last.Id} from {last.Source})" : "";
            report.Line($"  {doubt.Message}\n      {doubt.Assumed}{latest}");
        }

        report.Line(
            doubts.Count > MostRows ? $"… and {doubts.Count - MostRows:N0} more. --format json lists them all." : null
        );
    }

    /// <summary>Null where it is what was reported.</summary>
    private static double? Estimated(double estimate, double reported) =>
        Math.Abs(estimate - reported) >= 1 ? estimate : null;

    private static Sheet Machines(IReadOnlyList<MachineView> machines) =>
        Sheet.Of(
            machines.Count > MostRows ? $"Machines (the first {MostRows} of {machines.Count:N0})" : "Machines",
            machines.Take(MostRows),
            ("id", machine => machine.Id),
            ("type", machine => machine.Type),
            ("state", machine => JsonFormat.NameOf(machine.State)),
            ("age h", machine => new Precise(machine.AgeHours, 1)),
            ("estimated", machine => Estimated(machine.EstimatedAgeHours, machine.AgeHours)),
            ("total h", machine => new Precise(machine.TotalHours, 3)),
            ("units", machine => machine.Units),
            ("failures", machine => machine.Failures),
            ("services", machine => machine.Services),
            ($"failures / {RateHours:N0} h", machine => new Precise(RateHours * machine.HazardPerHour, 2)),
            ("odd events", machine => machine.FlagCount)
        );

    private static Sheet Products(IReadOnlyList<StoreView> products) =>
        Sheet.Of(
            "In the store",
            products,
            ("product", own => own.Product),
            ("stock", own => new Precise(own.Stock, 2)),
            ("estimated", own => Estimated(own.EstimatedStock, own.Stock))
        );

    private static Sheet Warehouses(IReadOnlyList<WarehouseView> warehouses, LearningReport learning) =>
        Sheet.Of(
            "Warehouses",
            warehouses
                .SelectMany(view => view.Products ?? [view])
                .Zip(learning.Warehouses, (view, demand) => (View: view, Demand: demand)),
            ("id", row => $"{new LineId(row.View.Id, row.View.Product)}"),
            ("stock", row => new Precise(row.View.Stock, 2)),
            ("estimated", row => Estimated(row.View.EstimatedStock, row.View.Stock)),
            ("in transit", row => row.View.InTransit),
            ("estimated", row => Estimated(row.View.EstimatedInTransit, row.View.InTransit)),
            ("safety stock", row => row.View.SafetyStock),
            ("target", row => ShareOf(row.View.ServiceLevel.Target)),
            ("achieved", row => ShareOf(row.View.ServiceLevel.Achieved)),
            ("fill rate", row => ShareOf(row.View.ServiceLevel.FillRate)),
            ("forecast", row => row.Demand.Source),
            ("its bias", row => ShareOf(row.Demand.Bias))
        );

    private static Sheet Tools(IReadOnlyList<ToolView> tools) =>
        Sheet.Of(
            "Tools",
            tools.Take(MostRows),
            ("id", tool => tool.Id),
            ("type", tool => tool.Type),
            ("state", tool => JsonFormat.NameOf(tool.State)),
            ("uses", tool => tool.Uses),
            ("replace after", tool => tool.ReplaceAfterUses),
            ("failures", tool => tool.Failures)
        );

    private static Sheet Laws(LearningReport learning) =>
        Sheet.Of(
            $"Failure laws (plans use the {(learning.UsedInPlans ? "learned" : "stated")} ones)",
            learning.Types.Take(MostRows),
            ("type", type => type.Id),
            ("stated shape", type => new Precise(type.Stated.Shape, 2)),
            ("learned", type => Report.Interval(type.Shape, 2)),
            ("stated scale h", type => type.Stated.ScaleHours),
            ("learned", type => Report.Interval(type.ScaleHours)),
            ("stated repair h", type => new Precise(type.Stated.RepairHours, 2)),
            ("learned", type => new Precise(type.Learned.RepairHours, 2)),
            ("from", type => type.Evidence)
        );

    private static Share? ShareOf(double? value) => value is { } share ? new Share(share) : null;

    private static void WriteAdvice(Report report, FleetAdvice advice)
    {
        report.Line("\nAdvice from the published models, with what each assumed");
        var store = advice.Store;
        Item(
            $"Store: keep a reserve of {store.Reserve:N0} units, "
                + $"and build a buffer of {store.Buffer:N0} before a service.",
            store.Assumptions
        );
        foreach (var machine in advice.Machines)
        {
            Item($"{machine.Id}: {InWords(machine)}.", machine.Assumptions);
        }

        foreach (var tool in advice.Tools)
        {
            Item($"{tool.Id}: {InWords(tool)}.", tool.Assumptions);
        }

        void Item(string says, IEnumerable<string> assumptions) =>
            report.Line(string.Join("\n      ", assumptions.Prepend($"  {says}")));
    }

    private static string InWords(MachineAdvice machine) =>
        machine.Policies.FirstOrDefault(policy => policy.Policy == machine.Best) is { } best
            ? $"hedge at {best.HedgingPoint:N0} units, "
                + $"under {HedgingPaper.Name(best.Policy)} at {best.IntervalHours:N0} h"
            : $"no hedging point: {machine.Problem}";

    private static string InWords(ToolAdvice tool) =>
        tool.ReplaceAfterUses is { } uses ? $"replace after {uses:N0} uses" : "run until it fails";
}
