namespace JointPm.Twin.Host;

/// <summary>The dashboard at the root, and the scenario's schema. Both come from the binary.</summary>
internal static class Pages
{
    public static void MapPages(this WebApplication app)
    {
        // These hold no data. Without a key, the page that comes with the refusal asks for one.
        var pages = app.MapGroup("").AllowAnonymous();
        pages.MapGet("/", (HttpContext context, KeyRing keys) =>
        {
            if (keys.IsGuarding && context.Key()?.Has(Role.Read) is not true)
            {
                (context.Response.StatusCode, context.Response.Headers.WWWAuthenticate) = (StatusCodes.Status401Unauthorized, "Bearer");
            }

            return Serve("index.html", context.Response);
        }).ExcludeFromDescription();
        pages.MapGet("/app/{**file}", Serve).ExcludeFromDescription();
        pages.MapGet($"/{ScenarioSchema.FileName}", () => TypedResults.Text(ScenarioSchema.Json(), "application/schema+json")).WithSummary("The JSON Schema of a scenario.");
    }

    /// <summary>A build on Windows names the resources with backslashes.</summary>
    private static IResult Serve(string file, HttpResponse response)
    {
        (response.Headers.ContentSecurityPolicy, response.Headers.CacheControl) = ("default-src 'self'; img-src data:; frame-ancestors 'none'", "no-cache");
        var mediaType = Path.GetExtension(file) switch { ".html" => "text/html", ".js" => "text/javascript", ".css" => "text/css", _ => "text/plain" };
        return (Resources.Open($"wwwroot/{file}") ?? Resources.Open($"wwwroot/{file.Replace('/', '\\')}")) is { } content
            ? TypedResults.Stream(content, $"{mediaType}; charset=utf-8") : TypedResults.NotFound();
    }
}
