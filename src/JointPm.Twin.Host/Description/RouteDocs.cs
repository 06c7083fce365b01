using Microsoft.OpenApi;

namespace JointPm.Twin.Host.Description;

/// <summary>What a route says of itself where its handler reads the request, or writes the answer, by hand.</summary>
internal static class RouteDocs
{
    private const string Json = "application/json";

    /// <summary>Documents a body. <c>Accepts</c> would also make routing refuse every other content type.</summary>
    public static RouteHandlerBuilder Describes<T>(this RouteHandlerBuilder route, params string[] mediaTypes) =>
        route.AddOpenApiOperationTransformer(
            async (operation, context, cancellation) =>
            {
                var schema = await context.GetOrCreateSchemaAsync(typeof(T), null, cancellation);
                Array.ForEach(mediaTypes, type => operation.Takes(type, schema));
            }
        );

    /// <summary>A body that is a file or a text.</summary>
    public static RouteHandlerBuilder AlsoTakes(this RouteHandlerBuilder route, string mediaType) =>
        route.With(operation => operation.Takes(mediaType, SchemaOfFile(mediaType)));

    public static RouteHandlerBuilder TakesUpload(this RouteHandlerBuilder route)
    {
        const string Bytes = "application/octet-stream";
        var form = new OpenApiSchema
        {
            Type = JsonSchemaType.Object,
            Required = new HashSet<string> { "file" },
            Properties = new Dictionary<string, IOpenApiSchema>
            {
                ["file"] = SchemaOfFile(Bytes),
                ["mapping"] = Schemas.Text(),
            },
        };
        return route
            .AlsoTakes("text/csv")
            .AlsoTakes(Bytes)
            .With(operation => operation.Takes("multipart/form-data", form));
    }

    /// <summary>CloudEvents in each of HTTP's modes.</summary>
    public static RouteHandlerBuilder TakesEvents(this RouteHandlerBuilder route) =>
        route
            .TakesHeaders([
                .. EventSchemas.Attributes.Select(name =>
                    ($"ce-{name}", $"In binary mode, the event's {name}, percent-encoded.")
                ),
            ])
            .AddOpenApiOperationTransformer(
                (operation, context, _) =>
                {
                    var one = new OpenApiSchemaReference(EventSchemas.AnyEvent, context.Document);
                    var data = new OpenApiSchemaReference(EventSchemas.AnyData, context.Document);
                    operation.Takes("application/cloudevents+json", one);
                    operation.Takes("application/cloudevents-batch+json", Schemas.ListOf(one));
                    operation.Takes(Json, new OpenApiSchema { AnyOf = [one, Schemas.ListOf(one), data] });
                    return Task.CompletedTask;
                }
            )
            .AlsoTakes("application/x-ndjson");

    public static RouteHandlerBuilder TakesHeaders(
        this RouteHandlerBuilder route,
        params (string Name, string Meaning)[] headers
    ) =>
        route.With(operation =>
            operation.Parameters = [
                .. operation.Parameters ?? [],
                .. headers.Select(header => new OpenApiParameter
                {
                    Name = header.Name,
                    In = ParameterLocation.Header,
                    Description = header.Meaning,
                    Schema = Schemas.Text(),
                }),
            ]
        );

    /// <summary>The files or texts that it may answer 200 with.</summary>
    public static RouteHandlerBuilder AlsoAnswers(this RouteHandlerBuilder route, params string[] mediaTypes) =>
        route.With(operation =>
        {
            operation.Responses!.TryAdd("200", new OpenApiResponse { Description = "OK" });
            var content = ((OpenApiResponse)operation.Responses["200"]).Content ??=
                new Dictionary<string, OpenApiMediaType>();
            foreach (var type in mediaTypes.Select(type => type.Split(';')[0]))
            {
                content[type] = new() { Schema = SchemaOfFile(type) };
            }
        });

    private static OpenApiSchema SchemaOfFile(string mediaType) =>
        Schemas.Text(
            mediaType.StartsWith("text/", StringComparison.Ordinal)
            || mediaType.EndsWith("json", StringComparison.Ordinal)
                ? null
                : "binary"
        );

    private static void Takes(this OpenApiOperation operation, string mediaType, IOpenApiSchema schema)
    {
        operation.RequestBody ??= new OpenApiRequestBody
        {
            Required = true,
            Content = new Dictionary<string, OpenApiMediaType>(),
        };
        operation.RequestBody.Content![mediaType] = new() { Schema = schema };
    }

    private static RouteHandlerBuilder With(this RouteHandlerBuilder route, Action<OpenApiOperation> change) =>
        route.AddOpenApiOperationTransformer(
            (operation, _, _) =>
            {
                change(operation);
                return Task.CompletedTask;
            }
        );
}
