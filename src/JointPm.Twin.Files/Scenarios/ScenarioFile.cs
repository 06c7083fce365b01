using JointPm.Models.Inputs;
using JointPm.Planning.Documents;
using JointPm.Planning.Scenarios;
using JointPm.Twin.Files.Tables;

namespace JointPm.Twin.Files.Scenarios;

/// <summary>
/// A scenario on disk, whose <c>machines</c> and <c>demand</c> may name tables beside it. Only the command line reads
/// these: a scenario sent to the API can never make the twin open a file.
/// </summary>
internal sealed class ScenarioFile
{
    private readonly string _folder;
    private readonly HashSet<string> _filesRead;
    private readonly Dictionary<string, DemandTable> _demandTables = [];

    private ScenarioFile(string path)
    {
        _folder = Path.GetDirectoryName(path) ?? "";
        _filesRead = [path];
    }

    /// <param name="warn">Is told of each file whose encoding had to be guessed.</param>
    public static Scenario Load(string path, Func<Scenario, IEnumerable<InputProblem>> check, Action<string> warn)
    {
        var file = new ScenarioFile(path);
        var scenario = Document.Read(Document.Load(path), path, check, rewrite: file.WithTables);
        foreach (
            var guessed in file._filesRead.Where(read => TextFile.IsGuessed(read) && !WorkbookRows.IsWorkbook(read))
        )
        {
            warn($"{guessed} is not UTF-8, so it is read as Windows-1252. If names look wrong, save it as UTF-8.");
        }

        return scenario;
    }

    private static Node? ValueOf(MapNode map, string key) =>
        map.Entries.Find(entry => Spelling.Alike(entry.Key, key))?.Value;

    private static MapNode Replace(MapNode map, string key, Func<Node, Node> change) =>
        map with
        {
            Entries = map.Entries.ConvertAll(entry =>
                Spelling.Alike(entry.Key, key) ? entry with { Value = change(entry.Value) } : entry
            ),
        };

    /// <summary>The same with each group of keys in one of its lists changed.</summary>
    private static MapNode ReplaceEach(MapNode map, string key, Func<MapNode, MapNode> change)
    {
        return Replace(map, key, node =>
            node is ListNode list ? list with { Items = list.Items.ConvertAll(Changed) } : node
        );

        Node Changed(Node item) => item is MapNode keys ? change(keys) : item;
    }

    /// <summary>Null if it has problems, which reading the whole scenario will report.</summary>
    private static PlanCalendar? CalendarOf(MapNode scenario)
    {
        var binder = new Binder();
        var calendar = ValueOf(scenario, "calendar") is { } node
            ? binder.Bind(node, typeof(PlanCalendar), path: "")
            : null;
        return binder.Problems.Count == 0 ? calendar as PlanCalendar : null;
    }

    /// <summary>The document with each table's content in place of its name.</summary>
    private Node WithTables(Node root)
    {
        if (root is not MapNode scenario)
        {
            return root;
        }

        scenario = Replace(scenario, "machines", node =>
            TableNamedBy(node) is { } path ? MachineTable.Read(path, node.Line) : node
        );
        if (CalendarOf(scenario) is not { } calendar)
        {
            return scenario;
        }

        return ReplaceEach(scenario, "warehouses", warehouse => WithDemands(warehouse, calendar));
    }

    private MapNode WithDemands(MapNode warehouse, PlanCalendar calendar)
    {
        if (ValueOf(warehouse, "id") is not ScalarNode { Text: { } id })
        {
            return warehouse;
        }

        return ReplaceEach(WithDemand(warehouse, new(id, Product: null), calendar), "products", stocked =>
            ValueOf(stocked, "product") is ScalarNode { Text: { } product }
                ? WithDemand(stocked, new(id, product), calendar)
                : stocked
        );
    }

    /// <summary>Each table is read once, however many warehouses and products it serves.</summary>
    private MapNode WithDemand(MapNode terms, LineId line, PlanCalendar calendar) => Replace(terms, "demand", node =>
        {
            if (TableNamedBy(node) is not { } path)
            {
                return node;
            }

            _demandTables[path] = _demandTables.GetValueOrDefault(path) ?? new DemandTable(path, calendar);
            return _demandTables[path].Of(line, node.Line);
        });

    /// <summary>The path of the table that a value names, or null if it is not a name.</summary>
    private string? TableNamedBy(Node node)
    {
        if (node is not ScalarNode { Text: { } name })
        {
            return null;
        }

        var path = Path.Combine(_folder, name);
        _filesRead.Add(path);
        return path;
    }
}
