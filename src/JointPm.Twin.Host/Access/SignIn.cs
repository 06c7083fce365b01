using Microsoft.AspNetCore.Http.HttpResults;

namespace JointPm.Twin.Host.Access;

internal sealed record SessionView(bool NeedsKey, bool SignedIn)
{
    /// <summary>Those of the request's key.</summary>
    public IReadOnlyList<Role>? Roles { get; init; }
}

/// <summary>
/// The dashboard shows its key once, and the browser then keeps it in a cookie that no script can read and no other
/// site can send.
/// </summary>
internal static class SignIn
{
    public static void MapSignIn(this IEndpointRouteBuilder routes)
    {
        var session = routes.MapGroup("/api/v1/session");
        session
            .MapGet("", (HttpContext context, KeyRing keys) =>
                new SessionView(keys.IsGuarding, context.Key()?.Has(Role.Read) is true) { Roles = context.Key()?.Roles }
            )
            .AllowAnonymous()
            .WithName("getSession")
            .WithSummary("Whether this twin needs a key, and whether the request has one that can read.");
        session
            .MapPost("", (HttpContext context) => Begin(context))
            .AlsoFor(Role.Read)
            .WithName("signIn")
            .WithSummary("Sign a browser in with the key that the request carries.");
        session
            .MapDelete("", (HttpContext context) => End(context))
            .AllowAnonymous()
            .WithName("signOut")
            .WithSummary("Sign it out.");
    }

    /// <summary>Browsers share cookies between ports, so the name keeps two twins on one machine apart.</summary>
    public static string CookieOf(HttpContext context) => $"jointpm-key{context.Request.Host.Port}";

    private static NoContent Begin(HttpContext context)
    {
        context.Response.Cookies.Append(
            CookieOf(context),
            KeyAuthentication.SecretOf(context) ?? "",
            OptionsOf(context)
        );
        return TypedResults.NoContent();
    }

    private static NoContent End(HttpContext context)
    {
        context.Response.Cookies.Delete(CookieOf(context), OptionsOf(context));
        return TypedResults.NoContent();
    }

    private static CookieOptions OptionsOf(HttpContext context) =>
        new()
        {
            HttpOnly = true,
            SameSite = SameSiteMode.Strict,
            Secure =
                context.Request.IsHttps
                || context.Request.Headers.Origin.ToString().StartsWith("https:", StringComparison.Ordinal),
        };
}
