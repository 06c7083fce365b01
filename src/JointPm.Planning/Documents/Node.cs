namespace JointPm.Planning.Documents;

/// <summary>A value of a YAML or JSON document, with the line that it stands on.</summary>
internal abstract record Node(int Line)
{
    /// <summary>Of a value that the user's text does not hold.</summary>
    public const int NoLine = 0;

    public const int MostDepth = 32;

    /// <summary>Aliases count each time that they are used, so a small file cannot unfold into a huge one.</summary>
    public const int MostValues = 2_000_000;
}

/// <param name="Text">Null for an explicit null or an empty value.</param>
internal sealed record ScalarNode(int Line, string? Text) : Node(Line)
{
    /// <summary>Whether it is a number that a table's reader has settled already, and so is spelled by us.</summary>
    public bool IsSettled { get; init; }
}

internal sealed record ListNode(int Line, List<Node> Items) : Node(Line);

internal sealed record MapNode(int Line, List<MapEntry> Entries) : Node(Line);

internal sealed record MapEntry(int Line, string Key, Node Value);
