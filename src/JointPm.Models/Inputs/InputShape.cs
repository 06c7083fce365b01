using System.Collections;
using System.Collections.Concurrent;
using System.Reflection;
using System.Runtime.CompilerServices;
using System.Text.Json;

namespace JointPm.Models.Inputs;

/// <summary>One key of an input record.</summary>
internal sealed record InputKey(string Name, PropertyInfo Property, bool Required, WithinAttribute? Limits)
{
    /// <summary>The key that takes its place, if there is one. With neither, this one is missing.</summary>
    public string? Substitute { get; } =
        Property.GetCustomAttribute<UnlessAttribute>() is { } unless
            ? JsonNamingPolicy.CamelCase.ConvertName(unless.Property)
            : null;

    public bool IsNeeded(Func<string, bool> isGiven) => Required || (Substitute is not null && !isGiven(Substitute));
}

/// <summary>Reads the keys of an input record from its declaration, and checks values against their limits.</summary>
internal static class InputShape
{
    private static readonly ConcurrentDictionary<Type, InputKey[]> Known = new();

    public static InputKey[] KeysOf(Type type) =>
        Known.GetOrAdd(type, static type =>
            [
                .. type.GetProperties()
                    .Where(property => property.CanWrite)
                    .Select(property => new InputKey(
                        JsonNamingPolicy.CamelCase.ConvertName(property.Name),
                        property,
                        property.IsDefined(typeof(RequiredMemberAttribute)),
                        property.GetCustomAttribute<WithinAttribute>()
                    )),
            ]
        );

    public static string Join(string path, string key) => path.Length == 0 ? key : $"{path}.{key}";

    /// <summary>Every number in the record, at any depth, that is outside its limits.</summary>
    public static List<InputProblem> OutOfRange(object record)
    {
        var problems = new List<InputProblem>();
        Check(record, null, "", problems);
        return problems;
    }

    private static void Check(object? value, WithinAttribute? limits, string path, List<InputProblem> problems)
    {
        switch (value)
        {
            case double or int:
                if (limits?.Objection(value is int whole ? whole : (double)value) is { } objection)
                {
                    problems.Add(new InputProblem(path, objection));
                }

                break;
            case null or string or ValueType:
                break;
            case IEnumerable items:
                foreach (var (index, item) in items.Cast<object>().Index())
                {
                    Check(item, limits, $"{path}[{index}]", problems);
                }

                break;
            default:
                foreach (var key in KeysOf(value.GetType()))
                {
                    Check(key.Property.GetValue(value), key.Limits, Join(path, key.Name), problems);
                }

                break;
        }
    }
}
