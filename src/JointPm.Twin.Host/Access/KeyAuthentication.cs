using System.Security.Claims;
using System.Text.Encodings.Web;
using Microsoft.AspNetCore.Authentication;
using Microsoft.Extensions.Options;

namespace JointPm.Twin.Host.Access;

/// <summary>Finds a request's key.</summary>
internal sealed class KeyAuthentication(
    KeyRing ring,
    IOptionsMonitor<AuthenticationSchemeOptions> options,
    ILoggerFactory logger,
    UrlEncoder encoder
) : AuthenticationHandler<AuthenticationSchemeOptions>(options, logger, encoder)
{
    public const string Name = "key";
    public const string Header = "X-Api-Key";

    /// <summary>From a bearer token, the key's own header, or the dashboard's cookie.</summary>
    public static string? SecretOf(HttpContext context)
    {
        var request = context.Request;
        var authorization = request.Headers.Authorization.ToString().Split(' ', 2, StringSplitOptions.TrimEntries);
        if (authorization is [var scheme, var token] && scheme.Equals("Bearer", StringComparison.OrdinalIgnoreCase))
        {
            return token;
        }

        return request.Headers[Header].FirstOrDefault() ?? request.Cookies[SignIn.CookieOf(context)];
    }

    protected override Task<AuthenticateResult> HandleAuthenticateAsync()
    {
        var key = ring.IsGuarding ? ring.Find(SecretOf(Context)) ?? TokenInAddress() : null;
        return Task.FromResult(
            key is null
                ? AuthenticateResult.NoResult()
                : AuthenticateResult.Success(new(new(new KeyIdentity(key)), Name))
        );
    }

    /// <summary>Only a calendar token counts in an address, which too many programs keep.</summary>
    private ApiKey? TokenInAddress() =>
        ring.Find(CalendarTokens.Of(Context)) is { } key && key.IsCalendarToken() ? key : null;
}

/// <summary>Whoever has shown a valid key.</summary>
internal sealed class KeyIdentity(ApiKey key)
    : ClaimsIdentity([new Claim(ClaimTypes.NameIdentifier, key.Id)], KeyAuthentication.Name)
{
    public ApiKey Key => key;
}
