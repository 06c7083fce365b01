using System.Collections;
using System.ComponentModel;
using System.Reflection;
using System.Text.Json;
using JointPm.Models.Inputs;
using JointPm.Planning.Documents;

namespace JointPm.Twin.Host.Studies;

/// <summary>Writes a study's parameters as a file to edit.</summary>
internal static class ExampleFile
{
    private const int CommentColumn = 32;

    public static string Json(object parameters) => $"{JsonSerializer.Serialize(parameters, JsonFormat.Indented)}\n";

    /// <summary>Each key with its description.</summary>
    public static string Yaml(object parameters) =>
        string.Concat(InputShape.KeysOf(parameters.GetType()).Select(key => $"{Described(key, parameters)}\n"));

    private static string Described(InputKey key, object parameters)
    {
        var entry = key.Property.GetValue(parameters) switch
        {
            null => $"# {key.Name}:",
            IEnumerable<object> records =>
                $"{key.Name}:{string.Concat(records.Select(record => $"\n  - {OnOneLine(record)}"))}",
            var value => $"{key.Name}: {OnOneLine(value)}",
        };
        var comment = key.Property.GetCustomAttribute<DescriptionAttribute>()?.Description;
        return comment is null ? entry : $"{entry.PadRight(CommentColumn)} # {comment}";
    }

    private static string OnOneLine(object value) =>
        value switch
        {
            Enum choice => JsonFormat.NameOf(choice),
            string or ValueType => JsonFormat.Write(value),
            IEnumerable items => $"[{string.Join(", ", items.Cast<object>().Select(OnOneLine))}]",
            _ => $"{{{string.Join(", ", EntriesOf(value))}}}",
        };

    private static IEnumerable<string> EntriesOf(object record) =>
        from key in InputShape.KeysOf(record.GetType())
        let value = key.Property.GetValue(record)
        where value is not null
        select $"{key.Name}: {OnOneLine(value)}";
}
