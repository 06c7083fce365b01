using Microsoft.OpenApi;

namespace JointPm.Twin.Host.Api;

internal static class RouteDocs
{
    /// <summary>
    /// Documents a body for OpenAPI. <c>Accepts</c> would also make routing refuse every other content type.
    /// </summary>
    public static RouteHandlerBuilder Describes<T>(this RouteHandlerBuilder route, params string[] mediaTypes) =>
        route.AddOpenApiOperationTransformer(
            async (operation, context, cancellation) =>
            {
                var schema = await context.GetOrCreateSchemaAsync(typeof(T), null, cancellation);
                operation.RequestBody = new OpenApiRequestBody
                {
                    Required = true,
                    Content = mediaTypes.ToDictionary(type => type, _ => new OpenApiMediaType { Schema = schema }),
                };
            }
        );
}
