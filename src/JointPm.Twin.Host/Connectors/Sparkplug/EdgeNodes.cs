using JointPm.Models.Inputs;
using JointPm.Planning.Documents;
using JointPm.Twin.Storage;

namespace JointPm.Twin.Host.Connectors.Sparkplug;

/// <summary>The edge nodes that the rules are for, through one session.</summary>
internal sealed class EdgeNodes(SparkplugSettings settings, RecordStore records, TimeProvider clock)
{
    public const int MostNodes = 10_000;

    private const string Kind = "sparkplug node";

    // Unless more has changed, a node's time is stored this often. A loss may seem to begin that much too early.
    private static readonly TimeSpan BetweenWrites = TimeSpan.FromSeconds(30);

    private readonly Dictionary<string, EdgeNode> _nodes = [];
    private readonly Dictionary<string, NodeMemory> _stored = [];
    private readonly HashSet<EdgeNode> _changed = [];

    public IEnumerable<PeerView> Views => _nodes.Values.Select(node => node.View);

    /// <summary>
    /// Begins with those that were heard before and those that a rule names, which are asked for their births.
    /// </summary>
    public async Task Load()
    {
        foreach (var memory in (await records.List(RecordStore.NoFleet, Kind)).Select(JsonFormat.Read<NodeMemory>))
        {
            _stored[memory.Name] = memory;
        }

        var named = settings.Rules.Select(rule => rule.Node).Where(node => !node.Contains('+'));
        foreach (var name in _stored.Keys.Concat(named))
        {
            Find(name);
        }
    }

    /// <summary>Returns whether the message is from one of them.</summary>
    public bool Receive(string topic, byte[] payload, Harvest harvest)
    {
        if (NodeTopic.Read(topic) is not { } read || Find(read.Node) is not { } node)
        {
            return false;
        }

        try
        {
            node.Receive(NodeMessage.Read(read, payload), clock.GetUtcNow(), harvest);
            _changed.Add(node);
        }
        catch (InvalidInputException refusal)
        {
            harvest.Unreadable.Add((topic, payload, refusal.Message));
        }

        return true;
    }

    /// <inheritdoc cref="EdgeNode.Tick"/>
    public void Tick(Harvest harvest)
    {
        foreach (var node in _nodes.Values)
        {
            node.Tick(clock.GetUtcNow(), harvest);
        }
    }

    /// <summary>Only once the harvest is stored, or a crash would have its state words taken for old ones.</summary>
    public async Task Save()
    {
        var due = _changed.Select(node => node.Memory).Where(IsWorthAWrite).ToList();
        _changed.Clear();
        if (due.Count > 0)
        {
            await records.Put(
                RecordStore.NoFleet,
                due.ConvertAll(memory => (Kind, memory.Name, JsonFormat.Write(memory)))
            );
            due.ForEach(memory => _stored[memory.Name] = memory);
        }
    }

    private bool IsWorthAWrite(NodeMemory memory) =>
        !_stored.TryGetValue(memory.Name, out var stored)
        || !stored.Feeds.SequenceEqual(memory.Feeds)
        || !((memory.HeardAt - stored.HeardAt)?.Duration() < BetweenWrites);

    /// <summary>Null if no rule is for it.</summary>
    private EdgeNode? Find(string name)
    {
        if (_nodes.TryGetValue(name, out var node) || !settings.Rules.Any(rule => rule.IsForNode(name)))
        {
            return node;
        }

        if (_nodes.Count >= MostNodes)
        {
            throw new IOException($"the rules match more than {MostNodes:N0} edge nodes; narrow them");
        }

        return _nodes[name] = new(_stored.GetValueOrDefault(name) ?? new(name, HeardAt: null, []), settings);
    }
}
