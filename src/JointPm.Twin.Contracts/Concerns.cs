namespace JointPm.Twin.Contracts;

/// <summary>Something that the twin set aside or assumed.</summary>
/// <param name="Subject">A machine, warehouse or type; <c>store</c>; or <c>fleet</c>.</param>
/// <param name="Kind">Such as <c>salesNotReported</c>. It is text, because later releases add kinds.</param>
/// <param name="Message">What is in doubt, and what would settle it.</param>
/// <param name="Assumed">What the twin goes by until then.</param>
public sealed record DoubtView(string Id, string Subject, string Kind, string Message, string Assumed)
{
    /// <summary>Set where it is about one product.</summary>
    public string? Product { get; init; }

    /// <summary>How many like events, periods or shipments it stands for.</summary>
    public int Count { get; init; }

    /// <summary>The latest ten of those that it is about.</summary>
    public IReadOnlyList<EventReference> Events { get; init; } = [];

    /// <summary>Where it stands for the doubts of many subjects, all of them.</summary>
    public IReadOnlyList<string>? Subjects { get; init; }
}

/// <summary>What an event is found or voided by.</summary>
public sealed record EventReference(string Source, string Id);

/// <summary>Something that holds now and needs a person. It has one id for as long as it holds.</summary>
/// <param name="Kind">Such as <c>pmOverdue</c>. It is text, because later releases add kinds.</param>
public sealed record AlertView(string Id, string Kind, string Subject, string Message)
{
    /// <summary>Set where it is about one product.</summary>
    public string? Product { get; init; }

    /// <summary>The id of the doubt that it tells of, if it does.</summary>
    public string? Doubt { get; init; }
}
