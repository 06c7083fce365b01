using System.Reflection;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using JointPm.Models.Inputs;

namespace JointPm.Planning.Documents;

/// <summary>How everything is written as JSON: camelCase names and enums, and no nulls.</summary>
internal static class JsonFormat
{
    public static JsonSerializerOptions Options { get; } = Configure(new JsonSerializerOptions());

    public static JsonSerializerOptions Indented { get; } = new(Options) { WriteIndented = true };

    public static JsonSerializerOptions Configure(JsonSerializerOptions options)
    {
        options.PropertyNamingPolicy = JsonNamingPolicy.CamelCase;
        options.DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull;
        options.NumberHandling = JsonNumberHandling.Strict;
        options.Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping;
        options.TypeInfoResolver ??= new DefaultJsonTypeInfoResolver();
        options.TypeInfoResolver = options.TypeInfoResolver.WithAddedModifier(LeaveOutReplacedKeys);
        options.Converters.Add(new JsonStringEnumConverter(JsonNamingPolicy.CamelCase));
        return options;
    }

    /// <summary>An enum's value as users read and write it.</summary>
    public static string NameOf(Enum value) => JsonNamingPolicy.CamelCase.ConvertName(value.ToString());

    public static IEnumerable<string> NamesOf(Type choices) => Enum.GetValues(choices).Cast<Enum>().Select(NameOf);

    public static string Write<T>(T value) => JsonSerializer.Serialize(value, Options);

    /// <summary>For JSON that this product wrote. Users' documents go through <see cref="Document"/>.</summary>
    public static T Read<T>(string json) =>
        JsonSerializer.Deserialize<T>(json, Options) ?? throw new JsonException($"A {typeof(T).Name} is null.");

    private static void LeaveOutReplacedKeys(JsonTypeInfo type)
    {
        foreach (var key in type.Properties)
        {
            if ((key.AttributeProvider as PropertyInfo)?.GetCustomAttribute<UnlessAttribute>() is { } unless)
            {
                var substitute = type.Type.GetProperty(unless.Property)!;
                key.ShouldSerialize = (record, _) => substitute.GetValue(record) is null;
            }
        }
    }
}
