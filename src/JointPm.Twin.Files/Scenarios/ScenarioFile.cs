using JointPm.Models.Inputs;
using JointPm.Planning.Documents;
using JointPm.Planning.Scenarios;
using JointPm.Twin.Files.Mappings;
using JointPm.Twin.Files.ScenarioBooks;
using JointPm.Twin.Files.Sources;

namespace JointPm.Twin.Files.Scenarios;

/// <summary>
/// A scenario on disk, whose <c>machines</c> and <c>demand</c> may name tables beside it. Only the command line reads
/// these: a scenario sent to the API can never make the twin open a file.
/// </summary>
internal sealed class ScenarioFile(string folder, Action<string> warn)
{
    private readonly Dictionary<string, DemandTable> _demandTables = [];

    /// <param name="warn">Is told of all that had to be assumed, in the scenario and in its tables.</param>
    public static Scenario Load(string path, Func<Scenario, IEnumerable<InputProblem>> check, Action<string> warn)
    {
        if (IsWorkbook(path))
        {
            return ScenarioBookReader.Read(path, check, warn).Scenario;
        }

        var file = new ScenarioFile(Path.GetDirectoryName(path) ?? "", warn);
        return Document.Read(Document.Load(path, warn), path, check, rewrite: file.WithTables, warn: warn);
    }

    /// <summary>A pipe can be read only once, and is taken for text. It has no length, even behind a link.</summary>
    private static bool IsWorkbook(string path)
    {
        var file = new FileInfo(path);
        return file.Exists
            && (file.ResolveLinkTarget(returnFinalTarget: true) ?? file) is FileInfo { Exists: true, Length: > 0 }
            && Books.IsWorkbook(path);
    }

    private static Node? ValueOf(MapNode map, string key) =>
        map.Entries.Find(entry => Spelling.Alike(entry.Key, key))?.Value;

    private static string? TextOf(MapNode map, string key) => (ValueOf(map, key) as ScalarNode)?.Text?.Trim();

    private static List<string> IdsOf(MapNode scenario, string key) =>
        [
            .. (ValueOf(scenario, key) as ListNode)
                ?.Items.OfType<MapNode>()
                .Select(item => TextOf(item, "id"))
                .OfType<string>()
                ?? [],
        ];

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

    /// <exception cref="InvalidInputException">
    /// The calendar has problems, and no table can be read without it.
    /// </exception>
    private static Surroundings SurroundingsOf(MapNode scenario)
    {
        var node = ValueOf(scenario, "calendar") ?? throw new InvalidInputException("calendar", "is missing; add it");
        var calendar = Bound<PlanCalendar>(node, "calendar");
        InvalidInputException.ThrowIfAny(
            ScenarioChecks.OfCalendar(calendar).Select(problem => problem with { Line = node.Line })
        );
        return new(
            calendar,
            TextOf(scenario, "currency"),
            IdsOf(scenario, "machineTypes"),
            IdsOf(scenario, "warehouses"),
            IdsOf(scenario, "products")
        );
    }

    private static T Bound<T>(Node node, string path)
    {
        var binder = new Binder();
        var value = binder.Bind(node, typeof(T), path);
        InvalidInputException.ThrowIfAny(binder.Problems);
        return (T)value!;
    }

    /// <summary>Null if the value does not name a table.</summary>
    private static TableReference? TableNamedBy(Node node, string key) =>
        node switch
        {
            ScalarNode { Text: { } name } when Scalars.Number(name) is null => new() { File = name },
            MapNode map when ValueOf(map, "file") is not null => Bound<TableReference>(map, key),
            _ => null,
        };

    /// <summary>The document with each table's content in place of its name.</summary>
    private Node WithTables(Node root)
    {
        if (root is not MapNode scenario)
        {
            return root;
        }

        var surroundings = new Lazy<Surroundings>(() => SurroundingsOf(scenario));
        var whole = Replace(scenario, "machines", node =>
            TableNamedBy(node, "machines") is { } table
                ? new MachineTable(ReadingOf(table), surroundings.Value).Read(node.Line)
                : node
        );
        whole = ReplaceEach(whole, "warehouses", warehouse => WithDemands(warehouse, surroundings));
        foreach (var table in _demandTables.Values)
        {
            table.WarnOfUnusedRows();
        }

        return whole;
    }

    private MapNode WithDemands(MapNode warehouse, Lazy<Surroundings> surroundings)
    {
        if (TextOf(warehouse, "id") is not { } id)
        {
            return warehouse;
        }

        return ReplaceEach(WithDemand(warehouse, product: null), "products", stocked =>
            TextOf(stocked, "product") is { } product ? WithDemand(stocked, product) : stocked
        );

        MapNode WithDemand(MapNode terms, string? product) =>
            Replace(terms, "demand", node =>
                TableNamedBy(node, "demand") is { } table
                    ? DemandIn(table, surroundings.Value).Of(new LineId(id, product), node.Line)
                    : node
            );
    }

    /// <summary>Each table is read once, however many warehouses and products it serves.</summary>
    private DemandTable DemandIn(TableReference table, Surroundings surroundings)
    {
        var key = JsonFormat.Write(table);
        return _demandTables[key] = _demandTables.GetValueOrDefault(key) ?? new(ReadingOf(table), surroundings);
    }

    private Reading ReadingOf(TableReference table) =>
        new(Path.Combine(folder, table.File), table, Venue.Scenario, warn);
}
