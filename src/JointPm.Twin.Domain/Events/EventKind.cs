using System.Collections.Frozen;
using System.Reflection;
using System.Text.Json.Nodes;
using JointPm.Models.Inputs;
using JointPm.Twin.Contracts;

namespace JointPm.Twin.Domain.Events;

/// <summary>One type of event, as its record declares it.</summary>
internal sealed class EventKind
{
    /// <summary>See <see cref="IOfProduct"/>.</summary>
    public const string ProductField = "product";

    private static readonly FrozenDictionary<string, EventKind> ByName = typeof(DomainEvent)
        .Assembly.GetTypes()
        .Where(type => type.IsDefined(typeof(EventTypeAttribute)))
        .Select(type => new EventKind(type))
        .ToFrozenDictionary(kind => kind.Name);

    private readonly EventTypeAttribute _declared;
    private readonly ConstructorInvoker _constructor;

    private EventKind(Type record)
    {
        var constructor = record.GetConstructors().Single();
        _declared = record.GetCustomAttribute<EventTypeAttribute>()!;
        _constructor = ConstructorInvoker.Create(constructor);
        RecordName = record.Name;
        Fields = Array.ConvertAll(constructor.GetParameters(), EventField.Of);
    }

    /// <summary>The types that users send, by rank.</summary>
    public static IReadOnlyList<EventKind> Sent { get; } =
    [.. ByName.Values.Where(kind => !EventTypes.IsTerms(kind.Name)).OrderBy(kind => kind.Rank)];

    /// <summary>The names of the types that make a plan out of date.</summary>
    public static IReadOnlyList<string> Replanning { get; } =
    [.. ByName.Values.Where(kind => kind._declared.Replans).Select(kind => kind.Name)];

    public string Name => _declared.Name;

    /// <summary>Such as MachineProduced.</summary>
    public string RecordName { get; }

    /// <summary>Without the prefix.</summary>
    public string ShortName => Name[EventTypes.Prefix.Length..];

    /// <inheritdoc cref="EventTypeAttribute.Rank"/>
    public char Rank => _declared.Rank;

    /// <summary>Its place among the events of one instant.</summary>
    public char Turn => _declared.FoldsWith == default ? Rank : _declared.FoldsWith;

    public EventField[] Fields { get; }

    /// <summary>Null for a type that is not known.</summary>
    public static EventKind? Named(string? name) => ByName.GetValueOrDefault(name ?? "");

    /// <summary>Whether an earlier release would have ignored the field that a problem is about.</summary>
    public bool IsOfAddedField(InputProblem problem) =>
        Array.Exists(Fields, field => field.IsAdded && problem.Field == $"data.{field.Name}");

    /// <summary>The part of an event's data that a made-up id stands for.</summary>
    /// <param name="withProduct">
    /// Whether the fleet lists products. Two products' rows may be equal in all else, and must not share an id.
    /// </param>
    public JsonObject Identifying(JsonObject data, bool withProduct = false)
    {
        var kept = data.Where(entry =>
            (withProduct && entry.Key == ProductField)
            || !Array.Exists(Fields, field => field.IsAdded && field.Name == entry.Key)
        );
        return new(kept.Select(entry => KeyValuePair.Create(entry.Key, entry.Value?.DeepClone())));
    }

    /// <param name="values">One for each field, in order.</param>
    public DomainEvent Create(FleetEvent envelope, object?[] values) =>
        (DomainEvent)_constructor.Invoke(values.AsSpan()) with
        {
            Envelope = envelope,
        };
}
