using System.ComponentModel;
using System.Reflection;
using System.Text.Json.Nodes;
using JointPm.Models.Inputs;
using JointPm.Planning.Documents;

namespace JointPm.Planning.Scenarios;

/// <summary>
/// The scenario's JSON Schema, made from the same declarations that the reader and the validation use.
/// </summary>
internal static class ScenarioSchema
{
    public const string FileName = "jointpm.schema.json";

    public static string Json()
    {
        var schema = Of(typeof(Scenario), null);
        schema.Insert(0, "$schema", "https://json-schema.org/draft/2020-12/schema");
        schema.Insert(1, "title", "JointPm Twin scenario");
        schema["properties"]!["$schema"] = Typed("string");
        return $"{schema.ToJsonString(JsonFormat.Indented)}\n";
    }

    private static JsonObject Of(Type declared, WithinAttribute? limits)
    {
        var type = Nullable.GetUnderlyingType(declared) ?? declared;
        return type switch
        {
            { Name: nameof(String) } => Typed("string"),
            { Name: nameof(Boolean) } => Typed("boolean"),
            { Name: nameof(DateOnly) } => new() { ["type"] = "string", ["format"] = "date" },
            { Name: nameof(Int32) } => Number("integer", limits),
            { Name: nameof(Double) } => Number("number", limits),
            { Name: nameof(Series) } => Either(Number("number", limits), Numbers(limits)),
            { Name: nameof(Reserve) } => Either(Number("number", new AmountAttribute()), new() { ["const"] = "auto" }),
            { Name: nameof(LookAhead) } => Either(
                Number("integer", new WithinAttribute(0, ScenarioLimits.MostPeriodsPlanned)),
                new() { ["const"] = "auto" }
            ),
            { IsEnum: true } => new() { ["enum"] = Texts(JsonFormat.NamesOf(type)) },
            { IsGenericType: true } => new()
            {
                ["type"] = "array",
                ["items"] = Of(type.GenericTypeArguments[0], limits),
            },
            _ => Record(InputShape.KeysOf(type)),
        };
    }

    private static JsonObject Record(InputKey[] keys)
    {
        var schema = new JsonObject
        {
            ["type"] = "object",
            ["additionalProperties"] = false,
            ["required"] = Texts(keys.Where(key => key.Required).Select(key => key.Name)),
            ["properties"] = new JsonObject(
                keys.Select(key => KeyValuePair.Create(key.Name, (JsonNode?)Described(key)))
            ),
        };
        if (Array.Find(keys, key => key.Substitute is not null) is { } replaceable)
        {
            schema["anyOf"] = new JsonArray(Requiring(replaceable.Name), Requiring(replaceable.Substitute!));
        }

        return schema;
    }

    private static JsonObject Requiring(string key) => new() { ["required"] = Texts([key]) };

    private static JsonObject Numbers(WithinAttribute? limits) =>
        new()
        {
            ["type"] = "array",
            ["minItems"] = 1,
            ["items"] = Number("number", limits),
        };

    private static JsonObject Described(InputKey key)
    {
        var schema = Of(key.Property.PropertyType, key.Limits);
        if (key.Property.IsDefined(typeof(FromTableAttribute)))
        {
            var withMapping = new JsonObject { ["type"] = "object", ["required"] = Texts(["file"]) };
            schema = Either(schema, Either(Typed("string"), withMapping));
        }

        if (key.Property.IsDefined(typeof(OneOrManyAttribute)))
        {
            schema = Either(Of(key.Property.PropertyType.GenericTypeArguments[0], key.Limits), schema);
        }

        if (key.Property.GetCustomAttribute<DescriptionAttribute>() is { } description)
        {
            schema.Insert(0, "description", description.Description);
        }

        return schema;
    }

    private static JsonObject Number(string type, WithinAttribute? limits)
    {
        var schema = Typed(type);
        if (limits is not null)
        {
            schema[limits.Open ? "exclusiveMinimum" : "minimum"] = limits.Least;
            schema[limits.Open ? "exclusiveMaximum" : "maximum"] = limits.Most;
        }

        return schema;
    }

    private static JsonObject Typed(string type) => new() { ["type"] = type };

    private static JsonObject Either(JsonObject one, JsonObject other) =>
        new() { ["anyOf"] = new JsonArray(one, other) };

    private static JsonArray Texts(IEnumerable<string> texts) => [.. texts.Select(text => (JsonNode)text)];
}

/// <summary>Marks a key that, on the command line, may name a table in place of its value.</summary>
[AttributeUsage(AttributeTargets.Property)]
internal sealed class FromTableAttribute : Attribute;
