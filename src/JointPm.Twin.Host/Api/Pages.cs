using System.Text;
using System.Text.Json.Nodes;
using JointPm.Planning.Scenarios;
using JointPm.Twin.Host.Access;

namespace JointPm.Twin.Host.Api;

/// <summary>The dashboard at the root, and the scenario's schema. Both come from the binary.</summary>
internal static class Pages
{
    private const string HomePage = "index.html";
    private const string KeepForAYear = "max-age=31536000, immutable";

    private static readonly string Build = $"{typeof(Pages).Module.ModuleVersionId:N}";
    private static readonly Lazy<Dictionary<string, byte[]>> Files = new(ReadFiles);

    public static void MapPages(this IEndpointRouteBuilder routes)
    {
        // These hold no data. Without a key, the page that comes with the refusal asks for one.
        var pages = routes.MapGroup("").AllowAnonymous();
        pages.MapGet("/", Home).ExcludeFromDescription();
        pages.MapGet("/app/{**file}", Serve).ExcludeFromDescription();
        pages.MapGet("/build/{build}/app/{**file}", ServeToKeep).ExcludeFromDescription();
        pages
            .MapGet($"/{ScenarioSchema.FileName}", () =>
                TypedResults.Text(ScenarioSchema.Json(), "application/schema+json")
            )
            .Produces<JsonObject>(contentType: "application/schema+json")
            .WithName("getScenarioSchema")
            .WithSummary("The JSON Schema of a scenario.");
    }

    private static IResult Home(HttpContext context, KeyRing keys)
    {
        if (keys.IsGuarding && context.Key()?.Has(Role.Read) is not true)
        {
            context.Response.StatusCode = StatusCodes.Status401Unauthorized;
            context.Response.Headers.WWWAuthenticate = "Bearer";
        }

        return Serve(HomePage, context.Response);
    }

    private static IResult Serve(string file, HttpResponse response)
    {
        response.Headers.ContentSecurityPolicy = "default-src 'self'; img-src data:; frame-ancestors 'none'";
        var mediaType = Path.GetExtension(file) switch
        {
            ".html" => "text/html",
            ".js" => "text/javascript",
            ".css" => "text/css",
            _ => "text/plain",
        };
        response.Headers.CacheControl = "no-cache";
        return Files.Value.TryGetValue(file, out var content)
            ? TypedResults.Bytes(content, $"{mediaType}; charset=utf-8")
            : TypedResults.NotFound();
    }

    /// <summary>
    /// A build's files never change, so a browser may keep them. A page of another build still gets an answer.
    /// </summary>
    private static IResult ServeToKeep(string build, string file, HttpResponse response)
    {
        var result = Serve(file, response);
        if (build == Build && Files.Value.ContainsKey(file))
        {
            response.Headers.CacheControl = KeepForAYear;
        }

        return result;
    }

    /// <summary>A build on Windows names the resources with backslashes.</summary>
    private static Dictionary<string, byte[]> ReadFiles()
    {
        const string Folder = "wwwroot/";
        var files = Resources
            .Names()
            .Where(name => name.Replace('\\', '/').StartsWith(Folder, StringComparison.Ordinal))
            .ToDictionary(name => name.Replace('\\', '/')[Folder.Length..], Resources.Text);
        files[HomePage] = WithPreloads(files[HomePage], files.Keys).Replace("\"app/", $"\"build/{Build}/app/");
        return files.ToDictionary(file => file.Key, file => Encoding.UTF8.GetBytes(file.Value));
    }

    /// <summary>Otherwise a browser finds the modules one import after another, with a round trip for each.</summary>
    private static string WithPreloads(string page, IEnumerable<string> files)
    {
        var links = files
            .Where(file => file.EndsWith(".js", StringComparison.Ordinal) && !file.Contains(".iife."))
            .Select(file => $"""<link rel="modulepreload" href="app/{file}" />""");
        return page.Replace("</head>", $"{string.Join('\n', links)}</head>");
    }
}
