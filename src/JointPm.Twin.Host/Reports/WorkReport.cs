using JointPm.Models.Inputs;
using JointPm.Twin.Contracts;

namespace JointPm.Twin.Host.Reports;

/// <summary>What is still to do in the running period, as a list to hand to the floor.</summary>
internal static class WorkReport
{
    private const int MostRows = 60;

    // Less than this rounds to no unit at all.
    private const double HalfUnit = 0.5;

    public static void Write(Report report, WorkList work)
    {
        var tasks = Tasks(work).ToList();
        report.Line($"\nStill to do from {work.Start:yyyy-MM-dd} until {work.End.AddTicks(-1):yyyy-MM-dd}");
        foreach (var line in work.Warnings.Concat(tasks.Take(MostRows)).DefaultIfEmpty("Nothing."))
        {
            report.Line($"  {line}");
        }

        report.Line(
            tasks.Count > MostRows ? $"… and {tasks.Count - MostRows:N0} more. --format json lists them all." : null
        );
    }

    /// <summary>Units by product, the most first.</summary>
    public static string InWords(IReadOnlyDictionary<string, double> units) =>
        Spelling.Some([
            .. units
                .Where(lot => lot.Value >= HalfUnit)
                .OrderByDescending(lot => lot.Value)
                .Select(lot => $"{lot.Value:N0} {lot.Key}"),
        ]);

    private static string Detail(IReadOnlyDictionary<string, double>? units) =>
        units?.Values.Any(some => some >= HalfUnit) is true ? $": {InWords(units)}" : "";

    /// <summary>What has a deadline comes first.</summary>
    private static IEnumerable<string> Tasks(WorkList work) =>
        [
            .. work.Leases.Select(InWords),
            .. work.Visits.Select(visit =>
                $"Book the visit of {visit.Date:O} by {visit.DecideBy:O}, for {Spelling.Some(visit.Machines)}."
            ),
            .. work.Machines.Select(InWords).OfType<string>(),
            .. work
                .Warehouses.Where(task => task.Ship >= HalfUnit)
                .Select(task => $"Ship {task.Ship:N0} units to {task.Id}{Detail(task.Cargo)}."),
        ];

    private static string InWords(LeaseTask task) =>
        (task.Action == LeaseAction.Order ? "Order" : "Give notice on")
        + $" {task.Machine} by {task.DecideBy:O}, for {task.From:O}.";

    private static string? InWords(MachineTask task) =>
        task switch
        {
            { Pm: true, Hours: > 0 } =>
                $"Service {task.Id}, then run it for {task.Hours:0.#} hours{Detail(task.Make)}.",
            { Pm: true } => $"Service {task.Id}.",
            { Hours: > 0 } => $"Run {task.Id} for {task.Hours:0.#} hours{Detail(task.Make)}.",
            _ => null,
        };
}
