using Microsoft.AspNetCore.Authorization;

namespace JointPm.Twin.Host;

/// <summary>Lets a route take keys that the usual rule would refuse. The key's fleet is still checked, if the route names one.</summary>
internal sealed record AlsoFor(Func<ApiKey, HttpContext, bool> Admits);

/// <summary>
/// The one rule of access. A GET needs the role read and anything else admin, and a key that is for one fleet opens only that fleet's
/// routes. A new route is guarded by it unless it says otherwise.
/// </summary>
internal static class KeyCheck
{
    public static IServiceCollection AddAccess(this IServiceCollection services) => services
        .AddSingleton<KeyStore>().AddSingleton<KeyRing>().AddHostedService(provider => provider.GetRequiredService<KeyRing>())
        .AddSingleton<IHttpContextFactory, CalendarTokens>();

    public static void UseKeys(this WebApplication app)
    {
        var ring = app.Services.GetRequiredService<KeyRing>();
        app.Use((context, next) =>
        {
            if (ring.IsGuarding)
            {
                var key = Presented(context, ring);
                context.Features.Set(key);
                if (context.GetEndpoint()?.Metadata.GetMetadata<IAllowAnonymous>() is null)
                {
                    Check(key ?? throw Unknown(), context);
                }
            }

            return next(context);
        });
    }

    public static RouteHandlerBuilder AlsoFor(this RouteHandlerBuilder route, Func<ApiKey, HttpContext, bool> admits) => route.WithMetadata(new AlsoFor(admits));

    public static RouteHandlerBuilder AlsoFor(this RouteHandlerBuilder route, Role role) => route.AlsoFor((key, _) => key.Has(role));

    /// <summary>Null if the twin has no keys.</summary>
    public static ApiKey? Key(this HttpContext context) => context.Features.Get<ApiKey>();

    public static string? SecretOf(HttpContext context) =>
        context.Request.Headers.Authorization.ToString().Split(' ', 2, StringSplitOptions.TrimEntries) is [var scheme, var given] && scheme.Equals("Bearer", StringComparison.OrdinalIgnoreCase)
            ? given : context.Request.Headers["X-Api-Key"].FirstOrDefault() ?? context.Request.Cookies[SignIn.CookieOf(context)];

    /// <summary>Only a calendar token counts in an address, which too many programs keep.</summary>
    private static ApiKey? Presented(HttpContext context, KeyRing ring) =>
        ring.Find(SecretOf(context)) ?? (ring.Find(CalendarTokens.Of(context)) is { } token && token.IsCalendarToken() ? token : null);

    private static BadHttpRequestException Unknown() => new(
        "this twin needs a key, and the request has none that is valid; send one as 'Authorization: Bearer KEY', or give a command --key. jointpm keys create makes one",
        StatusCodes.Status401Unauthorized);

    private static void Check(ApiKey key, HttpContext context)
    {
        var (needed, fleet) = (HttpMethods.IsGet(context.Request.Method) ? Role.Read : Role.Admin, context.GetRouteValue("fleet") as string);
        var excepted = context.GetEndpoint()?.Metadata.GetMetadata<AlsoFor>()?.Admits(key, context) is true;
        var objection = key.Fleet is not null && key.Fleet != fleet && !(fleet is null && excepted) ? $"the key is only for the fleet '{key.Fleet}'; use one made without --fleet"
            : !excepted && !key.Has(needed) ? $"the key's role ({string.Join(", ", key.Roles.Select(role => Report.Name(role)))}) does not allow this; use a key with the role that does"
            : null;
        if (objection is not null)
        {
            throw new BadHttpRequestException(objection, StatusCodes.Status403Forbidden);
        }
    }
}
