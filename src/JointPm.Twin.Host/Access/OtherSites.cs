using System.Net;
using JointPm.Models.Inputs;

namespace JointPm.Twin.Host.Access;

/// <summary>
/// Any page that a user opens can make the browser call a twin on the user's machine or network. These checks turn it
/// away.
/// </summary>
internal static class OtherSites
{
    public static void RefuseOtherSites(this WebApplication app)
    {
        // ASP.NET Core itself refuses every name that is not in a list of AllowedHosts.
        var ring = app.Services.GetRequiredService<KeyRing>();
        var hostsAreListed = app.Configuration["AllowedHosts"] is { Length: > 0 };
        app.Use(
            (context, next) =>
            {
                var request = context.Request;
                var headers = context.Response.Headers;
                headers.XContentTypeOptions = "nosniff";
                headers["Cross-Origin-Resource-Policy"] = "same-origin";
                if (ComesFromAnotherSite(request) && !IsFollowingALink(request))
                {
                    throw Refusal(
                        "a page on another site may not use this twin; "
                            + "use its own dashboard, or a client that is not a browser"
                    );
                }

                var host = request.Host.Host;
                if (!ring.IsGuarding && !hostsAreListed && !IsPrivateName(host) && !context.IsOpenToAll())
                {
                    throw Refusal(
                        $"a twin without keys does not answer to the name '{Spelling.Clip(host)}'; "
                            + "make a key with jointpm keys create, or list the name in AllowedHosts"
                    );
                }

                return next(context);
            }
        );
    }

    /// <summary>
    /// Browsers say where a request comes from, over plain HTTP only by its origin. Other clients say nothing.
    /// </summary>
    private static bool ComesFromAnotherSite(HttpRequest request) =>
        request.Headers["Sec-Fetch-Site"].ToString() switch
        {
            "" => request.Headers.Origin.ToString() is { Length: > 0 } origin
                && !origin.EndsWith($"://{request.Host}", StringComparison.OrdinalIgnoreCase),
            var site => site is not ("same-origin" or "none"),
        };

    private static bool IsFollowingALink(HttpRequest request) =>
        HttpMethods.IsGet(request.Method) && request.Headers["Sec-Fetch-Dest"] == "document";

    /// <summary>
    /// A site can point its own name at this machine, and would then count as the twin's own. It cannot own a name like
    /// these.
    /// </summary>
    private static bool IsPrivateName(string host) =>
        !host.Contains('.')
        || IPAddress.TryParse(host, out _)
        || host.EndsWith(".localhost", StringComparison.OrdinalIgnoreCase)
        || host.EndsWith(".internal", StringComparison.OrdinalIgnoreCase);

    private static BadHttpRequestException Refusal(string why) => new(why, StatusCodes.Status403Forbidden);
}
