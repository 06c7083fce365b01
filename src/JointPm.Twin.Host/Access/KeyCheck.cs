using JointPm.Planning.Documents;
using Microsoft.AspNetCore.Authorization;

namespace JointPm.Twin.Host.Access;

/// <summary>
/// Lets a route take keys that the usual rule would refuse. The key's fleet is still checked, if the route names one.
/// </summary>
internal sealed record AlsoFor(Func<ApiKey, HttpContext, bool> Admits)
{
    /// <summary>Set where it admits every key with this role.</summary>
    public Role? Role { get; init; }
}

/// <summary>
/// The one rule of access. A GET needs the role read and anything else admin, and a key that is for one fleet opens
/// only that fleet's routes. A new route is guarded by it unless it says otherwise.
/// </summary>
internal static class KeyCheck
{
    public static IServiceCollection AddAccess(this IServiceCollection services) =>
        services
            .AddSingleton<KeyStore>()
            .AddSingleton<KeyRing>()
            .AddHostedService(provider => provider.GetRequiredService<KeyRing>())
            .AddSingleton<IHttpContextFactory, CalendarTokens>();

    public static void UseKeys(this WebApplication app)
    {
        var ring = app.Services.GetRequiredService<KeyRing>();
        app.Use(
            (context, next) =>
            {
                if (ring.IsGuarding)
                {
                    Guard(context, ring);
                }

                return next(context);
            }
        );
    }

    public static RouteHandlerBuilder AlsoFor(this RouteHandlerBuilder route, Func<ApiKey, HttpContext, bool> admits) =>
        route.WithMetadata(new AlsoFor(admits));

    public static RouteHandlerBuilder AlsoFor(this RouteHandlerBuilder route, Role role) =>
        route.WithMetadata(new AlsoFor((key, _) => key.Has(role)) { Role = role });

    /// <summary>Null if the twin has no keys.</summary>
    public static ApiKey? Key(this HttpContext context) => context.Features.Get<ApiKey>();

    public static bool IsOpenToAll(this HttpContext context) =>
        context.GetEndpoint()?.Metadata.GetMetadata<IAllowAnonymous>() is not null;

    /// <summary>From a bearer token, the key's own header, or the dashboard's cookie.</summary>
    public static string? SecretOf(HttpContext context)
    {
        var request = context.Request;
        var authorization = request.Headers.Authorization.ToString().Split(' ', 2, StringSplitOptions.TrimEntries);
        if (authorization is [var scheme, var token] && scheme.Equals("Bearer", StringComparison.OrdinalIgnoreCase))
        {
            return token;
        }

        return request.Headers["X-Api-Key"].FirstOrDefault() ?? request.Cookies[SignIn.CookieOf(context)];
    }

    private static void Guard(HttpContext context, KeyRing ring)
    {
        var key = ring.Find(SecretOf(context)) ?? TokenInAddress(context, ring);
        context.Features.Set(key);
        if (context.IsOpenToAll())
        {
            return;
        }

        if (key is null)
        {
            throw new BadHttpRequestException(
                "this twin needs a key, and the request has none that is valid; "
                    + "send one as 'Authorization: Bearer KEY', or give a command --key. jointpm keys create makes one",
                StatusCodes.Status401Unauthorized
            );
        }

        if (Objection(key, context) is { } objection)
        {
            throw new BadHttpRequestException(objection, StatusCodes.Status403Forbidden);
        }
    }

    /// <summary>Only a calendar token counts in an address, which too many programs keep.</summary>
    private static ApiKey? TokenInAddress(HttpContext context, KeyRing ring) =>
        ring.Find(CalendarTokens.Of(context)) is { } key && key.IsCalendarToken() ? key : null;

    private static string? Objection(ApiKey key, HttpContext context)
    {
        var exception = context.GetEndpoint()?.Metadata.GetMetadata<AlsoFor>();
        var isExcepted = exception?.Admits(key, context) is true;
        var isWithinFleet = context.GetRouteValue("fleet") is string fleet ? fleet == key.Fleet : isExcepted;
        if (key.Fleet is not null && !isWithinFleet)
        {
            return $"the key is only for the fleet '{key.Fleet}'; use one made without --fleet";
        }

        var needed = HttpMethods.IsGet(context.Request.Method) ? Role.Read : Role.Admin;
        return isExcepted || key.Has(needed)
            ? null
            : $"the key's role ({key.RolesInWords()}) does not allow this; "
                + $"use a key with the role {JsonFormat.NameOf(exception?.Role ?? needed)}";
    }
}
