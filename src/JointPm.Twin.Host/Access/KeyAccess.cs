using JointPm.Twin.Grains.Interfaces;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Authorization;

namespace JointPm.Twin.Host.Access;

/// <summary>Keys as a scheme of ASP.NET Core. A new route has the fallback policy unless it says otherwise.</summary>
internal static class KeyAccess
{
    public static IServiceCollection AddAccess(this IServiceCollection services)
    {
        // AddAuthentication would also start data protection, which writes files that keys have no use for.
        services.AddAuthenticationCore(options => options.DefaultScheme = KeyAuthentication.Name).AddWebEncoders();
        new AuthenticationBuilder(services).AddScheme<AuthenticationSchemeOptions, KeyAuthentication>(
            KeyAuthentication.Name,
            configureOptions: null
        );
        services.AddAuthorizationBuilder().SetFallbackPolicy(PolicyOf(new KeyRequirement()));
        return services
            .AddSingleton<IAuthorizationHandler, KeyAuthorization>()
            .AddSingleton<IAuthorizationMiddlewareResultHandler, KeyRefusals>()
            .AddSingleton<KeyStore>()
            .AddSingleton<KeyRing>()
            .AddHostedService(provider => provider.GetRequiredService<KeyRing>())
            .AddSingleton<IHttpContextFactory, CalendarTokens>();
    }

    public static void UseKeys(this WebApplication app)
    {
        app.UseAuthentication();
        app.UseAuthorization();
        app.Use(
            async (context, next) =>
            {
                if (context.Key() is { } key && !context.Request.IsRead())
                {
                    Sender.Current = key.AsSender();
                }

                await next(context);
            }
        );
    }

    public static RouteHandlerBuilder AlsoFor(this RouteHandlerBuilder route, Func<ApiKey, HttpContext, bool> admits) =>
        route.RequireAuthorization(PolicyOf(new KeyRequirement(admits)));

    public static RouteHandlerBuilder AlsoFor(this RouteHandlerBuilder route, Role role) =>
        route.RequireAuthorization(PolicyOf(new KeyRequirement((key, _) => key.Has(role)) { AlsoRole = role }));

    /// <summary>Null if the twin has no keys.</summary>
    public static ApiKey? Key(this HttpContext context) => (context.User.Identity as KeyIdentity)?.Key;

    public static bool IsOpenToAll(this HttpContext context) =>
        context.GetEndpoint()?.Metadata.GetMetadata<IAllowAnonymous>() is not null;

    public static bool IsRead(this HttpRequest request) => IsRead(request.Method);

    public static bool IsRead(string method) => HttpMethods.IsGet(method) || HttpMethods.IsHead(method);

    private static AuthorizationPolicy PolicyOf(KeyRequirement requirement) =>
        new([requirement], authenticationSchemes: []);
}
