using JointPm.Planning.Scenarios;
using JointPm.Twin.Host.Access;

namespace JointPm.Twin.Host.Api;

/// <summary>The dashboard at the root, and the scenario's schema. Both come from the binary.</summary>
internal static class Pages
{
    public static void MapPages(this WebApplication app)
    {
        // These hold no data. Without a key, the page that comes with the refusal asks for one.
        var pages = app.MapGroup("").AllowAnonymous();
        pages.MapGet("/", Home).ExcludeFromDescription();
        pages.MapGet("/app/{**file}", Serve).ExcludeFromDescription();
        pages
            .MapGet($"/{ScenarioSchema.FileName}", () =>
                TypedResults.Text(ScenarioSchema.Json(), "application/schema+json")
            )
            .WithSummary("The JSON Schema of a scenario.");
    }

    private static IResult Home(HttpContext context, KeyRing keys)
    {
        if (keys.IsGuarding && context.Key()?.Has(Role.Read) is not true)
        {
            context.Response.StatusCode = StatusCodes.Status401Unauthorized;
            context.Response.Headers.WWWAuthenticate = "Bearer";
        }

        return Serve("index.html", context.Response);
    }

    /// <summary>A build on Windows names the resources with backslashes.</summary>
    private static IResult Serve(string file, HttpResponse response)
    {
        response.Headers.ContentSecurityPolicy = "default-src 'self'; img-src data:; frame-ancestors 'none'";
        response.Headers.CacheControl = "no-cache";
        var mediaType = Path.GetExtension(file) switch
        {
            ".html" => "text/html",
            ".js" => "text/javascript",
            ".css" => "text/css",
            _ => "text/plain",
        };
        var content = Resources.Open($"wwwroot/{file}") ?? Resources.Open($"wwwroot/{file.Replace('/', '\\')}");
        return content is null ? TypedResults.NotFound() : TypedResults.Stream(content, $"{mediaType}; charset=utf-8");
    }
}
