using JointPm.Models.Inputs;
using JointPm.Twin.Contracts;

namespace JointPm.Twin.Domain.Events;

/// <summary>
/// An event with its data read. Each type of event is a record with an <see cref="EventTypeAttribute"/>, whose
/// parameters are the fields of its data. That declaration is all that checks, tables and MQTT mappings need.
/// </summary>
internal abstract record DomainEvent
{
    /// <summary>The event as it was sent, and as the log keeps it.</summary>
    public FleetEvent Envelope { get; init; } = null!;

    public string Subject => Envelope.Subject;

    public DateTimeOffset Time => Envelope.Time;

    /// <summary>What is wrong with fields that are each well formed, taken together.</summary>
    public virtual InputProblem? Objection => null;
}

/// <summary>An event whose amounts are of one product.</summary>
internal interface IOfProduct
{
    /// <summary>Null if it names none. A fleet that has never listed products ignores it.</summary>
    string? Product { get; }
}

/// <summary>Makes a record a type of event.</summary>
/// <param name="name">One of <see cref="EventTypes"/>.</param>
[AttributeUsage(AttributeTargets.Class)]
internal sealed class EventTypeAttribute(string name) : Attribute
{
    public string Name => name;

    /// <summary>
    /// Orders the events of one instant, so that a failure comes before its repair, and begins the ids that imports
    /// make up. Stored ids depend on it, so it never changes, and a new type takes the next free letter.
    /// </summary>
    public char Rank { get; init; }

    /// <summary>The rank of the type whose turn it shares within an instant, where its own would not do.</summary>
    public char FoldsWith { get; init; }

    /// <summary>Whether any such event makes the plan in force out of date, however small its effect.</summary>
    public bool Replans { get; init; }
}

/// <summary>Marks a running total, which may be larger than any one amount.</summary>
[AttributeUsage(AttributeTargets.Parameter)]
internal sealed class CounterAttribute : Attribute;

/// <summary>
/// Marks a field that a released type has gained. Ids that are made up from data leave it out, or a table that was
/// imported before would be imported again.
/// </summary>
[AttributeUsage(AttributeTargets.Parameter)]
internal sealed class AddedAttribute : Attribute;
