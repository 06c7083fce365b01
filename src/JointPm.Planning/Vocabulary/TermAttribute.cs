namespace JointPm.Planning.Vocabulary;

/// <summary>
/// What a planner calls a key. Forms, workbooks, lists of changes and the reference all take their words from here,
/// and the key's meaning from its description.
/// </summary>
/// <param name="unit">One of <see cref="Measures"/>.</param>
[AttributeUsage(AttributeTargets.Property)]
internal sealed class TermAttribute(string label, string? unit = null) : Attribute
{
    public string Label => label;

    public string? Unit => unit;

    /// <summary>As it would stand in YAML.</summary>
    public string? Example { get; init; }

    /// <summary>In words, where leaving the key out does not simply give it a value.</summary>
    public string? Default { get; init; }

    /// <summary>Whether it is the state on the first day, which events carry on and a revision leaves alone.</summary>
    public bool IsOpening { get; init; }
}

/// <summary>Marks a record whose keys take the place of another's, and share their words.</summary>
/// <param name="otherwise">The default of each of those keys, in words.</param>
[AttributeUsage(AttributeTargets.Class)]
internal sealed class OverridesAttribute(Type record, string otherwise) : Attribute
{
    public Type Record => record;

    public string Otherwise => otherwise;
}
