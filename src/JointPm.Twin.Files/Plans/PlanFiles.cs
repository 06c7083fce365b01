using JointPm.Models.Inputs;
using JointPm.Planning.Plans;
using JointPm.Twin.Files.Sheets;

namespace JointPm.Twin.Files.Plans;

/// <summary>A plan for spreadsheets and calendars.</summary>
internal static class PlanFiles
{
    public static string[] Formats => ["csv", "xlsx", "ics"];

    public static string MediaTypeOf(string format) =>
        format switch
        {
            "csv" => "text/csv; charset=utf-8",
            "ics" => "text/calendar; charset=utf-8",
            _ => "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
        };

    /// <param name="fleet">Keeps one fleet's calendar entries apart from another's.</param>
    /// <param name="table">The one that a CSV file holds.</param>
    public static byte[] Write(string format, Plan plan, string fleet, PlanTable? table) =>
        format switch
        {
            "csv" => PlanSheets.Of(plan.UpToHorizon(), table ?? PlanTable.Hours).ToCsv(),
            "ics" => CalendarFeed.Of(plan, fleet),
            _ => WorkbookOf(plan.UpToHorizon()),
        };

    private static byte[] WorkbookOf(Plan plan)
    {
        var lines = plan.Warehouses.Sum(warehouse => warehouse.Periods[0].Products?.Count ?? 0);
        var lots = plan.Machines.Sum(machine => machine.Periods.Sum(period => (long)(period.Make?.Count ?? 0)));
        if (Math.Max(lots, (long)Math.Max(lines, plan.Machines.Count) * plan.Periods.Count) > Workbook.MostRows)
        {
            throw new InvalidInputException(
                "format",
                $"the plan's tables need more than the {Workbook.MostRows:N0} rows of a worksheet; use csv"
            );
        }

        var tables = Enum.GetValues<PlanTable>().Where(table => table.Suits(plan));
        return Workbook.Of(tables.Select(table => PlanSheets.Of(plan, table)));
    }
}
