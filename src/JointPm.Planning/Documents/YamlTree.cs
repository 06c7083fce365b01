using JointPm.Models.Inputs;
using YamlDotNet.Core;
using YamlDotNet.Core.Events;

namespace JointPm.Planning.Documents;

/// <summary>Parses YAML into nodes, with anchors and merge keys, inside the limits of depth and size.</summary>
internal sealed class YamlTree(string text)
{
    private readonly Parser _parser = new(new StringReader(text));
    private readonly Dictionary<AnchorName, (Node Node, int Values)> _anchors = [];
    private int _values;

    private int Line => (int)(_parser.Current?.Start.Line ?? 1);

    public Node Parse()
    {
        try
        {
            _parser.Consume<StreamStart>();
            if (!_parser.TryConsume<DocumentStart>(out _))
            {
                return new ScalarNode(1, null);
            }

            var root = Read(0);
            _parser.Consume<DocumentEnd>();
            if (_parser.TryConsume<DocumentStart>(out _) && Read(0) is not ScalarNode { Text: null } and var second)
            {
                throw Refusal(second.Line, "a second document starts here; keep one to a file");
            }

            return root;
        }
        catch (Exception error) when (error is YamlException or InvalidOperationException)
        {
            var line = error is YamlException yaml ? (int)yaml.Start.Line : Line;
            throw Refusal(
                line,
                $"this is not valid YAML ({error.Message.TrimEnd('.')}); "
                    + "indent with spaces, and close each bracket and quote"
            );
        }
    }

    private static InvalidInputException Refusal(int line, string cause) =>
        new([new InputProblem("", cause) { Line = line }]);

    private Node Read(int depth)
    {
        var line = Line;
        var before = _values;
        if (depth > Node.MostDepth)
        {
            throw Refusal(line, $"values are nested more than {Node.MostDepth} deep; flatten them");
        }

        if (_parser.TryConsume<AnchorAlias>(out var alias))
        {
            if (!_anchors.TryGetValue(alias.Value, out var target))
            {
                throw Refusal(line, $"*{alias.Value} has no anchor; put &{alias.Value} on an earlier value");
            }

            Count(target.Values, line);
            return target.Node;
        }

        Count(1, line);
        var start = _parser.Consume<NodeEvent>();
        Node node = start switch
        {
            Scalar { Style: ScalarStyle.Plain, Value: "" or "~" or "null" or "Null" or "NULL" } => new ScalarNode(
                line,
                null
            ),
            Scalar scalar => new ScalarNode(line, scalar.Value),
            SequenceStart => ReadList(line, depth),
            _ => ReadMap(line, depth),
        };
        if (!start.Anchor.IsEmpty)
        {
            _anchors[start.Anchor] = (node, _values - before);
        }

        return node;
    }

    private void Count(int values, int line)
    {
        _values += values;
        if (_values > Node.MostValues)
        {
            throw Refusal(
                line,
                $"the document holds more than {Node.MostValues:N0} values once its aliases are unfolded; "
                    + "make it smaller"
            );
        }
    }

    private ListNode ReadList(int line, int depth)
    {
        var items = new List<Node>();
        var commas = new CommaWatch();
        while (!_parser.TryConsume<SequenceEnd>(out _))
        {
            var isPlain = _parser.Current is Scalar { Style: ScalarStyle.Plain };
            var start = _parser.Current?.Start.Index ?? 0;
            items.Add(Read(depth + 1));
            commas.Observe(isPlain ? items[^1] : null, start);
        }

        commas.Check(isCompact: false);
        return new ListNode(line, items);
    }

    private MapNode ReadMap(int line, int depth)
    {
        var entries = new List<MapEntry>();
        var merged = new List<MapEntry>();
        while (!_parser.TryConsume<MappingEnd>(out _))
        {
            var key = Read(depth + 1);
            var name = (key as ScalarNode)?.Text
                ?? throw Refusal(key.Line, "a key is missing or is not text; write key: value");
            var value = Read(depth + 1);
            if (name == "<<")
            {
                var sources = value is ListNode list ? list.Items : [value];
                merged.AddRange(sources.OfType<MapNode>().SelectMany(map => map.Entries));
            }
            else
            {
                entries.Add(new MapEntry(key.Line, name, value));
            }
        }

        var taken = entries.Select(entry => entry.Key).ToHashSet();
        return new MapNode(line, [.. entries, .. merged.Where(entry => taken.Add(entry.Key))]);
    }
}
