using JointPm.Planning.Documents;
using JointPm.Planning.Plans;
using JointPm.Twin.Files.Sheets;

namespace JointPm.Twin.Files.Plans;

internal enum PlanTable
{
    Summary,
    Leases,
    Hours,
    Visits,
    Shipments,
    Periods,
    Tools,
    Lots,
    Cargo,
    Products,
}

/// <summary>A plan as plain tables, one row for each thing.</summary>
internal static class PlanSheets
{
    public static Sheet Of(Plan plan, PlanTable table) =>
        table switch
        {
            PlanTable.Summary => Summary(plan),
            PlanTable.Leases => Leases(plan),
            PlanTable.Hours => Hours(plan),
            PlanTable.Visits => Visits(plan),
            PlanTable.Shipments => Shipments(plan),
            PlanTable.Periods => Periods(plan),
            PlanTable.Lots => Lots(plan),
            PlanTable.Cargo => Cargo(plan),
            PlanTable.Products => Products(plan),
            _ => Tools(plan),
        };

    /// <summary>Whether a table has anything to say about a plan.</summary>
    public static bool Suits(this PlanTable table, Plan plan) =>
        table switch
        {
            PlanTable.Tools => plan.Tools.Count > 0,
            PlanTable.Lots or PlanTable.Cargo or PlanTable.Products => plan.Periods[0].Products is not null,
            _ => true,
        };

    public static Sheet Costs(CostBreakdown cost) =>
        new(
            "Cost",
            [.. cost.Parts.Select(part => part.Name), "total"],
            [
                [.. cost.Parts.Select(part => part.Amount), cost.Total],
            ]
        );

    private static Sheet Summary(Plan plan)
    {
        (string Name, object Value)[] ofLookAhead =
            plan.LookAhead > 0
                ? [("look-ahead periods", plan.LookAhead), ("total with look-ahead", plan.Cost.Total)]
                : [];
        (string Name, object Value)[] items =
        [
            ("name", plan.Name),
            ("policy", JsonFormat.NameOf(plan.Policy)),
            ("start", plan.Periods[0].Start),
            ("currency", plan.Currency),
            .. plan.CostInHorizon.Parts,
            ("total", plan.CostInHorizon.Total),
            .. ofLookAhead,
            ("lower bound", plan.LowerBound),
            ("gap", new Share(plan.Gap)),
            .. plan.Warnings.Select(warning => ("warning", warning)),
            .. plan.Suggestions.Select(suggestion => ("suggestion", suggestion)),
        ];
        return Sheet.Of("Summary", items, ("item", item => item.Name), ("value", item => item.Value));
    }

    private static Sheet Leases(Plan plan) =>
        Sheet.Of(
            "Leases",
            plan.Decisions.Where(decision => decision.Kind != DecisionKind.Visit),
            ("date", move => move.Date),
            ("decide by", move => move.DecideBy),
            ("action", move => JsonFormat.NameOf(move.Kind)),
            ("machine", move => move.Machines[0]),
            ("reason", move => move.Reason)
        );

    private static Sheet Hours(Plan plan) =>
        Sheet.Of(
            "Hours",
            plan.Machines.SelectMany(machine => Dated(plan, machine.Id, machine.Periods)),
            ("machine", row => row.Id),
            ("date", row => row.Date),
            ("on site", row => row.Period.OnSite),
            ("hours", row => row.Period.Hours),
            ("pm", row => row.Period.Pm),
            ("age at end", row => row.Period.AgeHours),
            ("expected failures", row => new Precise(row.Period.ExpectedFailures, 3)),
            ("output", row => row.Period.Output)
        );

    private static Sheet Visits(Plan plan)
    {
        var services =
            from visit in plan.Decisions
            where visit.Kind == DecisionKind.Visit
            from machine in visit.Machines
            select (Visit: visit, Machine: machine);
        return Sheet.Of(
            "Visits",
            services,
            ("date", row => row.Visit.Date),
            ("machine", row => row.Machine),
            ("reason", row => row.Visit.Reason)
        );
    }

