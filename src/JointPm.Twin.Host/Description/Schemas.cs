using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization.Metadata;
using JointPm.Models.Inputs;
using JointPm.Planning.Scenarios;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.OpenApi;
using Microsoft.OpenApi;

namespace JointPm.Twin.Host.Description;

/// <summary>Corrects the schemas that ASP.NET Core infers, so that they say what the twin really writes.</summary>
internal static class Schemas
{
    public static OpenApiSchema Text(string? format = null) => new() { Type = JsonSchemaType.String, Format = format };

    public static OpenApiSchema Word(string word) => new() { Type = JsonSchemaType.String, Enum = [word] };

    public static OpenApiSchema Amount() =>
        new()
        {
            Type = JsonSchemaType.Number,
            Format = "double",
            Minimum = "0",
        };

    public static OpenApiSchema ListOf(IOpenApiSchema item) => new() { Type = JsonSchemaType.Array, Items = item };

    public static async Task Correct(
        OpenApiSchema schema,
        OpenApiSchemaTransformerContext context,
        CancellationToken cancellation
    )
    {
        var type = Nullable.GetUnderlyingType(context.JsonTypeInfo.Type) ?? context.JsonTypeInfo.Type;
        schema.AnyOf = FormsOf(type) ?? schema.AnyOf;
        if (type.IsEnum)
        {
            schema.Type = JsonSchemaType.String;
            schema.Enum =
            [
                .. schema.Enum!.OfType<JsonValue>().Where(word => word.GetValueKind() == JsonValueKind.String),
            ];
        }

        foreach (var property in context.JsonTypeInfo.Properties.Where(MayBeLeftOut))
        {
            schema.Required?.Remove(property.Name);
        }

        if (type == typeof(ProblemDetails))
        {
            schema.Properties!["errors"] = await context.GetOrCreateSchemaAsync(
                typeof(InputProblem[]),
                null,
                cancellation
            );
        }
    }

    /// <summary>A null is never written, even for a constructor's parameter.</summary>
    private static bool MayBeLeftOut(JsonPropertyInfo property) => property.IsGetNullable;

    /// <summary>For the types that have converters of their own.</summary>
    private static List<IOpenApiSchema>? FormsOf(Type type) =>
        type.Name switch
        {
            nameof(Series) => [Number(), ListOf(Number())],
            nameof(Reserve) => [Amount(), Word("auto")],
            nameof(LookAhead) => [new OpenApiSchema { Type = JsonSchemaType.Integer }, Word("auto")],
            _ => null,
        };

    private static OpenApiSchema Number() => new() { Type = JsonSchemaType.Number, Format = "double" };
}
