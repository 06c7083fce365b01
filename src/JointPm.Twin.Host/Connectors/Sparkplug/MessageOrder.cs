namespace JointPm.Twin.Host.Connectors.Sparkplug;

/// <summary>
/// Puts one node's messages in the order of their sequence numbers, which count from 0 to 255 and round.
/// </summary>
internal sealed class MessageOrder
{
    private const int Numbers = 256;

    // Further ahead than this, a number could as well be one of the round before.
    private const int MostAhead = Numbers / 2;

    private readonly Dictionary<int, NodeMessage> _early = [];
    private readonly int?[] _taken = new int?[Numbers];
    private int? _expected;

    /// <summary>Whether some have come before their turn.</summary>
    public bool HasGap => _early.Count > 0;

    /// <summary>Whether a message shows that the missing ones will not come, so that waiting is of no use.</summary>
    public bool IsBeyondRepair(NodeMessage message) =>
        HasGap
        && !IsRepeat(message)
        && message.Payload.HasSequence
        && (_early.ContainsKey(NumberOf(message)) || Ahead(NumberOf(message)) >= MostAhead);

    /// <summary>The messages whose turn has come with this one. A repeated message gives none.</summary>
    public List<NodeMessage> Add(NodeMessage message)
    {
        if (!message.Payload.HasSequence)
        {
            return [message];
        }

        if (IsRepeat(message))
        {
            return [];
        }

        _expected ??= NumberOf(message);
        _early[NumberOf(message)] = message;
        return TakeDue();
    }

    /// <summary>
    /// Stops waiting for those that are missing first, and returns the ones that then have their turn.
    /// </summary>
    public List<NodeMessage> SkipGap()
    {
        _expected = _early.Keys.MinBy(Ahead);
        return TakeDue();
    }

    private static int NumberOf(NodeMessage message) => (int)(message.Payload.Sequence % Numbers);

    private static int HashOf(NodeMessage message)
    {
        var hash = new HashCode();
        hash.Add(message.Topic.Text);
        hash.AddBytes(message.Bytes);
        return hash.ToHashCode();
    }

    private int Ahead(int number) => (number - _expected!.Value + Numbers) % Numbers;

    /// <summary>
    /// A node whose clock stands still may send the same again a whole round later, and that is in turn.
    /// </summary>
    private bool IsRepeat(NodeMessage message)
    {
        var number = NumberOf(message);
        var last = _early.TryGetValue(number, out var early) ? HashOf(early) : _taken[number];
        return number != _expected && last == HashOf(message);
    }

    private List<NodeMessage> TakeDue()
    {
        var due = new List<NodeMessage>();
        while (_early.Remove(_expected!.Value, out var next))
        {
            _taken[_expected.Value] = HashOf(next);
            _expected = (_expected + 1) % Numbers;
            due.Add(next);
        }

        return due;
    }
}
