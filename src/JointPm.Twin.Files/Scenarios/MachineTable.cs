using JointPm.Models.Inputs;
using JointPm.Planning.Documents;
using JointPm.Planning.Scenarios;
using JointPm.Twin.Files.Tables;

namespace JointPm.Twin.Files.Scenarios;

/// <summary>
/// A scenario's <c>machines</c> as a table: a row for each, with its own failure and lease terms in further columns.
/// </summary>
internal static class MachineTable
{
    private const string FeePer = "feePer";

    private static readonly string[] Needed = ["id", "type", "status"];
    private static readonly string[] OwnNumbers = ["ageHours", "committedPeriods", "downPeriods", "serviceBy"];

    // The columns that stand for the keys inside another, by that key.
    private static readonly (string Key, string[] Fields)[] Groups =
    [
        ("failure", ["shape", "scaleHours", "repairCost", "repairHours"]),
        (
            "lease",
            [
                "fee",
                FeePer,
                "installCost",
                "returnCost",
                "minTerm",
                "leadTime",
                "notice",
                "includedHours",
                "excessHourCost",
                "earlyReturnShare",
            ]
        ),
        ("allowance", ["hoursLeft", "periodsLeft"]),
    ];

    private static readonly string[] Numbers =
    [
        .. OwnNumbers,
        .. Groups.SelectMany(group => group.Fields).Except([FeePer]),
    ];

    private static readonly Field[] Fields =
    [
        new("id", "machine"),
        new("type", "machine type"),
        new("status"),
        new(FeePer),
        .. Numbers.Select(name => new Field(name)),
    ];

    /// <param name="line">Of the scenario, which later problems are reported at.</param>
    public static ListNode Read(string path, int line)
    {
        var table = new SideTable(path, Fields, Needed, Numbers);
        var machines = table.Rows.ConvertAll(row => NodeOf(table, row));
        Check(table, machines);
        return new ListNode(line, [.. machines.Select(machine => Moved(machine, line))]);
    }

    private static MapNode NodeOf(SideTable table, Row row)
    {
        var entries = Entries([.. Needed, .. OwnNumbers]);
        foreach (var (key, fields) in Groups)
        {
            if (Entries(fields) is { Count: > 0 } inner)
            {
                entries.Add(new MapEntry(row.Line, key, new MapNode(row.Line, inner)));
            }
        }

        return new MapNode(row.Line, entries);

        List<MapEntry> Entries(string[] fields) =>
            [
                .. from field in fields
                where table.Text(row, field).Length > 0
                let text = Numbers.Contains(field) ? $"{table.Number(row, field)}" : table.Text(row, field)
                select new MapEntry(row.Line, field, new ScalarNode(row.Line, text)),
            ];
    }

    /// <summary>
    /// The scenario is checked again as a whole. This is so that a bad cell is named by its own file and row.
    /// </summary>
    private static void Check(SideTable table, List<MapNode> machines)
    {
        var binder = new Binder();
        var outOfRange = new List<InputProblem>();
        foreach (var node in machines)
        {
            var machine = binder.Bind(node, typeof(Machine), path: "")!;
            outOfRange.AddRange(InputShape.OutOfRange(machine).Select(problem => problem with { Line = node.Line }));
        }

        var problems = binder.Problems.Concat(outOfRange);
        InvalidInputException.ThrowIfAny(
            problems.Select(problem => table.File.Problem(problem.Line, problem.Cause, problem.Field.Split('.')[^1]))
        );
    }

    private static MapNode Moved(MapNode map, int line) =>
        new(line, map.Entries.ConvertAll(entry => Moved(entry, line)));

    private static MapEntry Moved(MapEntry entry, int line) =>
        new(line, entry.Key, entry.Value is MapNode map ? Moved(map, line) : entry.Value with { Line = line });
}
