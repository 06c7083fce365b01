using System.CommandLine;
using System.Text;
using ClosedXML.Excel;
using Ical.Net.CalendarComponents;
using Ical.Net.DataTypes;
using Ical.Net.Serialization;

namespace JointPm.Twin.Host;

/// <summary>A plan for spreadsheets and calendars.</summary>
internal static class PlanFiles
{
    private const int MostWorkbookRows = 1_048_575;

    // A large fleet's workbook takes hundreds of megabytes to build.
    private static readonly Lock OneWorkbookAtATime = new();

    public static string[] Formats => ["csv", "xlsx", "ics"];

    public static Option<string> TableOption() => Words.ChoiceOption<PlanTable>("--table", "Which table a CSV file holds. hours by default.");

    public static string MediaTypeOf(string format) => format switch
    {
        "csv" => "text/csv; charset=utf-8",
        "ics" => "text/calendar; charset=utf-8",
        _ => "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    };

    /// <param name="fleet">Keeps one fleet's calendar entries apart from another's.</param>
    public static byte[] Write(string format, Plan plan, string fleet, PlanTable? table) => format switch
    {
        "csv" => PlanSheets.Of(plan, table ?? PlanTable.Hours).ToCsv(),
        "ics" => Calendar(plan, fleet),
        _ => Workbook(plan),
    };

    private static byte[] Workbook(Plan plan)
    {
        if ((long)plan.Machines.Count * plan.Periods.Count > MostWorkbookRows)
        {
            throw new InvalidInputException("format", $"the plan's hours need more than the {MostWorkbookRows:N0} rows of a worksheet; use csv");
        }

        using var turn = OneWorkbookAtATime.EnterScope();
        using var workbook = new XLWorkbook();
        foreach (var sheet in Enum.GetValues<PlanTable>().Where(table => table != PlanTable.Tools || plan.Tools.Count > 0).Select(table => PlanSheets.Of(plan, table)))
        {
            var page = workbook.AddWorksheet(sheet.Title);
            foreach (var (r, row) in sheet.Rows.Prepend([.. sheet.Headings]).Index())
            {
                foreach (var (c, value) in row.Index())
                {
                    Set(page.Cell(r + 1, c + 1), value);
                }
            }

            page.Row(1).Style.Font.Bold = true;
            page.SheetView.FreezeRows(1);
            page.Columns(1, sheet.Headings.Count).Width = 16;
        }

        using var stream = new MemoryStream();
        workbook.SaveAs(stream);
        return stream.ToArray();
    }

    /// <summary>Text is stored as a value, which a workbook never takes for a formula.</summary>
    private static void Set(IXLCell cell, object? value)
    {
        // The library drops a leading apostrophe, taking it for Excel's own mark of text.
        cell.Value = value switch
        {
            string text => text.StartsWith('\'') ? $"'{text}" : text,
            bool flag => flag,
            DateOnly date => date.ToDateTime(default),
            _ => Sheet.NumberOf(value) is { } number ? number : Blank.Value,
        };
        if (value switch { DateOnly => "yyyy-mm-dd", Share => "0.00%", Precise => "0.000", double => "#,##0.0", _ => null } is { } format)
        {
            cell.Style.NumberFormat.Format = format;
        }
    }

    /// <summary>A visit is known by its date, and a lease or return by its machine, so a re-plan updates entries instead of doubling them.</summary>
    private static byte[] Calendar(Plan plan, string fleet)
    {
        var (calendar, version) = (new Ical.Net.Calendar(), plan as PlanVersion);
        calendar.AddProperty("X-WR-CALNAME", string.Concat(plan.Name.Select(letter => char.IsControl(letter) ? ' ' : letter)));
        var numbered = plan.Decisions.GroupBy(decision => decision.Kind == DecisionKind.Visit ? $"visit/{decision.Date:O}" : $"{decision.Kind}/{decision.Machines[0]}")
            .SelectMany(group => group.Select((decision, n) => (Identity: $"{fleet}/{group.Key}/{n}", Decision: decision)));
        foreach (var (identity, decision) in numbered)
        {
            calendar.Events.Add(new CalendarEvent
            {
                Uid = $"{TermsEvents.Digest(identity)}@jointpm",
                Sequence = version?.Version ?? 0,
                DtStamp = new CalDateTime(version?.CreatedAt.UtcDateTime ?? plan.Periods[0].Start.ToDateTime(default, DateTimeKind.Utc)),
                Start = new CalDateTime(decision.DecideBy),
                End = new CalDateTime(decision.DecideBy.AddDays(1)),
                Summary = decision.Kind switch
                {
                    DecisionKind.Lease => $"Order {decision.Machines[0]} for {decision.Date:O}",
                    DecisionKind.Return => $"Give notice on {decision.Machines[0]} for {decision.Date:O}",
                    _ => $"Service {Report.Some(decision.Machines)}",
                },
                Description = $"{string.Join(", ", decision.Machines)}\n{decision.Reason}",
            });
        }

        return Encoding.UTF8.GetBytes(new CalendarSerializer().SerializeToString(calendar)!);
    }
}
