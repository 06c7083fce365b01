using System.Collections.Concurrent;
using System.ComponentModel;
using System.Reflection;
using System.Text.Json;
using JointPm.Models.Inputs;
using JointPm.Planning.Documents;

namespace JointPm.Planning.Vocabulary;

/// <summary>One key in a planner's words.</summary>
/// <param name="Default">Null for a key that is needed, and for a group of keys.</param>
internal sealed record Term(
    string Label,
    string? Unit,
    string Meaning,
    string? Example,
    string? Default,
    bool IsOpening
)
{
    private static readonly ConcurrentDictionary<PropertyInfo, Term> Known = new();

    public static Term Of(InputKey key) => Known.GetOrAdd(key.Property, _ => Read(key));

    /// <summary>A key under its groups, such as "Lease: shortest lease".</summary>
    public static string LabelOf(IEnumerable<InputKey> keys) =>
        string.Join(": ", keys.Select((key, depth) => depth == 0 ? Of(key).Label : Of(key).Label.ToLowerInvariant()));

    private static Term Read(InputKey key)
    {
        var own = key.Property;
        var overrides = own.DeclaringType!.GetCustomAttribute<OverridesAttribute>();
        var model = overrides?.Record.GetProperty(own.Name);
        var ownWords = own.GetCustomAttribute<TermAttribute>();
        var words = ownWords
            ?? model?.GetCustomAttribute<TermAttribute>()
            ?? throw new InvalidOperationException($"{own.DeclaringType!.Name}.{own.Name} has no [Term].");
        var meaning = (
            own.GetCustomAttribute<DescriptionAttribute>() ?? model?.GetCustomAttribute<DescriptionAttribute>()
        )?.Description;
        var whenLeftOut = ownWords is null ? overrides!.Otherwise : ownWords.Default ?? InitialValueOf(key);
        return new(words.Label, words.Unit, meaning ?? "", words.Example, whenLeftOut, words.IsOpening);
    }

    private static string? InitialValueOf(InputKey key)
    {
        if (key.IsNeeded(isGiven: _ => false))
        {
            return null;
        }

        var blank = Activator.CreateInstance(key.Property.DeclaringType!, nonPublic: true);
        var value = JsonSerializer.SerializeToElement(key.Property.GetValue(blank), JsonFormat.Options);
        return value.ValueKind switch
        {
            JsonValueKind.Number or JsonValueKind.String => value.ToString(),
            JsonValueKind.True => "yes",
            JsonValueKind.False => "no",
            _ => null,
        };
    }
}