    private static Sheet Shipments(Plan plan) =>
        Sheet.Of(
            "Shipments",
            plan.Warehouses.SelectMany(warehouse => Dated(plan, warehouse.Id, warehouse.Periods)),
            ("warehouse", row => row.Id),
            ("date", row => row.Date),
            ("units", row => row.Period.Ship),
            ("vehicles", row => row.Period.Vehicles),
            ("arrives", row => row.Period.Arrives),
            ("stock then", row => row.Period.Stock),
            ("safety stock", row => row.Period.SafetyStock),
            ("shortfall", row => row.Period.Shortfall)
        );

    private static Sheet Periods(Plan plan) =>
        Sheet.Of(
            "Periods",
            plan.Periods,
            ("date", period => period.Start),
            ("on site", period => period.OnSite),
            ("hours", period => period.Hours),
            ("output", period => period.Output),
            ("services", period => period.Services),
            ("shipped", period => period.Shipped),
            ("store", period => period.StoreStock),
            ("unit cost", period => new Precise(period.UnitCost, 3)),
            ("limits reached", period => string.Join(", ", period.Binding))
        );

    private static Sheet Lots(Plan plan)
    {
        var lots =
            from machine in plan.Machines
            from row in Dated(plan, machine.Id, machine.Periods)
            from lot in row.Period.Make?.AsEnumerable() ?? []
            orderby row.Date
            select (row.Id, row.Date, Product: lot.Key, Units: lot.Value);
        return Sheet.Of(
            "Lots",
            lots,
            ("date", lot => lot.Date),
            ("machine", lot => lot.Id),
            ("product", lot => lot.Product),
            ("units", lot => lot.Units)
        );
    }

    private static Sheet Cargo(Plan plan)
    {
        var loads =
            from warehouse in plan.Warehouses
            from row in Dated(plan, warehouse.Id, warehouse.Periods)
            from product in row.Period.Products?.Keys ?? []
            select (row.Id, row.Date, Product: product, Period: row.Period.Of(product));
        return Sheet.Of(
            "Cargo",
            loads,
            ("warehouse", row => row.Id),
            ("date", row => row.Date),
            ("product", row => row.Product),
            ("units", row => row.Period.Ship),
            ("arrives", row => row.Period.Arrives),
            ("stock then", row => row.Period.Stock),
            ("safety stock", row => row.Period.SafetyStock),
            ("shortfall", row => row.Period.Shortfall)
        );
    }

    private static Sheet Products(Plan plan)
    {
        var rows =
            from product in plan.Periods[0].Products?.Keys ?? []
            from period in plan.Periods
            select (Product: product, Date: period.Start, Period: period.Products![product]);
        return Sheet.Of(
            "Products",
            rows,
            ("product", row => row.Product),
            ("date", row => row.Date),
            ("output", row => row.Period.Output),
            ("set-ups", row => row.Period.Setups),
            ("shipped", row => row.Period.Shipped),
            ("store", row => row.Period.StoreStock),
            ("unit cost", row => new Precise(row.Period.UnitCost, 3))
        );
    }

    private static Sheet Tools(Plan plan) =>
        Sheet.Of(
            "Tools",
            plan.Tools.SelectMany(tool => Dated(plan, tool.Id, tool.Periods)),
            ("tool type", row => row.Id),
            ("date", row => row.Date),
            ("uses", row => row.Period.Uses),
            ("expected replacements", row => new Precise(row.Period.ExpectedReplacements, 2)),
            ("ready", row => row.Period.Ready)
        );

    /// <summary>One subject's periods, each with the subject and its first day.</summary>
    private static IEnumerable<(string Id, DateOnly Date, T Period)> Dated<T>(
        Plan plan,
        string id,
        IEnumerable<T> periods
    ) => periods.Zip(plan.Periods, (own, plants) => (id, plants.Start, own));
}
