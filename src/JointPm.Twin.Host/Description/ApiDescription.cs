using JointPm.Planning.Documents;
using JointPm.Twin.Host.Access;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.OpenApi;
using Microsoft.OpenApi;
using Scalar.AspNetCore;

namespace JointPm.Twin.Host.Description;

/// <summary>The OpenAPI document, and the page that shows it.</summary>
internal static class ApiDescription
{
    private const string Bearer = "bearer";
    private const string Header = "header";
    private const string CalendarToken = "calendarToken";

    private const string Introduction = """
        A digital twin of a leased machine fleet. Every GET also answers HEAD, and a body may be packed as its
        Content-Encoding says. Keys are needed from the moment that the first one is made. Later releases add fields and
        the values of enumerations, so pass over those that you do not know.
        """;

    // The page needs inline scripts and styles. It may load nothing, and send nothing, but to the twin.
    private const string PagePolicy = "default-src 'self' 'unsafe-inline' data: blob:; frame-ancestors 'none'";

    public static IServiceCollection AddDescription(this IServiceCollection services) =>
        services.AddOpenApi(options =>
        {
            options.ShouldInclude = route => !HttpMethods.IsHead(route.HttpMethod ?? "");
            options
                .AddSchemaTransformer(Schemas.Correct)
                .AddOperationTransformer(AddRefusals)
                .AddDocumentTransformer(Complete);
        });

    public static void MapDescription(this IEndpointRouteBuilder routes)
    {
        var open = routes.MapGroup("").AllowAnonymous();
        open.MapOpenApi();
        open.MapScalarApiReference("/reference", (page, context) =>
        {
            context.Response.Headers.ContentSecurityPolicy = PagePolicy;
            page.WithTitle("JointPm Twin API")
                .DisableDefaultFonts()
                .DisableTelemetry()
                .DisableAgent()
                .DisableMcp()
                .HideDeveloperTools()
                .HideClientButton()
                .WithDynamicBaseServerUrl();
        });
    }

    private static async Task AddRefusals(
        OpenApiOperation operation,
        OpenApiOperationTransformerContext context,
        CancellationToken cancellation
    )
    {
        var document = context.Document!;
        var route = context.Description;
        var metadata = route.ActionDescriptor.EndpointMetadata;
        document.AddComponent(
            nameof(ProblemDetails),
            await context.GetOrCreateSchemaAsync(typeof(ProblemDetails), null, cancellation)
        );
        Refuses(
            "400",
            "The request is wrong, and nothing was changed. Each of its errors names a place, a cause and a fix."
        );
        if (route.RelativePath!.Contains('{'))
        {
            Refuses("404", "There is no such thing.");
        }

        if (metadata.OfType<IAllowAnonymous>().Any())
        {
            operation.Security = [];
        }
        else
        {
            var rule = metadata
                .OfType<AuthorizationPolicy>()
                .SelectMany(policy => policy.Requirements)
                .OfType<KeyRequirement>()
                .FirstOrDefault()
                ?? new();
            string[] schemes =
                operation.OperationId == "getPlanFile" ? [Bearer, Header, CalendarToken] : [Bearer, Header];
            operation.Security = [.. schemes.Select(scheme => Needing(scheme, document))];
            Refuses("401", "The twin needs a key, and the request has none that is valid.");
            Refuses(
                "403",
                $"The key lacks the role {JsonFormat.NameOf(rule.RoleFor(route.HttpMethod!))}, or is for another fleet."
            );
        }

        Refuses("default", "Any other refusal. After 429 or 503, send the request again as Retry-After says.");

        void Refuses(string status, string meaning) =>
            operation.Responses![status] = new OpenApiResponse
            {
                Description = meaning,
                Content = new Dictionary<string, OpenApiMediaType>
                {
                    ["application/problem+json"] = new()
                    {
                        Schema = new OpenApiSchemaReference(nameof(ProblemDetails), document),
                    },
                },
            };
    }

    private static OpenApiSecurityRequirement Needing(string scheme, OpenApiDocument document) =>
        new() { [new(scheme, document)] = [] };

    private static Task Complete(
        OpenApiDocument document,
        OpenApiDocumentTransformerContext context,
        CancellationToken cancellation
    )
    {
        document.Info.Description = Introduction;
        foreach (var server in document.Servers ?? [])
        {
            server.Url = server.Url?.TrimEnd('/');
        }

        document.Info.License = new() { Name = "MIT", Identifier = "MIT" };
        document.AddComponent(
            Bearer,
            new OpenApiSecurityScheme
            {
                Type = SecuritySchemeType.Http,
                Scheme = "bearer",
                Description = "A key from jointpm keys create.",
            }
        );
        document.AddComponent(Header, KeyIn(ParameterLocation.Header, KeyAuthentication.Header, "The same key."));
        document.AddComponent(
            CalendarToken,
            KeyIn(ParameterLocation.Query, "token", "A calendar token, for plan.ics alone.")
        );
        EventSchemas.AddTo(document);
        Headings.AddTo(document);
        return Task.CompletedTask;
    }

    private static OpenApiSecurityScheme KeyIn(ParameterLocation place, string name, string meaning) =>
        new()
        {
            Type = SecuritySchemeType.ApiKey,
            In = place,
            Name = name,
            Description = meaning,
        };
}
